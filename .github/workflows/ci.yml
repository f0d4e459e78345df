name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal -c clippy -c rustfmt && rustup default stable
      - run: cargo fmt --all --check
      - run: cargo clippy --locked --all-targets -- -D warnings
      - run: cargo test --locked
      - run: cargo build --locked --release
      - name: Compare with the baseline
        shell: bash
        run: |
          # A broken bound fails the run, and the comparison should still say where.
          target/release/bdvd run experiments/regression.toml || test $? -eq 1
          target/release/bdvd compare results/baseline results/regression --require-all --markdown \
            | tee -a "$GITHUB_STEP_SUMMARY"
