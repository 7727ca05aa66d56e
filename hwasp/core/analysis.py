"""From a conflict to the clause of its first unique implication point, minimised.

Resolving until one literal of the conflict's level is left gives a clause that propagates right
after the backjump. Its glue, the number of levels in it, predicts its use: few levels mean few
choices until it propagates again. Assumptions are made anyway, so an optimiser has their levels
count as one.

A search under thousands of assumptions would learn clauses as long, and of no use elsewhere. So the
last assumption can be a *seal*, which stands in a clause for all that follows from the assumptions.
Whatever holds the seal's complement is harmless, since nothing ever makes the seal true.

Invariant: between calls no variable is marked.
"""

import cython

if not cython.compiled:
    from hwasp.core.clauses import Clauses
    from hwasp.core.constants import (
        BY_CLAUSE,
        BY_PROPAGATOR,
        DECIDED,
        GLUE,
        HEADER,
        NO_CLAUSE,
        NO_LITERAL,
        ONE_USE,
        SIZE,
        USES,
    )
    from hwasp.core.interfaces import Propagator
    from hwasp.core.trail import Trail
    from hwasp.native import CHECKED
    from hwasp.vectors import ByteVec, IntVec, LongVec

SEEN = 1
REDUNDANT = 2
NEEDED = 3
MAX_DEPTH = 200  # of the recursion in minimising; deeper proofs are too rare to repay the stack
MAX_OPENLY_HELD = 4  # a clause with so few assumed literals is worth keeping beyond its seal
# Reduction never drops a glue of 2, which a long clause must not earn by the discount alone.
LONG_CLAUSE = 30
LEAST_MORTAL_GLUE = 3
REASON_LITERALS = 30  # for each learnt one, on either depth; more would single out nothing


