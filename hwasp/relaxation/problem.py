"""Constraints with a cost, and the solver's literal for each variable that has one.

The cost is one rank's without its offset, and with `shift` low bits cut from each weight where the
sum could overflow. A problem is *narrowed* by fixing some variables and numbering the rest anew.
"""

from functools import partial
from typing import TYPE_CHECKING

import cython

if TYPE_CHECKING:
    from hwasp.relaxation.rounding import Rounding

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.relaxation.constraints import Constraints
    from hwasp.vectors import ByteVec, IntVec, LongVec, RealVec


class Problem:
    @cython.locals(constraints=Constraints)
    def __init__(self, constraints: Constraints) -> None:
        self.constraints = constraints
        self.links = IntVec()  # by variable: the solver's positive literal, or NO_LITERAL
        self.costs = LongVec()  # by variable
        self.constant = 0
        self.rank = self.shift = 0
        self.tight_count = 0  # the constraints before it are likely to be tight
        # For each narrowing so far: the new literal of each variable, and the values by literal.
        self.renamings: list[tuple[IntVec, ByteVec]] = []
        self.rounding: Rounding | None = None  # if integers with digits cost
        self.fit()

    def fit(self) -> None:
        self.links.grow(self.constraints.values.size >> 1, NO_LITERAL)
        self.costs.grow(self.links.size, 0)

    def add_cost(self, lit: int, weight: int) -> None:
        self.constant += weight * (lit & 1)
        self.costs.data[lit >> 1] += -weight if lit & 1 else weight

    def narrowed(self, values: ByteVec, is_tight: ByteVec, first_cut: int) -> "Problem":
        """Under `values`, which are by literal. Of the cuts it keeps only those that are tight."""
        source = self.constraints
        self.fit()
        is_tight.grow(source.bounds.size, 0)
        narrow: Problem = Problem(Constraints(1))
        narrow.rank, narrow.shift, narrow.constant = self.rank, self.shift, self.constant
        narrow.constraints.is_refuted = source.is_refuted
        names = IntVec()  # by variable: its positive literal there
        names.grow(self.links.size, NO_LITERAL)
        for variable in range(self.links.size):
            cost = self.costs.data[variable]
            if values.data[2 * variable] > 0:
                narrow.constant += cost
            elif cost and values.data[2 * variable] == 0:
                narrow.add_cost(self.name_in(narrow, names, 2 * variable), cost)
        for constraint in range(source.bounds.size):
            if is_tight.data[constraint]:
                self.copy_to(narrow, names, values, constraint)
        narrow.tight_count = narrow.constraints.bounds.size
        for constraint in range(first_cut):
            if not is_tight.data[constraint]:
                self.copy_to(narrow, names, values, constraint)
        narrow.constraints.simplify()
        if self.rounding is not None:  # which alone reads the renamings
            narrow.rounding = self.rounding
            narrow.renamings = [*self.renamings, (names, values)]
        return narrow

    def rounded(self, point: RealVec) -> IntVec:
        assert self.rounding is not None
        return self.rounding.thresholds(partial(self.first_value, point))

    def first_value(self, point: RealVec, lit: int) -> float:
        """At a point of this problem, of a literal of the one from which it was narrowed."""
        for names, values in self.renamings:
            if values[lit] or names[lit >> 1] == NO_LITERAL:
                return 1.0 if values[lit] > 0 else 0.0
            lit = names[lit >> 1] ^ (lit & 1)
        return float(point[lit])

    def name_in(self, narrow: "Problem", names: IntVec, lit: int) -> int:
        if names.data[lit >> 1] == NO_LITERAL:
            names.data[lit >> 1] = narrow.constraints.add_variable()
            narrow.links.push(self.links.data[lit >> 1])
            narrow.costs.push(0)
        return names.data[lit >> 1] ^ (lit & 1)

    def copy_to(self, narrow: "Problem", names: IntVec, values: ByteVec, constraint: int) -> None:
        source = self.constraints
        start, end = source.starts.data[constraint], source.starts.data[constraint + 1]
        bound = 0 if source.is_dropped.data[constraint] else source.bounds.data[constraint]
        term = start
        while term < end and bound > 0:
            if values.data[source.literals.data[term]] > 0:
                bound -= source.weights.data[term]
            term += 1
        if bound > 0:
            narrow.constraints.terms.start(bound)
            for term in range(start, end):
                if values.data[source.literals.data[term]] == 0:
                    lit = self.name_in(narrow, names, source.literals.data[term])
                    narrow.constraints.terms.add(lit, source.weights.data[term])
            narrow.constraints.add()
