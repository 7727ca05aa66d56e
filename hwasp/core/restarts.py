"""When to restart.

A restart undoes the choices and keeps what was learnt, so early choices made in ignorance do not
last. The search alternates between a focused mode, which restarts as soon as learnt clauses get
worse than usual and is good at refutations, and a stable mode, which follows Luby's sequence and is
good at finding answers. Both get the same share of the propagation effort.
"""

LEAST_CONFLICTS = 8  # between restarts, or a deep trail is rebuilt more than it is used
MOST_CONFLICTS = 99  # in the focused mode; below the units, so that Luby's sequence rests
STABLE_UNIT = 256  # long enough for target phases to reach an answer
STEERED_UNIT = 100  # MiniSat's
FIRST_MODE_CONFLICTS = 2000  # their effort is the unit of all later modes
# The focused mode compares the glue of the last few clauses with that of the last thousands, and
# restarts when it is worse by a margin that noise seldom reaches.
FAST_WINDOW = 32
SLOW_WINDOW = 8192
GLUE_MARGIN = 1.15


class Restarts:
    def __init__(self, dynamic: bool, alternating: bool) -> None:
        self.dynamic = dynamic
        self.alternating = alternating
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

    def pause(self, is_paused: bool) -> None:
        self.paused = is_paused

    def note_conflict(self, glue: int) -> None:
        self.conflicts += 1
        self.total += 1
        self.fast_glue += (glue - self.fast_glue) / min(self.total, FAST_WINDOW)
        self.slow_glue += (glue - self.slow_glue) / min(self.total, SLOW_WINDOW)

    def due(self, steered: bool) -> bool:
        """A driver mostly repeats its choices, so frequent restarts would be wasted on it."""
        if self.conflicts < LEAST_CONFLICTS or self.paused:
            return False
        if steered:
            return self.conflicts >= STEERED_UNIT * self.luby_value
        if self.stable or not self.dynamic:
            return self.conflicts >= STABLE_UNIT * self.luby_value
        return self.fast_glue > GLUE_MARGIN * self.slow_glue or self.conflicts >= MOST_CONFLICTS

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
            return self.alternating and self.total >= FIRST_MODE_CONFLICTS
        return ticks >= self.mode_end

    def switch(self, ticks: int) -> None:
        if self.switches == 0:
            self.mode_ticks = ticks
        self.switches += 1
        self.stable = not self.stable
        rounds = self.switches // 2 + 1
        self.mode_end = ticks + self.mode_ticks * rounds * rounds
