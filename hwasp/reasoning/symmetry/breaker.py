"""When to look for symmetry, and which searches keep to one order of the things that it finds.

A proof repeats itself for each order of interchangeable racks or colours. Most searches end before
that matters, so the look comes only once the search has taken far longer than the look will.

The order holds under an assumption, and only while one answer or the optimal cost is sought. It can
make an answer harder to find, so some turns go without it. Before answers are listed it is dropped,
with all that was learnt from it.
"""

from collections.abc import Callable
from typing import TypeAlias

from hwasp.core.constants import ASSUMPTION_FAILED, DISCOUNTING, PAUSED, SATISFIED
from hwasp.program.program import Program
from hwasp.reasoning.findings import Interchangeable
from hwasp.reasoning.search import Search
from hwasp.vectors import IntVec

Discovered: TypeAlias = tuple[list[Interchangeable], int | None]  # and the condition of their order
Discovery: TypeAlias = Callable[[Search], Discovered]

QUICK_SIZE = 20_000  # numbers in a program's arrays; the look comes later in proportion to more
CONSTRAINT_SIZE = 200  # an integer constraint takes as long to read as so many
ORDERED_TURN = 3  # times the age of the search
FREE_TURN = 0.25


class Breaker:
    def __init__(self, search: Search, program: Program, wait: int, discover: Discovery) -> None:
        """In a small program it looks after `wait` steps of the solver."""
        self.search = search
        self.found: list[Interchangeable] | None = None  # until it has looked
        self.has_refuted = False
        self._discover: Discovery | None = discover
        self._condition: int | None = None
        self._start = search.solver.effort()
        size = len(program.rules) + len(program.weight_rules) + len(program.minimize)
        for lazy_rule in program.lazy.rules if program.lazy else ():
            size += lazy_rule.origin.instances * (len(lazy_rule.tables) + 3)
        size += CONSTRAINT_SIZE * len(program.integers.constraints if program.integers else ())
        self._wait = min(wait * max(size, QUICK_SIZE) // QUICK_SIZE, 2**60)

    def assumptions(self) -> list[int]:
        """For a search that is to prove something. Call it between two turns."""
        if self.search.waiting or self.search.has_own_clauses:
            self.retire()
        if self._discover and self._age() >= self._wait:
            discover, self._discover = self._discover, None
            self.found, self._condition = discover(self.search)
        return [] if self._condition is None else [self._condition]

    def retire(self) -> None:
        self._discover = None
        if self._condition is not None:
            self.search.assume([])
            self.search.fix(self._condition ^ 1)
            self._condition = None

    def search_first(self) -> None:
        """Searches for as long as the order can help to decide whether there is an answer."""
        if self.search.run(self._wait) == PAUSED and (ordered := self.assumptions()):
            mode = self.search.mode
            self.search.switch_mode(on=DISCOUNTING)
            self._take_turns(ordered)
            self.search.mode = mode
        self._discover = None

    def _take_turns(self, ordered: list[int]) -> None:
        search, solver = self.search, self.search.solver
        result, is_ordered = PAUSED, False
        while result == PAUSED:
            is_ordered = not is_ordered
            search.assume(ordered if is_ordered else [])
            result = search.run(1 + int(self._age() * (ORDERED_TURN if is_ordered else FREE_TURN)))
        if result == SATISFIED:  # the same answer again, with nothing assumed
            solver.phases.follow(solver.trail.values)
            self.retire()
            search.run()
            solver.phases.unguide()
        elif result == ASSUMPTION_FAILED and is_ordered:
            self.retire()
            self.has_refuted = True
            solver.add_clause(search.scoped(IntVec()))
        self.retire()

    def _age(self) -> int:
        return self.search.solver.effort() - self._start
