"""What belongs to the process as a whole: its descriptors and its end."""

import atexit
import contextlib
import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from hwasp.cli.console import OUT_OF_MEMORY, Console, is_out_of_memory


def run_process(arguments: Sequence[str]) -> NoReturn:
    console = Console(_reserve_standard_output(), 2)
    try:
        from hwasp.cli.command import execute

        gc.freeze()
        gc.enable()
        code = execute(arguments, console, whole_process=True)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        code = console.fail("out of memory", OUT_OF_MEMORY)
    _flush_what_drivers_wrote()
    os._exit(code)  # freeing a large program piece by piece would take seconds


def _reserve_standard_output() -> int:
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


def _flush_what_drivers_wrote() -> None:
    """Does the part of a normal exit that a driver may rely on."""
    atexit._run_exitfuncs()
    file_types = {io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom}
    with contextlib.suppress(MemoryError):
        for file in (sys.stderr, *(item for item in gc.get_objects() if type(item) in file_types)):
            with contextlib.suppress(AttributeError, OSError, ValueError):
                file.flush()
    if "ctypes" in sys.modules:
        sys.modules["ctypes"].CDLL(None).fflush(None)
