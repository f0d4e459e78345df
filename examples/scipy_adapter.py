"""Lets a spec run SciPy's integer solver beside bdvd's own. Needs `pip install scipy`.

[commands]
scipy = ["python3", "scipy_adapter.py", "{file}", "{d}", "{timeout}"]
"""

import json
import math
import sys
import time
from pathlib import Path

import numpy as np
from scipy import optimize, sparse


def read_adjacency(path: Path) -> sparse.csr_array:
    """bdvd writes plain DIMACS: one header, and each edge once."""
    header, *edges = (line.split() for line in path.read_text().splitlines())
    n = int(header[2])
    ends = np.array([edge[1:] for edge in edges], dtype=int).reshape(-1, 2) - 1
    half = sparse.csr_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), (n, n))
    return half + half.T


def solve(adjacency: sparse.csr_array, d: int, seconds: float) -> dict[str, object]:
    """Each vertex is deleted, or loses as many neighbours as its degree exceeds d."""
    excess = np.maximum(adjacency.sum(axis=1) - d, 0)
    ones = np.ones(len(excess))
    started = time.perf_counter()
    result = optimize.milp(
        ones,
        integrality=ones,
        bounds=optimize.Bounds(0, 1),
        constraints=optimize.LinearConstraint(
            adjacency + sparse.diags_array(excess), lb=excess
        ),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    answer: dict[str, object] = {
        "status": "optimal" if result.success else "timeout",
        "seconds": time.perf_counter() - started,
    }
    if result.x is not None:
        answer["solution"] = [str(v + 1) for v in np.flatnonzero(result.x > 0.5)]
        answer["lower_bound"] = math.ceil(max(result.mip_dual_bound, 0) - 1e-6)
    return answer


if __name__ == "__main__":
    file, d, timeout = sys.argv[1:]
    print(json.dumps(solve(read_adjacency(Path(file)), int(d), float(timeout))))
