"""One of many calls to one solver: the reasoning modes, under assumptions that it takes back."""

from collections.abc import Callable
from contextlib import suppress

from hwasp.core.checkpoint import Checkpoint
from hwasp.core.constants import ASSUMPTION_FAILED, DISCOUNTING
from hwasp.engine.reasoner import Reasoner
from hwasp.reasoning.configuration import limits_for, vary_choices
from hwasp.reasoning.driver_hooks import DriverHooks
from hwasp.reasoning.options import Options
from hwasp.reasoning.search import LimitReached, Search
from hwasp.translate.stepwise import StepwiseSolver
from hwasp.vectors import IntVec

COUNTS = ("choices", "conflicts", "restarts", "deleted_clauses", "vivified_clauses")


class Call(Reasoner):
    """`close` must follow, however the call ends."""

    def __init__(
        self,
        stepwise: StepwiseSolver,
        options: Options,
        assumed: IntVec,
        driver: DriverHooks | None,
        on_search: Callable[[Search], object],
    ) -> None:
        """`assumed` has literals of the solver."""
        super().__init__(stepwise.program, options, driver=driver, solver=stepwise.solver)
        self.translation = stepwise.translation
        self.search: Search | None = None
        self._stepwise = stepwise
        self._assumed = assumed
        self._on_search = on_search
        self._counts_before = super().statistics()
        self._sizes = dict(stepwise.sizes)
        self._checkpoint = Checkpoint(self.solver)

    def statistics(self) -> dict[str, int | float]:
        """The counts of the search are those of this call alone."""
        figures = super().statistics()
        return figures | {name: figures[name] - self._counts_before[name] for name in COUNTS}

    def failed_assumptions(self) -> set[int]:
        """After a refutation, the solver's literals of assumptions that cannot hold together."""
        solver, search, trail = self.solver, self.search, self.solver.trail
        if solver.inconsistent or search is None:
            return set()
        search.assume([])
        has_failed = trail.level < search.base and trail.values[solver.assumptions[trail.level]] < 0
        with suppress(LimitReached):
            if has_failed or search.run() == ASSUMPTION_FAILED:
                core = search.blamed_assumptions()
                # The optimiser lets the scope stand for all assumptions.
                is_vague = self.optimising and search.scope in core
                if not (is_vague or search.guard in core):
                    return core
        return set() if solver.inconsistent else set(self._assumed)

    @property
    def priorities(self) -> list[int]:
        return sorted(self.program.priorities, reverse=True) if self.has_costs else []

    def close(self) -> None:
        """The solver's pulse must not raise."""
        self._checkpoint.roll_back()
        del self.note, self._on_search  # which lead back to the caller

    def _translate(self) -> list[int]:
        solver, options = self.solver, self.options
        if options.is_varied:  # and anew in each call
            vary_choices(solver, options._replace(seed=options.seed + solver.choices))
        self._preferences = self._stepwise.preferences
        return self._stepwise.statements

    def _start_search(self) -> Search:
        self.search = Search(
            self.solver,
            self.translation,
            self.driver,
            self._objective,
            limits_for(self.solver, self.options),
            DISCOUNTING,
            self._assumed,
        )
        self._on_search(self.search)
        return self.search
