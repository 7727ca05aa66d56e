"""The integers' values in a solution of the relaxation, as bounds for a search nearby.

No choice follows digits, and a search of large domains comes near the best values only by chance.
Flows and many other sums have whole solutions, and most others a good one in the same unit cube.
"""

from math import ceil, floor
from typing import TYPE_CHECKING, NamedTuple

from hwasp.integers.costs import IntegerCostBound
from hwasp.propagators.cost_bound import CostBound
from hwasp.vectors import IntVec

if TYPE_CHECKING:
    from hwasp.relaxation.relaxation import Relaxation

TOLERANCE = 1e-4


class Digits(NamedTuple):
    """Of one variable, as literals of the problem before any narrowing, with their weights."""

    variable: int
    lowest: int
    terms: list[tuple[int, int]]


def roundings(
    variables: list[Digits], relaxation: "Relaxation", costs: CostBound, rank: int
) -> list[IntVec]:
    """The thresholds just below and above the values at the latest point.

    First for all variables but the cost's own. A sum of others seldom stays so near to its value,
    so then for just those that have a price.
    """
    assert isinstance(costs, IntegerCostBound)
    first_value, point = relaxation.problem.first_value, relaxation.pool.point
    totals = {cost.view >> 1 for cost in costs.exact_costs}
    priced = {view >> 1 for view, _, _ in costs.wide_terms[rank]} - totals
    every, some = IntVec(), IntVec()
    for variable, lowest, terms in variables:
        if variable not in totals:
            value = lowest + sum(weight * first_value(lit, point) for lit, weight in terms)
            every.push(costs.formulas.modest(2 * variable, floor(value + TOLERANCE)))
            every.push(costs.formulas.modest(2 * variable + 1, -ceil(value - TOLERANCE)))
            if variable in priced:
                some.extend(every, len(every) - 2, len(every))
    return [every] * bool(len(every)) + [some] * (0 < len(some) < len(every))
