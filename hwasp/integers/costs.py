"""Costs with integer terms, as the optimiser sees them.

Each rank has a variable for its exact cost, which `Caps` limits. The ranks of the `CostBound` keep
the weighted literals, the thresholds of small domains, and the least that all else may cost. So
what cores and relaxations conclude from those is a lower bound in any case.
"""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from hwasp.core.constants import FALSE, TRUE
from hwasp.errors import InputError
from hwasp.integers.caps import Caps
from hwasp.integers.formulas import LARGEST, Form, Formulas, view_of
from hwasp.propagators.cost_bound import CostBound, Limit
from hwasp.propagators.inequality import Inequality


class RankCost(NamedTuple):
    """It is `scale * view + offset`. The terms of `&minimize` alone are `form` and `constant`."""

    view: int
    scale: int
    offset: int
    form: Form
    constant: int
    least: int = -LARGEST  # a cost below it is an error
    error: str = ""


class IntegerCostBound(CostBound):
    def __init__(self, formulas: Formulas, ranks: list[RankCost]) -> None:
        layer = formulas.layer
        super().__init__(layer.solver)
        self.layer, self.formulas = layer, formulas
        self.exact_costs = ranks
        self.caps = Caps(layer.solver.trail, self)
        self._is_literal: list[bool] = []
        # By rank: the views that have no terms, each with its weight and its value in the offset.
        self.wide_terms: list[list[tuple[int, int, int]]] = []
        layer.solver.add_propagator(self.caps)

    def add_rank(self, terms: Inequality) -> None:
        """Adds what literals can say of the integer terms."""
        cost, root = self.exact_costs[len(self.offsets)], self.layer.bounds.root
        least, wide_terms = cost.constant, []
        for variable, coefficient in cost.form.items():
            view, weight = view_of(variable, coefficient), abs(coefficient)
            least += weight * root[view]
            is_small = root[view] + root[view ^ 1] >= -1 or self.formulas.is_small(variable)
            if not is_small:
                wide_terms.append((view, weight, root[view]))
            for value in range(root[view] + 1, 1 - root[view ^ 1]) if is_small else ():
                terms.add(self.formulas.modest(view, value), weight)
        terms.add(TRUE, max(least, cost.least - 1))
        self._is_literal.append(not wide_terms)
        self.wide_terms.append(wide_terms if least >= cost.least else [])
        super().add_rank(terms)

    def unit(self, rank: int) -> int:
        return gcd(super().unit(rank), *self.exact_costs[rank].form.values())

    def is_literal(self, rank: int) -> bool:
        return self._is_literal[rank]

    def least_cost(self, rank: int) -> int:
        """By what is known for good."""
        cost = self.exact_costs[rank]
        return int(cost.scale * self.layer.bounds.root[cost.view] + cost.offset)

    def costs(self) -> tuple[int, ...]:
        low, costs = self.layer.bounds.low, []
        for cost in self.exact_costs:
            costs.append(cost.scale * low[cost.view] + cost.offset)
            if costs[-1] < cost.least:
                raise InputError(cost.error)
        return tuple(costs)

    def restrict(self, limit: Limit, costs: Sequence[int], condition: int, apart: int = 0) -> None:
        super().restrict(limit, costs, condition, apart)
        thresholds = self.caps.aim if limit is self.aim else self.caps.ceiling
        thresholds.size = 0
        for rank, (cost, most) in enumerate(zip(self.exact_costs, costs, strict=False)):
            thresholds.push(self._at_most(cost, most))
            decides_next = apart <= rank < len(costs) - 1
            thresholds.push(self._at_most(cost, most - 1) ^ 1 if decides_next else FALSE)

    def _at_most(self, cost: RankCost, most: int) -> int:
        value = max(-LARGEST, min((most - cost.offset) // cost.scale, LARGEST))
        return self.formulas.modest(cost.view ^ 1, -value)
