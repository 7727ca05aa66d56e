"""What is not linear, as linear forms over new atoms and variables.

A function of a form with few values is a sum over its thresholds, as gringo's grounding would have
it, so the search learns about those. With many values it is an integer variable.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import pairwise

from hwasp.grounding.totals.linear import Linear
from hwasp.grounding.totals.logic import Logic

LARGEST = 2**53  # of any value on the way; the solver's sums have room above it
FEW_VALUES = 32
MOST_CASES = 2000  # of an operation for which there is nothing but to list them
FEW_TERMS = 4  # of a factor that is multiplied out


class TooManyCases(Exception):
    pass


def quotient(dividend: int, divisor: int) -> int:
    """Rounded towards zero, and 0 where it is undefined."""
    size = abs(dividend) // abs(divisor) if divisor else 0
    return size if (dividend < 0) == (divisor < 0) else -size


class Quantities:
    def __init__(self, logic: Logic) -> None:
        self.logic = logic
        self.maxima: list[tuple[Linear, list[Linear]]] = []  # each with the forms that always count

    def values(self, form: Linear) -> range:
        """Among which are all that it can have."""
        low, high = self.logic.extent(form)
        return range(low, high + 1, abs(form.scale) or 1)

    def has_few_values(self, form: Linear) -> bool:
        return not self.values(form)[FEW_VALUES:]

    def tabulated(self, form: Linear, function: Callable[[int], int]) -> Linear:
        logic, values = self.logic, self.values(form)
        if values[MOST_CASES:]:
            raise TooManyCases
        steps = ((value, function(value) - function(below)) for below, value in pairwise(values))
        parts = [
            (rise, logic.indicator(logic.at_least(form, value))) for value, rise in steps if rise
        ]
        return Linear.sum([(1, Linear(function(values[0]))), *parts])

    def named(self, form: Linear, least: int = -LARGEST) -> Linear:
        """As one variable. The form is known never to be below `least`."""
        if form.constant == 0 and not form.is_boolean and [*form.terms.values()] == [1]:
            return form
        logic = self.logic
        low, high = logic.extent(form)
        return logic.variable(
            max(low, least), high, lambda x: logic.require(logic.true, x - form, "=")
        )

    def masked(self, form: Linear, lit: int) -> Linear:
        """The form if the literal holds, and else 0."""
        logic = self.logic
        if abs(lit) == logic.true or not form.terms:
            return form if lit == logic.true else logic.indicator(lit, form.constant)
        parts = logic.conjuncts(lit)
        bounds = [part for part in parts if logic.allows(part, form) != logic.extent(form)]
        if not bounds and form.is_boolean:
            terms = (
                (c, logic.indicator(logic.all_of([lit, atom]))) for atom, c in form.terms.items()
            )
            return Linear.sum([(form.constant, logic.indicator(lit)), *terms])
        if bounds and len(bounds) < len(parts):
            rest = logic.all_of(part for part in parts if part not in bounds)
            return self.masked(self.masked(form, logic.all_of(bounds)), rest)
        low, high = logic.allows(lit, form)
        if bounds and self.has_few_values(form):
            return self.tabulated(form, lambda value: value * (low <= value <= high))
        return logic.variable(min(low, 0), max(high, 0), partial(self._mask, form, lit))

    def _mask(self, form: Linear, lit: int, result: Linear) -> None:
        logic = self.logic
        logic.require(lit, result - form, "=")
        logic.require(-lit, result, "=")
        # In `max(0, M-2400)` the result is never below the form, and so a cost limits M at once.
        (low, high), (least, greatest) = logic.allows(-lit, form), logic.extent(form)
        if high < greatest:
            logic.require(logic.true, form - result, "<=", max(high, 0))
        if low > least:
            logic.require(logic.true, form - result, ">=", min(low, 0))

    def greatest(self, options: Sequence[tuple[int, Linear]]) -> Linear:
        """Of the forms whose literals hold. If none does, it is some fixed number."""
        result = self._greatest(options)
        certain = [form for lit, form in options if lit == self.logic.true and form.terms]
        if len(certain) > 1:
            self.maxima.append((result, certain))
        return result

    def _greatest(self, options: Sequence[tuple[int, Linear]]) -> Linear:
        logic = self.logic
        extents = [logic.extent(form) for _, form in options]
        certain = [
            low for (lit, _), (low, _) in zip(options, extents, strict=True) if lit == logic.true
        ]
        low = max(certain) if certain else min((low for low, _ in extents), default=0)
        options = [option for option, (_, high) in zip(options, extents, strict=True) if high > low]
        high = max([low, *(high for _, high in extents)])
        numbers = self._greatest_number([each for each in options if not each[1].terms], low)
        options = [each for each in options if each[1].terms]
        if not options:
            return numbers
        options += [(logic.true, numbers)] * bool(numbers.terms)
        if len(options) == 1 and logic.extent(options[0][1])[0] == low:
            return self.masked(options[0][1] - Linear(low), options[0][0]) + Linear(low)

        def reaches(bound: int) -> int:
            return logic.any_of(logic.all_of([lit, logic.at_least(f, bound)]) for lit, f in options)

        def define(result: Linear) -> None:
            for lit, form in options:
                logic.require(lit, result - form, ">=")
            attained = [logic.all_of([lit, logic.at_least(f - result, 0)]) for lit, f in options]
            logic.require(-logic.any_of(attained), result, "<=", low)

        if high - low < FEW_VALUES:
            steps = ((1, logic.indicator(reaches(bound))) for bound in range(low + 1, high + 1))
            return Linear.sum([(1, Linear(low)), *steps])
        result = logic.variable(low, high, define)
        logic.reaches[~min(result.terms)] = reaches
        return result

    def _greatest_number(self, options: Sequence[tuple[int, Linear]], low: int) -> Linear:
        logic = self.logic
        literals: dict[int, list[int]] = {}
        for lit, form in options:
            literals.setdefault(form.constant, []).append(lit)
        parts, reached = [(1, Linear(low))], -logic.true
        for value, below in pairwise([*sorted(literals, reverse=True), low]):
            reached = logic.any_of([reached, *literals[value]])
            parts.append((value - below, logic.indicator(reached)))
        return Linear.sum(parts)

    def with_spreads(self, cost: Linear) -> Linear:
        """A maximum less a minimum of the same total gets a variable, which starts at 0."""
        charged = [
            (min(greatest.terms), forms)
            for greatest, forms in self.maxima
            if not greatest.is_boolean and [*greatest.terms.values()] == [1]
            if greatest.constant == 0 and cost.terms.get(min(greatest.terms), 0) > 0
        ]
        sides = [
            (key, {(form.shape, form.scale, form.constant) for form in forms})
            for key, forms in charged
        ]
        highs = {side: key for key, each in sides for side in each if side[1] > 0}
        for low, each in sides:
            for shape, scale, constant in sorted(each):
                high = highs.get((shape, -scale, -constant), low)
                weight = min(cost.terms.get(high, 0), cost.terms.get(low, 0))
                if high != low and weight > 0:
                    spread = Linear(0, {high: 1, low: 1})  # a minimum is a negated maximum
                    cost += (self.named(spread, least=0) - spread) * weight
        return cost

    def absolute(self, form: Linear) -> Linear:
        logic = self.logic
        low, high = logic.extent(form)
        if low >= 0 or high <= 0:
            return form if low >= 0 else -form
        if self.has_few_values(form):
            return self.tabulated(form, abs)

        def define(result: Linear) -> None:
            is_positive = logic.at_least(form, 0)
            for lit, side in ((is_positive, form), (-is_positive, -form)):
                logic.require(logic.true, result - side, ">=")
                logic.require(lit, result - side, "<=")

        result = logic.variable(0, max(-low, high), define)
        logic.reaches[~min(result.terms)] = lambda bound: logic.any_of(
            [logic.at_least(form, bound), logic.at_most(form, -bound)]
        )
        return result

    def product(self, first: Linear, second: Linear) -> Linear:
        logic = self.logic
        first, second = sorted(
            [first, second], key=lambda form: (not form.is_boolean, len(form.terms))
        )
        if first.is_boolean and len(first.terms) <= FEW_TERMS:
            parts = ((c, self.masked(second, atom)) for atom, c in first.terms.items())
            return Linear.sum([(first.constant, second), *parts])
        if first.shape == second.shape and self.has_few_values(first):
            return self.tabulated(
                first,
                lambda x: (
                    x * ((x - first.constant) // first.scale * second.scale + second.constant)
                ),
            )
        is_square = first.terms == second.terms and first.constant == second.constant
        left = self.named(self.absolute(first) if is_square else first)
        right = left if is_square else self.named(second)
        corners = [x * y for x in logic.extent(left) for y in logic.extent(right)]
        return logic.variable(
            min(corners), max(corners), lambda z: logic.require_product(z, left, right)
        )

    def power(self, base: Linear, exponent: int) -> Linear:
        return reduce(self.product, [base] * exponent, Linear(1))

    def divided(self, dividend: Linear, divisor: Linear) -> Linear:
        logic = self.logic
        if not divisor.terms and self.has_few_values(dividend):
            return self.tabulated(dividend, lambda value: quotient(value, divisor.constant))
        tops, (low, high) = logic.extent(dividend), logic.extent(divisor)
        is_moderate = max(map(abs, tops)) * max(-low, high) <= LARGEST
        divisors = self.values(divisor)
        if not divisors[MOST_CASES:]:
            define, extremes = self._divide_by_cases, list(divisors)
        elif is_moderate:
            define = self._divide_by_product
            extremes = [each for each in (low, -1, 0, 1, high) if low <= each <= high]
        else:
            raise TooManyCases
        corners = [quotient(x, y) for x in tops for y in extremes]
        result = logic.variable(min(corners), max(corners), partial(define, dividend, divisor))
        if result.terms and low >= 0 and is_moderate:
            logic.reaches[~min(result.terms)] = partial(self._quotient_reaches, dividend, divisor)
        return result

    def _quotient_reaches(self, dividend: Linear, divisor: Linear, bound: int) -> int:
        """Multiplied out, as one would by hand. The divisor is never negative."""
        logic, is_defined = self.logic, self.logic.at_least(divisor, 1)
        if bound > 0:
            return logic.all_of([is_defined, logic.at_least(dividend - divisor * bound, 0)])
        return logic.any_of([-is_defined, logic.at_least(dividend - divisor * (bound - 1), 1)])

    def _divide_by_cases(self, dividend: Linear, divisor: Linear, result: Linear) -> None:
        logic = self.logic
        is_positive = logic.at_least(dividend, 0)
        for value in self.values(divisor):
            case = logic.equal(divisor, value)
            if value == 0:
                logic.require(case, result, "=")
                continue
            remainder, room = dividend - result * value, abs(value) - 1
            for lit, least in ((is_positive, 0), (-is_positive, -room)):
                logic.require(logic.all_of([case, lit]), remainder, ">=", least)
                logic.require(logic.all_of([case, lit]), remainder, "<=", least + room)

    def _divide_by_product(self, dividend: Linear, divisor: Linear, result: Linear) -> None:
        logic, factor = self.logic, self.named(divisor)
        most = max(map(abs, logic.extent(dividend)))
        whole = logic.variable(-most, most, lambda z: logic.require_product(z, result, factor))
        is_zero, is_positive = logic.equal(divisor, 0), logic.at_least(dividend, 0)
        logic.require(is_zero, result, "=")
        size = self.absolute(factor)
        for lit, remainder in ((is_positive, dividend - whole), (-is_positive, whole - dividend)):
            logic.require(lit, remainder, ">=")
            logic.require(logic.all_of([-is_zero, lit]), size - remainder, ">=", 1)
