"""A branching solver that has bdvd check its claim of at most (d + 2)^k leaves.

[commands]
mine = ["python3", "branching_solver.py", "{file}", "{d}", "{k}"]
"""

import itertools
import json
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

Graph = dict[int, set[int]]


@dataclass
class Tree:
    """The search tree for one budget."""

    d: int
    leaves: int = 0
    # [a, b] stands for a branches that delete one vertex, and b that delete two.
    firings: Counter[tuple[str, tuple[int, ...]]] = field(default_factory=Counter)

    def search(self, graph: Graph, k: int) -> set[int] | None:
        """Finds at most k vertices whose deletion leaves no degree above d."""
        centre = max(graph, key=lambda v: len(graph[v]), default=None)
        if centre is None or len(graph[centre]) <= self.d:
            self.leaves += 1
            return set()
        if k == 0:
            self.leaves += 1
            return None
        if len(graph[centre]) > self.d + k:
            # Keeping it would take more than k of its neighbours.
            rule, choices = "high-degree", [centre]
        else:
            rule, choices = "star", [centre, *sorted(graph[centre])[: self.d + 1]]
        self.firings[rule, (len(choices),)] += 1
        for v in choices:
            rest = {u: graph[u] - {v} for u in graph if u != v}
            if (found := self.search(rest, k - 1)) is not None:
                return found | {v}
        return None


def read_dimacs(path: Path) -> Graph:
    header, *edges = (line.split() for line in path.read_text().splitlines())
    graph: Graph = {v: set() for v in range(1, int(header[2]) + 1)}
    for _, u, v in edges:
        graph[int(u)].add(int(v))
        graph[int(v)].add(int(u))
    return graph


def solve(graph: Graph, d: int, budget: int | None) -> dict[str, object]:
    """Without a budget, it tries k = 0, 1, … and reports the last tree."""
    for k in itertools.count() if budget is None else [budget]:
        tree = Tree(d)
        if (solution := tree.search(graph, k)) is not None:
            break
    found = "optimal" if budget is None else "yes"
    return {
        "status": "no" if solution is None else found,
        "solution": None if solution is None else sorted(solution),
        "nodes": tree.leaves + tree.firings.total(),
        "leaves": tree.leaves,
        "alpha": d + 2,
        "tree_k": k,
        "tree_leaves": tree.leaves,
        "rules": [
            {"rule": rule, "vector": vector, "fired": fired}
            for (rule, vector), fired in tree.firings.items()
        ],
    }


if __name__ == "__main__":
    file, d, k = sys.argv[1:]
    print(json.dumps(solve(read_dimacs(Path(file)), int(d), int(k) if k else None)))
