"""The integers' values in a solution of the relaxation, as choices for the search.

Digits are no literals of the search, which comes near the best values of large domains only by
chance. Flows and many other sums have whole solutions, and most others a good one next to theirs.
"""

from math import ceil, floor
from typing import TYPE_CHECKING

from hwasp.integers.costs import IntegerCostBound
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.relaxation.integer_rows import IntegerRows
    from hwasp.relaxation.relaxation import Relaxation

TOLERANCE = 1e-4
STEPS_PER_VARIABLE = 200


class Rounding:
    def __init__(self, rows: "IntegerRows", costs: IntegerCostBound, rank: int) -> None:
        """What has a price comes first. A sum of those seldom stays near its own value."""
        self.formulas, self.bounds = costs.formulas, costs.layer.bounds
        totals = {cost.view >> 1 for cost in costs.exact_costs}
        priced = {view >> 1 for view, _, _ in costs.wide_terms[rank]}
        variables = sorted(rows.digits.keys() - totals, key=lambda each: (each not in priced, each))
        self.digits = [(v, rows.low[2 * v], rows.digits[v]) for v in variables if rows.digits[v]]

    def thresholds(self, relaxation: "Relaxation") -> IntVec:
        """Those just below and above the values at the latest point, where they are still open."""
        first_value, point = relaxation.problem.first_value, relaxation.pool.point
        literals, low = IntVec(), self.bounds.low
        for variable, lowest, digits in self.digits:
            value = lowest + sum(weight * first_value(lit, point) for lit, weight in digits)
            view = 2 * variable
            for side, least in (
                (view, floor(value + TOLERANCE)),
                (view + 1, -ceil(value - TOLERANCE)),
            ):
                if low[side] < least <= -low[side ^ 1]:
                    literals.push(self.formulas.modest(side, least))
        self.formulas.solver.charge(STEPS_PER_VARIABLE * len(self.digits))
        return literals
