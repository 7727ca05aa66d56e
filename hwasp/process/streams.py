"""The standard streams of the process."""

import io
import os
import sys


def fill_closed_streams() -> None:
    """Or the next file that is opened would take the place. To write the output still fails."""
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
        if spare == 1:
            os.close(spare)
            os.open(os.devnull, os.O_RDONLY)
    os.close(spare)


def reserve_standard_output() -> int:
    """Keeps standard output for results. What drivers and scripts print goes to standard error."""
    fill_closed_streams()
    output = os.dup(1)
    os.dup2(2, 1)
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout = sys.stderr
    return output
