"""Classes of equivalent literals, each with one that speaks for it."""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE
    from hwasp.vectors import ByteVec, IntVec


class Speakers:
    @cython.locals(eliminated=ByteVec)
    def __init__(self, variable_count: int, eliminated: ByteVec) -> None:
        """The solver may have more variables than the translation, such as thresholds."""
        self.variable_count = variable_count
        self.eliminated = ByteVec()
        self.eliminated.grow(variable_count, 0)
        for variable in range(min(eliminated.size, self.variable_count)):
            self.eliminated.data[variable] = eliminated.data[variable]
        self.parents = IntVec()  # by literal: an equivalent one, or itself if it is the speaker
        for lit in range(2 * self.variable_count):
            self.parents.push(lit)

    def merge(self, first: int, second: int) -> None:
        """Two speakers. A variable that the solver still has speaks for an eliminated one."""
        if first >> 1 != second >> 1:
            if first <= FALSE or (second > FALSE and self.eliminated.data[second >> 1]):
                first, second = second, first
            self.parents.data[first] = second
            self.parents.data[first ^ 1] = second ^ 1

    def of(self, lit: int) -> int:
        parents = self.parents.data
        while parents[lit] != lit:
            parents[lit] = parents[parents[lit]]
            lit = parents[lit]
        return lit

    def is_searched(self, variable: int) -> bool:
        """Whether the solver had it, and its value of it means anything."""
        return variable < self.variable_count and not self.eliminated.data[variable]
