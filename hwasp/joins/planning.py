"""Orders the loops of a join: next comes the one that is expected to take the fewest turns."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from math import prod
from typing import NamedTuple, TypeAlias

from hwasp.joins.constants import AT_MOST, EQUAL, LESS
from hwasp.joins.instructions import Coder, is_bound, is_ready
from hwasp.joins.join import Plan, Step
from hwasp.joins.ranges import sorted_by
from hwasp.joins.rules import (
    CALCULATED,
    Condition,
    Interval,
    Operation,
    Rule,
    subterms,
    variables_in,
)
from hwasp.joins.tables import Table
from hwasp.joins.terms import Terms, is_number

NOT_FALSE = 0.5  # the share of rows; a false one is passed over at next to no cost
LEAST_SORTED_TURNS = 2  # of a loop that a binary search is to shorten
UNKNOWN_LENGTH = 100  # of an interval between variables
Option: TypeAlias = tuple[float, Callable[[], None]]


class Part(NamedTuple):
    """A literal of a rule, with the rows that fit it."""

    place: int
    variables: tuple[str, ...]
    table: Table
    is_negative: bool = False
    must_hold: bool = False  # or else it is enough not to be false
    # If only some rows hold at a time, the share that is expected to. They then get an index.
    true_share: float | None = None

    def turns(self, bound: Collection[str]) -> float:
        if self.is_negative:
            return 0.5
        keyed = [column for column, name in enumerate(self.variables) if name in bound]
        keys = prod(max(self.table.index([column]).distinct, 1) for column in keyed)
        share = (self.true_share or 1) if self.must_hold else NOT_FALSE
        return len(self.table) * share / keys


class Planner(Coder):
    """`finish` makes the plan. Before that, a trigger and the first loops may be given.

    A `cautious` plan calculates as late as it can, so an operation that is undefined in it has
    cost the rule an instance. Given the `terms`, it sorts tables by what comparisons limit.
    """

    def __init__(
        self, rule: Rule, parts: Sequence[Part], cautious: bool = False, terms: Terms | None = None
    ) -> None:
        super().__init__(Plan(len(rule.body) + 1, rule.sites))
        self.parts = list(parts)
        self.conditions = list(rule.conditions)
        self.intervals = list(rule.intervals)
        self.cautious, self.terms = cautious, terms
        self.depths: dict[str | int, int] = {}  # at which each variable and each place is bound

    def trigger(self, part: Part) -> None:
        self.plan.trigger = part.table
        self.bind(part)

    def finish(self, decisive: Collection[str | int] | None = None) -> Plan:
        """One instance is enough for each choice of the `decisive` variables and places."""
        self.settle()
        while self.parts or self.conditions or self.intervals:
            options = list(self.options(patient=self.cautious))
            if options or not self.calculate_one():
                min(options or self.options(patient=False), key=lambda option: option[0])[1]()
            self.settle()
        if decisive is not None:
            self.plan.cut = max(map(self.depths.__getitem__, decisive), default=0)
        return self.plan

    def settle(self) -> None:
        """Codes all that needs no loop."""
        while self.calculate_one(plain=self.cautious):
            pass
        for interval in list(self.intervals):
            if all(is_bound(term, self.bound) for term in interval):
                self.intervals.remove(interval)
                self.require_within(interval)
        for name in self.bound:
            self.depths.setdefault(name, self.step.depth)

    def calculate_one(self, plain: bool = False) -> bool:
        for condition in self.conditions:
            if is_ready(condition, self.bound) and not (plain and calculates(condition)):
                self.conditions.remove(condition)
                self.require(condition)
                return True
        return False

    def options(self, patient: bool) -> Iterator[Option]:
        for part in self.parts:
            unbound = [name for name in part.variables if name not in self.bound]
            waits = patient and any(name.startswith(CALCULATED) for name in unbound)
            if not (waits or (part.is_negative and unbound)):
                yield part.turns(self.bound), partial(self.loop_over, part)
                yield from self.shortcuts(part, unbound)
        for interval in self.intervals:
            if is_bound(interval.low, self.bound) and is_bound(interval.high, self.bound):
                _, low, high = interval
                is_known = isinstance(low, int) and isinstance(high, int)
                length = high - low + 1 if is_known else UNKNOWN_LENGTH  # type: ignore[operator]
                yield length, partial(self.count_through, interval)

    def shortcuts(self, part: Part, unbound: Sequence[str]) -> Iterator[Option]:
        """With `X+Y = D`, trying each number for X finds the rows of `p(X,Y)` on a diagonal."""
        for name in unbound:
            others = set(unbound) - {name}
            if any(
                condition.test == EQUAL
                and others.intersection(variables_in(condition.left, condition.right))
                and is_ready(condition, {*self.bound, name})
                for condition in self.conditions
            ):
                low, high = part.table.value_range(part.variables.index(name))
                if is_number(high) and not self.cautious:
                    yield high - low + 1, partial(self.count_through, Interval(name, low, high))

    def add_step(self) -> Step:
        step = self.step.following = Step(self.step.depth + 1)
        self.step = step
        return step

    def loop_over(self, part: Part) -> None:
        keyed = [column for column, name in enumerate(part.variables) if name in self.bound]
        only_true = part.true_share is not None and len(keyed) < len(part.variables)
        step = self.add_step()
        step.index = self.narrowed(part, step).index(keyed, only_true)
        step.least = int(part.must_hold)
        step.is_negative = part.is_negative
        for column in keyed:
            step.key.push(self.bound[part.variables[column]])
        self.bind(part)

    def narrowed(self, part: Part, step: Step) -> Table:
        """The part's rows, in an order in which the step can skip those that must fail."""
        if self.terms is None or part.turns(self.bound) < LEAST_SORTED_TURNS:
            return part.table
        limits = [(low, high) for test, low, high in self.conditions if test in (LESS, AT_MOST)]
        for column, name in enumerate(part.variables):
            floors = [self.bound[low] for low, high in limits if high == name and low in self.bound]
            ceilings = [
                self.bound[high] for low, high in limits if low == name and high in self.bound
            ]
            if name not in self.bound and (floors or ceilings):
                step.sorted_column = column
                step.floor, step.ceiling = max(floors, default=0), max(ceilings, default=0)
                return sorted_by(part.table, column, self.terms)
        return part.table

    def bind(self, part: Part) -> None:
        self.parts = [other for other in self.parts if other is not part]
        self.step.place = part.place
        self.depths[part.place] = self.step.depth
        for column, name in enumerate(part.variables):
            if name not in self.bound:
                self.bind_column(column, name)

    def bind_column(self, column: int, name: str) -> None:
        self.bound[name] = self.register()
        self.depths[name] = self.step.depth
        self.step.bindings.push(column)
        self.step.bindings.push(self.bound[name])

    def count_through(self, interval: Interval) -> None:
        if interval in self.intervals:
            self.intervals.remove(interval)
        ends = self.value(interval.low), self.value(interval.high)
        step = self.add_step()
        for end in ends:
            step.key.push(end)
        self.bind_column(0, interval.variable)


def calculates(condition: Condition) -> bool:
    return any(isinstance(term, Operation) for term in subterms(condition[1:]))


def is_safe(rule: Rule) -> bool:
    """Whether a plan can bind every variable."""
    bound = {name for atom in rule.body if not atom.is_negative for name in atom.variables()}
    known = -1
    while known < len(bound):
        known = len(bound)
        for condition in rule.conditions:
            if is_ready(condition, bound):
                bound.update(variables_in(condition.left, condition.right))
        for name, low, high in rule.intervals:
            if is_bound(low, bound) and is_bound(high, bound):
                bound.add(name)
    atoms = [*rule.body, *filter(None, [rule.head])]
    terms = [
        *(name for atom in atoms for name in atom.variables()),
        *(term for condition in rule.conditions for term in condition[1:]),
        *(term for interval in rule.intervals for term in interval),
    ]
    return bound.issuperset(variables_in(*terms))
