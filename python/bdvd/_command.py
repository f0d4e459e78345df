"""The `bdvd` command, as pip installs it."""

import os
import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would hold Ctrl-C back until the command ends.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    launcher = os.path.abspath(sys.argv[0])
    return _native.command(["bdvd", *sys.argv[1:]], launcher, _native.__file__)
