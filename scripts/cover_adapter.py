"""Lets a spec with `d = 0` time whole processes: cover_adapter.py PROGRAM FILE.

PROGRAM is `bdvd`, or `vc_solver`, which is WeGotYouCovered, and must be on the PATH. Its
time is all the CPU time of its process, with its reading, and none of this script's.
"""

import json
import resource
import subprocess
import sys
from pathlib import Path


def cover_by_bdvd(file: str) -> list[str]:
    answer = subprocess.check_output(["bdvd", "solve", file, "-d", "0", "--json"])
    return list(json.loads(answer)["solution"])


def cover_by_vc_solver(file: str) -> list[str]:
    # bdvd writes plain DIMACS, and PACE's format differs only in these two words.
    graph = Path(file).read_text().replace("p edge", "p td").replace("e ", "")
    answer = subprocess.check_output(["vc_solver"], input=graph, text=True)
    _header, *cover = answer.splitlines()
    return cover


def main() -> None:
    program, file = sys.argv[1:]
    cover = {"bdvd": cover_by_bdvd, "vc_solver": cover_by_vc_solver}[program](file)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = usage.ru_utime + usage.ru_stime
    print(json.dumps({"status": "optimal", "solution": cover, "seconds": seconds}))


if __name__ == "__main__":
    main()
