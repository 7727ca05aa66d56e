"""From a program's `IntegerModel` to the layer, step by step, and from an answer back to values."""

from collections.abc import Callable
from functools import reduce
from math import gcd

from hwasp.collector import collector_paused
from hwasp.core.constants import FALSE, TRUE
from hwasp.core.solver import Solver
from hwasp.errors import InputError
from hwasp.integers.constants import ZERO
from hwasp.integers.costs import IntegerCostBound, RankCost
from hwasp.integers.disjoint import Separator, Stretch
from hwasp.integers.dl_formulas import DlFormulas
from hwasp.integers.formulas import LARGEST, Form, Formulas, added, fitting, negative, view_of
from hwasp.integers.layer import Layer
from hwasp.integers.pairs import add_machines, bundled_edges, exclude_opposites, find_rivals
from hwasp.program.arithmetic import Malformed
from hwasp.program.constants import MAX_INT, MIN_INT
from hwasp.program.integers import (
    CLINGCON,
    DL,
    TOP_PRIORITY,
    Comparison,
    Condition,
    Constraint,
    Disjoint,
    Domain,
    Sum,
    Term,
    Values,
)
from hwasp.program.program import Program

NO_LIMIT = LARGEST // 4  # stands for infinity in clingo-dl's language
SMALL_DOMAIN = 128
MOST_RUNGS = 1_000_000  # that small domains get in one step
PULSE_MASK = 0x3FF


