"""The value of each handle, and the literal of each test, by gringo's rules for terms."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from operator import and_, or_, xor
from typing import NamedTuple

from hwasp.errors import InputError
from hwasp.grounding.totals import sites
from hwasp.grounding.totals.extremes import MOST_RIVALS, Rivals
from hwasp.grounding.totals.linear import Linear
from hwasp.grounding.totals.logic import Logic
from hwasp.grounding.totals.quantities import LARGEST, MOST_CASES, Quantities, TooManyCases
from hwasp.grounding.totals.sites import Formula, Site, Unfit
from hwasp.grounding.totals.tuples import Row, TooManyPairs, Tuples
from hwasp.joins.terms import INFIMUM, SUPREMUM, Terms, is_number
from hwasp.program.constants import MAX_INT

MOST_EXPONENT = 53
# A total's terms are written into each of its tests, until that has taken so many tests and terms.
MOST_COPIES, MOST_COPIED_TERMS = 32, 20_000
MOST_PASSED_TERMS = 1000  # round a loop
BIT_OPERATIONS = {"&": and_, "?": or_, "^": xor}


class Value(NamedTuple):
    """A number, unless a literal says that it is `#inf` or `#sup`."""

    form: Linear
    is_bottom: int
    is_top: int
    is_defined: int


class Values:
    def __init__(
        self,
        logic: Logic,
        terms: Terms,
        all_sites: Sequence[Site],
        rows_of: Callable[[int], list[Row]],
        bodies: Callable[[int], list[list[int]] | None],
        numbered: Sequence[int],
    ) -> None:
        self.numbered = numbered
        self.logic, self.quantities = logic, Quantities(logic)
        self.terms, self.rows_of, self.bodies = terms, rows_of, bodies
        self.sites = {sites.site_name(number): site for number, site in enumerate(all_sites)}
        self.site = all_sites[0]  # that is being translated
        self.known: dict[int, Value] = {}
        self.wide: list[tuple[Linear, str]] = []  # what may not fit 32 bits, and where
        self.copies: Counter[int] = Counter()
        self.has_handle = cache(self._has_handle)
        self.take_apart = cache(terms.take_apart)
        self.tuples = Tuples(logic, terms, self.has_handle, self.equal)

    def enter(self, site: Site) -> Site:
        outer, self.site, self.logic.place = self.site, site, site.place
        return outer

    def unfit(self, reason: str) -> Unfit:
        return Unfit(self.site.sources, self.site.place, reason)

    def site_of(self, term: int) -> Site | None:
        if is_number(term):
            return None
        (*_, name), arguments = self.take_apart(term)
        return (
            self.site_of(self.numbered[arguments[0]])
            if name == sites.NUMBERED
            else self.sites.get(name)
        )

    def settle_numbered(self) -> None:
        """In their order, so that a long chain takes neither deep recursion nor long forms."""
        for term in self.numbered:
            if (value := self.value(term)) and len(value.form.terms) > MOST_PASSED_TERMS:
                self.known[term] = value._replace(form=self.quantities.named(value.form))

    def _has_handle(self, term: int) -> bool:
        if is_number(term):
            return False
        return bool(self.site_of(term)) or any(map(self.has_handle, self.take_apart(term)[1]))

    def number(self, form: Linear) -> Value:
        return Value(form, -self.logic.true, -self.logic.true, self.logic.true)

    def is_finite(self, value: Value) -> int:
        return self.logic.all_of([-value.is_bottom, -value.is_top])

    def value(self, term: int) -> Value | None:
        """None for a constant, a string or a compound term."""
        if is_number(term):
            return self.number(Linear(term))
        if term not in self.known:
            (kind, *_, name), arguments = self.take_apart(term)
            if name == sites.NUMBERED:
                return self.value(self.numbered[arguments[0]])
            if site := self.site_of(term):
                outer = self.enter(site)
                if site.kind == sites.AGGREGATE:
                    self.known[term] = self.aggregate(site.function, self.rows_of(term))
                else:
                    self.known[term] = self.arithmetic(site.formula, arguments)
                self.enter(outer)
            elif kind == INFIMUM:
                return self.number(Linear())._replace(is_bottom=self.logic.true)
            elif kind == SUPREMUM:
                return self.number(Linear())._replace(is_top=self.logic.true)
        return self.known.get(term)

    def fitting(self, form: Linear, most: int = MAX_INT) -> Linear:
        low, high = self.logic.extent(form)
        if max(-low, high) > LARGEST:
            cause = (
                f"integer overflow: a total may reach {max(low, high, key=abs)}, far beyond 32 bits"
            )
            raise InputError(f"{self.site.place}: error: {cause}")
        if low < -most - 1 or high > most:
            self.wide.append((form, self.site.place))
        return form

    # Aggregates.

    def aggregate(self, function: str, rows: Sequence[Row]) -> Value:
        if function in ("#min", "#max"):
            return self.extreme(rows, 1 if function == "#max" else -1)
        return self.number(self.fitting(self.sum(rows, function == "#sum+")))

    def sum(self, rows: Sequence[Row], only_positive: bool = False) -> Linear:
        logic, parts = self.logic, []
        weights: dict[int, int] = defaultdict(int)  # the usual case, at a tenth of the cost
        distinct: list[tuple[int, int]] = []
        try:
            for group in self.tuples.groups(rows):
                if not only_positive and (extreme := self.as_extreme(group)):
                    parts.append((1, extreme))
                else:
                    distinct += self.tuples.distinct(group)
        except TooManyPairs:
            reason = "equal tuples count once; add to the tuple what tells the totals apart"
            raise self.unfit(reason) from None
        for weight, condition in distinct:
            if is_number(weight) and condition > 0 and condition != logic.true:
                weights[condition] += max(weight, 0) if only_positive else weight
            elif is_number(weight):
                parts.append(
                    (max(weight, 0) if only_positive else weight, logic.indicator(condition))
                )
            elif value := self.value(weight):
                is_positive = logic.at_least(value.form, 0) if only_positive else logic.true
                counts = logic.all_of([condition, self.is_finite(value), is_positive])
                parts.append((1, self.quantities.masked(value.form, counts)))
        return Linear.sum([(1, Linear(0, weights)), *parts])

    def as_extreme(self, group: Sequence[Row]) -> Linear | None:
        """The sum of these tuples, if only that with the greatest or the least weight counts."""
        if not 1 < len(group) <= MOST_RIVALS or len({row.rest for row in group}) > 1:
            return None
        true, values = self.logic.true, [self.value(row.weight) for row in group]
        forms = [each.form for each in values if each and self.is_finite(each) == true]
        if len(forms) == len(group) and all(form.terms for form in forms):
            for sign in (1, -1):
                rivals = Rivals(self.logic, self.bodies, [form * sign for form in forms])
                if rivals.only_greatest_count([row.condition for row in group]):
                    return self.quantities.greatest([(true, form) for form in rivals.forms]) * sign
        return None

    def extreme(self, rows: Sequence[Row], sign: int) -> Value:
        """A minimum is the negated maximum of the negations."""
        logic, options, beyond = self.logic, [], []
        for weight, _, condition in rows:
            if (value := self.value(weight)) is None:
                raise self.unfit(
                    "a #min or #max ranges over terms that are no numbers; number them"
                )
            beyond.append(logic.all_of([condition, value.is_top if sign > 0 else value.is_bottom]))
            options.append((logic.all_of([condition, self.is_finite(value)]), value.form * sign))
        is_beyond = logic.any_of(beyond)
        is_empty = logic.all_of([-is_beyond, *(-lit for lit, _ in options)])
        form = self.quantities.greatest([each for each in options if each[0] != -logic.true]) * sign
        ends = (is_empty, is_beyond) if sign > 0 else (is_beyond, is_empty)
        return Value(form, *ends, logic.true)

    # Arithmetic.

    def arithmetic(self, formula: Formula, arguments: Sequence[int]) -> Value:
        requirements: list[int] = []

        def calculated(part: Formula) -> Linear:
            if not isinstance(part, int):
                return self.fitting(
                    self.operation(part[0], [*map(calculated, part[1])], requirements)
                )
            if (value := self.value(arguments[part])) is None:
                raise self.unfit(
                    "arithmetic meets a term that is no number; keep those in another predicate"
                )
            requirements.append(self.is_finite(value))
            return value.form

        try:
            form = calculated(formula)
        except TooManyCases:
            reason = f"a huge divisor or a bit operand has over {MOST_CASES} values; scale it down"
            raise self.unfit(reason) from None
        return self.number(form)._replace(is_defined=self.logic.all_of(requirements))

    def operation(
        self, operator: str, operands: Sequence[Linear], requirements: list[int]
    ) -> Linear:
        quantities, left, right = self.quantities, operands[0], operands[-1]
        if len(operands) == 1:
            return (
                quantities.absolute(left)
                if operator == "|"
                else -left - Linear(int(operator == "~"))
            )
        if operator in "+-":
            return left + right if operator == "+" else left - right
        if operator == "*":
            return quantities.product(left, right)
        if operator in "/\\":
            requirements.append(-self.logic.equal(right, 0))
            whole = quantities.divided(left, right)
            return whole if operator == "/" else left - quantities.product(whole, right)
        if operator == "**" and not right.terms and 0 <= right.constant <= MOST_EXPONENT:
            return quantities.power(left, right.constant)
        if (
            operator == "**"
            and not left.terms
            and left.constant
            and self.logic.extent(right)[1] <= MOST_EXPONENT
        ):
            return quantities.tabulated(right, lambda n: left.constant**n if n >= 0 else 0)
        if operator == "**" or (left.terms and right.terms):
            raise self.unfit(f"{operator} needs a small fixed number as its second operand")
        varied, fixed = (left, right) if left.terms else (right, left)
        return quantities.tabulated(varied, lambda n: BIT_OPERATIONS[operator](n, fixed.constant))

    # Tests.

    def test(self, site: Site, arguments: Sequence[int]) -> int:
        outer, logic = self.enter(site), self.logic
        sides = pairwise(arguments)
        holds = logic.all_of(
            self.relates(*pair, how) for how, pair in zip(site.relations, sides, strict=False)
        )
        self.enter(outer)
        return logic.all_of(
            [*map(self.is_defined, arguments), -holds if site.is_negated else holds]
        )

    def is_defined(self, term: int) -> int:
        if not self.has_handle(term):
            return self.logic.true
        if value := self.value(term):
            return value.is_defined
        return self.logic.all_of(map(self.is_defined, self.take_apart(term)[1]))

    def relates(self, left: int, right: int, relation: str) -> int:
        if relation == sites.UP_TO:
            ends = [self.value(left), self.value(right)]
            are_numbers = (self.is_finite(each) if each else -self.logic.true for each in ends)
            return self.logic.all_of([*are_numbers, -self.less(right, left)])
        if relation in ("=", "!="):
            return self.equal(left, right) * (1 if relation == "=" else -1)
        if relation in ("<", ">="):
            return self.less(left, right) * (1 if relation == "<" else -1)
        return self.less(right, left) * (1 if relation == ">" else -1)

    def compared(self, term: int) -> Value | None:
        value = self.value(term)
        if value and len(value.form.terms) > 1:
            self.copies[term] += 1
            copies = self.copies[term]
            if copies > MOST_COPIES and copies * len(value.form.terms) > MOST_COPIED_TERMS:
                value = self.known[term] = value._replace(form=self.quantities.named(value.form))
        return value

    def alike(self, left: int, right: int) -> list[tuple[int, int]] | None:
        """The pairs of their arguments, if they have the same name and number of them."""
        (first, lefts), (second, rights) = self.take_apart(left), self.take_apart(right)
        return list(zip(lefts, rights, strict=True)) if first == second else None

    def equal(self, left: int, right: int) -> int:
        logic = self.logic
        if left == right or not (self.has_handle(left) or self.has_handle(right)):
            return logic.true if left == right else -logic.true
        one, other = self.compared(left), self.compared(right)
        if one and other:
            numbers = [
                self.is_finite(one),
                self.is_finite(other),
                logic.equal(one.form - other.form, 0),
            ]
            ends = [one.is_bottom, other.is_bottom], [one.is_top, other.is_top]
            return logic.any_of(map(logic.all_of, (numbers, *ends)))
        if one or other or (pairs := self.alike(left, right)) is None:
            return -logic.true
        return logic.all_of(self.equal(*pair) for pair in pairs)

    def less(self, left: int, right: int) -> int:
        """`#inf` comes before the numbers, and all other terms between those and `#sup`."""
        logic = self.logic
        one, other = self.compared(left), self.compared(right)
        if one and other:
            is_lower = [one.is_bottom, other.is_top, logic.at_least(other.form - one.form, 1)]
            return logic.all_of([-one.is_top, -other.is_bottom, logic.any_of(is_lower)])
        if one or other:
            return -one.is_top if one else other.is_top  # type: ignore[union-attr]
        if (pairs := self.alike(left, right)) is None:
            (first, _), (second, _) = self.take_apart(left), self.take_apart(right)
            return logic.true if first < second else -logic.true
        is_less = -logic.true
        for pair in reversed(pairs):
            is_less = logic.any_of([self.less(*pair), logic.all_of([self.equal(*pair), is_less])])
        return is_less
