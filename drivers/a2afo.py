"""A2AFO, for Combined Configuration: A2FO and the default heuristic in alternation.

Each round restarts with a new ordering. When none is left, the default heuristic finishes alone.
"""

from collections.abc import Iterator

from _ccp_greedy import grow_colours, orderings
from a2f import A2F

from hwasp import Assignment, Atoms, Fallback, Response, Unroll


class A2AFO(A2F):
    def on_atoms(self, atoms: Atoms) -> None:
        super().on_atoms(atoms)
        self.orderings = orderings(self.layout)
        self.order = next(self.orderings, self.order)

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        while self.order:
            choices = grow_colours(self.layout, self.order, assignment.is_false)
            yield from self.turns.round(choices, assignment)
            self.order = next(self.orderings, [])
            yield Unroll()
        yield Fallback()
