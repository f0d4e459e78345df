"""Lets a spec with `complement = true` run kPEX, which must be on the PATH.

[commands]
kpex = ["python3", "plex_adapter.py", "{original}", "{d}", "own"]

The last word is `own` for the time that kPEX prints, or `process` for all its CPU time. Neither
includes this script's.
"""

import json
import re
import resource
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path


def read_lists(path: Path) -> list[list[int]]:
    """bdvd writes plain DIMACS: one header, and each edge once."""
    header, *edges = (line.split() for line in path.read_text().splitlines())
    lists: list[list[int]] = [[] for _ in range(int(header[2]))]
    for _, u, v in edges:
        lists[int(u) - 1].append(int(v) - 1)
        lists[int(v) - 1].append(int(u) - 1)
    return lists


def run(lists: list[list[int]], s: int) -> str:
    """Returns its log. It gets the graph in its binary format, which it reads fastest."""
    degrees = [len(around) for around in lists]
    neighbors = (v for around in lists for v in sorted(around))
    numbers = array("I", [4, len(lists), sum(degrees), *degrees, *neighbors])
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "graph.bin").write_bytes(numbers.tobytes())
        return subprocess.check_output(
            ["kPEX", "graph.bin", str(s)], cwd=folder, text=True
        )


def solve(lists: list[list[int]], s: int, clock: str) -> dict[str, object]:
    log = run(lists, s)
    listed = re.findall(r"Maximum solution\(size= \d+ \):\n(.*)", log)
    members = set(map(int, re.findall(r"\d+", listed[-1]))) if listed else set()
    # It does not look for a plex of fewer than 2s - 1 vertices, so it then proves nothing.
    if len(members) < 2 * s - 1:
        return {"status": "timeout"}
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    own = float(re.findall(r"kPEX time: ([\d.]+)", log)[-1])
    seconds = own if clock == "own" else usage.ru_utime + usage.ru_stime
    deleted = [v + 1 for v in range(len(lists)) if v not in members]
    return {"status": "optimal", "solution": deleted, "seconds": seconds}


if __name__ == "__main__":
    file, d, clock = sys.argv[1:]
    print(json.dumps(solve(read_lists(Path(file)), int(d) + 1, clock)))
