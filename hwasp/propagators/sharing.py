"""Trades good learnt clauses with the other racers, at restarts.

A racer gives only what holds in every answer that the run is after. Tentative clauses and aims hold
under variables of the racer's own, and no clause with such a variable is given. A bound never
excludes an optimal answer. What excludes answers that are listed comes after the first of them, so
that ends the giving.

A clause travels as its glue, its size and its literals.
"""

from collections.abc import Callable

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Listener, Propagator
    from hwasp.core.solver import Solver
    from hwasp.vectors import ByteVec, IntVec

# The glue that a clause may have adapts, so that about one in so many is given. More would crowd
# out the taker's own clauses.
CLAUSES_PER_GIFT = 4
LEAST_GLUE_LIMIT = 3.0
GLUE_STEP = 0.01
MOST_LITERALS = 60
LEAST_TAKEN_GLUE = 3  # a lower one would never be deleted, however useless it is here


class Gifts(Listener):
    def __init__(self, solver: "Solver", variable_count: int) -> None:
        self.solver = solver
        self.literal_count = 2 * variable_count
        self.clauses = IntVec()
        self.glue_limit = LEAST_GLUE_LIMIT
        self.fixed_count = self.solver.trail.fixed_count()
        self.is_giving = True
        self.has_restarted = False

    def on_learn(self, clause: "IntVec", involved: "IntVec") -> None:
        if self.is_giving and 1 < clause.size <= MOST_LITERALS:
            self.glue_limit += GLUE_STEP
            if self.solver.analysis.glue <= self.glue_limit:
                lowered = self.glue_limit - CLAUSES_PER_GIFT * GLUE_STEP
                self.glue_limit = max(lowered, LEAST_GLUE_LIMIT)
                self.add(self.solver.analysis.glue, clause, 0, clause.size)

    def add(self, glue: int, literals: "IntVec", start: int, end: int) -> None:
        position = start
        while position < end and literals.data[position] < self.literal_count:
            position += 1
        if position == end:
            self.clauses.push(glue)
            self.clauses.push(end - start)
            self.clauses.extend(literals, start, end)

    def add_units(self) -> None:
        trail = self.solver.trail
        while self.is_giving and self.fixed_count < trail.fixed_count():
            self.add(1, trail.literals, self.fixed_count, self.fixed_count + 1)
            self.fixed_count += 1

    def on_restart(self) -> None:
        self.has_restarted = True


class Sharing(Propagator):
    def __init__(
        self, solver: "Solver", eliminated: "ByteVec", trade: "Callable[[IntVec], IntVec]"
    ) -> None:
        """`trade` takes the clauses to give, and returns those that have come."""
        self.solver = solver
        self.eliminated = eliminated
        self.trade = trade
        self.gifts = Gifts(solver, len(eliminated))
        self.lists_answers = True
        self.arrivals = IntVec()
        self.position = 0
        self.clause = IntVec()
        self.taken = 0
        solver.add_listener(self.gifts)
        solver.add_propagator(self)

    def propagate(self) -> bool:
        if self.gifts.has_restarted and self.position == self.arrivals.size:
            self.gifts.has_restarted = False
            self.gifts.add_units()
            self.arrivals, self.position = self.trade(self.gifts.clauses), 0
            self.gifts.clauses.size = 0
        while self.position < self.arrivals.size and not self.solver.trail.conflicting:
            self.take_next()
        return not self.solver.trail.conflicting

    def take_next(self) -> None:
        glue = self.arrivals.data[self.position]
        start = self.position + 2
        self.position = start + self.arrivals.data[start - 1]
        self.clause.size = 0
        for position in range(start, self.position):
            if not self.eliminated.data[self.arrivals.data[position] >> 1]:
                self.clause.push(self.arrivals.data[position])
        if self.clause.size == self.position - start:
            self.taken += 1
            self.solver.add_clause(self.clause, max(glue, LEAST_TAKEN_GLUE))

    def accepts(self) -> bool:
        if self.lists_answers:
            self.gifts.is_giving = False
        return True
