"""clingo's C interface, which its Python module wraps at several times the cost."""

from functools import cache
from typing import Any

import cython
from clingo._internal import _ffi as ffi  # type: ignore[attr-defined]
from clingo._internal import _handle_error as check
from clingo._internal import _lib as lib  # type: ignore[attr-defined]

__all__ = ["check", "ffi", "function", "lib"]


@cache
def function(name: str) -> Any:
    return ffi.addressof(lib, f"clingo_{name}")


def address(pointer: Any) -> Any:
    """What `cython.cast` turns into a C pointer. Interpreted code uses cffi's pointer itself."""
    if cython.compiled:
        return int(ffi.cast("uintptr_t", pointer))
    else:
        return pointer
