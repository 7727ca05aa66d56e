"""Keeps the costs within two limits. Rank 0 is the highest priority.

The terms that are paid lie on a stack for each rank, with their running sum. A term that outweighs
what a limit leaves must be false. Its reason is the oldest paid terms that exceed the limit with
it, less the latest of those that can be spared, so that backjumps go far.

The *ceiling* is what every wanted answer keeps to, and the *aim* what the search tries for just
now. Reasons are built late, from the limit as it is then. So while a limit's condition is true, the
limit may only get tighter, and keeps that condition.
"""

from collections.abc import Sequence
from math import gcd

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.propagators.inequality import Inequality
    from hwasp.vectors import IntVec, LongVec

NO_TERM = -1
LARGEST_COST = 2**63 - 1
ALWAYS_AWAKE = 2**30


class Limit:
    def __init__(self) -> None:
        self.rooms = LongVec()  # how much each rank's terms may weigh; lower ranks may be left out
        self.condition = FALSE
        # The ranks up to this one are each limited by themselves. A lower one counts only while all
        # from this one on have used up their room exactly, which its reasons have to say.
        self.apart = 0


class CostBound(Propagator):
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.ceiling = Limit()
        self.aim = Limit()
        # Above this level the ceiling holds only on the ranks before `apart`.
        self.waking_level = ALWAYS_AWAKE
        self.offsets: list[int] = []
        # The terms of each rank, the heaviest first.
        self.literals = IntVec()
        self.weights = LongVec()
        self.ranks = IntVec()
        self.starts = IntVec([0])
        self.first_terms = IntVec()  # by literal, a chain of its terms
        self.next_terms = IntVec()
        self.sums = LongVec()
        # The stack of a rank lies where its terms do, up to its item of `paid_ends`.
        self.paid_ends = IntVec()
        self.paid_terms = IntVec()
        self.paid_positions = IntVec()
        self.paid_sums = LongVec()
        self.cursors = IntVec()  # by rank and limit: the terms before it are assigned
        self.history = IntVec()  # (size of the trail, cursor's index, its value before)...
        self.seen = 0

    def clear(self) -> None:
        """Drop all ranks and both limits. The solver is on level 0."""
        for term in range(self.literals.size):
            self.first_terms.data[self.literals.data[term]] = NO_TERM
        self.literals.size = self.weights.size = self.ranks.size = self.next_terms.size = 0
        self.sums.size = self.paid_ends.size = self.cursors.size = self.history.size = 0
        self.starts.size = 1
        self.offsets.clear()
        self.ceiling.condition = self.aim.condition = FALSE

    def add_rank(self, terms: Inequality) -> None:
        """The rank costs the sum of `terms`, less its bound. The solver is on level 0."""
        terms.merge(self.trail.values)
        terms.sort_terms()
        self.first_terms.grow(2 * self.trail.variable_count, NO_TERM)
        start = self.literals.size
        for index in range(terms.literals.size):
            lit = terms.literals.data[index]
            self.next_terms.push(self.first_terms.data[lit])
            self.first_terms.data[lit] = self.literals.size
            self.literals.push(lit)
            self.weights.push(terms.weights.data[index])
            self.ranks.push(self.sums.size)
        self.starts.push(self.literals.size)
        self.sums.push(0)
        self.paid_ends.push(start)
        self.paid_terms.grow(self.literals.size, 0)
        self.paid_positions.grow(self.literals.size, 0)
        self.paid_sums.grow(self.literals.size, 0)
        self.cursors.grow(self.cursors.size + 2, start)
        self.seen = self.trail.literals.size
        self.offsets.append(-terms.bound)

    def unit(self, rank: int) -> int:
        """Any two costs of the rank differ by a multiple of it."""
        return gcd(*self.weights.store[self.starts[rank] : self.starts[rank + 1]])

    def is_literal(self, rank: int) -> bool:
        """Whether the terms tell the whole cost. Integers may add to it."""
        return True

    def least_cost(self, rank: int) -> int:
        """By what is known for good."""
        return int(self.offsets[rank])

    def costs(self) -> tuple[int, ...]:
        """What the trail has paid so far."""
        self.tally()
        return tuple([offset + self.sums[rank] for rank, offset in enumerate(self.offsets)])

    @cython.locals(limit=Limit)
    def restrict(self, limit: Limit, costs: Sequence[int], condition: int, apart: int = 0) -> None:
        """Allow `costs` at most while `condition` is true."""
        rooms = [most - offset for most, offset in zip(costs, self.offsets, strict=False)]
        limit.rooms = LongVec([max(-1, min(room, LARGEST_COST)) for room in rooms])
        limit.condition = condition
        limit.apart = apart

    def open_rank(self) -> tuple[int, int]:
        """The last rank that the ceiling limits by itself, and the ceiling's condition."""
        return min(self.ceiling.apart, self.sums.size - 1), self.ceiling.condition

    def tally(self) -> None:
        trail = self.trail
        for position in range(self.seen, trail.literals.size):
            lit = trail.literals.data[position]
            term = self.first_terms.data[lit] if lit < self.first_terms.size else NO_TERM
            while term != NO_TERM:
                rank = self.ranks.data[term]
                top = self.paid_ends.data[rank]
                self.paid_ends.data[rank] = top + 1
                self.sums.data[rank] += self.weights.data[term]
                self.paid_terms.data[top] = term
                self.paid_positions.data[top] = position
                self.paid_sums.data[top] = self.sums.data[rank]
                term = self.next_terms.data[term]
        self.seen = trail.literals.size

    def propagate(self) -> bool:
        if self.sums.size == 0:
            return True
        self.tally()
        rank_count = self.ceiling.rooms.size
        if self.trail.level > self.waking_level:
            rank_count = min(rank_count, self.ceiling.apart)
        if not self.enforce(self.ceiling, 0, rank_count):
            return False
        return self.enforce(self.aim, 1, self.aim.rooms.size)

    def enforce(self, limit: Limit, which: int, rank_count: int) -> bool:
        if self.trail.values.data[limit.condition] <= 0:
            return True
        for rank in range(rank_count):
            room = limit.rooms.data[rank] - self.sums.data[rank]
            if room < 0:
                self.trail.start_conflict()
                self.collect(limit, rank, self.trail.literals.size, 0, self.trail.conflict)
                return False
            self.forbid_heavier(which, rank, room)
            if room and rank >= limit.apart:
                break
        return True

    def forbid_heavier(self, which: int, rank: int, room: int) -> None:
        cursor = 2 * rank + which
        first = self.cursors.data[cursor]
        term = first
        while term < self.starts.data[rank + 1] and self.weights.data[term] > room:
            if self.trail.values.data[self.literals.data[term]] == 0:
                self.trail.assign(self.literals.data[term] ^ 1, self.reason, 2 * term + which)
            term += 1
        if term > first:
            self.solver.charge((term - first) >> 3)
            self.cursors.data[cursor] = term
            self.history.push(self.trail.literals.size)
            self.history.push(cursor)
            self.history.push(first)

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        limit = self.aim if detail & 1 else self.ceiling
        term = detail >> 1
        before = self.trail.positions.data[lit >> 1]
        self.collect(limit, self.ranks.data[term], before, self.weights.data[term], clause)

    def collect(self, limit: Limit, rank: int, before: int, extra: int, clause: IntVec) -> None:
        """Paid terms before a position of the trail that, with `extra`, exceed the limit."""
        size = clause.size
        clause.push(limit.condition ^ 1)
        positions = self.paid_positions.data
        given = self.trail.fixed_count()
        if limit.condition == self.solver.analysis.seal:  # which stands for all of its level
            level = self.trail.levels.data[limit.condition >> 1]
            is_last = level == self.trail.level
            given = self.trail.literals.size if is_last else self.trail.level_starts.data[level]
        for higher in range(limit.apart, rank):
            for entry in range(self.starts.data[higher], self.paid_ends.data[higher]):
                if given <= positions[entry] < before:
                    clause.push(self.literals.data[self.paid_terms.data[entry]] ^ 1)
        room = limit.rooms.data[rank] - extra
        start = self.starts.data[rank]
        entry = start
        beyond = self.paid_ends.data[rank] if room >= 0 else start
        while entry < beyond:  # find the first entry that is not needed
            middle = (entry + beyond) >> 1
            is_needed = middle == start or self.paid_sums.data[middle - 1] <= room
            if is_needed and positions[middle] < before:
                entry = middle + 1
            else:
                beyond = middle
        surplus = self.paid_sums.data[entry - 1] - room - 1 if entry > start else 0
        while entry > start and positions[entry - 1] >= given:
            entry -= 1
            term = self.paid_terms.data[entry]
            if self.weights.data[term] <= surplus:
                surplus -= self.weights.data[term]
            else:
                clause.push(self.literals.data[term] ^ 1)
        self.solver.charge((clause.size - size) >> 2)

    def undo(self) -> None:
        size = self.trail.literals.size
        self.seen = min(self.seen, size)
        for rank in range(self.sums.size):
            start = self.starts.data[rank]
            top = self.paid_ends.data[rank]
            while top > start and self.paid_positions.data[top - 1] >= size:
                top -= 1
            self.paid_ends.data[rank] = top
            self.sums.data[rank] = self.paid_sums.data[top - 1] if top > start else 0
        history = self.history.data
        while self.history.size and history[self.history.size - 3] > size:
            self.history.size -= 3
            self.cursors.data[history[self.history.size + 1]] = history[self.history.size + 2]
