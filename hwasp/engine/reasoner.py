"""The reasoning modes of one call, on a solver that has the program."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, compress, count, repeat
from operator import sub
from typing import TYPE_CHECKING, Any, TypeAlias

from hwasp.core.constants import DISCOUNTING, WALKING
from hwasp.core.solver import Solver
from hwasp.engine.session import Session
from hwasp.program.constants import ALWAYS
from hwasp.reasoning.configuration import limits_for, vary_choices
from hwasp.reasoning.consequences import consequences
from hwasp.reasoning.enumeration import (
    count_answers,
    enumerate_answers,
    exclude_answers,
    start_warm,
)
from hwasp.reasoning.findings import COUNTS, Assumptions, Findings, News
from hwasp.reasoning.idle_statements import idle_statement_warnings
from hwasp.reasoning.minimal_answers import minimal_answers, unwanted_literals
from hwasp.reasoning.model import PAUSE, Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.projection import judged_conditions, projected_conditions
from hwasp.reasoning.question import Question
from hwasp.reasoning.search import LimitReached, Search
from hwasp.reasoning.shown import holding, truth_values
from hwasp.reasoning.symmetry.breaker import Breaker, Discovered
from hwasp.relaxation.relaxer import Relaxer
from hwasp.relaxation.turns import Turns
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:  # imported late, since most programs have no costs
    from hwasp.optimiser.objective import Objective
    from hwasp.optimiser.optimiser import Optimiser
    from hwasp.propagators.sharing import Sharing
    from hwasp.reasoning.cores import CoreSearch

Trade: TypeAlias = "Callable[[Solver, Translation, int], Sharing]"  # joins the exchange of a race
BARE_EFFORT = 100_000  # most of many calls end sooner, and need no relaxation or symmetry set up


class Reasoner:
    def __init__(
        self,
        session: Session,
        options: Options,
        assumptions: Assumptions | None = None,
        first_try: Sequence[int] = (),
        trade: "Trade | None" = None,
    ) -> None:
        """The session's step has ended. `first_try` has literals of the program."""
        self.session = session
        self.program, self.solver, self.driver = session.program, session.solver, session.drivers
        self.translation = session.translation
        self.integers = session.translator.integers
        self._variable_count = self.solver.trail.variable_count  # before the call adds any
        self.options = options
        self.question = Question(self.program, options)
        self.optimising = self.question.optimising
        self.search: Search | None = None
        self.exhausted = False
        self.optimum_proven = False
        self.estimate: list[int] = []  # of the consequences: indices into the judged conditions
        literals, self._are_switches, base = assumptions or Assumptions()
        self._assumed = None if literals is None else session.assumed(literals)
        self._base = session.base(base)
        self._first = self._first_literals(first_try)  # the answer to try first
        self._trade = trade
        self._listeners: list[Callable[..., object]] = []
        self._sharing: Sharing | None = None
        self._core_search: CoreSearch | None = None
        self._breaker: Breaker | None = None
        self._objective: Objective | None = None
        self._optimiser: Optimiser | None = None
        self._relaxer: Relaxer | None = None
        self._lower_bound: tuple[int, ...] = ()  # once `--best` has gone past the optimum
        self._shown = self.translation.literals(self.program.shown)
        watched = self.program.totals.watched if self.program.totals else ()
        self._watched = self.translation.literals(IntVec(watched))
        self._hides_atoms = self.translation.hides_atoms()
        self._unwanted: list[int] = []  # by statements with a level
        self._counts_before = self._counts()
        self._detail = None
        if options.detailed_statistics:
            from hwasp.reasoning.search_detail import SearchDetail

            self._detail = SearchDetail(self.solver)
            self.solver.add_listener(self._detail)

    def _first_literals(self, first_try: Sequence[int]) -> IntVec:
        if (integers := self.integers) is None:
            return self.translation.literals(IntVec(first_try))
        integers.begin_call()
        return IntVec(
            integers.threshold(*bound, binds=False) ^ (lit < 0)
            if (bound := integers.model.bound_of(abs(lit)))
            else self.translation.literal(lit)
            for lit in first_try
        )

    def listen(self, note: Callable[..., object]) -> None:
        """It is told of turns, rounds and bounds: the event's name, and its details by keyword."""
        self._listeners.append(note)

    def forget_listeners(self) -> None:
        """They lead back to the caller, and a cycle would keep the call's memory."""
        self._listeners.clear()
        if self.search:
            self.search.equipping = None

    def models(self, on_search: Callable[[Search], object] | None = None) -> Iterator[Model]:
        """Search lazily. The solver's trail holds each model until the next one is asked for."""
        search = self.search = self._start_search(on_search)
        is_refuted = True
        with suppress(LimitReached):
            if not self._fix_assumptions(search):
                self.exhausted = True
                return
            if not search.equipping:
                self._begin_breaking(search)
            for model in self._by_mode(search):
                is_refuted = False
                yield model
            if is_refuted and self._base and self._assumed is None:
                by_symmetry = self._breaker is not None and self._breaker.has_refuted
                self._seek_core(search, self._base).blame(self.optimising or by_symmetry)

    def _begin_breaking(self, search: Search) -> None:
        """Not where the user steers: an order overrules that, and a driver tells things apart."""
        options, session = self.options, self.session
        is_steered = self.driver or session.translator.statements or options.is_varied
        if options.symmetry == "no" or is_steered or (len(self._first) and not self.optimising):
            return
        discovery = partial(_discover, session, chain(self._assumed or (), self._base or ()))
        self._breaker = Breaker(search, self.program, options.techniques.first_look, discovery)
        if not self.optimising:
            search.opening = self._breaker.search_first

    def _by_mode(self, search: Search) -> Iterator[Model]:
        if self.optimising and self.options.best:
            yield from self._cheapest(search)
            return
        if self.optimising:
            self._note_listing(False)
            yield from self._optimise(search)
            self._note_listing(True)
            if not (self.optimum_proven and self.question.enumerating):
                return
        self.exhausted = False
        yield from self._estimates(search) if self.question.consequences else self._answers(search)

    def truth_values(self) -> bytes:
        """For each atom, whether it is in the last model."""
        values = self.translation.values(self.solver.trail)
        return truth_values(self.translation.atom_literals, values)

    def true_atoms(self) -> set[int]:
        return set(compress(count(), self.truth_values()))

    def lower_bound(self) -> tuple[int, ...]:
        if self._lower_bound or self._optimiser is None:
            return self._lower_bound
        return self._optimiser.standing.lower_bound()

    def hear(self, news: News) -> bool:
        """Returns False if it is too early for news. May be called from a pulse."""
        if self._optimiser is not None:
            self._optimiser.hear(news)
        return self._optimiser is not None

    def findings(self, of_drivers: Mapping[str, Any]) -> Findings:
        core = self._core_search.core() if self._core_search else None
        used: tuple[int, ...] = ()
        for lazy_joins in self.session.translator.lazy_joins:
            used += lazy_joins.used_instances()
        return Findings(
            exhausted=self.exhausted or core is not None,
            optimum_proven=self.optimum_proven,
            search=self.statistics(),
            driver=of_drivers,
            lower_bound=self.lower_bound(),
            used_instances=used,
            core=core,
            symmetries=self._breaker.found if self._breaker else None,
        )

    def statistics(self) -> dict[str, int | float]:
        """The counts are those of this call alone."""
        counts = map(sub, self._counts(), self._counts_before)
        figures: dict[str, Any] = dict(zip(COUNTS, counts, strict=True))
        figures["atoms"], figures["rules"] = self.program.atom_count, self.program.rule_count
        figures |= self.session.translator.sizes
        if self._sharing:
            figures["taken_clauses"] = self._sharing.taken
        if self._detail:
            figures |= self._detail.figures()
        if self._relaxer:
            figures |= self._relaxer.statistics()
        return figures

    def _counts(self) -> tuple[int, ...]:
        solver = self.solver
        deleted, vivified = solver.reduction.deleted, solver.vivification.shortened
        return solver.choices, solver.conflicts, solver.restart_count, deleted, vivified

    def warnings(self) -> list[str]:
        warnings, preferences = [], self.session.translator.preferences
        if preferences is not None and len(self.program.heuristics):
            warnings = idle_statement_warnings(self.program, self.translation, preferences)
        if self.program.theory:
            warnings += self.program.theory.warnings()
        if self.options.dom_mod and not self.options.heuristic_statements:
            warnings.append("--dom-mod is ignored: it needs --heuristic=Domain, the default")
        if self.options.enum_mode == "domRec" and self.search and not self._unwanted:
            warnings.append(
                "--enum-mode=domRec is ignored: neither --dom-mod nor a #heuristic statement"
                " gives an atom a positive level"
            )
        return warnings

    def why_no_rounds(self) -> str:
        if not self.program.priorities:
            return "the program has no costs"
        if not self.optimising:
            return f"--opt-mode={self.options.opt_mode} does not optimise"
        if self.options.opt_strategy != "auto":
            return f"--opt-strategy={self.options.opt_strategy} has no rounds; auto has"
        return ""

    def _start_search(self, on_search: Callable[[Search], object] | None) -> Search:
        solver, options, is_final = self.solver, self.options, self.session.is_final
        is_clausal = not (solver.propagators or self.question.has_costs)
        if options.is_varied:  # and anew in each call
            vary_choices(solver, options._replace(seed=options.seed + solver.choices))
        if options.enum_mode == "domRec" or (self.optimising and self.driver is None):
            statements = self.session.translator.statements
            self._unwanted = unwanted_literals(statements, solver, self.translation)
        for lit in self._first:
            solver.phases.prefer(lit)
        if self.question.has_costs:
            from hwasp.optimiser.objective import Objective

            self._objective = Objective(self.program, self.translation, solver, self.integers)
        walks = is_clausal and options.techniques.local_search
        mode, base = WALKING * walks if is_final else DISCOUNTING, self._base
        limits = limits_for(solver, options)
        search = Search(solver, self.translation, self.driver, self._objective, limits, mode, base)
        if is_final and self._assumed is None:
            if self._trade:
                common = self.integers.first_variable if self.integers else self._variable_count
                self._sharing = self._trade(solver, self.translation, common)
            if not (options.opt_bound or self.integers or (self._sharing and self.optimising)):
                search.bare_program = self.program
        if (counters := self.session.translator.late_counters) and counters.waiting:
            due = solver.conflicts + options.techniques.counter_wait
            search.errand = due, counters.write_for_call
        wait = min(options.techniques.first_look, BARE_EFFORT) * (options.relax != "yes")
        if wait and not (is_final or self.optimising or self._assumed is not None):
            search.equipping = solver.effort() + wait, partial(self._equip, search)
        else:
            self._add_relaxation(search)
        if on_search:
            on_search(search)
        if self._objective is not None:
            self._objective.admit(options.opt_bound, search.scope)
        return search

    def _equip(self, search: Search, is_first_run: bool) -> None:
        self._add_relaxation(search)
        if is_first_run:
            self._begin_breaking(search)

    def _add_relaxation(self, search: Search) -> None:
        """It makes no choices where the user has said which answer is to come first."""
        if self.options.relax == "no":
            return
        session, costs = self.session, self._objective.bound if self._objective else None
        layer = self.integers.layer if self.integers else None
        self._relaxer = Relaxer(
            self.solver, self.program, self.translation, costs, session.inputs, self.options, layer
        )
        chooses = not (session.translator.statements or self.options.is_varied or len(self._first))
        search.in_turns = Turns(self._relaxer, chooses).run

    def _note_listing(self, lists_answers: bool) -> None:
        if self._sharing:
            self._sharing.lists_answers = lists_answers

    def _seek_core(self, search: Search, literals: IntVec) -> "CoreSearch":
        from hwasp.reasoning.cores import CoreSearch

        self._core_search = CoreSearch(search, literals, self._are_switches)
        return self._core_search

    def _fix_assumptions(self, search: Search) -> bool:
        """Once they are known to have an answer they become facts, so no mode has to mind them."""
        if self._assumed is None:
            return True
        choices = self._seek_core(search, self._assumed).settle()
        if choices is not None and not len(self._first):
            self._first = choices
        return choices is not None

    def _improvements(self, search: Search, condition: int) -> Iterator[str]:
        from hwasp.optimiser.optimiser import Optimiser
        from hwasp.optimiser.standing import Standing

        assert self._objective is not None
        standing = Standing(search, self._objective, condition, partial(_tell, self._listeners))
        if self._breaker:
            standing.proof_assumptions = self._breaker.assumptions
        self._optimiser = Optimiser(
            standing, self.program, self.translation, self.options, self._unwanted, self._relaxer
        )
        yield from self._optimiser.improvements(self._first)
        if self._breaker:
            self._breaker.retire()

    def _has_optimum(self) -> bool:
        return self._optimiser is not None and self._optimiser.standing.best is not None

    def _optimise(self, search: Search) -> Iterator[Model]:
        for number, found_by in enumerate(self._improvements(search, search.scope), 1):
            if not self.question.consequences or self.options.opt_mode == "optN":
                yield self._model()._replace(found_by=found_by)
            else:
                yield self._read_model()._replace(found_by=found_by, provisional=True)
            if number == self.question.limit and not self.question.enumerating:
                return
        self.exhausted = True
        self.optimum_proven = self._has_optimum()

    def _cheapest(self, search: Search) -> Iterator[Model]:
        """Optimises, lists and excludes the optima, and starts again without their bounds."""
        assert self._objective is not None
        remaining = self.question.limit
        while True:
            condition = search.add_condition()
            search.push_base(condition)
            self._objective.admit(self.options.opt_bound, condition)
            for found_by in self._improvements(search, condition):
                if not self.optimum_proven:
                    yield self._read_model()._replace(found_by=found_by, provisional=True)
            if not self._has_optimum():
                self.exhausted = True
                return
            for _ in exclude_answers(search, self._projected()):
                self.optimum_proven = True
                self._lower_bound = self._lower_bound or self._objective.bound.costs()
                model = self._model()
                yield model._replace(optimal=model.costs == self._lower_bound)
                remaining -= 1
                if not remaining:
                    return
            search.pop_base()

    def _projected(self) -> IntVec | None:
        conditions = projected_conditions(self.program, self.options)
        if conditions is not None:
            return self.translation.literals(conditions)
        if self.integers is None or self.question.limit == 1:
            return None
        is_loose = self.integers.has_loose_thresholds or self.driver
        if self.integers.tell_answers_apart() or not is_loose:
            return None
        return IntVec(range(0, 2 * self._variable_count, 2))

    def _answers(self, search: Search) -> Iterator[Model]:
        only_counts = self.options.counting and not (self.driver or self.question.has_costs)
        number, model = 0, None
        for found, is_last in self._batches(search, only_counts):
            if is_last is None:
                yield PAUSE
                continue
            number += found
            model = model._replace(answers=found) if model and only_counts else self._model()
            yield model
            if number == self.question.limit:
                # For a single answer any atom may be eliminated, and other answers with it.
                hides = self._hides_atoms or (self.integers and self.integers.has_open_values())
                self.exhausted = is_last and not (number == 1 and hides)
                return
        self.exhausted = True

    def _batches(self, search: Search, only_counts: bool) -> Iterator[tuple[int, bool | None]]:
        """How many more answers there are, and whether they are known to be the last."""
        projected = self._projected()
        answers: Iterator[bool | None]
        if self._unwanted and self.options.enum_mode == "domRec":
            answers = minimal_answers(search, self._unwanted)
        elif len(self._first) and not self.optimising:
            answers = start_warm(search, projected, self._first)
            answers = chain(answers, enumerate_answers(search, projected))
        elif only_counts:
            return count_answers(search, projected, self.question.limit)
        else:
            answers = enumerate_answers(search, projected)
        return zip(repeat(1), answers)

    def _estimates(self, search: Search) -> Iterator[Model]:
        judged = judged_conditions(self.program, self.options)
        brave = self.options.enum_mode == "brave"
        estimates = consequences(search, self.translation.literals(judged), brave)
        for number, (shown, counts) in enumerate(estimates, 1):
            self.estimate = shown
            if judged is not self.program.shown:
                hold = {ALWAYS, *map(judged.__getitem__, shown)}
                shown = [index for index, lit in enumerate(self.program.shown) if lit in hold]
            yield self._model(shown, counts)
            if number == self.question.limit:
                self.exhausted = counts[0] == counts[1]
                return
        self.exhausted = True

    def _model(
        self, shown: list[int] | None = None, counts: tuple[int, int] | None = None
    ) -> Model:
        if self.driver is not None:
            self.driver.on_answer()
        return self._read_model(shown, counts)

    def _read_model(
        self, shown: list[int] | None = None, counts: tuple[int, int] | None = None
    ) -> Model:
        if shown is None:
            trail = self.solver.trail
            values = self.translation.values(trail) if self._hides_atoms else trail.values
            shown = holding(self._shown, values)
        costs = () if self._objective is None else self._objective.bound.costs()
        model = Model(shown, costs, self.optimum_proven, counts)
        if self.integers:
            model = model._replace(values=self.integers.values())
        if self.program.totals and len(self._watched):
            holds = truth_values(self._watched, self.solver.trail.values)
            model = model._replace(totals=self.program.totals.names(holds, model.values))
        return model


def _discover(session: Session, assumed: Iterable[int], search: Search) -> Discovered:
    from hwasp.reasoning.symmetry.discovery import discover

    return discover(session.program, session.translation, search, session.given_atoms(), assumed)


def _tell(listeners: list[Callable[..., object]], event: str, /, **details: object) -> None:
    for listener in listeners:
        listener(event, **details)
