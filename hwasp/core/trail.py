"""The partial assignment, in the order in which it was made.

Invariants: `values[lit]` is 1, -1 or 0 for true, false or free. Levels never fall along `literals`.
A variable's level, reason, detail and position mean something only while it is assigned.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import DECIDED, FALSE, NO_CLAUSE, NO_LITERAL, TRUE
    from hwasp.vectors import ByteVec, IntVec


class Trail:
    def __init__(self) -> None:
        self.values = ByteVec()
        self.levels = IntVec()
        self.reasons = IntVec()
        self.details = IntVec()
        self.positions = IntVec()
        self.literals = IntVec()
        self.level_starts = IntVec()  # item i is where level i + 1 begins
        self.level = 0
        self.variable_count = 0
        self.propagated = 0  # unit propagation has seen this many literals
        self.conflicting = False
        self.conflict = IntVec()  # while conflicting, a clause whose literals are all false
        self.conflict_clause = NO_CLAUSE
        self.grow(1)
        self.assign(TRUE, FALSE, FALSE)

    def grow(self, variable_count: int) -> None:
        self.variable_count = variable_count
        self.values.grow(2 * variable_count, 0)
        self.levels.grow(variable_count, 0)
        self.reasons.grow(variable_count, DECIDED)
        self.details.grow(variable_count, 0)
        self.positions.grow(variable_count, 0)
        self.literals.reserve(variable_count)

    def assign(self, lit: int, reason: int, detail: int) -> None:
        variable = lit >> 1
        position = self.literals.size
        self.levels.data[variable] = self.level
        self.reasons.data[variable] = reason
        self.details.data[variable] = detail
        self.positions.data[variable] = position
        self.literals.data[position] = lit
        self.literals.size = position + 1
        values = self.values.data
        values[lit] = 1
        values[lit ^ 1] = -1

    def open_level(self) -> None:
        self.level_starts.push(self.literals.size)
        self.level += 1

    def undo(self, level: int) -> None:
        """Free all literals above a lower `level`. They stay readable past the trail's end."""
        size = self.level_starts.data[level]
        values = self.values.data
        literals = self.literals.data
        for position in range(size, self.literals.size):
            lit = literals[position]
            values[lit] = 0
            values[lit ^ 1] = 0
        self.literals.size = size
        self.propagated = min(self.propagated, size)
        self.level_starts.size = level
        self.level = level
        self.conflicting = False

    def unfix(self, size: int, variable_count: int) -> IntVec:
        """Frees level 0 from the first variable beyond the count, which lies past `size`, on.

        Returns the literals of the other variables among those.
        """
        while size < self.literals.size and self.literals.data[size] >> 1 < variable_count:
            size += 1
        kept = IntVec()
        for position in range(size, self.literals.size):
            lit = self.literals.data[position]
            self.values.data[lit] = self.values.data[lit ^ 1] = 0
            if lit >> 1 < variable_count:
                kept.push(lit)
        self.literals.size = size
        self.propagated = min(self.propagated, size)
        return kept

    def shrink(self, variable_count: int) -> None:
        self.variable_count = variable_count
        self.values.size = 2 * variable_count

    def repeat_last(self) -> None:
        """Has the last literal propagated again, and so all propagators run again."""
        self.propagated = min(self.propagated, self.literals.size - 1)

    def start_conflict(self) -> None:
        """The caller then pushes the false literals onto `conflict`."""
        self.conflicting = True
        self.conflict.size = 0
        self.conflict_clause = NO_CLAUSE

    def decision(self, level: int) -> int:
        """The literal that opened a level; none for level 0 and assumptions that held already."""
        if level < 1 or level > self.level:
            return NO_LITERAL
        position = self.level_starts.data[level - 1]
        if position == self.literals.size:
            return NO_LITERAL
        lit = self.literals.data[position]
        return lit if self.levels.data[lit >> 1] == level else NO_LITERAL

    def fixed_count(self) -> int:
        return self.level_starts.data[0] if self.level else self.literals.size

    def is_fixed(self, lit: int) -> bool:
        """Whether `lit` is true for good."""
        return self.values.data[lit] > 0 and self.levels.data[lit >> 1] == 0

    def is_total(self) -> bool:
        return self.literals.size == self.variable_count
