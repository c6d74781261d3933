"""Starts the `gepp` command, which is a program of its own beside this file."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    for ignored_by_python in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(Path(__file__).with_name("gepp"), ["gepp", *sys.argv[1:]])


if __name__ == "__main__":
    main()
