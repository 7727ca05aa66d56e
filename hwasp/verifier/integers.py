"""Checks the values of an answer by plain arithmetic on the constraints, as they were read."""

import operator
from collections.abc import Collection
from itertools import pairwise
from math import prod

from hwasp.program.integers import (
    CLINGCON,
    Comparison,
    Condition,
    Constraint,
    Domain,
    IntegerModel,
    Sum,
    Values,
)

RELATIONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
    "!=": operator.ne,
}


class Evaluation:
    def __init__(self, model: IntegerModel, true_atoms: Collection[int], values: Values) -> None:
        self.model = model
        self.true_atoms = true_atoms
        self.values = values

    def find_fault(self) -> str | None:
        model = self.model
        for variable, value in enumerate(self.values):
            limits = (model.least, model.greatest) if model.language == CLINGCON else None
            limits = model.ranges.get(variable, limits)
            if limits and (value is None or not limits[0] <= value <= limits[1]):
                return f"{model.names[variable] or 'a total'} is {value}, outside its limits"
        for constraint in model.constraints:
            try:
                if not self.is_met(constraint):
                    return f"its values violate the constraint at {constraint.place}"
            except TypeError:
                return f"a variable of the constraint at {constraint.place} has no value"
        return None

    def add_costs(self, costs: list[int], priorities: list[int]) -> None:
        for cost in self.model.costs:
            costs[priorities.index(cost.priority)] += self.total(cost.terms)

    def holds(self, literal: int) -> bool:
        return literal == 0 or (abs(literal) in self.true_atoms) == (literal > 0)

    def applies(self, condition: Condition) -> bool:
        return not condition or any(map(self.holds, condition))

    def total(self, terms: Sum) -> int:
        return sum(
            times * prod(self.values[each] for each in variables)  # type: ignore[misc]
            for times, variables, condition in terms
            if self.applies(condition)
        )

    def is_met(self, constraint: Constraint) -> bool:
        is_demanded = self.holds(constraint.literal)
        if isinstance(constraint, Comparison) and (is_demanded or constraint.is_strict):
            total = self.total(constraint.terms)
            return bool(RELATIONS[constraint.relation](total, constraint.bound)) == is_demanded
        if isinstance(constraint, Comparison) or not is_demanded:
            return True
        if isinstance(constraint, Domain):
            total = self.total(constraint.terms)
            return any(first <= total <= last for first, last in constraint.ranges)
        stretches = sorted(
            (self.total(start), length)
            for start, length, condition in constraint.stretches
            if self.applies(condition)
        )
        return all(start + length <= later for (start, length), (later, _) in pairwise(stretches))
