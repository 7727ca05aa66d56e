"""Growable arrays of machine numbers: the one container of the compiled modules.

Compiled code indexes `data` directly. Growth moves it, so a local copy of `data` must be read
again after anything that may grow the vector. Plain Python indexes the vector itself.
"""

from array import array
from collections.abc import Iterable, Iterator
from typing import Any

import cython

if not cython.compiled:
    from hwasp.native import bytes_of, ints_of, longs_of, reallocate, reals_of, store_like

# Offsets into vectors are stored as 32-bit integers.
MAX_SIZE = 2**31 - 16
# A small program needs hundreds of vectors, most of which never outgrow this.
FIRST_CAPACITY = 16
INTS, BYTES, LONGS, REALS = array("i"), array("b"), array("q"), array("d")


class Vector:
    def allocate(self, kind: "array[Any]") -> None:
        self.store = store_like(kind, FIRST_CAPACITY)
        self.size = 0
        self.capacity = FIRST_CAPACITY
        self.refresh()

    def refresh(self) -> None:
        """Point `data` at the store again."""
        raise NotImplementedError

    def reserve(self, count: int) -> None:
        if count > self.capacity:
            if count > MAX_SIZE:
                raise MemoryError
            capacity = min(max(count, self.capacity + self.capacity // 2 + 8), MAX_SIZE)
            reallocate(self.store, capacity)
            self.capacity = capacity
            self.refresh()

    def release(self) -> None:
        """Empty the vector and give its memory back."""
        reallocate(self.store, 1)
        self.size = 0
        self.capacity = 1
        self.refresh()

    def tolist(self) -> list[Any]:
        return self.store[: self.size].tolist()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (), self.store[: self.size]

    def __setstate__(self, store: "array[Any]") -> None:
        if len(store):
            self.store = store
            self.size = self.capacity = len(store)
            self.refresh()

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Any]:
        return iter(self.store[: self.size])

    def __getitem__(self, index: int) -> Any:
        if not 0 <= index < self.size:
            raise IndexError(index)
        return self.store[index]

    def __setitem__(self, index: int, value: float) -> None:
        if not 0 <= index < self.size:
            raise IndexError(index)
        self.store[index] = value


class IntVec(Vector):
    def __init__(self, values: Iterable[int] = ()) -> None:
        self.allocate(INTS)
        for value in values:
            self.push(value)

    def refresh(self) -> None:
        self.data = ints_of(self.store)

    def push(self, value: int) -> None:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.data[self.size] = value
        self.size += 1

    def pop(self) -> int:
        self.size -= 1
        return self.data[self.size]

    def grow(self, size: int, fill: int) -> None:
        """Append `fill` until the vector has at least `size` items."""
        self.reserve(size)
        for index in range(self.size, size):
            self.data[index] = fill
        self.size = max(self.size, size)

    def extend(self, other: "IntVec", start: int, end: int) -> None:
        self.reserve(self.size + end - start)
        for index in range(start, end):
            self.data[self.size] = other.data[index]
            self.size += 1

    def assign(self, other: "IntVec") -> None:
        self.size = 0
        self.extend(other, 0, other.size)


class ByteVec(Vector):
    def __init__(self) -> None:
        self.allocate(BYTES)

    def refresh(self) -> None:
        self.data = bytes_of(self.store)

    def grow(self, size: int, fill: int) -> None:
        self.reserve(size)
        for index in range(self.size, size):
            self.data[index] = fill
        self.size = max(self.size, size)


class LongVec(Vector):
    def __init__(self, values: Iterable[int] = ()) -> None:
        self.allocate(LONGS)
        for value in values:
            self.push(value)

    def refresh(self) -> None:
        self.data = longs_of(self.store)

    def push(self, value: int) -> None:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.data[self.size] = value
        self.size += 1

    def grow(self, size: int, fill: int) -> None:
        self.reserve(size)
        for index in range(self.size, size):
            self.data[index] = fill
        self.size = max(self.size, size)


class RealVec(Vector):
    def __init__(self) -> None:
        self.allocate(REALS)

    def refresh(self) -> None:
        self.data = reals_of(self.store)

    def grow(self, size: int, fill: float) -> None:
        self.reserve(size)
        for index in range(self.size, size):
            self.data[index] = fill
        self.size = max(self.size, size)
