"""Choices that follow the relaxation: a fractional column first, and then the whole ones.

A choice that the solution already satisfies leaves the bound where it is, so only a fractional
column makes progress. Each literal keeps the mean rise of the bound when it was chosen, its
*pseudo-cost*. A proof takes the column that promises most on both sides, weighted by its activity.
A *dive* wants an answer instead, and takes the largest fraction. Both make it true, which settles
more than false does. A *plunge* is a dive that first keeps all that is true already. A *split*
settles only the columns with costs, and leaves the rest to the far cheaper plain search.

A driver is asked first, and these choices take the place of the default ones.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import CHOSEN_BY_DEFAULT, DEFAULT_CHOICE, NO_LITERAL, RECONSIDER
    from hwasp.core.interfaces import Heuristic
    from hwasp.core.solver import Solver
    from hwasp.relaxation.bounding import Bounding
    from hwasp.relaxation.constants import PLUNGING, PROVING, SPLITTING
    from hwasp.relaxation.relaxation import Relaxation
    from hwasp.vectors import IntVec, RealVec

FRACTION = 1e-4
LEAST_RISE = 1e-6
LEAST_ACTIVITY = 0.1  # of a bump; it is added to each, so that pseudo-costs count from the start


class Branching(Heuristic):
    @cython.locals(solver=Solver)
    def __init__(self, solver: Solver, bounding: Bounding) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.bounding = bounding
        self.driver: Heuristic | None = None
        self.style = PROVING
        self.rises, self.counts = RealVec(), RealVec()  # by literal
        self.all_rises = self.all_counts = LEAST_RISE
        self.last = NO_LITERAL  # the latest choice, while its rise is not known
        self.distance = self.value = 0.0
        self.level = 0
        self.conflicts = 0
        self.cursor = 0  # the whole columns before it are assigned, for this solution and trail
        self.cursor_stamp = self.whole_stamp = -1
        self.thresholds = IntVec()  # that are left to choose, the next one last
        self.rounded_stamp = -1

    def begin(self, driver: Heuristic | None, style: int) -> None:
        self.driver = driver
        self.style = style
        self.rises.grow(2 * self.trail.variable_count, 0.0)
        self.counts.grow(2 * self.trail.variable_count, 0.0)
        self.last = NO_LITERAL
        self.thresholds.size = 0
        self.cursor_stamp = self.whole_stamp = self.rounded_stamp = -1

    @cython.locals(relaxation=Relaxation)
    def choose(self) -> int:
        lit = DEFAULT_CHOICE if self.driver is None else self.driver.choose()
        relaxation = self.bounding.relaxation
        if lit != DEFAULT_CHOICE or relaxation is None or not relaxation.has_point:
            return lit
        if self.trail.level >= self.bounding.resting_level:
            return DEFAULT_CHOICE
        self.learn_rise(relaxation)
        if self.style == SPLITTING:
            lit = self.fractional(relaxation)
            if lit == NO_LITERAL:
                lit = self.costly(relaxation)
            if lit == NO_LITERAL:
                self.bounding.resting_level = self.trail.level
                return DEFAULT_CHOICE
            self.solver.decide(lit, CHOSEN_BY_DEFAULT)
            return RECONSIDER
        stamp = self.bounding.nodes + self.solver.backtracks
        if stamp != self.cursor_stamp:
            self.cursor_stamp = stamp
            self.cursor = 0
        lit = self.whole(relaxation, 1) if self.style == PLUNGING else NO_LITERAL
        if lit == NO_LITERAL and stamp != self.whole_stamp:
            lit = self.fractional(relaxation)
        if lit == NO_LITERAL:
            self.whole_stamp = stamp
            lit = self.whole(relaxation, 2)
        if lit == NO_LITERAL:
            lit = self.rounded(relaxation)
        if lit == NO_LITERAL:
            return DEFAULT_CHOICE
        self.solver.decide(lit, CHOSEN_BY_DEFAULT)
        return RECONSIDER

    def learn_rise(self, relaxation: Relaxation) -> None:
        """A conflict counts as a rise up to the limit, but not for much more than is usual."""
        if self.last == NO_LITERAL or relaxation.matrix.cost_norm == 1:
            return
        rise = relaxation.value - self.value
        if self.solver.conflicts != self.conflicts:
            if self.trail.values.data[self.last] < 0 and self.trail.level == self.level:
                self.note_rise(self.last ^ 1, rise / (1 - self.distance))
            usual = self.all_rises / self.all_counts
            rise = min(self.bounding.room + 1 - self.value, 10 * usual)
        self.note_rise(self.last, rise / self.distance)
        self.last = NO_LITERAL

    def note_rise(self, lit: int, rise: float) -> None:
        self.rises.data[lit] += max(rise, 0.0)
        self.counts.data[lit] += 1
        self.all_rises += max(rise, 0.0)
        self.all_counts += 1

    def rise(self, lit: int) -> float:
        usual = self.all_rises / self.all_counts
        if self.counts.data[lit] == 0:
            return usual
        return max(self.rises.data[lit] / self.counts.data[lit], 0.01 * usual)

    def fractional(self, relaxation: Relaxation) -> int:
        links = relaxation.links
        order = self.solver.order
        best = NO_LITERAL
        best_score = best_value = -1.0
        self.solver.charge(links.size >> 4)
        for column in range(links.size):
            lit = links.data[column]
            value = relaxation.pool.point.data[2 * column]
            if FRACTION < value < 1 - FRACTION and lit != NO_LITERAL:
                is_wanted = self.style != SPLITTING or relaxation.matrix.costs.data[column] != 0
                if self.trail.values.data[lit] == 0 and is_wanted:
                    score = value
                    if self.style == PROVING or self.style == SPLITTING:
                        score = order.activities.data[lit >> 1] / order.increment + LEAST_ACTIVITY
                        score *= self.rise(lit) * self.rise(lit ^ 1) * value * (1 - value)
                    if score > best_score:
                        best, best_score, best_value = lit, score, value
        self.last = best
        self.distance = 1 - best_value
        self.value = relaxation.value
        self.level = self.trail.level
        self.conflicts = self.solver.conflicts
        return best

    def costly(self, relaxation: Relaxation) -> int:
        """An open column with a cost as the solution has it, a paid one if possible."""
        found = NO_LITERAL
        for column in range(relaxation.links.size):
            lit, cost = relaxation.links.data[column], relaxation.matrix.costs.data[column]
            if cost and lit != NO_LITERAL and self.trail.values.data[lit] == 0:
                is_true = relaxation.pool.point.data[2 * column] > 0.5
                found = lit if is_true else lit ^ 1
                if is_true == (cost > 0):
                    break
        return found

    def whole(self, relaxation: Relaxation, passes: int) -> int:
        """In a first pass the true columns, which settle most of the others."""
        links = relaxation.links
        while self.cursor < passes * links.size:
            column = self.cursor % links.size
            lit = links.data[column]
            if lit != NO_LITERAL and self.trail.values.data[lit] == 0:
                if relaxation.pool.point.data[2 * column] > 1 - FRACTION:
                    return lit
                if self.cursor >= links.size:
                    return lit ^ 1
            self.cursor += 1
        return NO_LITERAL

    def rounded(self, relaxation: Relaxation) -> int:
        """Once for each solution: bounds that keep the integers next to their values."""
        if relaxation.problem.rounding is not None and self.rounded_stamp != self.bounding.nodes:
            self.rounded_stamp = self.bounding.nodes
            found = relaxation.problem.rounded(relaxation.pool.point)
            self.thresholds = IntVec(found.tolist()[::-1])
        while self.thresholds.size:
            lit = self.thresholds.pop()
            if self.trail.values.data[lit] == 0:
                return lit
        return NO_LITERAL
