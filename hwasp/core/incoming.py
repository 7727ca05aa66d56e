"""A clause from outside, put in order for the state that the search is in."""

import cython

if not cython.compiled:
    from hwasp.core.trail import Trail
    from hwasp.vectors import ByteVec, IntVec


class Incoming:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.literals = IntVec()
        self.marks = ByteVec()

    def read(self, literals: IntVec) -> bool:
        """Copy all but repeated and fixed literals. False if the clause always holds."""
        self.marks.grow(2 * self.trail.variable_count, 0)
        self.literals.size = 0
        needed = True
        for index in range(literals.size):
            lit = literals.data[index]
            if self.marks.data[lit ^ 1] or self.trail.is_fixed(lit):
                needed = False
            elif not (self.marks.data[lit] or self.trail.is_fixed(lit ^ 1)):
                self.marks.data[lit] = 1
                self.literals.push(lit)
        for index in range(self.literals.size):
            self.marks.data[self.literals.data[index]] = 0
        return needed

    def choose_watch(self, slot: int) -> None:
        """Move a literal that is not false, or else the last one falsified, to `slot`."""
        literals = self.literals.data
        values = self.trail.values.data
        positions = self.trail.positions.data
        for index in range(slot + 1, self.literals.size):
            if values[literals[slot]] >= 0:
                break
            lit = literals[index]
            if values[lit] >= 0 or positions[lit >> 1] > positions[literals[slot] >> 1]:
                literals[slot], literals[index] = lit, literals[slot]
