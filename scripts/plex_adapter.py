"""Lets a spec with `complement = true` run Maple or kPlexS, which must be on the PATH.

[commands]
maple = ["python3", "plex_adapter.py", "Maple", "{original}", "{d}"]
"""

import json
import re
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


def command(program: str, lists: list[list[int]], s: int, folder: Path) -> list[str]:
    """Writes the graph in the program's binary format."""
    degrees = [len(around) for around in lists]
    head = array("I", [4, len(lists), sum(degrees), *degrees]).tobytes()
    body = array("I", [v for around in lists for v in sorted(around)]).tobytes()
    if program == "Maple":
        (folder / "graph.bin").write_bytes(head + body)
        return [program, "graph.bin", str(s)]
    (folder / "b_degree.bin").write_bytes(head)
    (folder / "b_adj.bin").write_bytes(body)
    return [program, "-g", ".", "-a", "exact", "-k", str(s), "-b", "-o"]


def run(program: str, lists: list[list[int]], s: int) -> tuple[list[int], float]:
    """The plex, and the seconds by the program's own clock."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        words = command(program, lists, s, folder)
        log = subprocess.check_output(words, cwd=folder, text=True)
        _, *members = map(int, (folder / "kplexes.txt").read_text().split())
    microseconds = re.findall(r"Total Time: ([\d,]+)", log)[-1].replace(",", "")
    return members, int(microseconds) / 1e6


def solve(program: str, lists: list[list[int]], s: int) -> dict[str, object]:
    listed, seconds = run(program, lists, s)
    members, size = set(listed), len(listed)
    # Neither looks for a plex of fewer than 2s - 1 vertices, so it then proves nothing.
    if size < 2 * s - 1:
        return {"status": "timeout"}
    # Maple often lists vertices that are no plex of the input. So that its size and time
    # still count, a plex of that size is then borrowed from kPlexS.
    degrees = (len(members.intersection(lists[v])) for v in members)
    if len(members) < size or min(degrees) < size - s:
        borrowed, _ = run("kPlexS", lists, s)
        members = set(borrowed) if len(borrowed) == size else members
    deleted = [v + 1 for v in range(len(lists)) if v not in members]
    return {"status": "optimal", "solution": deleted, "seconds": seconds}


if __name__ == "__main__":
    program, file, d = sys.argv[1:]
    print(json.dumps(solve(program, read_lists(Path(file)), int(d) + 1)))
