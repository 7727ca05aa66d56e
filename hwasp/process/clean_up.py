"""Our processes end by `os._exit`, which skips the clean-up that users' code may rely on."""

import atexit
import contextlib
import gc
import io
import os
import sys
from collections.abc import Iterable
from typing import IO, Any, NoReturn


def disown_parent() -> None:
    """In a forked child: the objects and the exit handlers so far are not its own to finish."""
    gc.freeze()  # a collection would also write to every page that is shared with the parent
    atexit._clear()


def end_process(code: int) -> NoReturn:
    finish_user_code()
    if "ctypes" in sys.modules:  # what a C driver has printed
        sys.modules["ctypes"].CDLL(None).fflush(None)
    os._exit(code)  # freeing a large program piece by piece would take seconds


def finish_user_code() -> None:
    """Runs the exit handlers of drivers and scripts, and flushes the files that they left open."""
    atexit._run_exitfuncs()
    file_types = {io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom}
    with contextlib.suppress(MemoryError):
        flush_streams(item for item in gc.get_objects() if type(item) in file_types)


def flush_streams(others: Iterable[IO[Any]] = ()) -> None:
    """The standard streams and these, passing over any that is closed or broken."""
    for stream in (sys.stdout, sys.stderr, *others):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()
