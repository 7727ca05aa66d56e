"""Optimisation from above: each answer bounds the costs of the next."""

from collections.abc import Iterator

from hwasp.core.constants import TRUE
from hwasp.propagators.cost_bound import CostBound
from hwasp.reasoning.search import Search


class BranchAndBound:
    def __init__(self, search: Search, bound: CostBound, keep_optima: bool) -> None:
        """With `keep_optima`, the solver is left with exactly the optimal answers."""
        self.search = search
        self.bound = bound
        self.best: tuple[int, ...] | None = None
        # What is learnt from "better than the optimum" would exclude the optima themselves.
        self.condition = search.solver.add_variable() if keep_optima else TRUE

    def improvements(self) -> Iterator[None]:
        """Yields with each better answer on the trail."""
        search = self.search
        if self.condition != TRUE:
            search.assume([self.condition])
        while search.find():
            if self.tighten(self.bound.costs()):
                yield
        if self.condition != TRUE and self.best is not None:
            search.assume([])
            search.fix(self.condition ^ 1)
            self.bound.limit(self.best)

    def tighten(self, costs: tuple[int, ...]) -> bool:
        """Look only for answers better than `costs`. False if that was so already."""
        if self.best is not None and costs >= self.best:
            return False
        self.best = costs
        self.bound.limit((*costs[:-1], costs[-1] - 1), self.condition)
        return True
