"""Tell a driver that goes round in circles from one that is merely busy.

Conflicts, answers and new clauses are progress. So is unrolling or repeating a clause in a state
that has not occurred since the last progress: a driver may run a search of its own that way.
"""

from array import array
from collections.abc import Iterable
from time import monotonic

MAX_STATES = 2_000_000
# A driver may have state of its own, so one repetition proves nothing.
MAX_REPEATS = 500_000
MIN_REPEATS = 20
MAX_SECONDS = 3.0


class Progress:
    def __init__(self) -> None:
        self.clauses: set[bytes] = set()
        self.states: set[int] = set()
        self.milestone = -1
        self.repeats = 0
        self.repeating_since = 0.0

    def is_new(self, clause: Iterable[int]) -> bool:
        count = len(self.clauses)
        self.clauses.add(array("i", sorted(set(clause))).tobytes())
        return len(self.clauses) > count

    def is_stuck(self, milestone: int, state: object) -> bool:
        """Note a response that may lead nowhere. `milestone` rises with all other progress."""
        milestone += len(self.clauses)
        if milestone != self.milestone or len(self.states) >= MAX_STATES:
            self.milestone = milestone
            self.states.clear()
        if (key := hash(state)) not in self.states:
            self.states.add(key)
            self.repeats = 0
            return False
        if self.repeats == 0:
            self.repeating_since = monotonic()
        self.repeats += 1
        return self.repeats >= MAX_REPEATS or (
            self.repeats >= MIN_REPEATS and monotonic() - self.repeating_since >= MAX_SECONDS
        )
