"""When to restart.

The search alternates between a focused mode, which restarts as soon as learnt clauses get worse
than usual and is good at refutations, and a stable mode, which follows Luby's sequence and is good
at finding answers. Both get the same share of the propagation effort.
"""

LEAST_CONFLICTS = 8
MOST_CONFLICTS = 99  # in the focused mode; below the units, so that Luby's sequence rests
STABLE_UNIT = 256
STEERED_UNIT = 100
FIRST_MODE_CONFLICTS = 2000


class Restarts:
    def __init__(self) -> None:
        self.dynamic = True  # False keeps to the stable mode
        self.paused = False
        self.stable = False
        self.total = 0
        self.conflicts = 0  # since the last restart
        self.luby_index = 1
        self.luby_value = 1
        self.fast_glue = 0.0
        self.slow_glue = 0.0
        self.switches = 0
        self.mode_ticks = 0
        self.mode_end = 0

    def note_conflict(self, glue: int) -> None:
        self.conflicts += 1
        self.total += 1
        self.fast_glue += (glue - self.fast_glue) / min(self.total, 32)
        self.slow_glue += (glue - self.slow_glue) / min(self.total, 8192)

    def due(self, steered: bool) -> bool:
        """A driver mostly repeats its choices, so frequent restarts would be wasted on it."""
        if self.conflicts < LEAST_CONFLICTS or self.paused:
            return False
        if steered:
            return self.conflicts >= STEERED_UNIT * self.luby_value
        if self.stable or not self.dynamic:
            return self.conflicts >= STABLE_UNIT * self.luby_value
        return self.fast_glue > 1.15 * self.slow_glue or self.conflicts >= MOST_CONFLICTS

    def note_restart(self) -> None:
        if self.conflicts >= STEERED_UNIT * self.luby_value:
            # Knuth's reluctant doubling yields Luby's sequence.
            if self.luby_index & -self.luby_index == self.luby_value:
                self.luby_index += 1
                self.luby_value = 1
            else:
                self.luby_value *= 2
        self.conflicts = 0

    def switching(self, ticks: int) -> bool:
        if self.switches == 0:
            return self.total >= FIRST_MODE_CONFLICTS
        return ticks >= self.mode_end

    def switch(self, ticks: int) -> None:
        if self.switches == 0:
            self.mode_ticks = ticks
        self.switches += 1
        self.stable = not self.stable
        rounds = self.switches // 2 + 1
        self.mode_end = ticks + self.mode_ticks * rounds * rounds