class Analysis:
    def __init__(self, trail: Trail, clauses: Clauses, propagators: list[Propagator]) -> None:
        self.trail = trail
        self.clauses = clauses
        self.propagators = propagators
        self.learnt = IntVec()  # the asserting literal, then one of the jump level, then the rest
        self.involved = IntVec()  # every false literal that resolution met
        self.glue = 0
        self.jump_level = 0
        self.unresolved = 0
        self.assumed_levels = 0  # they count as one in the glue
        self.seal = NO_LITERAL
        self.held = IntVec()  # the false literals that the seal could stand for
        self.held_level = 0  # the last level of those
        self.given_level = 0  # literals up to this level need no mention in the clause at hand
        self.marks = ByteVec()
        self.marked = IntVec()
        self.stack = IntVec()
        # A level belongs to the clause at hand when it carries the current stamp.
        self.stamp = 0
        self.level_stamps = LongVec()
        self.level_firsts = IntVec()  # the clause's earliest trail position on each level

    def grow(self, variable_count: int) -> None:
        self.marks.grow(variable_count, 0)

    def explain(self, lit: int, clause: IntVec) -> None:
        """Append the false literals that made `lit` true."""
        reason = self.trail.reasons.data[lit >> 1]
        detail = self.trail.details.data[lit >> 1]
        start = clause.size
        if reason >= 0:
            clause.push(reason)
            clause.push(detail)
        elif reason == BY_CLAUSE:
            arena = self.clauses.arena
            clause.extend(arena, detail + HEADER + 1, detail + HEADER + arena.data[detail + SIZE])
        elif reason != DECIDED:
            propagator = self.propagators[BY_PROPAGATOR - reason]
            propagator.explain(lit, detail, clause)
        if CHECKED:
            self.check_reason(lit, clause, start)

    def check_reason(self, lit: int, clause: IntVec, start: int) -> None:
        positions = self.trail.positions.data
        for index in range(start, clause.size):
            cause = clause.data[index]
            if self.trail.values.data[cause] >= 0 or positions[cause >> 1] >= positions[lit >> 1]:
                raise AssertionError("a reason is not false, or not earlier on the trail")

    def analyse(self) -> None:
        """Resolve the trail's conflict, which has a literal on the current level."""
        trail = self.trail
        self.level_stamps.grow(max(trail.level, self.assumed_levels) + 1, 0)
        self.level_firsts.grow(trail.level + 1, 0)
        self.learnt.size = 0
        self.learnt.push(0)
        self.involved.size = 0
        self.unresolved = 0
        self.held.size = 0
        is_sealed = self.seal != NO_LITERAL and 0 < self.assumed_levels < trail.level
        self.held_level = self.assumed_levels if is_sealed else 0
        if trail.conflict_clause != NO_CLAUSE:
            self.use(trail.conflict_clause)
        self.meet_all(trail.conflict, 0, trail.conflict.size)
        position = trail.literals.size
        while True:
            position -= 1
            lit = trail.literals.data[position]
            if not self.marks.data[lit >> 1]:
                continue
            self.unresolved -= 1
            if self.unresolved == 0:
                break
            reason = trail.reasons.data[lit >> 1]
            detail = trail.details.data[lit >> 1]
            if CHECKED:  # the short cuts below go past the check
                self.explain(lit, self.stack)
            if reason >= 0:
                self.meet(reason)
                self.meet(detail)
            elif reason == BY_CLAUSE:
                self.use(detail)
                end = detail + HEADER + self.clauses.arena.data[detail + SIZE]
                self.meet_all(self.clauses.arena, detail + HEADER + 1, end)
            else:
                self.stack.size = 0
                self.explain(lit, self.stack)
                self.meet_all(self.stack, 0, self.stack.size)
        self.learnt.data[0] = lit ^ 1
        self.add_held()
        self.minimise()
        self.place_watch()
        self.clear_marks(self.involved)
        self.clear_marks(self.held)

    def meet(self, lit: int) -> None:
        level = self.trail.levels.data[lit >> 1]
        if level and not self.marks.data[lit >> 1]:
            self.marks.data[lit >> 1] = SEEN
            if level <= self.held_level:
                self.held.push(lit)
            else:
                self.involved.push(lit)
                if level == self.trail.level:
                    self.unresolved += 1
                else:
                    self.learnt.push(lit)

    def meet_all(self, literals: IntVec, start: int, end: int) -> None:
        data = literals.data
        marks = self.marks.data
        for position in range(start, end):
            if not marks[data[position] >> 1]:
                self.meet(data[position])

    def use(self, clause: int) -> None:
        """Credit a learnt clause, and lower its glue if it now spans fewer levels."""
        arena = self.clauses.arena.data
        old_glue = arena[clause + GLUE]
        if old_glue <= 2:
            return
        if arena[clause + USES] < 1 << 20:
            arena[clause + USES] += ONE_USE
        if self.seal != NO_LITERAL:  # under which every clause looks good
            return
        self.stamp += 1
        levels = self.trail.levels.data
        stamps = self.level_stamps.data
        glue = 0
        for position in range(clause + HEADER, clause + HEADER + arena[clause + SIZE]):
            level = max(levels[arena[position] >> 1], self.assumed_levels)
            if stamps[level] != self.stamp:
                stamps[level] = self.stamp
                glue += 1
                if glue >= old_glue:
                    return
        if self.assumed_levels and arena[clause + SIZE] > LONG_CLAUSE:
            glue = max(glue, LEAST_MORTAL_GLUE)
        arena[clause + GLUE] = glue

    def add_held(self) -> None:
        """With no other literal than held ones, the backjump would undo assumptions."""
        self.given_level = 0
        if self.held.size > (MAX_OPENLY_HELD if self.learnt.size > 1 else 0):
            self.given_level = self.held_level
            self.learnt.push(self.seal ^ 1)
        else:
            self.learnt.extend(self.held, 0, self.held.size)

    def minimise(self) -> None:
        """Drop the literals that the others imply, and count the levels."""
        learnt = self.learnt.data
        self.stamp += 1
        self.glue = 1
        discounted = 0
        for index in range(1, self.learnt.size):
            level = self.trail.levels.data[learnt[index] >> 1]
            position = self.trail.positions.data[learnt[index] >> 1]
            if self.level_stamps.data[level] != self.stamp:
                self.level_stamps.data[level] = self.stamp
                self.level_firsts.data[level] = position
                self.glue += 1
                if level <= self.assumed_levels:
                    discounted += 1
            elif position < self.level_firsts.data[level]:
                self.level_firsts.data[level] = position
        self.stack.size = 0
        self.marked.size = 0
        kept = 1
        for index in range(1, self.learnt.size):
            if not self.has_redundant_reason(learnt[index] >> 1, 0):
                learnt[kept] = learnt[index]
                kept += 1
        self.learnt.size = kept
        if discounted > 1:
            self.glue = max(
                self.glue - discounted + 1, LEAST_MORTAL_GLUE if kept > LONG_CLAUSE else 1
            )
        self.clear_marks(self.marked)

    def has_redundant_reason(self, variable: int, depth: int) -> bool:
        level = self.trail.levels.data[variable]
        if (
            self.level_stamps.data[level] != self.stamp
            or self.trail.positions.data[variable] <= self.level_firsts.data[level]
            or depth > MAX_DEPTH
        ):
            return False
        reason = self.trail.reasons.data[variable]
        detail = self.trail.details.data[variable]
        if reason >= 0:
            return self.is_redundant(reason >> 1, depth) and self.is_redundant(detail >> 1, depth)
        if reason == BY_CLAUSE:
            arena = self.clauses.arena.data
            for position in range(detail + HEADER + 1, detail + HEADER + arena[detail + SIZE]):
                if not self.is_redundant(arena[position] >> 1, depth):
                    return False
            return True
        start = self.stack.size
        self.explain(self.trail.literals.data[self.trail.positions.data[variable]], self.stack)
        end = self.stack.size
        index = start
        while index < end and self.is_redundant(self.stack.data[index] >> 1, depth):
            index += 1
        self.stack.size = start
        return index == end

    def is_redundant(self, variable: int, depth: int) -> bool:
        mark = self.marks.data[variable]
        if mark:
            return mark != NEEDED
        if self.trail.levels.data[variable] <= self.given_level:
            return True
        redundant = self.has_redundant_reason(variable, depth + 1)
        self.marks.data[variable] = REDUNDANT if redundant else NEEDED
        self.marked.push(2 * variable)
        return redundant

    def involve_reasons(self) -> None:
        """Add to `involved` the reasons of the learnt literals, and theirs."""
        for index in range(self.involved.size):
            self.marks.data[self.involved.data[index] >> 1] = SEEN
        limit = REASON_LITERALS * self.learnt.size
        start = self.involved.size
        self.involve_reasons_of(self.learnt, 1, limit)
        self.involve_reasons_of(self.involved, start, limit)
        self.clear_marks(self.involved)

    def involve_reasons_of(self, literals: IntVec, start: int, limit: int) -> None:
        self.stack.size = 0
        for index in range(start, literals.size):
            self.explain(literals.data[index] ^ 1, self.stack)
            if self.stack.size > limit:
                return
        for index in range(self.stack.size):
            lit = self.stack.data[index]
            if not self.marks.data[lit >> 1] and self.trail.levels.data[lit >> 1] > self.held_level:
                self.marks.data[lit >> 1] = SEEN
                self.involved.push(lit)

    def place_watch(self) -> None:
        learnt = self.learnt.data
        self.jump_level = 0
        for index in range(1, self.learnt.size):
            level = self.trail.levels.data[learnt[index] >> 1]
            if level > self.jump_level:
                self.jump_level = level
                learnt[1], learnt[index] = learnt[index], learnt[1]

    def clear_marks(self, literals: IntVec) -> None:
        for index in range(literals.size):
            self.marks.data[literals.data[index] >> 1] = 0

    def decisions_behind(self, literals: IntVec, decisions: IntVec) -> None:
        """Append the complements of the decisions from which it follows that all are false."""
        self.marked.size = 0
        self.stack.assign(literals)
        while self.stack.size:
            lit = self.stack.pop()
            if self.trail.levels.data[lit >> 1] and not self.marks.data[lit >> 1]:
                self.marks.data[lit >> 1] = SEEN
                self.marked.push(lit)
                if self.trail.reasons.data[lit >> 1] == DECIDED:
                    decisions.push(lit)
                else:
                    self.explain(lit ^ 1, self.stack)
        self.clear_marks(self.marked)
