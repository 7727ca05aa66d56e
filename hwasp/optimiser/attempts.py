"""Short searches for a better answer, and what every kind of turn does with an answer."""

from collections.abc import Generator, Iterator

from hwasp.core.budget import ENDLESS
from hwasp.core.constants import (
    INCONSISTENT,
    LIMIT_REACHED,
    NO_LITERAL,
    SATISFIED,
)
from hwasp.optimiser.neighbourhoods import Neighbourhood
from hwasp.optimiser.standing import Standing
from hwasp.reasoning.search import LimitReached
from hwasp.vectors import IntVec

# A better answer after so few conflicts is a small step, and the next should be a longer one.
CRAWL_CONFLICTS = 10
SHRINKING_CONFLICTS = 1000  # after which a better answer is given as it was found
# The signs of choices: the best answer's except where they cost something, the best answer's, or
# those that any other search would take.
OWN, CHEAP, BEST = SIGNS = ("own", "cheap", "best")


class Attempts:
    def __init__(self, standing: Standing, seed: int) -> None:
        self.standing = standing
        self.seed = seed
        self.search = standing.search
        self.solver = self.search.solver
        self.neighbourhood = Neighbourhood(self.solver, standing.objective.answer, seed)
        self.adoptions = 0  # how often the answer that rounds start from has changed
        self.signs = OWN
        self.seal = NO_LITERAL

    def judge(self, result: int) -> int:
        if result == LIMIT_REACHED:
            raise LimitReached
        self.standing.is_exhausted |= result == INCONSISTENT
        return result

    def meet_refutation(self) -> None:
        """A search with no aim has failed."""
        if self.search.tentative:
            self.search.withdraw()
        else:
            self.standing.is_exhausted = True

    def take_answer(self, finder: str) -> Iterator[str]:
        """Yields if the trail's answer is the best so far. Rounds also start from one as good."""
        costs = self.standing.bound.costs()
        is_better = self.standing.offer(costs)
        if costs == self.standing.best:
            self.neighbourhood.follow_trail()
            self.standing.objective.note_answer()
            self.adoptions += 1
        if is_better:
            self.solver.charge(self.solver.trail.variable_count)  # for reporting it
            yield finder

    def guide(self, signs: str) -> None:
        self.signs = signs
        if signs == OWN:
            self.solver.phases.unguide()
        else:
            self.solver.phases.follow(self.neighbourhood.answer)
        if signs == CHEAP:
            self.solver.phases.guide_away_from(self.standing.bound.literals)

    def run(self, effort: int, conflicts: int = ENDLESS) -> int:
        return self.judge(self.search.stretch(effort, conflicts))

    def seek(
        self, finder: str, rank: int, step: int, conflicts: int, effort: int
    ) -> Generator[str, None, tuple[int, int]]:
        """Improves on a rank under the assumptions, in ever longer steps while that is easy.

        Returns the solver's last result, and the step that it was for.
        """
        solver, standing = self.solver, self.standing
        self._seal()
        is_sideways = step == 0
        while True:
            assert standing.best is not None
            standing.aim(rank, step, self.seal, holds_all=is_sideways)
            cost, start = standing.best[rank], solver.conflicts
            result = self.run(effort, conflicts)
            if result != SATISFIED:
                break
            yield from self.take_answer(finder)
            room = standing.best[rank] - standing.lower[rank]
            if room <= 0:
                break
            is_crawling = solver.conflicts - start <= CRAWL_CONFLICTS
            leap = min(2 * (cost - standing.best[rank]), room // 2) if is_crawling else 0
            step = max(leap, standing.units[rank])
            self.guide(self.signs)
            solver.backtrack(len(solver.assumptions))
        solver.unseal()
        return result, step

    def find_again(self, unwanted: list[int], atoms: IntVec) -> bool:
        """Puts an answer as good as the best on the trail, with no needless unwanted literal.

        The statements' levels and signs see to that, in a search that assumes nothing against them.
        """
        solver, answer = self.solver, self.neighbourhood.answer
        self.search.assume([])
        self.guide(BEST)
        solver.sealed.assign(IntVec(lit ^ 1 for lit in unwanted if answer[lit] < 0))
        self._seal()
        self.standing.aim(self.standing.rank, 0, self.seal, holds_all=True)
        result = self.run(ENDLESS, SHRINKING_CONFLICTS)
        if result == SATISFIED:
            self.neighbourhood.follow_trail()
        solver.unseal()
        values = IntVec(lit if answer[lit] > 0 else lit ^ 1 for lit in atoms)
        return self.judge(self.search.approach(values, ENDLESS)) == SATISFIED

    def _seal(self) -> None:
        is_spent = self.seal == NO_LITERAL or self.solver.trail.is_fixed(self.seal ^ 1)
        if is_spent or not self.search.may_reuse_variables:
            self.close()
            self.seal = self.search.add_condition()
        self.solver.seal(self.seal)

    def close(self) -> None:
        if self.seal != NO_LITERAL:
            self.search.fix(self.seal ^ 1)
