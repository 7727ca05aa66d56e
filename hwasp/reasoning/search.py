"""The solver as the reasoning modes see it, with the driver's tentative clauses taken care of."""

from collections.abc import Callable

from hwasp.core.budget import ENDLESS, Budget
from hwasp.core.constants import (
    ASSUMPTION_FAILED,
    INCONSISTENT,
    LIMIT_REACHED,
    NO_LITERAL,
    PAUSED,
    SATISFIED,
    TRUE,
)
from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.reasoning.driver_hooks import CostView, DriverHooks
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

# For completing a warm start. If that is harder, a search with its signs does as well.
REPAIR_CONFLICTS = 10_000


class LimitReached(Exception):
    """The search has used up its conflicts or restarts."""


class Search:
    """The first `base` assumptions stay. Assumption 0 guards tentative clauses, until they go."""

    def __init__(
        self,
        solver: Solver,
        translation: Translation,
        driver: DriverHooks | None,
        costs: CostView | None,
        limits: Budget,
        mode: int,
        assumed: IntVec | None = None,
    ) -> None:
        """With `assumed` literals, if only none, the search is one of many on this solver."""
        self.solver = solver
        self.driver = driver
        self.costs = costs
        self.limits = limits
        self.mode = mode
        # While the solver holds nothing but a program, a symmetry of that is one of the search.
        self.bare_program: Program | None = None
        # Also without a driver, so that one that only falls back does not change the search.
        self.guard = solver.add_variable()
        solver.assumptions.push(self.guard)
        self.scope = TRUE  # the condition of all that must not outlast the search
        if assumed is not None:
            self.scope = solver.add_variable()
            solver.assumptions.push(self.scope)
            solver.assumptions.extend(assumed, 0, len(assumed))
        if driver is not None:
            driver.attach(solver, translation, self.guard, costs)
        self.base = len(solver.assumptions)
        self.may_reuse_variables = True  # not if the user's code can put any of them in a clause
        self.in_turns: Callable[[Search, int], int] | None = None  # makes a run in stretches
        self.waiting: list[IntVec] = []  # clauses that came while the trail held an answer
        self.has_own_clauses = False  # which the program lacks: those, or a propagator's
        self.opening: Callable[[], int] | None = None  # stands in for the first `run`
        # At so much effort, sets the two above. It is told whether the first `run` is still on.
        self.equipping: tuple[int, Callable[[bool], object]] | None = None
        self._has_result = False
        self.may_pause = self.pauses_soon = False  # between two answers of an enumeration
        self.errand: tuple[int, Callable[[], object]] | None = None  # due at so many conflicts

    @property
    def tentative(self) -> bool:
        """Whether tentative clauses may be hiding answers."""
        driver = self.driver
        return driver is not None and self.guard != NO_LITERAL and driver.tentative_count > 0

    def budget(self, effort: int = ENDLESS, conflicts: int = ENDLESS) -> Budget:
        """For so much more effort or so many more conflicts, within the user's limits."""
        return self.limits.until(self.solver.effort() + effort, self.solver.conflicts + conflicts)

    def switch_mode(self, on: int = 0, off: int = 0) -> None:
        self.mode = (self.mode | on) & ~off

    def run(self, effort: int = ENDLESS, conflicts: int = ENDLESS) -> int:
        """Searches on, and pauses after so much more effort or so many more conflicts."""
        if self.equipping:
            (due, equip), start = self.equipping, self.solver.effort()
            result = self.stretch(min(effort, due - start), conflicts)
            if result != PAUSED or self.solver.effort() < due:
                self._has_result = True
                return result
            self.equipping, effort = None, effort - (self.solver.effort() - start)
            equip(not self._has_result)
        if opening := self.opening:
            self.opening = None
            return opening()
        if self.in_turns is not None and conflicts == ENDLESS:
            return self.in_turns(self, effort)
        return self.stretch(effort, conflicts)

    def stretch(self, effort: int = ENDLESS, conflicts: int = ENDLESS) -> int:
        """The same, with no turn for anything else."""
        solver = self.solver
        while self.waiting:
            self.has_own_clauses = True
            solver.backtrack(0)
            solver.add_clause(self.scoped(self.waiting.pop()))
        budget = self.budget(effort, conflicts)
        if self.errand and self.errand[0] < budget.conflicts:
            due, errand = self.errand
            result = solver.solve(budget.until(budget.effort, due), self.mode)
            if result == PAUSED and solver.conflicts >= due:
                self.errand = None
                errand()
                result = solver.solve(budget, self.mode)
        else:
            result = solver.solve(budget, self.mode)
        if result == LIMIT_REACHED:
            raise LimitReached
        if result == SATISFIED:
            self.bare_program = None
        return result

    def find(self) -> bool:
        """Look for an answer under the assumptions, without the tentative clauses if need be."""
        result = self.run()
        if result not in (SATISFIED, INCONSISTENT) and self.tentative:
            self.withdraw()
            result = self.run()
        return result == SATISFIED

    def blamed_assumptions(self) -> set[int]:
        """After ASSUMPTION_FAILED: the false one, and those from which that follows."""
        solver = self.solver
        failed, behind = solver.assumptions[solver.trail.level], IntVec()
        solver.analysis.decisions_behind(IntVec([failed]), behind)
        return {failed, *(lit ^ 1 for lit in behind)}

    def approach(self, literals: IntVec, conflicts: int) -> int:
        """Look for an answer with these literals, giving up each that the earlier ones rule out."""
        solver = self.solver
        self.assume([])
        solver.assumptions.extend(literals, 0, len(literals))
        end, given_up = solver.conflicts + conflicts, list[int]()
        while (result := self.run(conflicts=end - solver.conflicts)) == ASSUMPTION_FAILED:
            if (place := solver.trail.level) < self.base:
                break
            while given_up and given_up[-1] > place:  # perhaps only for the one that now fails
                later = given_up.pop()
                solver.assumptions[later] = literals[later - self.base]
            given_up.append(place)
            solver.assumptions[place] = TRUE
        return result

    def withdraw(self) -> None:
        """Retires the driver. Its tentative clauses stay if they prove to be right."""
        assert self.driver is not None
        self.solver.backtrack(0)
        self.driver.retire()
        self.solver.assumptions[0] = TRUE
        self.fix(self.guard if self.driver.vindicate(self._claim_holds) else self.guard ^ 1)
        self.guard = NO_LITERAL

    def _claim_holds(self, matrix: list[list[int]], failed_rows: list[IntVec]) -> bool:
        from hwasp.reasoning.symmetry.claim import columns_are_interchangeable, rows_need_a_literal

        return (
            self.bare_program is not None
            and not (self.costs and self.costs.upper_bound)  # from another racer
            and rows_need_a_literal(self.solver, failed_rows, self.limits, self.mode)
            and columns_are_interchangeable(self.bare_program, matrix, self.solver.pulse)
        )

    def assume(self, literals: list[int], kept: int = 0) -> None:
        """Put `literals` in place of all assumptions but the base and the next `kept`."""
        self.solver.keep_assumptions(self.base + kept)
        self.solver.assumptions.extend(IntVec(literals), 0, len(literals))

    def add_condition(self) -> int:
        """A literal that is true only when it is assumed. Fix it false before listing answers."""
        condition = self.solver.add_variable()
        self.solver.phases.force(condition >> 1, -1)
        return condition

    def push_base(self, condition: int) -> None:
        self.assume([condition])
        self.base += 1

    def pop_base(self) -> None:
        """Drops the last condition, with all that was learnt from it."""
        self.base -= 1
        condition = self.solver.assumptions[self.base]
        self.assume([])
        self.fix(condition ^ 1)

    def scoped(self, clause: IntVec) -> IntVec:
        """Makes a clause hold in this search only."""
        clause.push(self.scope ^ 1)
        return clause

    def fix(self, lit: int) -> None:
        self.solver.add_clause(IntVec([lit]))

    def fix_in_scope(self, lit: int) -> None:
        self.solver.add_clause(self.scoped(IntVec([lit])))
