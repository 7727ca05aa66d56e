"""The atom numbers of a ground file, however sparse, as atoms 1, 2, 3... in order of appearance."""

from typing import Any

import cython

if not cython.compiled:
    from hwasp.vectors import IntVec

# The table may be this much longer than the atoms need; larger numbers go to a dictionary.
TABLE_SLACK = 1 << 20
TABLE_SPREAD = 8


class Numbering:
    def __init__(self) -> None:
        self.table = IntVec()
        self.sparse: dict[int, int] = {}
        self.numbers = IntVec([0])

    def __reduce__(self) -> tuple[Any, ...]:
        return Numbering, (), (self.table, self.sparse, self.numbers)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.table, self.sparse, self.numbers = state

    def count(self) -> int:
        return self.numbers.size - 1

    def fresh(self) -> int:
        """A new atom that no number of the file stands for."""
        self.numbers.push(0)
        return self.numbers.size - 1

    def atom(self, number: int) -> int:
        if number < self.table.size and self.table.data[number]:
            return self.table.data[number]
        return self.add(number)

    def add(self, number: int) -> int:
        atom = self.find(number)
        if not atom:
            atom = self.numbers.size
            self.numbers.push(number)
        if number < TABLE_SLACK + TABLE_SPREAD * self.numbers.size:
            self.table.grow(number + 1, 0)
            self.table.data[number] = atom
        else:
            self.sparse[number] = atom
        return atom

    def find(self, number: int) -> int:
        """The atom, or 0 if the file never used this number."""
        if 0 < number < self.table.size and self.table.data[number]:
            return self.table.data[number]
        return self.sparse.get(number, 0) if self.sparse else 0

    def number_of(self, atom: int) -> int:
        """The number in the file, or 0 if it has none."""
        return self.numbers.data[atom] if 0 < atom < self.numbers.size else 0
