"""Constraints `sum of the weights of the true literals >= bound`, which every answer satisfies.

The literals are the solver's, and further ones for bodies. Each constraint is in the normal form of
`Inequality`, divided by what its weights share, and no weight exceeds its slack. Its *members* are
the complements of its literals: those that are true weigh no more than the slack.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, TRUE
    from hwasp.propagators.inequality import Inequality
    from hwasp.vectors import ByteVec, IntVec, LongVec

NO_CONSTRAINT = -1
MAX_SWEEPS = 5  # each may fix just one more literal, and the linear program finds those too


def common_divisor(first: int, second: int) -> int:
    while second:
        first, second = second, first % second
    return first


class Constraints:
    def __init__(self, variable_count: int) -> None:
        self.values = ByteVec()  # by literal: what is fixed
        self.values.grow(2 * variable_count, 0)
        self.values.data[TRUE] = 1
        self.values.data[FALSE] = -1
        self.fixed = IntVec([TRUE])
        self.is_refuted = False
        self.terms = Inequality()  # of the next constraint
        self.literals = IntVec()  # of constraint c from starts[c] on, the heaviest first
        self.weights = LongVec()
        self.starts = IntVec([0])
        self.bounds = LongVec()
        self.slacks = LongVec()
        self.is_dropped = ByteVec()

    def add_variable(self) -> int:
        self.values.grow(self.values.size + 2, 0)
        return self.values.size - 2

    def fix(self, lit: int) -> None:
        if self.values.data[lit] < 0:
            self.is_refuted = True
        elif self.values.data[lit] == 0:
            self.values.data[lit] = 1
            self.values.data[lit ^ 1] = -1
            self.fixed.push(lit)

    def add(self) -> int:
        """Takes `terms`. Returns the constraint, if fixing literals does not settle it."""
        terms = self.terms
        terms.normalise(self.values)
        if terms.bound <= 0:
            return NO_CONSTRAINT
        slack = terms.total - terms.bound
        if slack < 0:
            self.is_refuted = True
            return NO_CONSTRAINT
        if terms.weights.data[0] <= slack:
            return self.store()
        terms.start(terms.bound)
        for index in range(terms.literals.size):
            terms.add(terms.literals.data[index], terms.weights.data[index])
            if terms.weights.data[index] > slack:
                self.fix(terms.literals.data[index])
        return self.add()

    def store(self) -> int:
        terms = self.terms
        weights = terms.weights.data
        size = terms.weights.size
        bound = terms.bound
        if weights[size - 2] + weights[size - 1] > terms.total - bound:  # a clique
            bound = size - 1
            for index in range(size):
                weights[index] = 1
        divisor = weights[size - 1]
        for index in range(size):
            if divisor > 1:
                divisor = common_divisor(weights[index], divisor)
        bound = (bound + divisor - 1) // divisor
        slack = -bound
        for index in range(size):
            self.literals.push(terms.literals.data[index])
            self.weights.push(weights[index] // divisor)
            slack += weights[index] // divisor
        self.starts.push(self.literals.size)
        self.bounds.push(bound)
        self.slacks.push(slack)
        self.is_dropped.grow(self.bounds.size, 0)
        return self.bounds.size - 1

    def add_clique(self, members: IntVec) -> int:
        """At most one of them is true."""
        self.terms.start(members.size - 1)
        for index in range(members.size):
            self.terms.add(members.data[index] ^ 1, 1)
        return self.add()

    def size(self, constraint: int) -> int:
        return self.starts.data[constraint + 1] - self.starts.data[constraint]

    def is_clique(self, constraint: int) -> bool:
        return self.slacks.data[constraint] == 1

    def is_clause(self, constraint: int) -> bool:
        return self.bounds.data[constraint] == 1

    def simplify(self) -> None:
        """Takes the fixed literals out, in a few sweeps. The last one may fix more."""
        for _ in range(MAX_SWEEPS):
            known = self.fixed.size
            for constraint in range(self.bounds.size):
                if not self.is_dropped.data[constraint] and self.has_fixed(constraint):
                    self.is_dropped.data[constraint] = 1
                    self.terms.start(self.bounds.data[constraint])
                    self.add_terms(self.starts.data[constraint], self.starts.data[constraint + 1])
                    self.add()
            if self.fixed.size == known:
                break

    def add_terms(self, start: int, end: int) -> None:
        for term in range(start, end):
            self.terms.add(self.literals.data[term], self.weights.data[term])

    def has_fixed(self, constraint: int) -> bool:
        for term in range(self.starts.data[constraint], self.starts.data[constraint + 1]):
            if self.values.data[self.literals.data[term]]:
                return True
        return False
