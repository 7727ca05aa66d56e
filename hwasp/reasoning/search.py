"""The solver as the reasoning modes see it, with the driver's tentative clauses taken care of."""

from hwasp.core.constants import INCONSISTENT, LIMIT_REACHED, NO_LITERAL, SATISFIED, TRUE
from hwasp.core.solver import Solver
from hwasp.reasoning.driver_hooks import DriverHooks
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec


class LimitReached(Exception):
    """The search has used up its conflicts or restarts."""


class Search:
    """Assumption 0 is the guard of tentative clauses, and TRUE once they go."""

    def __init__(
        self, solver: Solver, translation: Translation, driver: DriverHooks | None
    ) -> None:
        self.solver = solver
        self.driver = driver
        # Also without a driver, so that one that only falls back does not change the search.
        self.guard = solver.add_variable()
        solver.assumptions.push(self.guard)
        if driver is not None:
            driver.attach(solver, translation, self.guard)
        self.base = len(solver.assumptions)

    @property
    def tentative(self) -> bool:
        """Whether tentative clauses may be hiding answers."""
        driver = self.driver
        return driver is not None and self.guard != NO_LITERAL and driver.tentative_count > 0

    def run(self) -> int:
        result = self.solver.solve()
        if result == LIMIT_REACHED:
            raise LimitReached
        return result

    def find(self) -> bool:
        """Look for an answer under the assumptions, without the tentative clauses if need be."""
        result = self.run()
        if result not in (SATISFIED, INCONSISTENT) and self.tentative:
            self.withdraw()
            result = self.run()
        return result == SATISFIED

    def withdraw(self) -> None:
        assert self.driver is not None
        self.solver.backtrack(0)
        self.driver.retire()
        self.solver.assumptions[0] = TRUE
        self.fix(self.guard ^ 1)
        self.guard = NO_LITERAL

    def assume(self, literals: list[int]) -> None:
        """Put `literals` in place of all assumptions but the guard."""
        assumptions = self.solver.assumptions
        self.solver.backtrack(self.base)
        assumptions.size = self.base
        assumptions.extend(IntVec(literals), 0, len(literals))

    def fix(self, lit: int) -> None:
        self.solver.add_clause(IntVec([lit]))
