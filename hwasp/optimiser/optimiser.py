"""Gives turns to complete search, cores and neighbourhoods, until every rank is closed.

No one of them wins everywhere. They share the solver and so its learnt clauses, the best answer and
both bounds. `bb` and `usc` are each one kind of turn alone.
"""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from hwasp.core.constants import DISCOUNTING, IMPROVING, SATISFIED
from hwasp.core.habits import Habits
from hwasp.optimiser.attempts import Attempts
from hwasp.optimiser.complete_turns import CompleteTurns
from hwasp.optimiser.core_turns import CoreTurns
from hwasp.optimiser.fresh_turns import FreshTurns
from hwasp.optimiser.neighbourhood_turns import NeighbourhoodTurns
from hwasp.optimiser.probing_turns import ProbingTurns
from hwasp.optimiser.schedule import COMPLETE, CORES, FRESH, NEIGHBOURHOODS, RELAXATION, Schedule
from hwasp.optimiser.standing import Standing
from hwasp.optimiser.sweep import Sweep
from hwasp.program.program import Program
from hwasp.reasoning.findings import News
from hwasp.reasoning.options import Options
from hwasp.reasoning.search import REPAIR_CONFLICTS
from hwasp.relaxation.relaxer import Relaxer
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.optimiser.relaxed_turns import RelaxedTurns

LEAST_CONFLICTS = 5  # a turn with fewer has hardly made its first descent, so the next is longer
REPLAY_CONFLICTS = 100  # another racer's answer leaves nothing open but eliminated atoms


