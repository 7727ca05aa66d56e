"""The sums and differences of integer variables, as constraints over literals.

A variable is its lowest value plus a weighted sum of new literals, its *digits*. Their fractions
cover its whole range, and each of its values has some digits. So every cut and every certificate
stays as exact as it is for atoms. A variable of a vast range has none, and counts at the bound that
leaves a row easiest. Products are left out. So are open orderings of two variables, since half of
each says next to nothing.
"""

from collections import defaultdict
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from hwasp.core.constants import NO_LITERAL, TRUE
from hwasp.integers.constants import NO_VIEW, ZERO
from hwasp.integers.costs import IntegerCostBound
from hwasp.propagators.cost_bound import CostBound
from hwasp.relaxation.rounding import Rounding

if TYPE_CHECKING:
    from hwasp.integers.layer import Layer
    from hwasp.relaxation.reading import Reading

Terms: TypeAlias = list[tuple[int, int]]  # literals or views, with their weights

WIDEST_RANGE = 2**22  # beyond it, the lowest digit drowns in the simplex method's tolerances
LARGEST_VALUE = 2**29  # a bound beyond it may be a mere default
LARGEST_SUM = 2**52
STEPS_PER_TERM = 20


class IntegerRows:
    def __init__(self, reading: "Reading", layer: "Layer", level: int, variable_count: int) -> None:
        """With the bounds up to a level, and the thresholds among so many variables."""
        self.reading = reading
        self.layer = layer
        self.solver = layer.solver
        self.low = (
            layer.bounds.low if self.solver.trail.level <= level else layer.bounds.root
        ).tolist()
        self.digits: dict[int, Terms] = {}  # by variable
        self.rungs: dict[int, Terms] = defaultdict(list)  # by variable: values with their literals
        views, amounts = layer.thresholds.views, layer.thresholds.amounts
        for lit, view in enumerate(views.tolist()[: 2 * variable_count]):
            if view != NO_VIEW and not view & 1:
                if self.low[view] < amounts[lit] <= -self.low[view ^ 1]:
                    self.rungs[view >> 1].append((amounts[lit], reading.speakers.of(lit)))

    def write(self, most_terms: int) -> None:
        rows, edges = self.layer.rows, self.layer.differences.edges.tolist()
        terms = list(zip(rows.views, rows.coefficients, strict=True))
        written = self.reading.problem.constraints.literals
        for lit, limit, (start, end) in zip(
            rows.literals, rows.limits, pairwise(rows.starts), strict=True
        ):
            if len(written) <= most_terms:
                self._imply(lit, terms[start:end], limit)
        for start in range(0, len(edges), 4):
            lit, source, target, weight = edges[start : start + 4]
            is_ordering = ZERO not in (source >> 1, target >> 1) and not self.solver.trail.is_fixed(
                lit
            )
            if len(written) <= most_terms and not is_ordering:
                self._imply(lit, [(source, 1), (target ^ 1, 1)], -weight)

    def add_cost(self, costs: CostBound, rank: int) -> None:
        """What the rank's own terms leave out."""
        if isinstance(costs, IntegerCostBound) and not self.reading.problem.shift:
            terms = []
            for view, weight, least in costs.wide_terms[rank]:
                terms.append((TRUE, weight * (self.low[view] - least)))
                terms += [(lit, weight * size) for lit, size in self._rise(view)]
            if sum(weight for _, weight in terms) <= LARGEST_SUM:
                for lit, weight in terms:
                    self.reading.add_cost(lit, weight)
                if terms:
                    self.reading.problem.rounding = Rounding(self.digits, self.low, costs, rank)

    def _imply(self, lit: int, views: Terms, limit: int) -> None:
        """If the literal is true, the sum of the views is at most the limit."""
        lit = self.reading.speakers.of(lit)
        if self.reading.problem.constraints.values[lit] >= 0:
            room = limit - sum(weight * self.low[view] for view, weight in views)
            terms = [(d, weight * size) for view, weight in views for d, size in self._rise(view)]
            self._limit(lit, terms, room)

    def _limit(self, lit: int, terms: Terms, room: int) -> None:
        total = sum(weight for _, weight in terms)
        if room < total <= LARGEST_SUM:
            excess, inequality = total - max(room, -1), self.reading.problem.constraints.terms
            inequality.start(excess)
            inequality.add(lit ^ 1, excess)
            for member, weight in terms:
                inequality.add(member ^ 1, weight)
            self.reading.write(NO_LITERAL)
            self.solver.charge(STEPS_PER_TERM * len(terms))
            if len(self.reading.problem.constraints.bounds) % 256 == 0:
                self.solver.pulse()

    def _rise(self, view: int) -> Terms:
        """Literals whose weights sum to at most how far it is above its lowest value."""
        if view >> 1 not in self.digits:
            self.digits[view >> 1] = self._new_digits(view >> 1)
        return [(lit ^ (view & 1), size) for lit, size in self.digits[view >> 1]]

    def _new_digits(self, variable: int) -> Terms:
        lowest, highest = self.low[2 * variable], -self.low[2 * variable + 1]
        left, rungs = highest - lowest, sorted(self.rungs[variable])
        if left > WIDEST_RANGE or max(-lowest, highest) > LARGEST_VALUE:
            return []
        if left == len(rungs) == 1:
            return [(rungs[0][1], 1)]
        digits: Terms = []
        while left > 0:
            digits.append(
                (self.reading.problem.constraints.add_variable(), min(left, 1 << len(digits)))
            )
            left -= digits[-1][1]
        if rungs:
            self._tie(digits, rungs, lowest, highest)
        return digits

    def _tie(self, digits: Terms, rungs: Terms, lowest: int, highest: int) -> None:
        """The value reaches the highest true threshold, and misses the lowest false one."""
        values, literals = zip(*rungs, strict=True)
        steps = [after - before for before, after in pairwise([lowest, *values, highest + 1])]
        reached = list(zip(literals, steps, strict=False))
        missed = [(lit ^ 1, step) for lit, step in zip(literals, steps[1:], strict=True)]
        self._limit(TRUE, [*reached, *((lit ^ 1, size) for lit, size in digits)], highest - lowest)
        self._limit(TRUE, [*missed, *digits], highest - lowest)
        for lower, higher in pairwise(literals):
            self._limit(TRUE, [(higher, 1), (lower ^ 1, 1)], 1)
