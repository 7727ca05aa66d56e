"""The paper's procedure for the Partner Units Problem. Its heuristics differ only in `preference`.

Zones and sensors are ordered breadth-first from a start zone. Each in turn goes to the first unit
that can still take it. When none can, the placements so far are a dead end.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import filterfalse, islice, takewhile

from hwasp import AddClause, Assignment, Atoms, Driver, Response

Name = int | str
Unit = Name
Element = tuple[str, Name]  # ("zone", 7) or ("sensor", 7)


def numbers_first(name: Name) -> tuple[bool, Name]:
    """Sorting keeps the choices independent of the grounder's order."""
    return isinstance(name, str), name


def by_name(arguments: tuple[Name, ...]) -> list[tuple[bool, Name]]:
    return [numbers_first(name) for name in arguments]


def breadth_first(
    roots: Iterable[Element], linked: Mapping[Element, list[Element]]
) -> dict[Element, None]:
    """An ordered set of all that the first root reaches, then what the next one adds, and so on."""
    order: dict[Element, None] = {}
    for root in roots:
        queue = [root]
        for element in queue:
            if element not in order:
                order[element] = None
                queue += linked[element]
    return order


class PaperPlacement(Driver):
    needs = ("zone2sensor/2", "unit2zone/2", "unit2sensor/2")
    restarts = False
    placed: dict[Element, Unit]  # the first few of `order`
    _placements: list[int]  # their literals

    def __init__(self, start: str = "", firm: bool = False) -> None:
        self.start, self.firm = start, firm

    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        """The units to try for the element, best first. `used` lists the oldest first."""
        raise NotImplementedError

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        self._forget_undone(assignment)
        for element in islice(self.order, len(self.placed), None):
            while (unit := assignment.first_true_key(self.options[element])) is None:
                yield self.place(element, assignment)
            self.placed[element] = unit
            self._placements.append(self.options[element][unit])

    def place(self, element: Element, assignment: Assignment) -> Response:
        options = self.options[element]
        used = dict.fromkeys(self.placed.values())
        unused = (unit for unit in filterfalse(used.__contains__, self.units) if unit in options)
        units = self.preference(element, list(used), self._up_to_empty(unused, assignment))
        if lit := assignment.first_free(options[unit] for unit in units if unit in options):
            return lit
        # Empty units are interchangeable: one has failed, so all would. A user's rule can make
        # that untrue, so the clause is tentative until the solver has checked the claim.
        dead_end = [-self.options[other][unit] for other, unit in self.placed.items()]
        return AddClause(dead_end, tentative=not self.firm)

    def _forget_undone(self, assignment: Assignment) -> None:
        """A backjump undoes only the last few placements, so the walk goes on from there."""
        if list(self.placed) != list(islice(self.order, len(self.placed))):
            self.placed = {}
        self._placements = list(takewhile(assignment.is_true, self._placements[: len(self.placed)]))
        while len(self.placed) > len(self._placements):
            self.placed.popitem()

    def _up_to_empty(self, units: Iterable[Unit], assignment: Assignment) -> list[Unit]:
        """The "new unit" is an empty one, but the encoding may have put something on others."""
        new = []
        for unit in units:
            new.append(unit)
            if not assignment.first_true(self.contents[unit]):
                break
        return new

    def on_atoms(self, atoms: Atoms) -> None:
        self._read_instance(atoms)
        atoms.interchangeable(self.options.values())
        named = ((kind, name) for kind, name in self.zones if self.start in ("", str(name)))
        zone = next(named, None)
        if self.start and not zone:
            raise ValueError(f"start={self.start} is not a zone of this instance")
        self.start_from([zone] if zone else [])

    def start_from(self, start: list[Element]) -> None:
        """`start` holds the start zone, unless the instance has no zone."""
        self.order = breadth_first(start + self.zones, self.linked)

    def _read_instance(self, atoms: Atoms) -> None:
        self.linked: dict[Element, list[Element]] = defaultdict(list)
        for zone, sensor in sorted(atoms["zone2sensor/2"], key=by_name):
            self.linked["zone", zone].append(("sensor", sensor))
            self.linked["sensor", sensor].append(("zone", zone))
        self.zones: list[Element] = [(kind, name) for kind, name in self.linked if kind == "zone"]
        self.options: dict[Element, dict[Unit, int]] = defaultdict(dict)
        self.contents: dict[Unit, list[int]] = defaultdict(list)
        for kind in ("zone", "sensor"):
            for (unit, name), lit in atoms[f"unit2{kind}/2"].items():
                self.options[kind, name][unit] = lit
                self.contents[unit].append(lit)
        self.placed, self._placements = {}, []
        self.units = sorted(self.contents, key=numbers_first)
