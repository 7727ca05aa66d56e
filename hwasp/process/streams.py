"""The standard streams of the process."""

import io
import os
import sys


def reserve_standard_output() -> int:
    """Keeps standard output for results. What drivers and scripts print goes to standard error."""
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass  # a closed standard descriptor must not be given to the next file that is opened
    os.close(spare)
    output = os.dup(1)
    os.dup2(2, 1)
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout = sys.stderr
    return output
