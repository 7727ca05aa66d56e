"""Which sign to give a decision. A phase is 1 for true, -1 for false, or 0 for no opinion.

A backjump undoes parts that were already solved, and saved phases solve them again for free. Target
phases go back to the longest trail without a conflict, which is the nearest thing to an answer so
far. Rephasing drops them now and then, since that trail may lead nowhere.
"""

import cython

if not cython.compiled:
    from hwasp.core.trail import Trail
    from hwasp.vectors import ByteVec, IntVec


class Phases:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.forced = ByteVec()  # the user's wish, which beats all others
        self.guide = ByteVec()  # an answer to stay close to
        self.guided = False
        self.initial = ByteVec()
        self.saved = ByteVec()  # the last value
        self.target = ByteVec()  # the longest trail without a conflict since the last rephasing
        self.target_size = 0
        self.best = ByteVec()  # the same, over several rephasings
        self.best_size = 0
        self.targeting = False
        self.repeating = True  # whether saved phases count
        self.rephases = 0

    def grow(self, variable_count: int) -> None:
        self.forced.grow(variable_count, 0)
        self.guide.grow(variable_count, 0)
        self.initial.grow(variable_count, -1)
        self.saved.grow(variable_count, 0)
        self.target.grow(variable_count, 0)
        self.best.grow(variable_count, 0)

    def shrink(self, variable_count: int) -> None:
        self.forced.size = self.guide.size = self.initial.size = variable_count
        self.saved.size = self.target.size = self.best.size = variable_count
        self.guided = False

    def literal(self, variable: int) -> int:
        phase = self.forced.data[variable]
        if phase == 0 and self.guided:
            phase = self.guide.data[variable]
        if phase == 0 and self.targeting:
            phase = self.target.data[variable]
        if phase == 0 and self.repeating:
            phase = self.saved.data[variable]
        if phase == 0:
            phase = self.initial.data[variable]
        return 2 * variable + (phase < 0)

    def prefer(self, lit: int) -> None:
        """Try `lit` next time, until the search finds a reason not to."""
        phase = -1 if lit & 1 else 1
        self.initial.data[lit >> 1] = phase
        self.saved.data[lit >> 1] = phase
        self.target.data[lit >> 1] = 0

    def force(self, variable: int, phase: int) -> None:
        self.forced.data[variable] = phase

    def repeat(self) -> None:
        """Saved phases count until the next restart, whatever the mode."""
        self.repeating = True

    def forget(self) -> None:
        """Back to the initial phases."""
        for variable in range(self.saved.size):
            self.saved.data[variable] = self.target.data[variable] = 0

    def unguide(self) -> None:
        self.guided = False

    def follow(self, values: ByteVec) -> None:
        self.guided = True
        for variable in range(values.size >> 1):
            self.guide.data[variable] = values.data[2 * variable]

    def guide_away_from(self, literals: IntVec) -> None:
        """Of two literals of one variable, the earlier one counts."""
        for index in range(literals.size - 1, -1, -1):
            self.guide.data[literals.data[index] >> 1] = 2 * (literals.data[index] & 1) - 1

    def save(self, start: int) -> None:
        self.record(self.saved, start, self.trail.literals.size)

    def fill_saved(self) -> None:
        for variable in range(self.saved.size):
            self.saved.data[variable] = 1 - 2 * (self.literal(variable) & 1)

    def record(self, phases: ByteVec, start: int, end: int) -> None:
        literals = self.trail.literals.data
        data = phases.data
        for position in range(start, end):
            data[literals[position] >> 1] = 1 - 2 * (literals[position] & 1)

    def note_consistent(self, size: int) -> None:
        """The first `size` literals of the trail propagated without a conflict.

        A long trail must have grown by a thousandth, or each conflict might copy all of it.
        """
        if self.targeting and size > self.target_size + (size >> 10):
            self.target_size = size
            self.record(self.target, self.trail.fixed_count(), size)
            if size > self.best_size:
                self.best_size = size
                self.record(self.best, self.trail.fixed_count(), size)

    def rephase(self) -> bool:
        """Start afresh, in turn from the best phases, which returns True, and the initial ones."""
        self.rephases += 1
        from_best = self.rephases & 1 == 1
        for variable in range(self.saved.size):
            self.target.data[variable] = 0
            if not from_best:
                self.saved.data[variable] = 0
            elif self.best.data[variable]:
                self.saved.data[variable] = self.best.data[variable]
        self.target_size = 0
        if from_best:
            self.best_size = 0
        return from_best
