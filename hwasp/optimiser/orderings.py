"""Neighbourhoods for schedules: a round keeps the differences that hold, but for some variables.

It keeps orders and not times, so all that is kept can still close up.
"""

import cython

if not cython.compiled:
    from hwasp.optimiser.neighbourhoods import Neighbourhood
    from hwasp.vectors import ByteVec, IntVec


class Orderings:
    def __init__(self, drawn: Neighbourhood, edges: IntVec, variable_count: int) -> None:
        """`edges` are the integer layer's."""
        self.drawn = drawn
        self.literals = IntVec()
        self.ends = IntVec()  # two variables for each literal
        self.is_marked = ByteVec()
        self.is_marked.grow(variable_count, 0)
        self.read(edges)

    def read(self, edges: IntVec) -> None:
        for edge in range(0, edges.size, 4):
            source = edges.data[edge + 1] >> 1
            target = edges.data[edge + 2] >> 1
            if source and target and self.drawn.is_open(edges.data[edge]):
                self.literals.push(edges.data[edge])
                self.ends.push(source)
                self.ends.push(target)

    def ordered_variables(self) -> list[int]:
        """Those that the answer has chosen to order."""
        found = set()
        for index in range(self.literals.size):
            if self.drawn.answer.data[self.literals.data[index]] > 0:
                found.add(self.ends.data[2 * index])
                found.add(self.ends.data[2 * index + 1])
        return sorted(found)

    @cython.locals(variable=cython.int, needed=cython.int)
    def free(self, variables: list[int], needed: int) -> None:
        """Each difference with so many of its two ends among the variables."""
        marks = self.is_marked.data
        ends = self.ends.data
        self.drawn.start_with_true(self.literals)
        for variable in variables:
            marks[variable] = 1
        for index in range(self.literals.size):
            if marks[ends[2 * index]] + marks[ends[2 * index + 1]] >= needed:
                self.drawn.free(self.literals.data[index] >> 1)
        for variable in variables:
            marks[variable] = 0
