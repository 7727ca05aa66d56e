"""The interpreted meaning of the raw operations in `native.pxd`."""

from array import array
from ctypes import CFUNCTYPE, c_int, c_void_p
from typing import Any

Entry = CFUNCTYPE(c_int, c_void_p, c_int, c_int)


def address_of(store: "array[Any]") -> int:
    return store.buffer_info()[0]


def truncate(word: float) -> int:
    return int(word)


def enter(entry: int, frame: int, method: int, lit: int) -> int:
    """Call the driver without the interpreter's lock, so that a watchdog can end a hung one."""
    return int(Entry(entry)(frame, method, lit))
