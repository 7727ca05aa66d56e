"""Optimisation from below, for a cost over a large domain, of which cores would say too little.

Each probe asks for an answer within some step of the lower bound. A refutation raises the bound and
doubles the step, so a gap of a billion closes in thirty probes, as far as they are easy.
"""

from collections.abc import Iterator

from hwasp.core.constants import ASSUMPTION_FAILED, PAUSED, SATISFIED
from hwasp.optimiser.attempts import OWN, Attempts
from hwasp.optimiser.schedule import CORES

FIRST_STEP = 1 / 2  # of the gap


class ProbingTurns:
    """Serves one rank, in the place of `CoreTurns`."""

    def __init__(self, attempts: Attempts, is_alone: bool) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.search = attempts.search
        self.is_alone = is_alone
        self.step = 0

    @property
    def is_blocked(self) -> bool:
        """Under tentative clauses a refutation proves nothing, and with no answer it has no aim."""
        return not self.is_alone and (self.search.tentative or self.standing.best is None)

    def take(self, effort: int) -> Iterator[str]:
        standing, solver = self.standing, self.search.solver
        end = solver.effort() + effort
        self.attempts.guide(OWN)
        standing.raise_lower(standing.rank, standing.bound.least_cost(standing.rank))
        while standing.is_open and solver.effort() < end and not self.is_blocked:
            yield from self._probe(end - solver.effort())

    def _probe(self, effort: int) -> Iterator[str]:
        standing, search, rank = self.standing, self.search, self.standing.rank
        gap, unit = standing.gap or 0, standing.units[rank]
        self.step = max(1, min(self.step or gap, int(FIRST_STEP * gap) // unit))
        fall = gap - (self.step - 1) * unit
        condition = search.add_condition()
        search.assume([condition])
        if standing.best is not None:
            standing.aim(rank, fall, condition)
        result = self.attempts.run(effort)
        if result == SATISFIED:
            yield from self.attempts.take_answer(CORES)
        elif result == PAUSED:
            self.step = max(1, self.step // 4)
        elif result == ASSUMPTION_FAILED and (search.tentative or standing.best is None):
            self.attempts.meet_refutation()
        elif standing.best is not None:
            standing.raise_lower(rank, standing.best[rank] - fall + unit)
            self.step *= 2
        search.assume([])
        search.fix(condition ^ 1)

    def close(self) -> None:
        """It leaves nothing behind."""
