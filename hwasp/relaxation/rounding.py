"""The integers' values in a solution of the relaxation, as choices for the search.

Digits are no literals of the search, which comes near the best values of large domains only by
chance. Flows and many other sums have whole solutions, and most others a good one next to theirs.
"""

from collections.abc import Callable, Mapping, Sequence
from math import ceil, floor

from hwasp.integers.costs import IntegerCostBound
from hwasp.vectors import IntVec

TOLERANCE = 1e-4
STEPS_PER_VARIABLE = 200


class Rounding:
    def __init__(
        self,
        digits: Mapping[int, list[tuple[int, int]]],
        low: Sequence[int],
        costs: IntegerCostBound,
        rank: int,
    ) -> None:
        """What has a price comes first. A sum of those seldom stays near its own value."""
        self.formulas, self.bounds = costs.formulas, costs.layer.bounds
        totals = {cost.view >> 1 for cost in costs.exact_costs}
        priced = {view >> 1 for view, _, _ in costs.wide_terms[rank]}
        variables = sorted(digits.keys() - totals, key=lambda each: (each not in priced, each))
        self.views = [(2 * each, low[2 * each], digits[each]) for each in variables if digits[each]]

    def thresholds(self, value_of: Callable[[int], float]) -> IntVec:
        """Those just below and above each value, where they are still open."""
        literals, low = IntVec(), self.bounds.low
        for view, lowest, digits in self.views:
            value = lowest + sum(weight * value_of(lit) for lit, weight in digits)
            below, above = floor(value + TOLERANCE), ceil(value - TOLERANCE)
            for side, least in (view, below), (view ^ 1, -above):
                if low[side] < least <= -low[side ^ 1]:
                    literals.push(self.formulas.modest(side, least))
        self.formulas.solver.charge(STEPS_PER_VARIABLE * len(self.views))
        return literals
