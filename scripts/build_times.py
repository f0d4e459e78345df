"""Measures the CPU time of building this commit and another, in clean clones.

    python3 scripts/build_times.py 7af4060

The two are built at the same time, so that a machine whose speed drifts treats them alike.
"""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

RELEASE = ["build", "--release"]


def git(clone: Path, *arguments: str) -> str:
    identity = ["-c", "user.name=bdvd", "-c", "user.email=bdvd@example.invalid"]
    command = ["git", *identity, "-c", "commit.gpgsign=false", *arguments]
    return subprocess.check_output(command, cwd=clone, text=True)


def cpu_seconds(clone: Path, arguments: list[str]) -> float:
    """Of cargo and all that it starts."""
    environment = {**os.environ, "CARGO_TARGET_DIR": str(clone / "target")}
    with tempfile.TemporaryFile("w+") as log:
        command = ["cargo", *arguments, "--locked"]
        cargo = subprocess.Popen(
            command, cwd=clone, env=environment, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(cargo.pid, 0)
        if status != 0:
            log.seek(0)
            raise SystemExit(
                f"{' '.join(command)} failed in {clone.name}:\n{log.read()}"
            )
    return usage.ru_utime + usage.ru_stime


def edit(name: str, text: str) -> Callable[[Path], object]:
    """Changes a message in the one file of this name that has it, wherever the commit keeps that."""

    def change(clone: Path) -> None:
        [found] = git(clone, "grep", "-lF", text, "--", f"*/{name}").splitlines()
        path = clone / found
        path.write_text(path.read_text("utf-8").replace(text, text.upper()), "utf-8")

    return change


def undo_edits(clone: Path) -> None:
    git(clone, "reset", "-q", "--hard", "HEAD~1")


STEPS: list[tuple[str, Callable[[Path], object], list[str]]] = [
    ("Clean `cargo build --release`", lambda _: None, RELEASE),
    (
        "Again, after an edit to a report",
        edit("league.rs", "Lower and further"),
        RELEASE,
    ),
    ("After an edit to a command", edit("discover.rs", "Found and checked"), RELEASE),
    ("After a commit", lambda clone: git(clone, "commit", "-qam", "Edit"), RELEASE),
    ("Clean `cargo test`", undo_edits, ["test"]),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", help="the commit to compare with")
    revisions = {"own": "HEAD", "other": parser.parse_args().other}
    repository = Path(__file__).resolve().parent.parent
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        clones = [Path(scratch, name) for name in revisions]
        for clone, revision in zip(clones, revisions.values()):
            commit = git(
                repository, "rev-parse", "--verify", f"{revision}^{{commit}}"
            ).strip()
            git(repository, "clone", "-q", "--no-checkout", ".", str(clone))
            git(clone, "checkout", "-q", commit)
            cpu_seconds(clone, ["fetch"])
        print(
            f"| CPU seconds | This commit | `{revisions['other']}` | Ratio |\n|---|--:|--:|--:|"
        )
        for title, prepare, arguments in STEPS:
            for clone in clones:
                prepare(clone)
            own, other = pool.map(cpu_seconds, clones, [arguments] * 2)
            print(
                f"| {title} | {own:.0f} | {other:.0f} | {own / other:.2f} |", flush=True
            )


if __name__ == "__main__":
    main()