class Encoding:
    def __init__(
        self, program: Program, solver: Solver, literal: Callable[[int], int], is_large: bool
    ) -> None:
        """`literal` gives the solver's for one of the program."""
        assert program.integers is not None
        self.program, self.model = program, program.integers
        self.solver = solver
        self._solvers_literal = literal
        self.first_variable = solver.trail.variable_count  # of those that the encoding adds
        self.layer = Layer(solver)
        self.formulas = Formulas(self.layer, 0 if is_large else SMALL_DOMAIN)
        self.dl_formulas = DlFormulas(self.layer)
        self.separator = Separator(self.formulas)
        self.variables: list[int] = []  # the layer's, by the model's
        self.costs: dict[int, RankCost] = {}  # by priority
        self.noted_lows: list[int] = []  # by variable of the layer
        self.noted_values: Values = ()
        self.notes_values = False  # for a driver
        self.has_loose_thresholds = False  # in this call: some that no atom may decide
        self._binding: list[tuple[int, int, int]] = []
        self._values: tuple[object, Values] = None, ()
        self._constraint_count = 0
        self._objective: object = None
        self._charged: dict[int, tuple[list[Term], list[Term]]] = {}
        self._conditions: dict[Condition, int] = {(): TRUE}
        self._factors: dict[tuple[tuple[int, ...], int], int] = {}
        solver.add_propagator(self.layer)

    @collector_paused()
    def add_step(self) -> None:
        """What the model has gained. Domains come first, since all else depends on their size."""
        model, solver = self.model, self.solver
        first, known = len(self.variables), len(self.layer.differences.edges)
        limits = (-NO_LIMIT, NO_LIMIT) if model.language == DL else (model.least, model.greatest)
        for variable in range(first, len(model.names)):
            self.variables.append(self.layer.add_variable(*model.ranges.get(variable, limits)))
        solver.settle()
        stages: list[list[Constraint]] = [[], [], []]
        for constraint in model.constraints[self._constraint_count :]:
            stages[self._stage(constraint)].append(constraint)
        self._constraint_count = len(model.constraints)
        for stage in stages:
            for number, constraint in enumerate(stage):
                if solver.inconsistent:
                    break
                try:
                    self._add(constraint)
                except Malformed as error:
                    raise InputError(f"{constraint.place}: error: {error}") from None
                if number & PULSE_MASK == PULSE_MASK:
                    solver.pulse()
            solver.settle()
        if not solver.inconsistent:  # or bounds may have crossed
            self.follow_costs()
            self._complete_small_domains(first)
            bundles = bundled_edges(self.formulas, known)
            exclude_opposites(self.formulas, bundles)
            solver.settle()
            add_machines(self.formulas, find_rivals(self.formulas, bundles))
            solver.settle()

    def _stage(self, constraint: Constraint) -> int:
        if isinstance(constraint, Disjoint) or self._literal(constraint.literal) != TRUE:
            return 2
        if any(len(variables) > 1 or condition for _, variables, condition in constraint.terms):
            return 2
        return int(len(constraint.terms) > 1)

    def _literal(self, condition: int) -> int:
        return self.formulas.fixed(self._solvers_literal(condition))

    def _condition(self, condition: Condition) -> int:
        if condition not in self._conditions:
            self._conditions[condition] = self.formulas.any_of([*map(self._literal, condition)])
        return self.formulas.fixed(self._conditions[condition])

    def _linear(self, terms: Sum) -> tuple[Form, int]:
        """With variables for its products and conditions. Returns its constant, too."""
        form: Form = {}
        constant = 0
        for times, variables, condition in terms:
            if len(variables) == 1 and not condition and self.variables[variables[0]] not in form:
                form[self.variables[variables[0]]] = times
                continue
            lit = self._condition(condition) if condition else TRUE
            if not variables:
                indicator, offset = self.formulas.indicator(lit)
                constant += times * offset
                for variable, sign in indicator.items():
                    form[variable] = form.get(variable, 0) + sign * times
            elif lit != FALSE:
                variable = self._factor(variables, lit)
                form[variable] = form.get(variable, 0) + times
        if 0 in form.values():
            form = {variable: times for variable, times in form.items() if times}
        return form, constant

    def _factor(self, variables: tuple[int, ...], lit: int) -> int:
        if len(variables) == 1 and lit == TRUE:
            return self.variables[variables[0]]
        if (variables, lit) not in self._factors:
            if lit == TRUE:
                made = reduce(self.formulas.product, map(self.variables.__getitem__, variables))
            else:
                made = self.formulas.masked(self._factor(variables, TRUE), lit)
            self._factors[variables, lit] = made
        return self._factors[variables, lit]

    def _add(self, constraint: Constraint) -> None:
        lit = self._literal(constraint.literal)
        if isinstance(constraint, Comparison):
            self._compare(lit, constraint)
        elif lit == FALSE:
            return
        elif isinstance(constraint, Domain):
            form, constant = self._linear(constraint.terms)
            ranges = [(first - constant, last - constant) for first, last in constraint.ranges]
            self.formulas.confine(lit, form, ranges)
        else:
            stretches = [
                Stretch(*self._linear(start), length, self._condition(condition))
                for start, length, condition in constraint.stretches
            ]
            self.separator.keep_apart(lit, stretches)

    def _compare(self, lit: int, comparison: Comparison) -> None:
        _, is_strict, terms, relation, bound, _ = comparison
        formulas = self.formulas
        if self.model.language == DL and terms and self._is_named(terms[0][1]):
            formulas = self.dl_formulas
        elif lit == FALSE and not is_strict:
            return
        form, constant = self._linear(terms)
        bound -= constant
        if relation[0] == ">":
            form, bound = negative(form), -bound
        if relation[0] in "<>":
            (formulas.reify if is_strict else formulas.imply)(
                lit, form, bound - (len(relation) == 1)
            )
        elif is_strict:
            formulas.reify_equation(lit ^ (relation == "!="), form, bound)
        elif relation == "=":
            formulas.equate(lit, form, bound)
        else:
            formulas.either(lit, form, bound - 1, negative(form), -bound - 1)

    def _is_named(self, variables: tuple[int, ...]) -> bool:
        return bool(variables) and variables[0] not in self.model.ranges

    def follow_costs(self) -> None:
        """Each priority that has changed gets a variable for its new total. Before a call."""
        program, costs = self.program, self.model.costs
        if not costs or self.solver.inconsistent:
            self.costs, self._charged, self._objective = {}, {}, None
            return
        records = program.minimize.tolist()
        if self._objective == (objective := (list(costs), records, set(program.priorities))):
            return
        self._objective, places = objective, {}
        charges: dict[int, tuple[list[Term], list[Term]]] = {p: ([], []) for p in objective[2]}
        for priority, terms, places[priority] in costs:
            charges[priority][0].extend(terms)
        for start in range(0, len(records), 3):
            priority, lit, weight = records[start : start + 3]
            charges[priority][1].append((weight, (), (lit,)))
        for priority, parts in sorted(charges.items()):
            pairs = list(zip(parts, self._charged.get(priority, ([], [])), strict=True))
            if any(new[: len(old)] != old for new, old in pairs) or priority not in self._charged:
                self.costs.pop(priority, None)
                pairs = [(new, []) for new in parts]
            terms, weights = (tuple(new[len(old) :]) for new, old in pairs)
            place = places.get(priority, costs[0].place)
            try:
                self._raise_cost(priority, terms, weights, place)
            except Malformed as error:
                raise InputError(f"{place}: error: {error}") from None
        self._charged = charges
        self.solver.settle()

    def _raise_cost(self, priority: int, terms: Sum, weights: Sum, place: str) -> None:
        old = self.costs.get(priority, RankCost(2 * ZERO, 1, 0, {}, 0))
        (form, constant), (literal_form, literal_constant) = map(self._linear, (terms, weights))
        whole = added(form, literal_form)
        if old.view >> 1 != ZERO:
            whole = added(whole, {old.view >> 1: -old.scale if old.view & 1 else old.scale})
        offset = old.offset + constant + literal_constant
        for extreme in self.formulas.extent(whole):
            fitting(extreme + offset)
        scale = gcd(*whole.values()) or 1
        if len(whole) == 1:
            view = view_of(*whole.popitem())
        else:
            whole = {variable: times // scale for variable, times in whole.items()}
            view = 2 * (self.formulas.variable_for(whole) if whole else ZERO)
        form = added(old.form, form)
        for variable, times in form.items():
            self.layer.set_price(variable, times)
        cost = RankCost(view, scale, offset, form, old.constant + constant, old.least, old.error)
        if priority == TOP_PRIORITY and terms and self.model.language == DL:
            name = self.model.names[terms[0][1][0]]
            cause = f"{name} has no lower bound of 32 bits in an answer, so it has no minimum"
            cost = cost._replace(least=MIN_INT, error=f"{place}: error: {cause}")
        self.costs[priority] = cost

    def _complete_small_domains(self, first: int) -> None:
        rungs = 0
        for number, variable in enumerate(self.variables[first:], first):
            if self.model.language == CLINGCON or number in self.model.ranges:
                if self.formulas.is_small(variable) and rungs < MOST_RUNGS:
                    self.layer.thresholds.complete(variable)
                    rungs += self.layer.thresholds.rung_count(variable)

    def cost_bound(self, priorities: list[int]) -> IntegerCostBound:
        formulas = self.dl_formulas if self.model.language == DL else self.formulas
        return IntegerCostBound(formulas, [self.costs[priority] for priority in priorities])

    def tell_answers_apart(self) -> bool:
        """For the rest of the call. Returns False if that is not what values do."""
        if self.model.language != DL:
            self.layer.fix_values()
        return self.model.language != DL

    def note_answer(self) -> None:
        """Rounds start from the one on the trail."""
        self.noted_lows = self.layer.bounds.low.tolist()[::2]
        if self.notes_values:
            self.noted_values = self.values()

    def has_open_values(self) -> bool:
        """Whether other answers may differ from the one on the trail only in their values."""
        return self.model.language == CLINGCON and not all(map(self.layer.is_fixed, self.variables))

    def begin_call(self) -> None:
        self._binding.clear()
        self._values = None, ()
        self.notes_values = False
        self.has_loose_thresholds = bool(self.costs)

    def threshold(self, variable: int, value: int, binds: bool) -> int:
        """For this call, of a variable of the model. If it `binds`, it counts for the values."""
        lit = self.formulas.modest(2 * self.variables[variable], value)
        self.has_loose_thresholds = True
        if binds:
            self._binding.append((lit, self.variables[variable], value))
        return lit

    def values(self) -> Values:
        """Of the answer on the trail."""
        state = self.solver.backtracks, len(self.solver.trail.literals), len(self._binding)
        if self._values[0] != state:
            self._values = state, self._find_values()
        return self._values[1]

    def _find_values(self) -> Values:
        model = self.model
        values: list[int | None] = [*map(self.layer.bounds.lowest, self.variables)]
        if model.language == DL:
            bounds = list(self._binding)
            if minimised := self.costs.get(TOP_PRIORITY):
                inner = minimised.view >> 1
                lowest = self.layer.bounds.lowest(inner)
                bounds += (TRUE, inner, lowest), (FALSE, inner, lowest + 1)
            value_of = self.dl_formulas.solution(bounds)
            for name, variable in model.variables.items():
                value = values[variable] = value_of(self.variables[variable])
                if value is not None and not MIN_INT <= value <= MAX_INT:
                    cause = f"integer overflow: {name} is {value}, which does not fit 32 bits"
                    raise InputError(f"{model.places[variable]}: error: {cause}")
        return tuple(values)
