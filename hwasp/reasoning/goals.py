"""The literals that brave or cautious reasoning still wants to see true in an answer."""

import cython

if not cython.compiled:
    from hwasp.core.solver import Solver
    from hwasp.vectors import ByteVec, IntVec


class Goals:
    @cython.locals(shown=IntVec, index=cython.int)
    def __init__(self, solver: Solver, shown: IntVec, brave: bool) -> None:
        """Brave reasoning wants each shown literal, and cautious reasoning its complement."""
        self.solver = solver
        self.brave = brave
        self.wanted = IntVec()
        for index in range(shown.size):
            self.wanted.push(shown.data[index] ^ (0 if self.brave else 1))
        self.is_seen = ByteVec()
        self.is_seen.grow(shown.size, 0)
        self.open = IntVec()  # those that are neither seen nor false for good

    def take_answer(self) -> list[int]:
        """Returns the estimate of the consequences, as indices."""
        trail = self.solver.trail
        estimate = []
        self.open.size = 0
        for index in range(self.wanted.size):
            lit = self.wanted.data[index]
            if trail.values.data[lit] > 0:
                self.is_seen.data[index] = 1
            if not (self.is_seen.data[index] or trail.is_fixed(lit ^ 1)):
                self.open.push(lit)
            if (self.is_seen.data[index] != 0) == self.brave:
                estimate.append(index)
        return estimate

    def prefer_open(self) -> None:
        for index in range(self.open.size):
            self.solver.phases.prefer(self.open.data[index])
