"""Lets a spec with `d = 0` run WeGotYouCovered, whose `vc_solver` must be on the PATH.

[commands]
wegotyoucovered = ["python3", "cover_adapter.py", "{file}"]

Its time is all the CPU time of its process, and none of this script's.
"""

import json
import resource
import subprocess
import sys
from pathlib import Path


def main() -> None:
    # bdvd writes plain DIMACS, and PACE's format differs only in these two words.
    graph = Path(sys.argv[1]).read_text().replace("p edge", "p td").replace("e ", "")
    answer = subprocess.check_output(["vc_solver"], input=graph, text=True)
    _header, *cover = answer.splitlines()
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = usage.ru_utime + usage.ru_stime
    print(json.dumps({"status": "optimal", "solution": cover, "seconds": seconds}))


if __name__ == "__main__":
    main()
