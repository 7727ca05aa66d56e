"""For Combined Configuration: plan a whole solution, and let the solver check and complete it.

If the program refuses the plan, the default heuristic gets a turn of `conflicts` (or `seconds`, if
that is 0) to mend it. Then comes another plan, with more effort and longer turns.
"""

from collections.abc import Iterator
from itertools import chain
from random import Random

from _ccp_layout import NEEDS, Layout, Options, Vertex
from _ccp_plan import Group, pack, plan
from _turns import Turns

from hwasp import Assignment, Atoms, Driver, Response, Unroll

GROWTH = 1.5


def term_order(vertex: Vertex) -> tuple[bool, Vertex]:
    return isinstance(vertex, str), vertex


def label(groups: list[Group], options: Options, assignment: Assignment) -> Iterator[int]:
    """Give each group a colour or bin of its own: one that it has, or the first that it can take.

    Groups go by their least vertex, which suits the usual ways of breaking symmetry.
    """

    def literals(group: Group, key: object) -> list[int]:
        return [options[vertex][key] for vertex in group if key in options[vertex]]

    held = {v: assignment.first_true_key(options[v]) for group in groups for v in group}
    taken = set(held.values())
    for group in sorted(filter(None, groups), key=lambda group: min(map(term_order, group))):
        own = [held[vertex] for vertex in group if held[vertex] is not None]
        unused = [key for key in assignment.free_keys(options[group[0]]) if key not in taken]
        allowed = (key for key in unused if not assignment.first_false(literals(group, key)))
        key = max(own, key=own.count) if own else next(chain(allowed, unused), None)
        taken.add(key)
        yield from literals(group, key)


class Planner(Driver):
    needs = NEEDS
    restarts = False

    def __init__(self, seconds: float = 1, conflicts: int = 200, seed: int = 0) -> None:
        self.turns = Turns(seconds, conflicts)
        self.random = Random(seed)
        self.patience = 10.0

    def on_atoms(self, atoms: Atoms) -> None:
        self.layout = Layout(atoms)
        self.areas, self.regions = plan(self.layout, self.random, self.patience)

    def planned(self, assignment: Assignment) -> Iterator[int]:
        layout = self.layout
        for area, borders in self.areas.items():
            yield from (layout.area[vertex][area] for vertex in borders)
        yield from label(self.regions, layout.colour, assignment)
        for region in self.regions:
            yield from label(pack(layout, region) or [], layout.bin, assignment)

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        while True:
            yield from self.turns.round(self.planned(assignment), assignment)
            self.turns.length *= GROWTH
            self.patience *= GROWTH
            self.areas, self.regions = plan(self.layout, self.random, self.patience)
            yield Unroll()
