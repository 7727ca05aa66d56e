"""What belongs to the process as a whole: its descriptors and its end."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from hwasp.cli.console import OUT_OF_MEMORY, Console
from hwasp.errors import is_out_of_memory
from hwasp.process.clean_up import finish_user_code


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
    finish_user_code()
    if "ctypes" in sys.modules:  # what a C driver has printed
        sys.modules["ctypes"].CDLL(None).fflush(None)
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
