"""Travel to the nearest city each time. Then cut the best tour into segments, and join them anew.

The cuts lie in one district, since only ends that are close can be joined cheaply. It goes with
tour.lp.
"""

from collections.abc import Iterator
from random import Random
from typing import Annotated

from hwasp import Assignment, Atoms, Driver, Keep, Outcome, Range, Response

City = int | str


class Tour(Driver):
    needs = ("leg/2", "distance/3")

    def __init__(
        self,
        seed: int = 0,
        conflicts: Annotated[int, Range(1, 100_000, log=True), "The limit of a round"] = 100,
        district: Annotated[float, Range(3, 100, log=True), "Cities in the first district"] = 10,
    ) -> None:
        self.random = Random(seed)
        self.conflicts, self.district_size = conflicts, district

    def on_atoms(self, atoms: Atoms) -> None:
        self.legs: list[int] = []  # the shortest first, here and for each city
        self.legs_of: dict[City, dict[City, int]] = {}
        for one, other, _ in sorted(atoms["distance/3"], key=lambda row: row[2]):
            if leg := atoms["leg/2"].get((one, other)):
                self.legs.append(leg)
                self.legs_of.setdefault(one, {})[other] = leg
                self.legs_of.setdefault(other, {})[one] = leg

    def get_choice(self, assignment: Assignment) -> Response | Iterator[Response]:
        if assignment.upper_bound or not self.legs:
            return assignment.first_free(self.legs)
        return self.travel(assignment)

    def travel(self, assignment: Assignment) -> Iterator[Response]:
        previous, city = None, min(self.legs_of)
        for _ in self.legs_of:
            legs = self.legs_of[city]
            while not (onward := [end for end in assignment.true_keys(legs) if end != previous]):
                yield assignment.first_free(legs.values())
            previous, city = city, onward[0]

    def get_neighbourhood(self, best: Assignment) -> Keep | None:
        if not self.legs:
            return None
        centre = self.random.choice(list(self.legs_of))
        district = [centre, *self.legs_of[centre]][: round(self.district_size)]
        travelled = (best.true(self.legs_of[city].values()) for city in district)
        cut = {self.random.choice(legs) for legs in travelled if legs}
        return Keep([leg for leg in best.true(self.legs) if leg not in cut], self.conflicts)

    def on_neighbourhood(self, outcome: Outcome) -> None:
        size = self.district_size * (1.05 if outcome.exhausted else 0.9)
        self.district_size = min(max(size, 3), len(self.legs_of))

    def get_statistics(self) -> dict[str, float]:
        return {"district": self.district_size}
