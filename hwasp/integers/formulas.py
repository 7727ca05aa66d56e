"""Puts linear constraints into the layer, each in the cheapest shape that it has.

All is in the solver's literals and the layer's variables, and happens on level 0. Each literal and
variable that is added follows from the others, so that no answer is counted twice.
"""

from collections.abc import Callable
from math import gcd
from typing import TypeAlias

from hwasp.core.constants import ASSUMED, FALSE, TRUE
from hwasp.integers.constants import ZERO
from hwasp.integers.layer import Layer
from hwasp.program.arithmetic import Malformed
from hwasp.vectors import IntVec, LongVec

Form: TypeAlias = dict[int, int]  # from each variable to its coefficient, which is not 0
LARGEST = 2**61  # of any value or sum, so that adding a few cannot overflow
LARGEST_WEIGHT = 2**31 - 1  # of an edge


def view_of(variable: int, coefficient: int) -> int:
    return 2 * variable + (coefficient < 0)


def ends_of(form: Form) -> tuple[int, int] | None:
    """Of `u - v`, which most constraints are, so that they get short cuts."""
    if len(form) == 2:
        (first, times), (second, other_times) = form.items()
        if times * other_times == -1:
            return (first, second) if times > 0 else (second, first)
    return None


def negative(form: Form) -> Form:
    return {variable: -coefficient for variable, coefficient in form.items()}


def added(left: Form, right: Form, times: int = 1) -> Form:
    total = dict(left)
    for variable, coefficient in right.items():
        total[variable] = total.get(variable, 0) + times * coefficient
        if not total[variable]:
            del total[variable]
    return total


def fitting(size: int) -> int:
    if abs(size) > LARGEST:
        raise Malformed(
            "integer overflow: this sum may not fit 62 bits; give its variables a smaller &dom"
        )
    return size


def _key(form: Form, bound: int) -> tuple[object, bool]:
    """The same for a comparison and its negation, which the second item tells apart."""
    if ends := ends_of(form):
        left, right = ends
        return ((left, right, bound), False) if left < right else ((right, left, -bound - 1), True)
    terms = sorted(form.items())
    if terms and terms[0][1] < 0:
        return (tuple([(variable, -times) for variable, times in terms]), -bound - 1), True
    return (tuple(terms), bound), False


