"""Writes a lazy rule out as clauses, once its joins have cost more than that would have.

Joins spare the grounding, but some visit many rows for each instance, at every step of the search.
This is the problem of renting skis: buy when the rent has reached the price, and the whole costs at
most twice what the better choice would have.
"""

from collections.abc import Callable

import cython

if not cython.compiled:
    from hwasp.core.solver import Solver
    from hwasp.joins.join import Join, Plan
    from hwasp.joins.terms import Terms
    from hwasp.vectors import IntVec, RealVec

NO_RULE = -1


class Expansion(Join):
    def __init__(
        self,
        solver: "Solver",
        terms: "Terms",
        prices: list[float],
        plan_for: "Callable[[int], Plan]",
    ) -> None:
        """For each rule: its price in the work of joins, and a plan over all its instances."""
        Join.__init__(self, terms, solver.trail.values, solver.pulse)
        self.solver = solver
        self.plan_for = plan_for
        self.balances = RealVec()
        self.balances.grow(len(prices), 0)
        for rule, price in enumerate(prices):
            self.balances[rule] = price
        self.due_rule = NO_RULE
        self.clause = IntVec()

    def charge(self, plan: "Plan", work: int) -> None:
        self.balances.data[plan.rule] += plan.allowance - work
        if self.balances.data[plan.rule] < 0:
            self.due_rule = plan.rule

    def is_due(self) -> bool:
        return self.due_rule != NO_RULE

    def expand(self) -> int:
        """Returns the rule that needs no more joins."""
        rule, self.due_rule = self.due_rule, NO_RULE
        self.solver.backtrack(0)
        self.run(self.plan_for(rule), 0)
        self.solver.charge(self.new_ticks())
        return rule

    def found(self) -> bool:
        self.clause.size = 0
        for place in range(self.chosen.size):
            self.clause.push(self.chosen.data[place] ^ 1)
        return self.solver.add_clause(self.clause)
