"""Keeps the costs lexicographically within a bound. Rank 0 is the highest priority."""

from collections.abc import Sequence

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, LIST_START, TRUE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.vectors import IntVec, LongVec


class CostBound(Propagator):
    def __init__(self, solver: Solver, objectives: Sequence[tuple[int, dict[int, int]]]) -> None:
        """Each objective is a constant, and a positive weight for each of its literals."""
        self.trail = solver.trail
        self.offsets = [offset for offset, _ in objectives]
        # The terms of each rank, the heaviest first.
        self.literals = IntVec()
        self.weights = LongVec()
        self.ranks = IntVec()
        self.starts = IntVec([0])
        self.watches = Lists(2 * self.trail.variable_count)
        for rank, (_, weights) in enumerate(objectives):
            for lit in sorted(weights, key=weights.__getitem__, reverse=True):
                self.watches.push(lit, self.literals.size)
                self.literals.push(lit)
                self.weights.push(weights[lit])
                self.ranks.push(rank)
            self.starts.push(self.literals.size)
        self.cursors = IntVec(self.starts)  # the terms before it are known to be assigned
        self.sums = LongVec([0] * len(objectives))
        self.paid = IntVec()  # the true terms, in the order of the trail
        self.bounds = LongVec()
        self.condition = TRUE
        self.seen = 0

    def costs(self) -> tuple[int, ...]:
        return tuple([offset + self.sums[rank] for rank, offset in enumerate(self.offsets)])

    def limit(self, bound: Sequence[int], condition: int = 0) -> None:
        """Allow costs up to `bound`, which may omit lower ranks, while `condition` is true.

        A bound may only get looser once the condition of the earlier ones is false for good.
        """
        rooms = [most - offset for most, offset in zip(bound, self.offsets, strict=False)]
        self.bounds = LongVec([max(-1, min(room, 2**63 - 1)) for room in rooms])
        self.condition = condition

    def propagate(self) -> bool:
        trail = self.trail
        while self.seen < trail.literals.size:
            lit = trail.literals.data[self.seen]
            self.seen += 1
            if LIST_HEADER * lit < self.watches.heads.size:
                head = LIST_HEADER * lit
                start = self.watches.heads.data[head + LIST_START]
                for position in range(start, start + self.watches.heads.data[head + LIST_SIZE]):
                    term = self.watches.pool.data[position]
                    self.sums.data[self.ranks.data[term]] += self.weights.data[term]
                    self.paid.push(term)
        return trail.values.data[self.condition] <= 0 or self.enforce()

    def enforce(self) -> bool:
        """A rank counts only while all higher ones have used up their bounds exactly."""
        for rank in range(self.bounds.size):
            room = self.bounds.data[rank] - self.sums.data[rank]
            if room < 0:
                self.trail.start_conflict()
                self.collect(rank, self.trail.literals.size, 0, self.trail.conflict)
                return False
            self.forbid_heavier(rank, room)
            if room:
                break
        return True

    def forbid_heavier(self, rank: int, room: int) -> None:
        term = self.cursors.data[rank]
        while term < self.starts.data[rank + 1] and self.weights.data[term] > room:
            if self.trail.values.data[self.literals.data[term]] == 0:
                self.trail.assign(self.literals.data[term] ^ 1, self.reason, term)
            term += 1
        self.cursors.data[rank] = term

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        before = self.trail.positions.data[lit >> 1]
        self.collect(self.ranks.data[detail], before, self.weights.data[detail], clause)

    def collect(self, rank: int, before: int, extra: int, clause: IntVec) -> None:
        """The oldest paid terms before a trail position that, with `extra`, exceed the bound."""
        clause.push(self.condition ^ 1)
        room = self.bounds.data[rank] - extra
        for index in range(self.paid.size):
            term = self.paid.data[index]
            lit = self.literals.data[term]
            if self.trail.positions.data[lit >> 1] >= before or (room < 0 and rank == 0):
                break
            if self.ranks.data[term] < rank:
                clause.push(lit ^ 1)
            elif self.ranks.data[term] == rank and room >= 0:
                clause.push(lit ^ 1)
                room -= self.weights.data[term]

    def undo(self) -> None:
        self.seen = min(self.seen, self.trail.literals.size)
        while self.paid.size:
            term = self.paid.data[self.paid.size - 1]
            if self.trail.values.data[self.literals.data[term]]:
                break
            self.sums.data[self.ranks.data[term]] -= self.weights.data[term]
            self.paid.size -= 1
        self.cursors.assign(self.starts)
