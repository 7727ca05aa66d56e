"""Optimisation from above: each answer bounds the costs of the next."""

from collections.abc import Iterator

from hwasp.core.constants import TRUE
from hwasp.propagators.cost_bound import CostBound
from hwasp.reasoning.search import Search

CRAWL_ANSWERS = 100  # so many in a row, with at most so many conflicts each, are a crawl
CRAWL_CONFLICTS = 10


class BranchAndBound:
    def __init__(self, search: Search, bound: CostBound, keep_optima: bool, as_large: bool) -> None:
        """With `keep_optima`, the solver is left with exactly the optimal answers."""
        self.search = search
        self.bound = bound
        self.crawl_answers = 1 if as_large else CRAWL_ANSWERS
        self.best: tuple[int, ...] | None = None
        # What is learnt from "better than the optimum" would exclude the optima themselves.
        self.condition = search.solver.add_variable() if keep_optima else TRUE

    def improvements(self) -> Iterator[None]:
        """Yields with each better answer on the trail."""
        search = self.search
        if self.condition != TRUE:
            search.assume([self.condition])
        streak, patience, conflicts = 0, self.crawl_answers, 0
        while search.find():
            if self.tighten(self.bound.costs()):
                yield
            streak = streak + 1 if search.solver.conflicts - conflicts <= CRAWL_CONFLICTS else 0
            conflicts = search.solver.conflicts
            if streak == patience:
                streak, patience = 0, 2 * patience
                self._try_cheap_signs()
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

    def _try_cheap_signs(self) -> None:
        """Saved phases keep each answer next to the last, so each may gain only one term."""
        solver = self.search.solver
        solver.backtrack(len(solver.assumptions))
        for lit in reversed(self.bound.literals.tolist()):
            solver.phases.prefer(lit ^ 1)
