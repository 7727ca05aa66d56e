"""Optimisation from above: a search of everything for an answer below the best, on the open rank.

It keeps what it learns from turn to turn, so it proves the optimum in the end.
"""

from collections.abc import Iterator

from hwasp.core.constants import ASSUMPTION_FAILED, SATISFIED
from hwasp.reasoning.optimisation.attempts import CRAWL_CONFLICTS, OWN, SIGNS, Attempts
from hwasp.reasoning.optimisation.shares import Shares

LEAP_CONFLICTS = 100  # a leap is only worth it while it is about as easy as the crawl
OWN_SIGNS_SHARE = 2  # they refute best


class CompleteTurns:
    """Serves one rank."""

    def __init__(self, attempts: Attempts) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.search = self.standing.search
        self.condition = self.search.add_condition()
        self.signs = Shares[str](reward=4, memory=0.5)

    def take(self, effort: int) -> Iterator[str]:
        search, standing, solver = self.search, self.standing, self.search.solver
        start, before = solver.effort(), standing.best
        signs = OWN if before is None else self.signs.choose(SIGNS)
        search.assume([self.condition])
        while standing.is_open and solver.effort() < start + effort:
            self._steer(signs)
            best, conflicts = standing.best, solver.conflicts
            result = self.attempts.run(standing.rank, start + effort - solver.effort())
            if result == SATISFIED:
                yield from self.attempts.take_answer("complete search")
                if best is None:
                    break
                if solver.conflicts - conflicts <= CRAWL_CONFLICTS:
                    yield from self._leap(best[standing.rank], effort)
                solver.backtrack(len(solver.assumptions))
            elif result == ASSUMPTION_FAILED:
                self._conclude()
            else:
                break
        if before is not None:
            share = OWN_SIGNS_SHARE if signs == OWN else 1
            self.signs.record(signs, solver.effort() - start, standing.best != before, share)

    def _steer(self, signs: str) -> None:
        standing = self.standing
        if standing.best is not None:
            standing.aim(standing.rank, standing.units[standing.rank], self.condition)
        self.attempts.guide(signs)

    def _leap(self, earlier_cost: int, effort: int) -> Iterator[str]:
        standing = self.standing
        assert standing.best is not None
        step = min(2 * (earlier_cost - standing.best[standing.rank]), (standing.gap or 0) // 2)
        if step > standing.units[standing.rank]:
            self.attempts.guide(self.attempts.signs)
            yield from self.attempts.leap(step, LEAP_CONFLICTS, effort)
            self.search.assume([self.condition])

    def _conclude(self) -> None:
        standing = self.standing
        if self.search.tentative:
            self.search.withdraw()
        elif standing.best is None:
            standing.is_exhausted = True
        else:
            standing.raise_lower(standing.rank, standing.best[standing.rank])

    def close(self) -> None:
        self.search.assume([])
        self.search.fix(self.condition ^ 1)
