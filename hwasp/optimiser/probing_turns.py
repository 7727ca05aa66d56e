"""Optimisation from below, for a cost over a large domain, of which cores would say too little.

Each probe asks for an answer within some step of the lower bound. At first, bisection finds what
propagation alone refutes. Then probes search, and each refutation lengthens the step.
"""

from collections.abc import Generator, Iterator

from hwasp.core.budget import ENDLESS
from hwasp.core.constants import ASSUMPTION_FAILED, PAUSED, SATISFIED
from hwasp.optimiser.attempts import OWN, Attempts
from hwasp.optimiser.schedule import CORES

STEP_GROWTH = 4


class ProbingTurns:
    """Serves one rank, in the place of `CoreTurns`."""

    def __init__(self, attempts: Attempts, is_alone: bool) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.search = attempts.search
        self.is_alone = is_alone
        self.step = 0  # in units of the cost; 0 before the bisection
        self.lower = self.standing.lower[self.standing.rank]  # what probes show is not their own

    @property
    def is_blocked(self) -> bool:
        """Under tentative clauses a refutation proves nothing, and with no answer it has no aim."""
        return not self.is_alone and (self.search.tentative or self.standing.best is None)

    def take(self, effort: int) -> Iterator[str]:
        standing, solver = self.standing, self.search.solver
        end = solver.effort() + effort
        self.attempts.guide(OWN)
        standing.raise_lower(standing.rank, standing.bound.least_cost(standing.rank))
        if not self.step and standing.best is not None:
            yield from self._bisect(standing.best[standing.rank])
        while standing.is_open and solver.effort() < end and not self.is_blocked:
            step = max(1, min(self.step, (standing.gap or 0) // standing.units[standing.rank] // 2))
            result = yield from self._probe(step, end - solver.effort(), ENDLESS)
            if self.step:
                self.step = max(1, step // STEP_GROWTH) if result == PAUSED else step * STEP_GROWTH

    def _bisect(self, unrefuted: int) -> Iterator[str]:
        standing, rank = self.standing, self.standing.rank
        while standing.is_open and standing.lower[rank] < unrefuted and not self.is_blocked:
            assert standing.best is not None
            room = min(unrefuted, standing.best[rank]) - standing.lower[rank]
            step = room // standing.units[rank] // 2 or 1
            if (yield from self._probe(step, ENDLESS, 0)) == PAUSED:
                unrefuted = standing.lower[rank] + (step - 1) * standing.units[rank]
        self.step = 1

    def _probe(self, step: int, effort: int, conflicts: int) -> Generator[str, None, int]:
        """Asks for one of the lowest so many costs. Returns the solver's result."""
        standing, search, rank = self.standing, self.search, self.standing.rank
        fall = (standing.gap or 0) - (step - 1) * standing.units[rank]
        condition = search.add_condition()
        search.assume([condition])
        if standing.best is not None:
            standing.aim(rank, fall, condition)
        result = self.attempts.run(effort, conflicts)
        if result == SATISFIED:
            yield from self.attempts.take_answer(CORES)
        elif result == ASSUMPTION_FAILED and (search.tentative or standing.best is None):
            self.attempts.meet_refutation()
        elif result == ASSUMPTION_FAILED and standing.best is not None:
            standing.raise_lower(rank, standing.best[rank] - fall + standing.units[rank])
        search.assume([])
        search.fix(condition ^ 1)
        return result

    def close(self) -> None:
        """It leaves nothing behind."""
