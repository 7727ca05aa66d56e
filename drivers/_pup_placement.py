"""The base of the Partner Units drivers: the paper's procedure, with changes of the start zone.

A start zone can be unlucky, so when the search stops getting deeper it starts again from the
farthest untried zone, with half as much patience again. This is not in the paper.
"""

from collections.abc import Iterator

# Drivers import these names from here.
from _pup_paper import Element as Element
from _pup_paper import Name as Name
from _pup_paper import PaperPlacement
from _pup_paper import Unit as Unit
from _pup_paper import by_name as by_name

from hwasp import Assignment, Atoms, Response, Unroll


class Placement(PaperPlacement):
    """start     the first zone to place; by default the one with the lowest name
    patience  conflicts without getting deeper before the start zone changes; 0 never changes it
    firm      promise that the encoding treats all units alike, so that dead ends are final
    """

    def __init__(self, start: str = "", patience: int = 200, firm: bool = False) -> None:
        super().__init__(start, firm)
        self.patience = patience
        self.fresh_starts = self.deepest = self.stalled = 0

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        if 0 < self.patience <= self.stalled:
            farthest = next((zone for zone in reversed(self.order) if zone in self.untried), None)
            self.start_from([farthest] if farthest else [])
            self.fresh_starts += 1
            self.patience += (self.patience + 1) // 2
            yield Unroll()
        yield from super().get_choice(assignment)

    def on_conflict(self, lit: int) -> None:
        self.stalled += 1

    def place(self, element: Element, assignment: Assignment) -> Response:
        if len(self.placed) > self.deepest:
            self.deepest, self.stalled = len(self.placed), 0
        return super().place(element, assignment)

    def start_from(self, start: list[Element]) -> None:
        super().start_from(start)
        self.untried: set[Element] = self.untried.difference(start) or set(self.zones)
        self.deepest = self.stalled = 0

    def _read_instance(self, atoms: Atoms) -> None:
        super()._read_instance(atoms)
        self.untried = set(self.zones)
