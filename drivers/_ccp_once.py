"""The base of A1, A2 and A1A2, which work out a partial solution once, before the search.

Whatever is free of it is decided before anything else.
"""

from collections.abc import Iterable, Iterator

from _ccp_layout import NEEDS, Layout

from hwasp import Assignment, Atoms, Driver


class Once(Driver):
    """Whatever is free of the partial solution is decided before any other literal."""

    needs = NEEDS

    def partial_solution(self, layout: Layout) -> Iterable[int]:
        raise NotImplementedError

    def on_atoms(self, atoms: Atoms) -> None:
        self.literals = list(self.partial_solution(Layout(atoms)))

    def get_choice(self, assignment: Assignment) -> Iterator[int]:
        yield from filter(assignment.is_free, assignment.free(self.literals))
