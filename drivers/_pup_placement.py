"""What the Partner Units drivers share. They differ only in the units that they try first.

Zones and sensors are placed one by one, breadth-first from a start zone. A start zone can be
unlucky, so when the search stops getting deeper it starts again from the farthest untried zone.
"""

from collections import defaultdict
from collections.abc import Iterator

from hwasp import AddClause, Assignment, Atoms, Driver, Response, Unroll

Name = int | str
Unit = Name
Element = tuple[str, Name]  # ("zone", 7) or ("sensor", 7)


def by_name(arguments: tuple[Name, ...]) -> list[tuple[bool, Name]]:
    """Numbers, then text. Sorting keeps the choices independent of the grounder's order."""
    return [(isinstance(name, str), name) for name in arguments]


class Placement(Driver):
    """start     the first zone to place; by default the one with the lowest name
    patience  conflicts without getting deeper before the start zone changes; 0 never changes it
    firm      promise that the encoding treats all units alike, so that dead ends are final
    """

    needs = ("zone2sensor/2", "unit2zone/2", "unit2sensor/2")
    restarts = False

    def __init__(self, start: str = "", patience: int = 200, firm: bool = False) -> None:
        self.start, self.patience, self.firm = start, patience, firm
        self.fresh_starts = 0

    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        """The units to try for the element, best first. `used` lists the oldest first."""
        raise NotImplementedError

    def on_atoms(self, atoms: Atoms) -> None:
        self.linked: dict[Element, list[Element]] = defaultdict(list)
        for zone, sensor in sorted(atoms["zone2sensor/2"], key=by_name):
            self.linked["zone", zone].append(("sensor", sensor))
            self.linked["sensor", sensor].append(("zone", zone))
        self.options: dict[Element, dict[Unit, int]] = defaultdict(dict)
        self.contents: dict[Unit, list[int]] = defaultdict(list)
        for kind in ("zone", "sensor"):
            for (unit, name), lit in atoms[f"unit2{kind}/2"].items():
                self.options[kind, name][unit] = lit
                self.contents[unit].append(lit)
        self.units = sorted(self.contents, key=lambda unit: by_name((unit,)))
        self.zones = [element for element in self.linked if element[0] == "zone"]
        self.untried = set(self.zones)
        starts = [zone for zone in self.zones if self.start in ("", str(zone[1]))]
        if self.start and not starts:
            raise ValueError(f"start={self.start} is not a zone of this instance")
        self.start_from(starts[:1])

    def start_from(self, start: list[Element]) -> None:
        """Order all elements breadth-first. Parts that the start does not reach follow it."""
        self.order: dict[Element, None] = {}
        for root in start + self.zones:
            queue = [root]
            for element in queue:
                if element not in self.order:
                    self.order[element] = None
                    queue += self.linked[element]
        self.untried = self.untried.difference(start) or set(self.zones)
        self.deepest = self.stalled = 0

    def on_conflict(self, lit: int) -> None:
        self.stalled += 1

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        if 0 < self.patience <= self.stalled:
            self.start_from([zone for zone in self.order if zone in self.untried][-1:])
            self.fresh_starts += 1
            self.patience += (self.patience + 1) // 2
            yield Unroll()
        self.placed: dict[Element, Unit] = {}
        for element in self.order:
            while (unit := assignment.first_true_key(self.options[element])) is None:
                yield self.place(element, assignment)
            self.placed[element] = unit

    def place(self, element: Element, assignment: Assignment) -> Response:
        if len(self.placed) > self.deepest:
            self.deepest, self.stalled = len(self.placed), 0
        used = dict.fromkeys(self.placed.values())
        options = self.options[element]
        new = []
        for unit in self.units:
            if unit in options and unit not in used:
                new.append(unit)
                if not assignment.first_true(self.contents[unit]):  # the encoding may fill some
                    break
        units = self.preference(element, list(used), new)
        if lit := assignment.first_free([options[unit] for unit in units if unit in options]):
            return lit
        # Empty units are interchangeable: one has failed, so all would. A user's rule can make
        # that untrue, which is why the clause is tentative.
        dead_end = [-self.options[other][unit] for other, unit in self.placed.items()]
        return AddClause(dead_end, tentative=not self.firm)
