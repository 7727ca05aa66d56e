"""The interpreted meaning of the names that `native.pxd` gives to raw memory."""

import os
from array import array
from typing import Any, TypeAlias

CHECKED = os.environ.get("HWASP_CHECKED") == "1"

Bytes: TypeAlias = "array[int]"
Ints: TypeAlias = "array[int]"
Longs: TypeAlias = "array[int]"
Reals: TypeAlias = "array[float]"


def ints_of(store: "array[int]") -> Ints:
    return store


bytes_of = longs_of = ints_of


def reals_of(store: "array[float]") -> Reals:
    return store


def store_like(kind: "array[Any]", count: int) -> "array[Any]":
    return array(kind.typecode, bytes(count * kind.itemsize))


def reallocate(store: "array[Any]", count: int) -> None:
    del store[count:]
    store.frombytes(bytes((count - len(store)) * store.itemsize))


def prefetch(data: Ints, index: int) -> None:
    """A hint to the processor's cache."""
