"""Opens and closes shared libraries, for runs that may overlap in any order and in any thread."""

import _ctypes
import ctypes
import os
import shutil
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

from hwasp.errors import DriverError, is_out_of_memory
from hwasp.hosts.c.compiler import cache_folder

VERSION = 3  # of hwasp.h
SIGNAL_STACK_SIZE = 1 << 16

_lock = threading.RLock()
_trapping: list[ctypes.CDLL] = []  # each has displaced the signal handlers of the one before
_thread = threading.local()


def open_library(file: Path, label: Path) -> ctypes.CDLL:
    with _lock:
        library = load_afresh(file.resolve(), label)
        try:
            check_version(library, label)
        except DriverError:
            _ctypes.dlclose(library._handle)
            raise
        trap(library)
    return library


def close_library(library: ctypes.CDLL, unload: bool) -> None:
    """Handlers come off in the reverse of their order, so later ones are set again."""
    with _lock:
        later = _trapping[_trapping.index(library) + 1 :]
        for _ in (library, *later):
            _trapping.pop().hwasp_trap(None, 0)
        for each in later:
            trap(each)
        if unload:
            _ctypes.dlclose(library._handle)


def trap(library: ctypes.CDLL) -> None:
    if not hasattr(_thread, "stack"):
        _thread.stack = ctypes.create_string_buffer(SIGNAL_STACK_SIZE)
    library.hwasp_trap(_thread.stack, SIGNAL_STACK_SIZE)
    _trapping.append(library)


def load_afresh(file: Path, label: Path) -> ctypes.CDLL:
    """Each run needs global variables of its own, so a library that is loaded already is copied."""
    if not is_loaded(file):
        return load(file, label)
    try:
        with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
            return load(Path(shutil.copy(file, folder)), label)
    except OSError as error:
        raise DriverError(f"{label}: cannot copy the driver: {error}") from None


def is_loaded(file: Path) -> bool:
    with suppress(OSError):
        _ctypes.dlclose(ctypes.CDLL(str(file), os.RTLD_NOLOAD)._handle)
        return True
    return False


def load(file: Path, label: Path) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(file))
    except OSError as error:
        # The loader has the same words for this as for a lack of memory.
        if os.statvfs(file).f_flag & getattr(os, "ST_NOEXEC", 0):
            raise DriverError(
                f"{label}: cannot load the driver: {file.parent} is mounted noexec; move a .so"
                " elsewhere, or for source set XDG_CACHE_HOME"
            ) from None
        if is_out_of_memory(error):
            raise MemoryError from None
        raise DriverError(f"{label}: cannot load the driver: {error}") from None


def check_version(library: ctypes.CDLL, label: Path) -> None:
    if not (hasattr(library, "hwasp_version") and hasattr(library, "hwasp_call")):
        raise DriverError(f"{label}: no driver is exported; end with HWASP_DRIVER or HWASP_EXPORT")
    if (version := library.hwasp_version()) != VERSION:
        raise DriverError(
            f"{label}: built with version {version} of hwasp.h, but this is version {VERSION};"
            " compile it again"
        )
