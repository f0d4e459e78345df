"""How much faster one solver of a record is than the best of some others, for each series.

speedups.py RECORD OURS PEER [PEER ...] [--least SECONDS]

A run that is not solved counts at its limit, and a shorter time than the least counts as that.
"""

import argparse
import csv
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

Row = dict[str, str]


def seconds(run: Row, least: float) -> float:
    """What a command says of itself, or else the CPU time."""
    if run["status"] != "optimal":
        return float(run["timeout"])
    return max(float(run["solver_seconds"] or run["cpu_seconds"]), least)


def has_given_up(run: Row) -> bool:
    """As a peer does with a plex that is too small for it. That says nothing of its speed."""
    return run["status"] == "timeout" and float(run["seconds"]) < float(run["timeout"])


def summary(cases: list[tuple[Row, list[Row]]], least: float) -> str:
    def speedup(case: tuple[Row, list[Row]]) -> float:
        return min(seconds(peer, least) for peer in case[1]) / seconds(case[0], least)

    ours = sum(run["status"] == "optimal" for run, _ in cases)
    theirs = sum(
        any(peer["status"] == "optimal" for peer in peers) for _, peers in cases
    )
    worst = min(cases, key=speedup)
    return (
        f"{ours} and {theirs} of {len(cases)} solved;"
        f" {geometric_mean(map(speedup, cases)):.1f} times as fast;"
        f" at worst {speedup(worst):.2f}, on {worst[0]['instance']} at d = {worst[0]['d']}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("record", type=Path)
    parser.add_argument("ours")
    parser.add_argument("peers", nargs="+")
    parser.add_argument("--least", type=float, default=0.05)
    arguments = parser.parse_args()
    problems: dict[tuple[str, ...], dict[str, Row]] = defaultdict(dict)
    with (arguments.record / "runs.csv").open(newline="") as file:
        for run in csv.DictReader(file):
            problems[run["series"], run["instance"], run["d"]][run["solver"]] = run
    by_series = defaultdict(list)
    for (series, *_), runs in problems.items():
        peers = [runs[name] for name in arguments.peers if name in runs]
        if arguments.ours in runs and peers and not all(map(has_given_up, peers)):
            by_series[series].append((runs[arguments.ours], peers))
    for series, cases in by_series.items():
        print(f"{series}: {summary(cases, arguments.least)}")


if __name__ == "__main__":
    main()
