"""The clauses of a program while they are being written, in the solver's literals.

Invariants: variable 0 is the constant TRUE. `values` holds exactly the `units`. A clause has no
literal twice, nor one with its complement, nor one that was fixed when it was last written. `marks`
is all zero between calls. Whoever needs a variable outside the clauses must freeze it, or
simplification may eliminate it.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import TRUE
    from hwasp.vectors import ByteVec, IntVec

MAX_VARIABLES = 2**28  # a literal then has 29 bits, which leaves room for flags in a C int
# A sweep reads every clause and may find just one more unit, so a fixpoint can take quadratic time.
MAX_SWEEPS = 6
FREE_READS = 3_000_000  # further sweeps go on within these, a few milliseconds


class Cnf:
    def __init__(self) -> None:
        self.variable_count = 0
        self.clauses = IntVec()  # each is its size, at least 2, and its distinct literals
        self.clause_count = 0
        self.units = IntVec()
        self.inconsistent = False
        self.values = ByteVec()
        self.frozen = ByteVec()  # by variable: something other than a clause needs it
        self.is_body = ByteVec()
        self.is_claimed = ByteVec()  # by variable: it stands for a frozen atom
        self.marks = ByteVec()
        self.short = IntVec([0, 0])
        self.add_variable()
        self.fix(TRUE)

    def add_variable(self) -> int:
        """Returns its positive literal."""
        if self.variable_count == MAX_VARIABLES:
            raise MemoryError
        self.variable_count += 1
        self.values.grow(2 * self.variable_count, 0)
        self.marks.grow(2 * self.variable_count, 0)
        self.frozen.grow(self.variable_count, 0)
        self.is_body.grow(self.variable_count, 0)
        self.is_claimed.grow(self.variable_count, 0)
        return 2 * self.variable_count - 2

    def fix(self, lit: int) -> None:
        if self.values.data[lit] < 0:
            self.inconsistent = True
        elif self.values.data[lit] == 0:
            self.values.data[lit] = 1
            self.values.data[lit ^ 1] = -1
            self.units.push(lit)

    def add(self, literals: IntVec) -> None:
        start = self.clauses.size + 1
        self.clauses.reserve(start + literals.size)
        for index in range(literals.size):
            self.clauses.data[start + index] = literals.data[index]
        self.keep(start, start + literals.size)

    def add_binary(self, first: int, second: int) -> None:
        self.short.data[0] = first
        self.short.data[1] = second
        self.add(self.short)

    def keep(self, start: int, end: int) -> None:
        """Append what is open of a clause that lies in `clauses.data`, past its size."""
        data = self.clauses.data
        values = self.values.data
        marks = self.marks.data
        first = self.clauses.size + 1
        write = first
        satisfied = False
        for read in range(start, end):
            lit = data[read]
            if values[lit] > 0 or marks[lit ^ 1]:
                satisfied = True
            elif values[lit] == 0 and not marks[lit]:
                marks[lit] = 1
                data[write] = lit
                write += 1
        for read in range(first, write):
            marks[data[read]] = 0
        if not satisfied:
            if write == first:
                self.inconsistent = True
            elif write == first + 1:
                self.fix(data[first])
            else:
                data[first - 1] = write - first
                self.clauses.size = write
                self.clause_count += 1

    def simplify(self, pulse: Pulse) -> None:
        """Apply the units in a few sweeps. The solver propagates whatever they leave."""
        for _ in range(max(MAX_SWEEPS, FREE_READS // (self.clauses.size + 1))):
            known = self.units.size
            end = self.clauses.size
            self.clauses.size = 0
            self.clause_count = 0
            start = 0
            while start < end:
                following = start + 1 + self.clauses.data[start]
                self.keep(start + 1, following)
                start = following
            pulse()
            if self.units.size == known:
                break

    def freeze(self, lit: int) -> None:
        self.frozen.data[lit >> 1] = 1

    def freeze_all(self, literals: IntVec) -> None:
        for index in range(literals.size):
            self.freeze(literals.data[index])
