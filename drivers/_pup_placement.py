"""The base of the Partner Units drivers: the paper's procedure, with changes of the start zone.

A start zone can be unlucky, so when the search stops getting deeper it starts again from the
farthest untried zone, with half as much patience again. If that keeps failing, there may be no
answer. Every third start then goes back to the zone from which the search got least deep, since it
has the fewest placements to rule out. This is not in the paper.
"""

from collections.abc import Iterator
from itertools import islice

from _pup_paper import Element, PaperPlacement

from hwasp import Assignment, Atoms, Response, Unroll

FIRST_RETURN = 6  # few instances that have an answer need so many starts
PROOF_PATIENCE = 4  # times that of other starts, since a proof never gets deeper


class Placement(PaperPlacement):
    """start     the first zone to place; by default the one with the lowest name
    patience  conflicts without getting deeper before the start zone changes; 0 never changes it
    firm      promise, unchecked, that the encoding treats all units alike
    """

    def __init__(self, start: str = "", patience: int = 200, firm: bool = False) -> None:
        super().__init__(start, firm)
        self.patience = patience
        self.fresh_starts = self.deepest = self.stalled = 0
        self.depths: dict[Element, int] = {}  # how deep the search has got from each start zone

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        if 0 < self.patience * (PROOF_PATIENCE if self.is_returning() else 1) <= self.stalled:
            for zone in islice(self.order, 1):
                self.depths[zone] = max(self.deepest, self.depths.get(zone, 0))
            self.fresh_starts += 1
            self.start_from(self.next_start())
            self.patience += (self.patience + 1) // 2
            yield Unroll()
        yield from super().get_choice(assignment)

    def is_returning(self) -> bool:
        return self.fresh_starts >= FIRST_RETURN and self.fresh_starts % 3 == 0

    def next_start(self) -> list[Element]:
        if self.is_returning():
            return sorted(self.depths, key=self.depths.__getitem__)[:1]
        return [zone for zone in self.order if zone in self.untried][-1:]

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
