"""Optimisation from above: a search of everything for an answer below the best, on the open rank.

It keeps what it learns from turn to turn, so it proves the optimum in the end. Asking for just one
unit less may crawl, so a turn begins with a leap over a share of the gap, for as long as leaps
land.
"""

from collections.abc import Iterator

from hwasp.core.constants import ASSUMPTION_FAILED, SATISFIED
from hwasp.optimiser.attempts import CRAWL_CONFLICTS, OWN, SIGNS, Attempts
from hwasp.optimiser.schedule import COMPLETE
from hwasp.optimiser.shares import LEAST_SHARE, Shares

LEAP_CONFLICTS = 100  # a leap is only worth it while it is about as easy as the crawl
FIRST_LEAP = 1 / 4  # of the gap
SIGNS_MEMORY = 0.7  # turns are few, so the last ones must count
TURNS_PER_PROOF = 3  # while there is no answer
OWN_SIGNS_SHARE = 1.0  # even while they gain nothing, since they refute best


class CompleteTurns:
    """Serves one rank."""

    def __init__(self, attempts: Attempts) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.search = self.standing.search
        self.condition = self.search.add_condition()
        self.signs = Shares[str](SIGNS_MEMORY)
        self.leap_share = FIRST_LEAP
        self.turns = 0

    def take(self, effort: int) -> Iterator[str]:
        solver, rank = self.search.solver, self.standing.rank
        start, before = solver.effort(), self.standing.best
        signs = OWN if before is None else self.signs.choose(SIGNS)
        self.attempts.guide(signs)
        if before is not None:
            yield from self._leap(int(self.leap_share * (self.standing.gap or 0)), effort)
            growth = 2 if self.standing.best != before else 1 / 4
            self.leap_share = min(FIRST_LEAP, self.leap_share * growth)
        yield from self._descend(start + effort)
        self.turns += 1
        if before is not None and self.standing.best is not None:
            gain = before[rank] - self.standing.best[rank]
            least_share = OWN_SIGNS_SHARE if signs == OWN else LEAST_SHARE
            self.signs.record(signs, solver.effort() - start, gain, least_share)

    def _descend(self, end: int) -> Iterator[str]:
        standing, solver, rank = self.standing, self.search.solver, self.standing.rank
        while standing.is_open and solver.effort() < end:
            ordered = standing.proof_assumptions() if self._is_proving() else []
            self.search.assume([*ordered, self.condition])
            best, conflicts = standing.best, solver.conflicts
            if best is not None:
                standing.aim(rank, standing.units[rank], self.condition)
            result = self.attempts.run(end - solver.effort())
            if result == ASSUMPTION_FAILED:
                self._conclude()
            elif result == SATISFIED:
                yield from self.attempts.take_answer(COMPLETE)
                if best is None or standing.best is None:
                    return
                self.attempts.guide(self.attempts.signs)
                if solver.conflicts - conflicts <= CRAWL_CONFLICTS:
                    step = min(2 * (best[rank] - standing.best[rank]), (standing.gap or 0) // 2)
                    yield from self._leap(step, max(0, end - solver.effort()))

    def _is_proving(self) -> bool:
        """An order of interchangeable things may hide a first answer, or contradict the best."""
        if self.standing.best is None:
            return self.turns % TURNS_PER_PROOF == 0
        return self.attempts.signs == OWN

    def _leap(self, step: int, effort: int) -> Iterator[str]:
        """A leap that is refuted raises the lower bound."""
        standing, rank = self.standing, self.standing.rank
        if step > standing.units[rank]:
            self.search.assume([])
            result, step = yield from self.attempts.seek(
                COMPLETE, rank, step, LEAP_CONFLICTS, effort
            )
            if result == ASSUMPTION_FAILED and not self.search.tentative:
                assert standing.best is not None
                standing.raise_lower(rank, standing.best[rank] - step + 1)

    def _conclude(self) -> None:
        standing = self.standing
        if self.search.tentative or standing.best is None:
            self.attempts.meet_refutation()
        else:
            standing.raise_lower(standing.rank, standing.best[standing.rank])

    def close(self) -> None:
        self.search.assume([])
        self.search.fix(self.condition ^ 1)
