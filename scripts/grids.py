"""Writes the grids of experiments/large.toml into a folder: grids.py FOLDER"""

import sys
from pathlib import Path

GRIDS = [(1, 300_000), (4, 50_000), (700, 900)]


def dimacs(rows: int, columns: int) -> str:
    count = rows * columns
    across = [(v, v + 1) for v in range(1, count + 1) if v % columns]
    down = [(v, v + columns) for v in range(1, count - columns + 1)]
    edges = "".join(f"e {u} {v}\n" for u, v in across + down)
    return f"p edge {count} {len(across) + len(down)}\n{edges}"


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for rows, columns in GRIDS:
        (folder / f"{rows}x{columns}.col").write_text(dimacs(rows, columns))
