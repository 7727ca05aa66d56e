"""The way back from the solver's variables to the program's atoms.

An eliminated variable is restored from the clauses that held one of its literals, the pivot. The
pivot is false unless one of them needs it. Then the clauses of its complement hold without it, or
a resolvent would be false. Variables are restored last first, because the clauses of each mention
only those that were eliminated later or not at all.
"""

from typing import TYPE_CHECKING

import cython

if not cython.compiled:
    from hwasp.core.constants import TRUE
    from hwasp.core.trail import Trail
    from hwasp.program.constants import ALWAYS
    from hwasp.vectors import ByteVec, IntVec

if TYPE_CHECKING:
    from hwasp.integers.encoding import Encoding


class Translation:
    def __init__(self, atom_literals: IntVec, variable_count: int) -> None:
        self.atom_literals = atom_literals
        # The solver holds an eliminated variable on level 0, with a value that means nothing.
        self.eliminated = ByteVec()
        self.eliminated.grow(variable_count, 0)
        self.pivots = IntVec()  # a literal of each eliminated variable, in order
        self.pivot_starts = IntVec()
        self.kept = IntVec()  # the clauses that held each pivot: a size, then the literals
        self.opposite_starts = IntVec()
        self.opposite = IntVec()  # likewise those that held its complement
        self.restored = ByteVec()
        self.integers: Encoding | None = None

    def literal(self, condition: int) -> int:
        if condition == ALWAYS:
            return TRUE
        return self.atom_literals.data[abs(condition)] ^ (condition < 0)

    def literals(self, conditions: IntVec) -> IntVec:
        literals = IntVec()
        for index in range(conditions.size):
            literals.push(self.literal(conditions.data[index]))
        return literals

    def eliminate(self, lit: int) -> None:
        self.eliminated.data[lit >> 1] = 1
        self.pivots.push(lit)
        self.pivot_starts.push(self.kept.size)
        self.opposite_starts.push(self.opposite.size)

    def keep_clause(self, literals: IntVec, start: int, size: int) -> None:
        self.kept.push(size)
        self.kept.extend(literals, start, start + size)

    def keep_opposite(self, literals: IntVec, start: int, size: int) -> None:
        self.opposite.push(size)
        self.opposite.extend(literals, start, start + size)

    def removed_clauses(self, place: int) -> list[list[int]]:
        """All that went with one of the `pivots`."""
        clauses = []
        for records, starts in (
            (self.kept, self.pivot_starts),
            (self.opposite, self.opposite_starts),
        ):
            start = starts[place]
            while start < (starts[place + 1] if place + 1 < len(starts) else len(records)):
                clauses.append([records[start + 1 + offset] for offset in range(records[start])])
                start += 1 + records[start]
        return clauses

    def hides_atoms(self) -> bool:
        """Whether the variable of any atom is eliminated."""
        if self.pivots.size:
            for atom in range(self.atom_literals.size):
                if self.eliminated.data[self.atom_literals.data[atom] >> 1]:
                    return True
        return False

    def values(self, trail: Trail) -> ByteVec:
        """The values of a total assignment by literal, with the eliminated variables restored."""
        self.restored.grow(2 * self.eliminated.size, 0)
        values = self.restored.data
        for lit in range(self.restored.size):
            values[lit] = trail.values.data[lit]
        end = self.kept.size
        for index in range(self.pivots.size - 1, -1, -1):
            pivot = self.pivots.data[index]
            values[pivot] = -1
            values[pivot ^ 1] = 1
            if self.is_needed(self.pivot_starts.data[index], end):
                values[pivot] = 1
                values[pivot ^ 1] = -1
            end = self.pivot_starts.data[index]
        return self.restored

    def is_needed(self, start: int, end: int) -> bool:
        """Whether one of the kept clauses between two offsets is false."""
        while start < end:
            following = start + 1 + self.kept.data[start]
            position = start + 1
            while position < following and self.restored.data[self.kept.data[position]] < 0:
                position += 1
            if position == following:
                return True
            start = following
        return False
