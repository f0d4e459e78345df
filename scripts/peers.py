"""Summarises a record of experiments/peers.toml: peers.py RECORD"""

import csv
import statistics
import sys
from pathlib import Path

Row = dict[str, str]
OURS = {"practical", "certified"}


def seconds(run: Row) -> float:
    """The solver's own clock, counted as at least 1 ms."""
    return max(float(run["solver_seconds"] or run["seconds"]), 1e-3)


def is_proved(run: Row) -> bool:
    return run["status"] == "optimal"


def summarise(ours: list[Row], runs: list[Row]) -> None:
    speedups = []
    for run in ours:
        case = f"{run['series']} d={run['d']}"
        same = [r for r in runs if (r["series"], r["d"]) == (run["series"], run["d"])]
        peers = [r for r in same if r["solver"] not in OURS]
        fastest = min((seconds(r) for r in peers if is_proved(r)), default=None)
        if not is_proved(run):
            best = min((int(r["size"]) for r in peers if r["size"]), default=None)
            print(
                f"  open: {case}: {run['lower_bound']} to {run['size']};"
                f" the peers' best is {best}{', proved' if fastest else ''}"
            )
        elif fastest:
            speedups.append(fastest / seconds(run))
            if speedups[-1] < 1:
                print(f"  slower: {case}: {seconds(run):.3f} s against {fastest:.3f} s")
    print(
        f"  proved {sum(map(is_proved, ours))} of {len(ours)};"
        f" {statistics.geometric_mean(speedups):.1f} times as fast as the fastest peer"
        f" on {len(speedups)}; peak {max(float(r['peak_mib']) for r in ours):.0f} MiB"
    )


def main() -> None:
    with (Path(sys.argv[1]) / "runs.csv").open(newline="") as file:
        runs = list(csv.DictReader(file))
    for peer in sorted({run["solver"] for run in runs} - OURS):
        print(f"{peer} proved {sum(is_proved(r) for r in runs if r['solver'] == peer)}")
    for solver, order in (("practical", ""), ("practical", "1"), ("certified", "")):
        ours = [r for r in runs if (r["solver"], r["order"]) == (solver, order)]
        if ours:
            print(f"{solver}, shuffled" if order else solver)
            summarise(ours, runs)
            if any(run["solver"] == "rc2" for run in runs):
                print("  without RC2:")
                summarise(ours, [run for run in runs if run["solver"] != "rc2"])


if __name__ == "__main__":
    main()
