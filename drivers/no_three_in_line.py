"""A lazy constraint: no three points lie on one line. It goes with no-three-in-line.lp.

As a rule, it would make the grounder examine every triple of grid points.
"""

from collections.abc import Iterable, Iterator
from itertools import count, takewhile
from math import gcd

from hwasp import Assignment, Atoms, Driver, Infer

Point = tuple[int, int]


class NoThreeInLine(Driver):
    needs = ("point/2",)

    def on_atoms(self, atoms: Atoms) -> None:
        self.literal = {(int(x), int(y)): lit for (x, y), lit in atoms["point/2"].items()}
        self.point = {lit: point for point, lit in self.literal.items()}
        self.extent = max((abs(number) for point in self.literal for number in point), default=0)
        self.chosen: dict[int, Point] = {}

    def get_watched_literals(self, atoms: Atoms) -> Iterable[int]:
        return self.literal.values()

    def get_inferences(self, assignment: Assignment, changes: list[int]) -> Iterator[Infer]:
        for new in changes:
            for old, old_point in self.chosen.items():
                for third in self.rest_of_line(old_point, self.point[new]):
                    yield Infer(-third, reason=[old, new])
            self.chosen[new] = self.point[new]

    def on_unroll_watched(self, literals: list[int]) -> None:
        for lit in literals:
            del self.chosen[lit]

    def rest_of_line(self, first: Point, second: Point) -> Iterator[int]:
        (x, y), dx, dy = first, second[0] - first[0], second[1] - first[1]
        dx, dy = dx // gcd(dx, dy), dy // gcd(dx, dy)
        for steps in (count(1), count(-1, -1)):
            ray = ((x + step * dx, y + step * dy) for step in steps)
            for point in takewhile(lambda point: max(map(abs, point)) <= self.extent, ray):
                if point != second and point in self.literal:
                    yield self.literal[point]
