"""Checks whether tentative clauses follow from a driver's claim of interchangeable constants.

The claim is a matrix of atoms with a column for each constant. Suppose that the columns can be
permuted without changing the program, and that each answer has an atom of each row. Let some
choices make a row false in all the columns that they mention, and in one more. Swapping that one
with any other leaves the choices as they are, so they make the whole row false: they are a dead
end. `reasoning/symmetry/` proves what is supposed here, if it ever comes to that.
"""

from collections.abc import Hashable, Mapping, Sequence

import cython

if not cython.compiled:
    from hwasp.core.solver import Solver
    from hwasp.driving.literals import LiteralMap, as_literal
    from hwasp.vectors import ByteVec, IntVec

NO_COLUMN = -1


class DeadEnds:
    def __init__(
        self,
        solver: "Solver",
        literal_map: "LiteralMap",
        rows: Sequence[Mapping[Hashable, int]],
        guard: int,
    ) -> None:
        self.guard = guard
        self.solver = solver
        self.literal_map = literal_map
        self.rows = rows
        self.width = len(rows[0])
        self.all_follow = self.width > 0
        self.used_rows: set[int] = set()
        self.literals = IntVec()  # the matrix, row by row, from the first clause on
        self.columns = IntVec()  # by variable
        self.mentioned = IntVec()
        self.is_mentioned = ByteVec()
        self.is_mentioned.grow(self.width, 0)
        self.failures = IntVec()

    def read_rows(self) -> bool:
        """False unless all have the same constants."""
        column_of = {constant: column for column, constant in enumerate(self.rows[0])}
        self.columns.grow(self.solver.trail.variable_count, NO_COLUMN)
        for row in self.rows:
            start = self.literals.size
            self.literals.grow(start + self.width, 0)
            for constant, atom in row.items():
                column = column_of.get(constant, NO_COLUMN)
                if column == NO_COLUMN or len(row) != self.width:
                    return False
                lit = self.literal_map.inward(as_literal(atom))
                self.literals.data[start + column] = lit
                self.columns.data[lit >> 1] = column
        return all(self.rows)

    def check(self, clause: "IntVec") -> None:
        """Before a tentative clause is added."""
        if self.all_follow and not self.literals.size:
            self.all_follow = self.read_rows()
        if self.all_follow:
            self.mention(clause)
            self.all_follow = self.find_failed_row() and self.covers_choices(clause)

    def column(self, lit: int) -> int:
        return self.columns.data[lit >> 1] if 0 < lit >> 1 < self.columns.size else NO_COLUMN

    def mention(self, clause: "IntVec") -> None:
        while self.mentioned.size:
            self.is_mentioned.data[self.mentioned.pop()] = 0
        for index in range(clause.size):
            column = self.column(clause.data[index])
            if column != NO_COLUMN and not self.is_mentioned.data[column]:
                self.is_mentioned.data[column] = 1
                self.mentioned.push(column)

    def find_failed_row(self) -> bool:
        for row in range(self.literals.size // self.width):
            if self.has_failed(row * self.width):
                self.used_rows.add(row)
                return True
        return False

    def has_failed(self, start: int) -> bool:
        """Leaves the false literals that show it in `failures`."""
        values = self.solver.trail.values.data
        self.failures.size = 0
        for index in range(self.mentioned.size - 1, -1, -1):  # the latest is the likeliest open
            lit = self.literals.data[start + self.mentioned.data[index]]
            if values[lit] >= 0:
                return False
            self.failures.push(lit)
        other = -1
        for column in range(self.width):
            lit = self.literals.data[start + column]
            if values[lit] > 0:
                return False
            if values[lit] < 0 and other < 0 and not self.is_mentioned.data[column]:
                other = lit
        self.failures.push(other)
        return other >= 0

    def covers_choices(self, clause: "IntVec") -> bool:
        """Whether the failures follow from choices in the matrix that the clause forbids."""
        trail = self.solver.trail
        allowed = {lit for lit in clause if self.column(lit) != NO_COLUMN} | {self.guard ^ 1}
        choices = IntVec()
        for level in range(1, trail.level + 1):
            choices.push(trail.decision(level) ^ 1)
        if not allowed.issuperset(choices):  # only then is it worth tracing which ones matter
            choices.size = 0
            self.solver.analysis.decisions_behind(self.failures, choices)
        return allowed.issuperset(choices)

    def claim(self) -> "tuple[list[list[int]], list[IntVec]]":
        """The matrix in the program's literals, and the rows that have failed in the solver's."""
        width, literals = self.width, self.literals.tolist()
        matrix = [[as_literal(row[constant]) for constant in self.rows[0]] for row in self.rows]
        failed = [IntVec(literals[row * width : (row + 1) * width]) for row in self.used_rows]
        return matrix, failed
