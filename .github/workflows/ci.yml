name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # Instruction counts depend on the compiler.
  TOOLCHAIN: 1.95.0

jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install "$TOOLCHAIN" --profile minimal -c clippy -c rustfmt && rustup default "$TOOLCHAIN"
      - run: cargo fmt --all --check
      - run: cargo clippy --locked --all-targets -- -D warnings
      - run: cargo test --locked
        env:
          BDVD_ALL_SEEDS: 1
      - run: cargo test --locked --tests -- --ignored slow_

  proofs:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # This installs the Lean that formal/lean-toolchain names.
      - uses: leanprover/lean-action@v1
        with:
          lake-package-directory: formal
      - run: scripts/check-proofs

  regressions:
    runs-on: ubuntu-24.04
    outputs:
      has-figures: ${{ steps.figures.outputs.found }}
    steps:
      - uses: actions/checkout@v7
        with:
          # A push may have any number of commits.
          fetch-depth: 0
          persist-credentials: false
      - run: rustup toolchain install "$TOOLCHAIN" --profile minimal && rustup default "$TOOLCHAIN"
      - run: sudo apt-get update -q && sudo apt-get install -y -q valgrind
      - uses: actions/cache@v5
        with:
          # A pull request can read what main has cached. That has the dependencies of both builds.
          path: |
            ~/.cargo/registry
            target
            .git/bdvd/target
          key: regressions-${{ env.TOOLCHAIN }}-${{ hashFiles('Cargo.lock') }}
          restore-keys: regressions-${{ env.TOOLCHAIN }}-
      - env:
          # A pull request is checked out as a merge, whose first parent is its base.
          BASE: ${{ github.event_name == 'push' && github.event.before || 'HEAD^' }}
        run: |
          if git cat-file -e "$BASE^{commit}" 2>/dev/null; then
            scripts/check-regressions "$BASE"
          else
            echo "::notice::A first or a forced push has no base here, so only the baseline is compared."
            scripts/check-regressions
          fi
      - if: ${{ !cancelled() && hashFiles('results/check/summary.md') != '' }}
        run: cat results/check/summary.md >>"$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: comparison
          path: |
            results/check/comparison.html
            results/check/benchmark.json
      - id: figures
        if: ${{ !cancelled() }}
        run: if [ -s results/check/benchmark.json ]; then echo found=true >>"$GITHUB_OUTPUT"; fi

  # The figures of each push to main go to the branch gh-pages, which GitHub Pages must be set to publish.
  trend:
    if: ${{ !cancelled() && github.event_name == 'push' && needs.regressions.outputs.has-figures == 'true' }}
    needs: regressions
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      pages: write
    concurrency:
      group: trend
      # Otherwise a job that waits is cancelled when the next one comes.
      queue: max
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: comparison
          path: results/check
      - uses: benchmark-action/github-action-benchmark@v1
        with:
          tool: customSmallerIsBetter
          output-file-path: results/check/benchmark.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          auto-push: true
      # What a workflow's own token pushes starts no build of the pages.
      - run: gh api --method POST "repos/$GITHUB_REPOSITORY/pages/builds"
        env:
          GH_TOKEN: ${{ secrets.GITHUB_TOKEN }}
