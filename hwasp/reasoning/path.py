"""Where an enumeration stands, as a stack of assumptions in place of a clause for each answer.

What remains to be searched is the part below the whole path, and the other sign of each literal
that has not been flipped yet. The solver learns, restarts and backjumps as ever.
"""

import cython

if not cython.compiled:
    from hwasp.core.budget import Budget
    from hwasp.core.constants import ASSUMPTION_FAILED, DECIDED, INCONSISTENT, SATISFIED
    from hwasp.core.solver import Solver
    from hwasp.vectors import ByteVec, IntVec


class Path:
    @cython.locals(lit=cython.int)
    def __init__(self, solver: Solver, projected: IntVec | None) -> None:
        """With `projected` literals, answers count as equal when they agree on these."""
        self.solver = solver
        self.base = solver.assumptions.size
        self.aligned = self.base  # the trail's levels match this many assumptions
        self.flipped = IntVec()
        self.open_count = 0
        self.is_exhausted = False  # after `count_answers`
        self.is_projected = ByteVec()
        if projected is not None:
            self.is_projected.grow(solver.trail.variable_count, 0)
            for lit in projected:
                self.is_projected.data[lit >> 1] = 1

    def push(self, lit: int, flipped: bool) -> None:
        self.solver.assumptions.push(lit)
        self.flipped.push(flipped)
        self.open_count += not flipped

    def pop(self) -> int:
        self.open_count -= not self.flipped.pop()
        return self.solver.assumptions.pop()

    def close(self) -> bool:
        """Extend the path until the trail's answer is alone below it. False if nothing remains."""
        trail = self.solver.trail
        length = self.solver.assumptions.size
        if self.is_projected.size == 0:
            for level in range(length + 1, trail.level + 1):
                self.push(trail.decision(level), False)
            self.aligned = trail.level
        elif trail.level > length:
            for position in range(trail.level_starts.data[length], trail.literals.size):
                if self.counts(trail.literals.data[position]):
                    self.push(trail.literals.data[position], False)
            self.aligned = length
        return self.open_count > 0

    def advance(self, length: int) -> bool:
        """Nothing is left under the first `length` assumptions: go to the next part, if any."""
        assumptions = self.solver.assumptions
        while self.flipped.size and (
            assumptions.size > length or self.flipped.data[self.flipped.size - 1]
        ):
            self.pop()
        self.solver.backtrack(max(self.base, min(self.aligned, assumptions.size - 1)))
        found = self.flipped.size > 0
        if found:
            self.push(self.pop() ^ 1, True)
        self.aligned = assumptions.size
        return found

    def count_answers(self, most: int, budget: Budget, mode: int) -> int:
        """Passes up to so many answers, until the solver pauses or reaches a limit."""
        solver = self.solver
        found = 0
        while found < most and not self.is_exhausted:
            result = solver.solve(budget, mode)
            if result == SATISFIED:
                found += 1
                self.close()
                self.is_exhausted = not self.advance(solver.assumptions.size)
            elif result == ASSUMPTION_FAILED:
                self.is_exhausted = not self.advance(solver.trail.level + 1)
            else:
                self.is_exhausted = result == INCONSISTENT
                break
        return found

    def counts(self, lit: int) -> bool:
        return lit >> 1 < self.is_projected.size and self.is_projected.data[lit >> 1] != 0

    def is_base(self, lit: int) -> bool:
        level = self.solver.trail.levels.data[lit >> 1]
        return level <= self.base and self.solver.trail.decision(level) == lit

    def blocking_clause(self) -> IntVec:
        """A clause that excludes just the trail's answer, also once the base is not assumed."""
        trail = self.solver.trail
        clause = IntVec()
        reason = IntVec()
        for position in range(trail.fixed_count(), trail.literals.size):
            lit = trail.literals.data[position]
            if self.is_projected.size:
                needed = self.counts(lit)
            else:
                needed = trail.reasons.data[lit >> 1] == DECIDED and not self.is_base(lit)
                reason.size = 0
                self.solver.analysis.explain(lit, reason)
                for index in range(reason.size):
                    needed = needed or self.is_base(reason.data[index] ^ 1)
            if needed:
                clause.push(lit ^ 1)
        return clause

    def save(self) -> list[tuple[int, int]]:
        return list(zip(self.solver.assumptions.tolist()[self.base :], self.flipped, strict=True))

    def restore(self, saved: list[tuple[int, int]]) -> None:
        self.solver.backtrack(self.base)
        while self.flipped.size:
            self.pop()
        for lit, flipped in saved:
            self.push(lit, bool(flipped))
        self.aligned = self.solver.assumptions.size