class Optimiser:
    def __init__(
        self,
        standing: Standing,
        program: Program,
        translation: Translation,
        options: Options,
        unwanted: list[int],
        relaxer: Relaxer | None,
    ) -> None:
        """`unwanted` has the literals that `#heuristic` statements want false before all else."""
        one_sided = set(unwanted) if options.opt_strategy == "auto" else set()
        self.unwanted = sorted(lit for lit in one_sided if lit ^ 1 not in one_sided)
        self.standing = standing
        is_wanted = options.opt_strategy == "auto" or options.relax == "yes"
        self.relaxer = relaxer if is_wanted else None
        self.search = standing.search
        self.solver = self.search.solver
        self.translation = translation
        self.strategy = options.opt_strategy
        self.attempts = Attempts(standing, options.seed % 2**31)
        techniques, variable_count = options.techniques, self.solver.trail.variable_count
        self.schedule = Schedule(techniques.first_turn, variable_count, techniques.proving)
        self.neighbourhoods = NeighbourhoodTurns(self.attempts, program, translation)
        self.fresh_starts = FreshTurns(self.attempts, program, translation)
        self.sweep = Sweep(self.attempts, techniques.swept_ranks)
        self.kind = CORES if self.strategy == "usc" else COMPLETE  # whose habits the solver has
        self.habits: dict[str, Habits] = {}
        self.news: News | None = None

    def improvements(self, warm_start: IntVec) -> Iterator[str]:
        """Yields who found it, with each better answer on the trail.

        Leaves the solver with exactly the optimal answers.
        """
        standing = self.standing
        self.search.switch_mode(on=DISCOUNTING | IMPROVING)
        if len(warm_start):
            yield from self._adopt(warm_start, REPAIR_CONFLICTS, "warm start")
        while standing.rank < len(standing.lower) and not standing.is_exhausted:
            if not self.unwanted:  # which its assumptions would overrule
                yield from self.sweep.take()
            if standing.is_open:
                yield from self._work_on_rank()
            if not standing.is_exhausted:
                standing.close_rank()
        self.search.assume([])
        self.attempts.close()
        self.search.switch_mode(off=DISCOUNTING)
        self.solver.phases.unguide()

    def hear(self, news: News) -> None:
        """It is taken in when the turn ends."""
        if self.news is not None and not news.costs:
            news = self.news._replace(lower_bound=news.lower_bound)
        self.news = news

    def _work_on_rank(self) -> Iterator[str]:
        complete = CompleteTurns(self.attempts)
        self.schedule.is_probing = not self.standing.bound.is_literal(self.standing.rank)
        from_below = ProbingTurns if self.schedule.is_probing else CoreTurns
        cores = from_below(self.attempts, is_alone=self.strategy == "usc")
        turns: dict[str, Callable[[int], Iterator[str]]] = {
            COMPLETE: complete.take,
            CORES: cores.take,
            NEIGHBOURHOODS: self.neighbourhoods.take,
            FRESH: self.fresh_starts.take,
        }
        relaxed, age = None, self.schedule.age
        while self.standing.is_open:
            if not relaxed and self.relaxer and self.schedule.age - age >= self.relaxer.delay:
                relaxed = self._relaxed_turns(self.relaxer, cores)
                turns[RELAXATION] = relaxed.take
            kinds = [RELAXATION] if relaxed and relaxed.is_ready else []
            kind = self.schedule.clocks.choose(kinds + self._kinds(cores))
            yield from self._take_turn(kind, turns[kind])
            yield from self._take_news()
        complete.close()
        if relaxed:
            relaxed.close()
            self.schedule.relaxation_share = float
        if not self.standing.is_exhausted:
            cores.close()

    def _relaxed_turns(self, relaxer: Relaxer, cores: CoreTurns | ProbingTurns) -> "RelaxedTurns":
        from hwasp.optimiser.relaxed_turns import RelaxedTurns

        relaxed = RelaxedTurns(self.attempts, self.neighbourhoods, relaxer, lambda: cores.lower)
        self.schedule.relaxation_share = relaxed.share
        return relaxed

    def _kinds(self, cores: CoreTurns | ProbingTurns) -> list[str]:
        if self.strategy != "auto":
            return [CORES if self.strategy == "usc" else COMPLETE]
        if self.schedule.is_opening(len(self.translation.atom_literals)) and not self.search.driver:
            return [COMPLETE]
        kinds = [COMPLETE] if cores.is_blocked else [COMPLETE, CORES]
        if self.attempts.adoptions:
            return [*kinds, NEIGHBOURHOODS]
        return kinds if self.solver.heuristic else [*kinds, FRESH]

    def _take_turn(self, kind: str, take: Callable[[int], Iterator[str]]) -> Iterator[str]:
        standing, solver = self.standing, self.solver
        start, conflicts, best, gap = solver.effort(), solver.conflicts, standing.best, standing.gap
        self._switch_to(kind)
        finders = take(self.schedule.length(kind))
        yield from self._shrunk(finders) if self.unwanted and kind != COMPLETE else finders
        effort, improved = solver.effort() - start, best != standing.best
        is_idle = not improved and gap == standing.gap
        if is_idle and solver.conflicts - conflicts < LEAST_CONFLICTS and kind != NEIGHBOURHOODS:
            self.schedule.lengthen(kind)
        self.schedule.is_driven = self.neighbourhoods.is_driven
        self.schedule.record(kind, effort, improved, 1 - (standing.gap or 0) / gap if gap else None)
        standing.note("turn", kind=kind, steps=effort, improved=improved)

    def _shrunk(self, finders: Iterator[str]) -> Iterator[str]:
        """Assumptions overrule statements, by which users ask for subset-minimal answers."""
        last = list(finders)[-1:]
        if last and self.attempts.find_again(self.unwanted, self.translation.atom_literals):
            for _ in self.attempts.take_answer(*last):
                pass
            yield from last

    def _switch_to(self, kind: str) -> None:
        if kind != self.kind:
            self.search.assume([])
            self.solver.backtrack(0)
            self.habits.setdefault(self.kind, Habits(self.solver)).put_aside()
            if kind in self.habits:
                self.habits[kind].resume()
            self.kind = kind

    def _take_news(self) -> Iterator[str]:
        """Finds another racer's answer again, since its variables may not be ours."""
        news, self.news = self.news, None
        if news is None:
            return
        best = self.standing.best
        for rank, cost in enumerate(news.lower_bound):
            self.standing.raise_lower(rank, cost)
        self.search.assume([])
        self.solver.backtrack(0)
        if news.costs and (best is None or news.costs < best):
            if not news.is_unreported:
                self.standing.offer(news.costs)
            self.schedule.age_of_best = self.schedule.age
            atoms = range(1, len(news.atoms))
            literals = IntVec(atom if news.atoms[atom] else -atom for atom in atoms)
            yield from self._adopt(self.translation.literals(literals), REPLAY_CONFLICTS, "racer")

    def _adopt(self, literals: IntVec, conflicts: int, finder: str) -> Iterator[str]:
        if self.attempts.judge(self.search.approach(literals, conflicts)) == SATISFIED:
            yield from self.attempts.take_answer(finder)
