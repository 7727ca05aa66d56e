"""Optimisation from below, by the OLL algorithm with stratification.

Assume that nothing is paid. Each unsatisfiable core raises the lower bound, and gives way to a
literal that charges for a second member of the core, later for a third, and so on.
"""

from collections.abc import Iterator

from hwasp.core.constants import ASSUMPTION_FAILED, INCONSISTENT, SATISFIED, TRUE
from hwasp.propagators.cost_bound import CostBound
from hwasp.propagators.inequality import Inequality
from hwasp.propagators.weights import Weights
from hwasp.reasoning.search import Search
from hwasp.translate.objectives import Objective
from hwasp.vectors import IntVec

MAX_TRIMS = 3
MANY_ASSUMPTIONS = 2000  # too many to make again for each core that takes no search


class CoreGuided:
    """Leaves the solver with exactly the optimal answers."""

    def __init__(
        self,
        search: Search,
        bound: CostBound,
        objectives: list[Objective],
        weights: Weights,
        as_large: bool,
    ) -> None:
        self.search = search
        self.solver = search.solver
        self.bound = bound
        self.objectives = objectives
        self.weights = weights
        self.many_assumptions = 0 if as_large else MANY_ASSUMPTIONS
        self.inequality = Inequality()
        self.best: tuple[int, ...] | None = None
        self.lower = 0
        self.charges: dict[int, int] = {}  # what each literal costs beyond the lower bound
        self.counters: dict[int, tuple[list[int], int]] = {}  # "at least so many of these"
        self.successors: dict[int, int] = {}
        self.postponed: list[tuple[list[int], int]] = []  # cores and their weights

    def improvements(self) -> Iterator[None]:
        """Yields with each better answer on the trail."""
        for rank, objective in enumerate(self.objectives):
            self.lower = objective.offset
            self.charges = dict(objective.weights)
            yield from self._minimise(rank)
            self._relax_postponed()
            for lit in self.charges:
                self.search.fix(lit ^ 1)

    def _minimise(self, rank: int) -> Iterator[None]:
        threshold = max(self.charges.values(), default=0)
        while self.best is None or self.best[rank] > self.lower:
            self.search.assume([lit ^ 1 for lit, cost in self.charges.items() if cost >= threshold])
            conflicts = self.solver.conflicts
            result = self.search.run()
            if result == INCONSISTENT:
                return
            if result != SATISFIED:
                many = len(self.solver.assumptions) > self.many_assumptions
                easy = many and self.solver.conflicts == conflicts
                for core in self._easy_cores() if easy else [self._trimmed(self._core())]:
                    self._charge(core)
                continue
            if self.best is None or self.bound.costs() < self.best:
                self.best = self.bound.costs()
                yield
            if not self.postponed:
                lighter = [cost for cost in self.charges.values() if cost < threshold]
                if not lighter:
                    return
                threshold = min(max(lighter), threshold // 2)
            self._relax_postponed()

    def _core(self) -> list[int]:
        """Literals of which one must be true, after a failed assumption. May hold the guard's."""
        failed = self.solver.assumptions[self.solver.trail.level]
        core = IntVec([failed ^ 1])
        self.solver.analysis.decisions_behind(IntVec([failed]), core)
        return core.tolist()

    def _easy_cores(self) -> list[list[int]]:
        """Skips each failed assumption, and collects disjoint cores until the next conflict."""
        solver = self.solver
        cores = [self._core()]
        members, effort_left = set(cores[0]), 4 * len(solver.assumptions)
        limit = solver.conflict_limit
        solver.conflict_limit = min(limit, solver.conflicts + 1)
        while effort_left > 0 and self.search.guard ^ 1 not in members:
            solver.assumptions[solver.trail.level] = TRUE
            if solver.solve() != ASSUMPTION_FAILED:
                break
            core = self._core()
            effort_left -= len(core)
            if members.isdisjoint(core):
                members.update(core)
                cores.append(core)
        solver.conflict_limit = limit
        return cores

    def _trimmed(self, core: list[int]) -> list[int]:
        """Assumed in another order, a part of the core often fails already."""
        for _ in range(MAX_TRIMS):
            if len(core) < 3 or self.search.guard ^ 1 in core:
                break
            self.search.assume([lit ^ 1 for lit in core])
            if self.search.run() == INCONSISTENT:
                break
            size, core = len(core), self._core()
            if len(core) == size:
                break
        return core

    def _charge(self, core: list[int]) -> None:
        if self.search.guard ^ 1 in core:
            self.search.withdraw()
            return
        weight = min(self.charges[lit] for lit in core)
        self.lower += weight
        for lit in core:
            self.charges[lit] -= weight
            if not self.charges[lit]:
                del self.charges[lit]
        self.search.assume([])
        self.solver.add_clause(IntVec(core))
        self.postponed.append((core, weight))  # disjoint cores are smaller, so these come first

    def _relax_postponed(self) -> None:
        self.search.assume([])
        self.solver.backtrack(0)
        for core, weight in self.postponed:
            charged = [self._counter(core, 2)] if len(core) > 1 else []
            for lit in core:
                if lit in self.counters and self.counters[lit][1] < len(self.counters[lit][0]):
                    charged.append(self._successor(lit))
            for lit in charged:
                self.charges[lit] = self.charges.get(lit, 0) + weight
        self.postponed.clear()

    def _successor(self, counter: int) -> int:
        if counter not in self.successors:
            members, count = self.counters[counter]
            self.successors[counter] = self._counter(members, count + 1)
        return self.successors[counter]

    def _counter(self, members: list[int], count: int) -> int:
        """Defined in both directions, so that it does not multiply the answers."""
        counter = self.solver.add_variable()
        self.counters[counter] = (members, count)
        for sign, bound in enumerate((count, len(members) - count + 1)):
            self.inequality.start(bound)
            self.inequality.add(counter ^ 1 ^ sign, bound)
            for lit in members:
                self.inequality.add(lit ^ sign, 1)
            self.weights.add(self.inequality)
        return counter
