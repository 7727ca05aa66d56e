"""One run on one ground program: translates it, and combines the reasoning modes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, compress, count, repeat
from typing import TYPE_CHECKING

from hwasp.core.constants import WALKING
from hwasp.core.solver import Solver
from hwasp.program.constants import ALWAYS
from hwasp.program.program import Program
from hwasp.program.theory import refuse_unread, steps_between
from hwasp.propagators.preferences import Preferences
from hwasp.pulse import Pulse, idle
from hwasp.reasoning.configuration import (
    configured_solver,
    heuristic_statements,
    limits_for,
    plan_for,
    vary_choices,
)
from hwasp.reasoning.consequences import consequences
from hwasp.reasoning.driver_hooks import DriverHooks
from hwasp.reasoning.enumeration import (
    count_answers,
    enumerate_answers,
    exclude_answers,
    start_warm,
)
from hwasp.reasoning.idle_statements import idle_statement_warnings
from hwasp.reasoning.minimal_answers import minimal_answers, unwanted_literals
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.outcome import News
from hwasp.reasoning.projection import judged_conditions, projected_conditions
from hwasp.reasoning.search import LimitReached, Search
from hwasp.reasoning.shown import holding, truth_values
from hwasp.translate.pipeline import translate
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

if TYPE_CHECKING:  # imported late, since most programs have no costs
    from hwasp.optimiser.objective import Objective
    from hwasp.optimiser.optimiser import Optimiser
    from hwasp.propagators.sharing import Sharing
    from hwasp.reasoning.cores import Assumptions, CoreSearch
    from hwasp.reasoning.exchange import Stall
    from hwasp.translate.lazy_rules import LazyJoins


class Reasoner:
    translation: Translation  # from the start of the search on

    def __init__(
        self,
        program: Program,
        options: Options,
        *,
        driver: DriverHooks | None = None,
        solver: Solver | None = None,
        pulse: Pulse = idle,
        warm_start: Iterable[int] = (),
        assumptions: "Assumptions | None" = None,
    ) -> None:
        """`warm_start` has literals of the program to try first, the dearest to the user ahead."""
        self.warm_start = IntVec(warm_start)
        self.assumptions = assumptions
        self.stall: Stall | None = None  # in a race
        self._sharing: Sharing | None = None
        self.core_search: CoreSearch | None = None
        self._first = IntVec()  # the solver's literals of the answer to try first
        self.note: Callable[..., object] = lambda event, **details: None  # for a trace
        self.program = program
        self.options = options
        self.driver = driver
        self.solver = solver or configured_solver(options, pulse)
        self.has_costs = bool(program.priorities) and options.opt_mode != "ignore"
        self.optimising = self.has_costs and options.opt_mode != "enum"
        self.exhausted = False
        self.optimum_proven = False
        self.estimate: list[int] = []  # of the consequences: indices into the judged conditions
        self._consequences = options.enum_mode in ("brave", "cautious")
        # Whether anything is asked of the answers that are left after optimisation, if any.
        lists_optima = options.opt_mode == "optN" or self._consequences or bool(options.best)
        self._enumerating = not self.optimising or lists_optima
        exhaustive = self.optimising or self._consequences
        self._limit = int(not exhaustive) if options.models is None else options.models
        self._limit = options.best or self._limit
        self._sizes: dict[str, int] = {}
        self._preferences: Preferences | None = None
        self._lazy_joins: LazyJoins | None = None
        self._objective: Objective | None = None
        self._optimiser: Optimiser | None = None
        self._lower_bound: tuple[int, ...] = ()  # once `--best` has gone past the optimum
        self._shown = IntVec()
        self._hides_atoms = False
        self._unwanted: list[int] = []  # by statements with a level

    def models(self) -> Iterator[Model]:
        """Search lazily. The solver's trail holds each model until the next one is asked for."""
        search = self._prepare()
        with suppress(LimitReached):
            if not self._fix_assumptions(search):
                self.exhausted = True
                return
            if self.optimising and self.options.best:
                yield from self._cheapest(search)
                return
            if self.optimising:
                self._note_listing(False)
                yield from self._optimise(search)
                self._note_listing(True)
                if not (self.optimum_proven and self._enumerating):
                    return
            self.exhausted = False
            yield from self._estimates(search) if self._consequences else self._answers(search)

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

    def statistics(self) -> dict[str, int | float]:
        solver = self.solver
        return {
            "choices": solver.choices,
            "conflicts": solver.conflicts,
            "restarts": solver.restart_count,
            "deleted_clauses": solver.reduction.deleted,
            "vivified_clauses": solver.vivification.shortened,
            "atoms": self.program.atom_count,
            "rules": self.program.rule_count,
            **self._sizes,
            **({"taken_clauses": self._sharing.taken} if self._sharing else {}),
        }

    def used_instances(self) -> tuple[int, ...]:
        return self._lazy_joins.used_instances() if self._lazy_joins else ()

    def warnings(self) -> list[str]:
        warnings = []
        if self._preferences is not None and len(self.program.heuristics):
            warnings = idle_statement_warnings(self.program, self.translation, self._preferences)
        if self.program.theory:
            warnings += self.program.theory.warnings()
        if self.options.dom_mod and not self.options.heuristic_statements:
            warnings.append("--dom-mod is ignored: it needs --heuristic=Domain, the default")
        if self.options.enum_mode == "domRec" and self._sizes and not self._unwanted:
            warnings.append(
                "--enum-mode=domRec is ignored: neither --dom-mod nor a #heuristic statement"
                " gives an atom a positive level"
            )
        return warnings

    def _prepare(self) -> Search:
        program, options = self.program, self.options
        statements = self._translate()
        self._shown = self.translation.literals(program.shown)
        if options.enum_mode == "domRec" or (self.optimising and self.driver is None):
            self._unwanted = unwanted_literals(statements, self.solver, self.translation)
        self._first = self.translation.literals(self.warm_start)
        for lit in self._first:
            self.solver.phases.prefer(lit)
        if self.has_costs:
            from hwasp.optimiser.objective import Objective

            self._objective = Objective(program, self.translation, self.solver)
        search = self._start_search()
        if self._objective is not None:
            self._objective.admit(options.opt_bound, search.scope)
        return search

    def _start_search(self) -> Search:
        limits = limits_for(self.solver, self.options)
        search = Search(
            self.solver, self.translation, self.driver, self._objective, limits, self._mode
        )
        if self.assumptions is None:  # the search for a core fixes them as it pleases
            if self.stall:
                self._sharing = self.stall.open(self.solver, self.translation)
            if not (self.options.opt_bound or (self._sharing and self.optimising)):
                search.bare_program = self.program
        return search

    def _note_listing(self, lists_answers: bool) -> None:
        if self._sharing:
            self._sharing.lists_answers = lists_answers

    def _translate(self) -> list[int]:
        """Fills the solver. Returns the `#heuristic` statements that are in force."""
        program, options = self.program, self.options
        frozen = IntVec(self.driver.prepare(program) if self.driver is not None else ())
        refuse_unread(steps_between(None, program.theory))
        for lit in self.assumptions.literals if self.assumptions else ():
            frozen.push(abs(lit))
        kept = program.minimize.tolist()[1::3] if self.has_costs else []
        several = self._enumerating and self._limit != 1
        conditions = judged_conditions if self._consequences else projected_conditions
        projected = conditions(program, options)
        if projected is not None and (several or self._consequences):
            kept += projected.tolist()
        statements = heuristic_statements(program, options, self.solver.pulse)
        plan = plan_for(options, frozen, statements)._replace(
            kept=IntVec([*kept, *self.warm_start]),
            # An eliminated atom would get its value without a choice, whatever the flags say.
            keep_atoms=(several and projected is None) or options.is_varied,
        )
        translated = translate(program, self.solver, plan)
        self.translation = translated.translation
        self._preferences = translated.preferences
        self._lazy_joins = translated.lazy_joins
        self._sizes = self.translation.sizes
        self._hides_atoms = self.translation.hides_atoms()
        is_clausal = not (self.solver.propagators or self.has_costs)
        self._mode = WALKING if options.techniques.local_search and is_clausal else 0
        if options.is_varied:
            vary_choices(self.solver, options)
        self.solver.settle()
        return statements

    def _fix_assumptions(self, search: Search) -> bool:
        """Once they are known to have an answer they become facts, so no mode has to mind them."""
        if self.assumptions is None:
            return True
        from hwasp.reasoning.cores import CoreSearch

        literals = self.translation.literals(IntVec(self.assumptions.literals))
        self.core_search = CoreSearch(search, literals, self.assumptions.are_switches)
        choices = self.core_search.settle()
        if choices is not None and not len(self._first):
            self._first = choices
        return choices is not None

    def _improvements(self, search: Search, condition: int) -> Iterator[str]:
        from hwasp.optimiser.optimiser import Optimiser
        from hwasp.optimiser.standing import Standing

        assert self._objective is not None
        standing = Standing(search, self._objective, condition, self.note)
        self._optimiser = Optimiser(
            standing, self.program, self.translation, self.options, self._unwanted
        )
        return self._optimiser.improvements(self._first)

    def _has_optimum(self) -> bool:
        return self._optimiser is not None and self._optimiser.standing.best is not None

    def _optimise(self, search: Search) -> Iterator[Model]:
        for number, found_by in enumerate(self._improvements(search, search.scope), 1):
            if not self._consequences or self.options.opt_mode == "optN":
                yield self._model()._replace(found_by=found_by)
            else:
                yield self._read_model()._replace(found_by=found_by, provisional=True)
            if number == self._limit and not self._enumerating:
                return
        self.exhausted = True
        self.optimum_proven = self._has_optimum()

    def _cheapest(self, search: Search) -> Iterator[Model]:
        """Optimises, lists and excludes the optima, and starts again without their bounds."""
        assert self._objective is not None
        remaining = self._limit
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
        return None if conditions is None else self.translation.literals(conditions)

    def _answers(self, search: Search) -> Iterator[Model]:
        only_counts = self.options.counting and not (self.driver or self.has_costs)
        number, model = 0, None
        for found, is_last in self._batches(search, only_counts):
            number += found
            model = model._replace(answers=found) if model and only_counts else self._model()
            yield model
            if number == self._limit:
                # For a single answer any atom may be eliminated, and other answers with it.
                self.exhausted = is_last and not (number == 1 and self._hides_atoms)
                return
        self.exhausted = True

    def _batches(self, search: Search, only_counts: bool) -> Iterator[tuple[int, bool]]:
        """How many more answers there are, and whether they are known to be the last."""
        projected = self._projected()
        if self._unwanted and self.options.enum_mode == "domRec":
            answers = minimal_answers(search, self._unwanted)
        elif len(self._first) and not self.optimising:
            answers = start_warm(search, projected, self._first)
            answers = chain(answers, enumerate_answers(search, projected))
        elif only_counts:
            return count_answers(search, projected, self._limit)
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
            if number == self._limit:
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
        return Model(shown, costs, self.optimum_proven, counts)
