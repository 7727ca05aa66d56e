"""Gives turns to complete search, cores and neighbourhoods, until every rank is closed.

No one of them wins everywhere. They share the solver and so its learnt clauses, the best answer and
both bounds. Turns are measured in the solver's steps and grow with the run, so a run repeats, and
any search that needs one long turn gets it in the end.
"""

from collections.abc import Iterator
from functools import cached_property

from hwasp.core.constants import SATISFIED
from hwasp.program.program import Program
from hwasp.reasoning.optimisation.attempts import Attempts
from hwasp.reasoning.optimisation.complete_turns import CompleteTurns
from hwasp.reasoning.optimisation.core_turns import CoreTurns
from hwasp.reasoning.optimisation.habits import Habits
from hwasp.reasoning.optimisation.neighbourhood_turns import NeighbourhoodTurns
from hwasp.reasoning.optimisation.shares import Shares
from hwasp.reasoning.optimisation.standing import Standing
from hwasp.reasoning.options import Options
from hwasp.reasoning.outcome import News
from hwasp.reasoning.search import REPAIR_CONFLICTS
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

COMPLETE, CORES, NEIGHBOURHOODS = "complete search", "cores", "neighbourhoods"
SHARES = {COMPLETE: 1.0, CORES: 0.7, NEIGHBOURHOODS: 1.5}
REWARD = 6
HABITS = True
MEMORY = 0.6
LEAST_PAY = 0.5
# A turn lasts this share of the run so far, and long enough to assign every variable a few times.
TURN_SHARE = 0.04
DESCENTS_PER_TURN = 10
REPLAY_CONFLICTS = 100  # another racer's answer leaves nothing open but eliminated atoms


class Optimiser:
    def __init__(
        self, standing: Standing, program: Program, translation: Translation, options: Options
    ) -> None:
        self.standing = standing
        self.search = standing.search
        self.solver = self.search.solver
        self.program = program
        self.translation = translation
        self.strategy = options.opt_strategy
        self.first_turn = options.techniques.first_turn
        self.attempts = Attempts(standing, options.seed % 2**31)
        self.shares = Shares[str](reward=REWARD, memory=MEMORY)
        self.kind = CORES if self.strategy == "usc" else COMPLETE
        self.habits: dict[str, Habits] = {}
        self.news: News | None = None
        self.start = self.solver.effort()

    @cached_property
    def neighbourhoods(self) -> NeighbourhoodTurns:
        return NeighbourhoodTurns(self.attempts, self.program, self.translation)

    def improvements(self, warm_start: IntVec) -> Iterator[str]:
        """Yields who found it, with each better answer on the trail.

        Leaves the solver with exactly the optimal answers.
        """
        standing, solver = self.standing, self.solver
        solver.discounting = True
        if len(warm_start):
            yield from self._adopt(warm_start, REPAIR_CONFLICTS, "warm start")
        while standing.rank < len(standing.lower) and not standing.is_exhausted:
            if standing.is_open:
                yield from self._work_on_rank()
            if not standing.is_exhausted:
                standing.close_rank()
        self.search.assume([])
        self.attempts.close()
        solver.discounting = solver.phases.guided = False

    def hear(self, news: News) -> None:
        """It is taken in when the turn ends."""
        if self.news is not None and not news.costs:
            news = self.news._replace(lower_bound=news.lower_bound)
        self.news = news

    def _work_on_rank(self) -> Iterator[str]:
        standing = self.standing
        complete = CompleteTurns(self.attempts)
        cores = CoreTurns(self.attempts, is_alone=self.strategy == "usc")
        while standing.is_open:
            kind = self.shares.choose(self._kinds(cores))
            turns = (
                complete if kind == COMPLETE else cores if kind == CORES else self.neighbourhoods
            )
            self._switch_to(kind)
            start, best, gap = self.solver.effort(), standing.best, standing.gap
            yield from turns.take(self._turn_length(kind))
            self._reward(kind, self.solver.effort() - start, best != standing.best, gap)
            improved = best != standing.best
            standing.note("turn", kind=kind, steps=self.solver.effort() - start, improved=improved)
            yield from self._take_news()
        complete.close()
        if not standing.is_exhausted:
            cores.close()

    def _switch_to(self, kind: str) -> None:
        if kind != self.kind and HABITS:
            self.search.assume([])
            self.solver.backtrack(0)
            self.habits.setdefault(self.kind, Habits(self.solver)).put_aside()
            if kind in self.habits:
                self.habits[kind].resume()
        self.kind = kind

    def _kinds(self, cores: CoreTurns) -> list[str]:
        if self.strategy != "auto":
            return [CORES if self.strategy == "usc" else COMPLETE]
        kinds = [COMPLETE] if cores.is_blocked else [COMPLETE, CORES]
        return [*kinds, NEIGHBOURHOODS] if self.attempts.adoptions else kinds

    def _turn_length(self, kind: str) -> int:
        descents = min(DESCENTS_PER_TURN * self.solver.trail.variable_count, 50 * self.first_turn)
        return max(self.first_turn, descents, int(TURN_SHARE * (self.solver.effort() - self.start)))

    def _reward(self, kind: str, effort: int, improved: bool, gap: int | None) -> None:
        """Full pay is for a pace that would close the gap before the run is twice as old."""
        pay = 0.0
        if gap:
            closed = 1 - (self.standing.gap or 0) / gap
            pay = min(1, closed * (self.solver.effort() - self.start) / max(effort, 1))
        share = SHARES[kind]
        if gap is None and kind == COMPLETE:
            share *= 3
        self.shares.record(kind, effort, max(pay, improved * LEAST_PAY), share)

    def _take_news(self) -> Iterator[str]:
        """Finds another racer's answer again, since its variables may not be ours."""
        news, self.news = self.news, None
        if news is None:
            return
        for rank, cost in enumerate(news.lower_bound):
            self.standing.raise_lower(rank, cost)
        self.search.assume([])
        self.solver.backtrack(0)
        if news.costs and self.standing.offer(news.costs):
            atoms = range(1, len(news.atoms))
            literals = IntVec(atom if news.atoms[atom] else -atom for atom in atoms)
            yield from self._adopt(self.translation.literals(literals), REPLAY_CONFLICTS, "racer")

    def _adopt(self, literals: IntVec, conflicts: int, finder: str) -> Iterator[str]:
        if self.attempts.judge(self.search.approach(literals, conflicts)) == SATISFIED:
            yield from self.attempts.take_answer(finder)
