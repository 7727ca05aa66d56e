"""Says the same of whole numbers in constraints that say more of fractions.

A sum under a switch forces little while the switch is a fraction, so what it forces is spelt out in
pairs. And if every member of a capacity implies one literal, such as that the bin is used, then the
capacity is there only as far as that literal is true.
"""

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.relaxation.constraints import Constraints
    from hwasp.vectors import IntVec

MOST_IMPLIED = 200  # literals that are followed from one member
MOST_LIFTS = 2  # the nearest ones mostly imply the others


class Lifting:
    @cython.locals(constraints=Constraints)
    def __init__(self, constraints: Constraints) -> None:
        self.constraints = constraints
        self.implied = Lists(constraints.values.size)  # by literal
        self.stamps = IntVec()  # by literal: the last walk that reached it
        self.stamps.grow(constraints.values.size, 0)
        self.stamp = 0
        self.reached, self.common, self.pair = IntVec(), IntVec(), IntVec([0, 0])
        self.work = 0

    def run(self, work: int) -> None:
        constraints = self.constraints
        for constraint in range(constraints.bounds.size):
            if self.is_sum(constraint):
                self.spell_out(constraint)
        for constraint in range(constraints.bounds.size):
            if not constraints.is_dropped.data[constraint] and constraints.size(constraint) == 2:
                first = constraints.literals.data[constraints.starts.data[constraint]]
                second = constraints.literals.data[constraints.starts.data[constraint] + 1]
                self.implied.push(first ^ 1, second)
                self.implied.push(second ^ 1, first)
        for constraint in range(constraints.bounds.size):
            if self.is_sum(constraint) and self.work < work:
                self.lift(constraint)

    def is_sum(self, constraint: int) -> bool:
        constraints = self.constraints
        return not (
            constraints.is_dropped.data[constraint]
            or constraints.is_clique(constraint)
            or constraints.is_clause(constraint)
        )

    def spell_out(self, constraint: int) -> None:
        constraints = self.constraints
        start = constraints.starts.data[constraint]
        end = constraints.starts.data[constraint + 1]
        left = constraints.slacks.data[constraint] - constraints.weights.data[start]
        self.pair.data[0] = constraints.literals.data[start] ^ 1
        term = start + 1
        while term < end and constraints.weights.data[term] > left:
            self.pair.data[1] = constraints.literals.data[term] ^ 1
            constraints.add_clique(self.pair)
            term += 1
        if term == end and constraints.weights.data[start] == constraints.bounds.data[constraint]:
            constraints.is_dropped.data[constraint] = 1

    def walk(self, member: int) -> None:
        """Stamps what it implies, the nearest first."""
        implied = self.implied
        self.stamp += 1
        self.stamps.data[member] = self.stamp
        self.reached.size = 0
        self.reached.push(member)
        index = 0
        while index < self.reached.size < MOST_IMPLIED:
            lit = self.reached.data[index]
            index += 1
            self.work += 1 + implied.length(lit)
            for position in range(implied.start(lit), implied.end(lit)):
                if self.stamps.data[implied.pool.data[position]] != self.stamp:
                    self.stamps.data[implied.pool.data[position]] = self.stamp
                    self.reached.push(implied.pool.data[position])

    def keep_implied_by(self, member: int) -> None:
        self.walk(member)
        kept = 0
        for index in range(self.common.size):
            if self.stamps.data[self.common.data[index]] == self.stamp:
                self.common.data[kept] = self.common.data[index]
                kept += 1
        self.common.size = kept

    def lift(self, constraint: int) -> None:
        """The heaviest member may be a switch that the others imply, and then it can go."""
        constraints = self.constraints
        start = constraints.starts.data[constraint]
        end = constraints.starts.data[constraint + 1]
        self.walk(constraints.literals.data[end - 1] ^ 1)
        self.common.assign(self.reached)
        for term in range(start + 1, end - 1):
            if self.common.size:
                self.keep_implied_by(constraints.literals.data[term] ^ 1)
        heaviest = constraints.literals.data[start] ^ 1
        room = constraints.slacks.data[constraint]
        for index in range(self.common.size):
            if self.common.data[index] == heaviest:
                room -= constraints.weights.data[start]
                start += 1
                break
        else:
            self.keep_implied_by(heaviest)
        # The members weigh at most `room` times the literal, in terms of their complements.
        for index in range(min(self.common.size, MOST_LIFTS)):
            constraints.is_dropped.data[constraint] = 1
            constraints.terms.start(constraints.bounds.data[constraint] + room)
            constraints.add_terms(start, end)
            constraints.terms.add(self.common.data[index], room)
            constraints.add()