class Formulas:
    def __init__(self, layer: Layer, small_domain: int) -> None:
        self.small_domain = small_domain  # the widest that gets all its thresholds at once
        self.layer = layer
        self.solver = layer.solver
        self.bounds = layer.bounds
        self.thresholds = layer.thresholds
        self.fixed: Callable[[int], int] = self.thresholds.fixed
        self._truths: dict[object, int] = {}
        self._indicators: dict[int, int] = {}

    def clause(self, *literals: int) -> None:
        if len(literals) <= 3:
            self.thresholds.add_clause(*(*literals, FALSE, FALSE, FALSE)[:3])
        else:
            self.solver.add_clause(IntVec(literals))

    def any_of(self, literals: list[int]) -> int:
        literals = [lit for lit in map(self.fixed, literals) if lit != FALSE] or [FALSE]
        if len(literals) == 1 or TRUE in literals:
            return min(literals)
        whole = self.solver.add_variable()
        self.clause(whole ^ 1, *literals)
        for lit in literals:
            self.clause(whole, lit ^ 1)
        return whole

    def both(self, first: int, second: int) -> int:
        return self.any_of([first ^ 1, second ^ 1]) ^ 1

    def extent(self, form: Form) -> tuple[int, int]:
        least = greatest = 0
        for variable, times in form.items():
            low, high = times * self.bounds.lowest(variable), times * self.bounds.highest(variable)
            least, greatest = least + min(low, high), greatest + max(low, high)
        return least, greatest

    def imply(self, lit: int, form: Form, bound: int) -> None:
        """If the literal is true, the sum is at most the bound."""
        if (ends := ends_of(form)) and abs(bound) < LARGEST_WEIGHT:
            self.layer.add_difference(lit, *ends, bound)
            return
        lit = self.fixed(lit)
        least, greatest = self.extent(form)
        if lit == FALSE or greatest <= bound:
            return
        if least > bound:
            self.clause(lit ^ 1)
            return
        form, bound = self._reduced(form, bound)
        views = [view_of(*term) for term in form.items()]
        is_light = abs(bound) <= LARGEST_WEIGHT
        if len(views) == 1 and lit == TRUE:
            self.layer.restrict(views[0] ^ 1, -bound)
        elif len(views) == 1 and (not is_light or self.is_small(views[0] >> 1)):
            self.clause(lit ^ 1, self.thresholds.literal(views[0] ^ 1, -bound))
        elif len(views) == 1:
            ends = (2 * ZERO, views[0] ^ 1) if views[0] & 1 else (views[0], 2 * ZERO)
            self.layer.differences.add(lit, *ends, -bound)
        elif is_light and (difference := ends_of(form)):
            self.layer.add_difference(lit, *difference, bound)
        else:
            self._add_row(lit, form, bound)

    def is_small(self, variable: int) -> bool:
        return self.bounds.highest(variable) - self.bounds.lowest(variable) <= self.small_domain

    def _reduced(self, form: Form, bound: int) -> tuple[Form, int]:
        """Without fixed variables or a common divisor."""
        open_form = {}
        for variable, times in form.items():
            if self.layer.is_fixed(variable):
                bound -= times * self.bounds.lowest(variable)
            else:
                open_form[variable] = times
        divisor = gcd(*open_form.values())
        if divisor > 1:
            return {each: times // divisor for each, times in open_form.items()}, bound // divisor
        return open_form, bound

    def _add_row(self, lit: int, form: Form, bound: int) -> None:
        terms, size = [], 0
        for variable, times in form.items():
            low, high = self.bounds.lowest(variable), self.bounds.highest(variable)
            size += abs(times) * max(-low, high)
            terms.append((abs(times) * (high - low), view_of(variable, times), abs(times)))
        fitting(size)
        terms.sort(reverse=True)
        views, coefficients = IntVec(term[1] for term in terms), LongVec(term[2] for term in terms)
        self.layer.rows.add(lit, views, coefficients, bound)

    def reify(self, lit: int, form: Form, bound: int) -> None:
        """The literal is true exactly if the sum is at most the bound."""
        key, is_negated = _key(form, bound)
        known = self._truths.setdefault(key, lit ^ is_negated) ^ is_negated
        if known != lit:
            self.clause(lit ^ 1, known)
            self.clause(lit, known ^ 1)
        elif len(form) == 1 and self.fixed(lit) > FALSE and self._truth(form, bound) is None:
            ((variable, times),) = form.items()
            self.thresholds.bind(view_of(variable, -times), -(bound // abs(times)), lit)
        else:
            self._define(lit, form, bound)

    def _define(self, lit: int, form: Form, bound: int) -> None:
        if (ends := ends_of(form)) and abs(bound) < LARGEST_WEIGHT:
            self.layer.add_difference(lit, ends[0], ends[1], bound)
            self.layer.add_difference(lit ^ 1, ends[1], ends[0], -bound - 1)
        else:
            self.imply(lit, form, bound)
            self.imply(lit ^ 1, negative(form), -bound - 1)

    def _truth(self, form: Form, bound: int) -> int | None:
        least, greatest = self.extent(form)
        return FALSE if bound < least else TRUE if greatest <= bound else None

    def holds(self, form: Form, bound: int) -> int:
        """A literal that is true exactly if the sum is at most the bound."""
        if not ends_of(form):
            if (truth := self._truth(form, bound)) is not None:
                return truth
            form, bound = self._reduced(form, bound)
            if len(form) == 1:
                return int(self.thresholds.literal(view_of(*form.popitem()) ^ 1, -bound))
        key, is_negated = _key(form, bound)
        if key not in self._truths:
            self._truths[key] = self.solver.add_variable()
            self._define(self._truths[key] ^ is_negated, form, bound)
        return self._truths[key] ^ is_negated

    def equate(self, lit: int, form: Form, value: int) -> None:
        self.imply(lit, form, value)
        self.imply(lit, negative(form), -value)

    def reify_equation(self, lit: int, form: Form, value: int) -> None:
        is_below, is_above = self.holds(form, value - 1), self.holds(form, value) ^ 1
        self.clause(lit, is_below, is_above)
        self.clause(lit ^ 1, is_below ^ 1)
        self.clause(lit ^ 1, is_above ^ 1)
        self.clause(is_below ^ 1, is_above ^ 1)

    def either(self, lit: int, form: Form, bound: int, other: Form, other_bound: int) -> None:
        """If the literal is true, so is one of two comparisons that exclude each other."""
        first = self.solver.add_variable()
        second = first ^ 1
        if lit != TRUE:
            second = self.solver.add_variable()
            self.clause(lit ^ 1, first, second)
            self.clause(first ^ 1, second ^ 1)
            self.clause(first ^ 1, lit)
            self.clause(second ^ 1, lit)
        self.imply(first, form, bound)
        self.imply(second, other, other_bound)

    def confine(self, lit: int, form: Form, ranges: list[tuple[int, int]]) -> None:
        """If the literal is true, the sum lies in one of the ranges."""
        ranges = sorted((first, last) for first, last in ranges if first <= last)
        if not ranges:
            self.clause(lit ^ 1)
            return
        self.imply(lit, negative(form), -ranges[0][0])
        self.imply(lit, form, max(last for _, last in ranges))
        end = ranges[0][1]
        for first, last in ranges:
            if first > end + 1:
                self.clause(lit ^ 1, self.holds(form, end), self.holds(form, first - 1) ^ 1)
            end = max(end, last)

    def variable_for(self, form: Form) -> int:
        """One whose value is the sum."""
        if list(form.values()) == [1]:
            return next(iter(form))
        variable = self.layer.add_variable(*map(fitting, self.extent(form)))
        self.equate(TRUE, {**form, variable: -1}, 0)
        return variable

    def shave(self, variable: int) -> None:
        """Cuts off the ends of its domain that propagation refutes, as of `y - x` if x < y."""
        solver, root = self.solver, self.bounds.root
        for view in (2 * variable, 2 * variable + 1):
            solver.settle()
            possible = -root[view ^ 1]
            while root[view] < possible and not solver.inconsistent:
                middle = (root[view] + possible) // 2
                lit = self.thresholds.literal(view ^ 1, -middle)
                solver.decide(lit, ASSUMED)
                is_refuted = not solver.propagate()
                solver.backtrack(0)
                if is_refuted:
                    self.clause(lit ^ 1)
                    solver.settle()
                else:
                    possible = middle

    def modest(self, view: int, value: int) -> int:
        """The literal of `view >= value`. A new one is decided last, and the way that costs
        nothing: any other choice would be a blind guess at a value."""
        known = self.solver.trail.variable_count
        lit: int = self.thresholds.literal(view, value)
        if lit >> 1 >= known:
            self.solver.order.set_factor(lit >> 1, 0.0)
            self.solver.phases.force(lit >> 1, 1 if self.layer.is_rising[view >> 1] else -1)
        return lit

    def indicator(self, lit: int) -> tuple[Form, int]:
        """A sum and a constant that make 1 if the literal is true, and 0 if not."""
        if self.fixed(lit) <= FALSE:
            return {}, int(self.fixed(lit) == TRUE)
        variable = self._indicators.get(lit >> 1)
        if variable is None:
            variable = self._indicators[lit >> 1] = self.layer.add_variable(0, 1)
            self.thresholds.bind(2 * variable, 1, lit & ~1)
        return ({variable: -1}, 1) if lit & 1 else ({variable: 1}, 0)

    def masked(self, variable: int, lit: int) -> int:
        """A variable that equals this one if the literal is true, and 0 if not."""
        least, greatest = self.extent({variable: 1})
        result = self.layer.add_variable(min(least, 0), max(greatest, 0))
        self.equate(lit, {result: 1, variable: -1}, 0)
        self.equate(lit ^ 1, {result: 1}, 0)
        if least >= 0 or greatest <= 0:  # which holds in either case
            sign = 1 if least >= 0 else -1
            self.imply(TRUE, {result: sign, variable: -sign}, 0)
        return result

    def product(self, left: int, right: int) -> int:
        corners = [a * b for a in self.extent({left: 1}) for b in self.extent({right: 1})]
        least = max(min(corners), 0) if left == right else min(corners)
        result = self.layer.add_variable(fitting(least), fitting(max(corners)))
        self.layer.products.add(result, left, right)
        self.thresholds.literal(2 * left, 0)
        self.thresholds.literal(2 * right, 0)
        return result
