"""Shares the search between a driver and the default heuristic, in turns of a given length."""

from collections.abc import Iterable, Iterator
from time import monotonic

from hwasp import Assignment, Fallback, Response


class Turns:
    """A turn lasts `seconds`, or `conflicts` if that is positive: then every run is the same."""

    def __init__(self, seconds: float, conflicts: int) -> None:
        if not seconds > 0 or conflicts < 0:
            raise ValueError("a turn needs a positive number of seconds or of conflicts")
        self.in_conflicts = conflicts > 0
        self.length = conflicts or seconds
        self.end: float | None = None
        self.leading = True

    def is_over(self, assignment: Assignment) -> bool:
        now = assignment.conflicts if self.in_conflicts else monotonic()
        if self.end is None:
            self.end = now + self.length
        return now >= self.end

    def lead(self, literals: Iterable[int], assignment: Assignment) -> Iterator[int]:
        """The driver's turn: decide the literals until they, or the turn, come to an end."""
        for lit in literals:
            if self.is_over(assignment):
                return
            if assignment.is_free(lit):
                yield lit

    def round(self, literals: Iterable[int], assignment: Assignment) -> Iterator[Response]:
        """The driver's turn and then the default heuristic's, or what a backjump left of them."""
        if self.leading:
            yield from self.lead(literals, assignment)
            self.leading, self.end = False, None
        while not self.is_over(assignment):
            yield Fallback(1)
        self.leading, self.end = True, None
