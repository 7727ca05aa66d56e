"""When to look for symmetry, and which searches keep to one order of the things that it finds.

A proof repeats itself for each order of interchangeable racks or colours. Most searches end before
that matters, so the look comes only once the search has taken far longer than the look will.

The order holds under an assumption, and only while one answer or the optimal cost is sought. Before
answers are listed it is dropped, with all that was learnt from it.

The order of a few things is settled by its first rows, as a clique settles colours, and costs
nothing. That of many stays open deep in the search, and can make an answer far harder to find. It
gets the lesser part of the time, which is enough where it shortens a proof by a factorial.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from hwasp.core.budget import ENDLESS
from hwasp.core.constants import ASSUMPTION_FAILED, DISCOUNTING, PAUSED, SATISFIED
from hwasp.core.habits import Habits
from hwasp.program.constants import RULE_HEADER
from hwasp.program.program import Program
from hwasp.reasoning.findings import Interchangeable
from hwasp.reasoning.search import Search
from hwasp.vectors import IntVec


class Discovered(NamedTuple):
    sets: Sequence[Interchangeable] = ()
    condition: int | None = None  # of their order


Discovery: TypeAlias = Callable[[Search], Discovered]

# Sizes count the numbers in a program's arrays, and looking takes about 120 ns for each.
TINY_SIZE = 20_000  # the look comes later in proportion to more
QUICK_SIZE = 130_000  # the look takes under 20 ms. For more it waits until it is 3% of the run
PATIENCE = 5
LARGEST_SIZE = 20_000_000  # takes half a gigabyte
CONSTRAINT_SIZE = 200  # an integer constraint takes as long to read as so many
LAZY_FACTOR = 4  # lazy rules are there to save memory
EVEN_SIZE = 10  # the order of so many things gets half of the time
LEAST_FREE_TURN, LONGEST_FREE_TURN = 0.05, 4  # times a turn with the order
ORDERED_TURN = 0.25  # of the search so far


class Breaker:
    def __init__(self, search: Search, program: Program, wait: int, discover: Discovery) -> None:
        """In a small program it looks after `wait` steps of the solver."""
        self.search = search
        self.found: Sequence[Interchangeable] | None = None  # until it has looked
        self.has_refuted = False
        self._discover: Discovery | None = discover
        self._condition: int | None = None
        self._start = search.solver.effort()
        self._least_turn = 2 * wait + 1
        size = _size_of(program)
        wait = wait * max(size, TINY_SIZE) // TINY_SIZE * (PATIENCE if size > QUICK_SIZE else 1)
        self._wait = min(wait, ENDLESS) if size <= LARGEST_SIZE else ENDLESS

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

    def search_first(self) -> int:
        """As `Search.run`, for the first answer. It leaves nothing of the order behind."""
        search = self.search
        result = search.run(self._wait)
        if result != PAUSED or not (ordered := self.assumptions()):
            return search.run() if result == PAUSED else result
        mode, phases = search.mode, search.solver.phases
        search.switch_mode(on=DISCOUNTING)
        result = self._take_turns(*ordered)
        search.mode = mode
        if result == SATISFIED:  # the same answer again, with nothing assumed
            phases.follow(search.solver.trail.values)
        self.retire()
        if result == ASSUMPTION_FAILED:
            self.has_refuted = True
            search.solver.add_clause(search.scoped(IntVec()))
        result = search.run()
        phases.unguide()
        return result

    def _take_turns(self, condition: int) -> int:
        free, ordered = Habits(self.search.solver), Habits(self.search.solver)
        size = max(things.size for things in self.found or ())
        share = min(max((size / EVEN_SIZE) ** 4, LEAST_FREE_TURN), LONGEST_FREE_TURN)
        result = PAUSED
        while result == PAUSED:
            length = max(self._least_turn, int(ORDERED_TURN * self._age()))
            self._switch(free, ordered, condition)
            result = self.search.run(length)
            if result == PAUSED:
                self._switch(ordered, free, condition ^ 1)
                result = self.search.run(int(share * length))
        return result

    def _switch(self, old: Habits, new: Habits, assumed: int) -> None:
        self.search.assume([assumed])
        self.search.solver.backtrack(0)
        old.put_aside()
        new.resume()

    def _age(self) -> int:
        return self.search.solver.effort() - self._start


def _size_of(program: Program) -> int:
    size = len(program.rules) + len(program.weight_rules) + len(program.minimize)
    for lazy_rule in program.lazy.rules if program.lazy else ():
        size += LAZY_FACTOR * lazy_rule.origin.instances * (len(lazy_rule.tables) + RULE_HEADER)
    return size + CONSTRAINT_SIZE * len(program.integers.constraints if program.integers else ())
