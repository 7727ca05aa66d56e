"""One run on one ground program: translates it, and combines the reasoning modes."""

from collections.abc import Iterator
from itertools import count

from hwasp.core.interfaces import Listener
from hwasp.program.constants import ALWAYS
from hwasp.program.program import Program
from hwasp.propagators.cost_bound import CostBound
from hwasp.propagators.preferences import Preferences
from hwasp.propagators.weights import Weights
from hwasp.pulse import Pulse, idle
from hwasp.reasoning.branch_and_bound import BranchAndBound
from hwasp.reasoning.configuration import configured_solver, vary_choices
from hwasp.reasoning.consequences import consequences
from hwasp.reasoning.core_guided import CoreGuided
from hwasp.reasoning.driver_hooks import DriverHooks
from hwasp.reasoning.enumeration import enumerate_answers
from hwasp.reasoning.idle_statements import idle_statement_warnings
from hwasp.reasoning.minimal_answers import minimal_answers, unwanted_literals
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.search import LimitReached, Search
from hwasp.reasoning.shown import holding
from hwasp.translate.objectives import Objective, objectives
from hwasp.translate.pipeline import Plan, translate
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec


class Reasoner:
    translation: Translation  # from the start of the search on

    def __init__(
        self,
        program: Program,
        options: Options,
        *,
        driver: DriverHooks | None = None,
        pulse: Pulse = idle,
    ) -> None:
        self.program = program
        self.options = options
        self.driver = driver
        self.solver = configured_solver(options, pulse)
        self.listeners: list[Listener] = self.solver.listeners
        self.has_costs = bool(program.priorities) and options.opt_mode != "ignore"
        self.optimising = self.has_costs and options.opt_mode != "enum"
        self.exhausted = False
        self.optimum_proven = False
        self._consequences = options.enum_mode in ("brave", "cautious")
        # Whether anything is asked of the answers that are left after optimisation, if any.
        self._enumerating = not self.optimising or options.opt_mode == "optN" or self._consequences
        exhaustive = self.optimising or self._consequences
        self._limit = int(not exhaustive) if options.models is None else options.models
        self._sizes: dict[str, int] = {}
        self._preferences: Preferences | None = None
        self._bound: CostBound | None = None
        self._optimiser: BranchAndBound | CoreGuided | None = None
        self._shown = IntVec()
        self._hides_atoms = False
        self._unwanted: list[int] = []  # by `domRec`

    def models(self) -> Iterator[Model]:
        """Search lazily. The solver's trail holds each model until the next one is asked for."""
        search, weights = self._prepare()
        try:
            if self.has_costs:
                goals = objectives(self.program, self.translation)
                self._bound = CostBound(self.solver, goals)
                self._bound.limit(self.options.opt_bound)
                self.solver.add_propagator(self._bound)
                if self.optimising:
                    yield from self._optimise(search, self._bound, goals, weights)
            if self.optimising and not (self.optimum_proven and self._enumerating):
                return
            self.exhausted = False
            yield from self._estimates(search) if self._consequences else self._answers(search)
        except LimitReached:
            pass

    def true_atoms(self) -> set[int]:
        values = self.translation.values(self.solver.trail)
        return set(holding(self.translation.atom_literals, values))

    def tighten(self, costs: tuple[int, ...]) -> None:
        """Someone else has an answer of these costs, so look only for better ones."""
        if isinstance(self._optimiser, BranchAndBound) and not self.optimum_proven:
            self._optimiser.tighten(tuple(costs))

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
        }

    def warnings(self) -> list[str]:
        warnings = []
        if self._preferences is not None and len(self.program.heuristics):
            warnings = idle_statement_warnings(self.program, self.translation, self._preferences)
        if self.options.dom_mod and not self.options.heuristic_statements:
            warnings.append("--dom-mod is ignored: it needs --heuristic=Domain, the default")
        if self.options.enum_mode == "domRec" and self._sizes and not self._unwanted:
            warnings.append(
                "--enum-mode=domRec is ignored: neither --dom-mod nor a #heuristic statement"
                " gives an atom a positive level"
            )
        return warnings

    def _prepare(self) -> tuple[Search, Weights]:
        program, options, techniques = self.program, self.options, self.options.techniques
        frozen = IntVec(self.driver.prepare(program) if self.driver is not None else ())
        kept = program.minimize.tolist()[1::3] if self.has_costs else []
        several = self._enumerating and self._limit != 1
        projected = self._judged() if self._consequences else self._projection()
        if projected is not None and (several or self._consequences):
            kept += projected.tolist()
        # An eliminated atom would get its value without a choice, whatever the flags say.
        is_varied = options.sign_def != "asp" or options.rand_freq > 0
        plan = Plan(
            frozen=frozen,
            kept=IntVec(kept),
            keep_atoms=(several and projected is None) or is_varied,
            statements=self._statements(),
            seed=options.seed % 2**31,
            sat_prepro=techniques.sat_prepro,
            equivalences=techniques.equivalences,
            wide_atom_rules=techniques.wide_atom_rules,
            clausal_weights=techniques.clausal_weights,
            treat_as_large=techniques.treat_as_large,
        )
        translated = translate(program, self.solver, plan)
        self.translation = translated.translation
        self._preferences = translated.preferences
        self._sizes = self.translation.sizes
        self._shown = self.translation.literals(program.shown)
        self._hides_atoms = self.translation.hides_atoms()
        if is_varied:
            vary_choices(self.solver, options)
        if not self.solver.propagate():
            self.solver.add_clause(IntVec())
        if options.enum_mode == "domRec":
            self._unwanted = unwanted_literals(plan.statements, self.solver, self.translation)
        return Search(self.solver, self.translation, self.driver), translated.weights

    def _statements(self) -> list[int]:
        if not self.options.heuristic_statements:
            return []
        statements = self.program.heuristics.tolist()
        if self.options.dom_mod is not None:
            from hwasp.translate.default_statements import default_statements

            statements += default_statements(self.program, *self.options.dom_mod, self.solver.pulse)
        return statements

    def _judged(self) -> IntVec:
        """The conditions that brave and cautious reasoning is about."""
        mode = self.options.project
        if mode == "project" or (mode != "show" and self.program.has_projection):
            return IntVec(dict.fromkeys(self.program.projected))
        return self.program.shown

    def _projection(self) -> IntVec | None:
        mode = self.options.project
        if mode == "project" or (mode == "auto" and self.program.has_projection):
            return self.program.projected
        if mode == "no":
            return None
        shown = zip(self.program.shown, self.program.shown_names, strict=True)
        return IntVec(condition for condition, name in shown if not name.startswith("_"))

    def _optimise(
        self, search: Search, bound: CostBound, goals: list[Objective], weights: Weights
    ) -> Iterator[Model]:
        as_large = self.options.techniques.treat_as_large
        if self.options.opt_strategy == "usc":
            self._optimiser = CoreGuided(search, bound, goals, weights, as_large)
        else:
            self._optimiser = BranchAndBound(search, bound, self._enumerating, as_large)
        for number, _ in enumerate(self._optimiser.improvements(), 1):
            if not self._consequences or self.options.opt_mode == "optN":
                yield self._model()
            if number == self._limit and not self._enumerating:
                return
        self.exhausted = True
        self.optimum_proven = self._optimiser.best is not None

    def _answers(self, search: Search) -> Iterator[Model]:
        if self._unwanted:
            answers = minimal_answers(search, self._unwanted)
        else:
            projection = self._projection()
            projected = None if projection is None else self.translation.literals(projection)
            answers = enumerate_answers(search, projected)
        for number, is_last in zip(count(1), answers):
            yield self._model()
            if number == self._limit:
                # For a single answer any atom may be eliminated, and other answers with it.
                self.exhausted = is_last and not (number == 1 and self._hides_atoms)
                return
        self.exhausted = True

    def _estimates(self, search: Search) -> Iterator[Model]:
        judged, brave = self._judged(), self.options.enum_mode == "brave"
        estimates = consequences(search, self.translation.literals(judged), brave)
        for number, (shown, counts) in enumerate(estimates, 1):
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
        if shown is None:
            trail = self.solver.trail
            values = self.translation.values(trail) if self._hides_atoms else trail.values
            shown = holding(self._shown, values)
        costs = () if self._bound is None else self._bound.costs()
        return Model(shown, costs, self.optimum_proven, counts)
