"""Leaves the whole search to the default heuristic."""

from hwasp import Assignment, Driver, Fallback, Response


class Idle(Driver):
    def get_choice(self, assignment: Assignment) -> Response:
        return Fallback()
