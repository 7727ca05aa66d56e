"""Where an optimisation stands: the best costs, the lower bounds, and the limits that follow.

The ranks are closed one at a time. A closed rank's optimum is a limit of its own, so no reason on a
lower rank needs to mention it. The ceiling admits the best costs themselves, so that what is learnt
from it never excludes an optimal answer. Each turn asks for more with an aim, under an assumption.
"""

from collections.abc import Callable, Sequence

from hwasp.core.constants import FALSE
from hwasp.optimiser.objective import Objective
from hwasp.propagators.cost_bound import CostBound
from hwasp.reasoning.search import Search

Costs = tuple[int, ...]
Note = Callable[..., object]  # takes the kind of an event, and its details by keyword


class Standing:
    def __init__(self, search: Search, objective: Objective, condition: int, note: Note) -> None:
        """All limits hold while `condition` does, which is TRUE or a base assumption."""
        self.search = search
        self.objective = objective
        self.note = note
        self.bound = objective.bound
        self.rewritten = objective.rewritten
        self.condition = condition
        # What a search may assume if it is to prove that there is no better answer.
        self.proof_assumptions: Callable[[], list[int]] = list
        self.best: Costs | None = None
        # Each holds for the answers that are optimal on the higher ranks.
        self.lower = list(self.bound.offsets)
        self.rank = 0  # the first that is open
        self.is_exhausted = False  # no answer at all is left
        self.units = [self.bound.unit(rank) or 1 for rank in range(len(self.lower))]

    @property
    def gap(self) -> int | None:
        return None if self.best is None else max(0, self.best[self.rank] - self.lower[self.rank])

    @property
    def is_open(self) -> bool:
        """Whether the current rank leaves anything to search for."""
        return not self.is_exhausted and self.rank < len(self.lower) and self.gap != 0

    def lower_bound(self) -> Costs:
        """No answer is cheaper than this, if compared as costs are."""
        if self.best is None:
            return tuple(self.lower)
        return self.best if self.is_exhausted else tuple(map(min, self.lower, self.best))

    def offer(self, costs: Costs) -> bool:
        """Some answer has these costs. Returns whether they are the best so far."""
        if self.best is not None and costs >= self.best:
            return False
        self.best = self.objective.upper_bound = costs
        self.apply_ceiling()
        return True

    def raise_lower(self, rank: int, cost: int) -> None:
        if cost > self.lower[rank]:
            self.lower[rank] = cost
            self.objective.lower_bound = self.lower_bound()
            self.note("bound", lower=list(self.objective.lower_bound))

    def apply_ceiling(self) -> None:
        """During a search it rests on the open ranks: an aim is stricter, and cores need none."""
        if self.best is not None:
            self._restrict(self.bound, self.best, self.rank)
            self._restrict(self.rewritten, self.best[self.rank :], 0)

    def _restrict(self, bound: CostBound, costs: Sequence[int], closed: int) -> None:
        bound.restrict(bound.ceiling, costs, self.condition, closed)
        bound.waking_level = self.search.base

    def aim(self, rank: int, step: int, condition: int, holds_all: bool = False) -> None:
        """Ask for so much less on one rank, and for no more on each higher one or on any."""
        assert self.best is not None
        costs = (*self.best[:rank], self.best[rank] - step, *self.best[rank + 1 :] * holds_all)
        self._aim(costs, condition)

    def aim_at(self, cost: int, condition: int) -> None:
        """Ask for no more than this on the open rank, even before there is an answer."""
        self._aim((*self.lower[: self.rank], cost), condition)

    def _aim(self, costs: Costs, condition: int) -> None:
        self.bound.restrict(self.bound.aim, costs, condition, len(costs))
        self.rewritten.restrict(self.rewritten.aim, costs[self.rank :], condition)

    def close_rank(self) -> None:
        assert self.best is not None
        self.search.assume([])
        self.search.solver.backtrack(0)
        self.lower[self.rank] = self.best[self.rank]
        self.rank += 1
        self.rewritten.clear()
        self.bound.restrict(self.bound.aim, (), FALSE)
        self.apply_ceiling()
