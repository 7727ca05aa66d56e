"""A2F, for Combined Configuration: A2 during the search, then a fallback to the default heuristic.

A2 gives way when it has no choice left, or after `seconds` (or `conflicts`, if that is given).
"""

from collections.abc import Iterator

from _ccp_greedy import grow_colours
from _ccp_layout import NEEDS, Layout
from _turns import Turns

from hwasp import Assignment, Atoms, Driver, Fallback, Response


class A2F(Driver):
    needs = NEEDS
    restarts = False

    def __init__(self, seconds: float = 10, conflicts: int = 0) -> None:
        self.turns = Turns(seconds, conflicts)

    def on_atoms(self, atoms: Atoms) -> None:
        self.layout = Layout(atoms)
        self.order = self.layout.vertices

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        choices = grow_colours(self.layout, self.order, assignment.is_false)
        yield from self.turns.lead(choices, assignment)
        yield Fallback()
