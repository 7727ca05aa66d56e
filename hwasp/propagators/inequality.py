"""A reusable builder of constraints `sum of the weights of the true literals >= bound`.

The normal form has the same solutions. A weight w on a literal equals w, less w on its complement,
which merges the terms of a variable and makes each weight positive. A literal that reaches the
bound alone does no more by exceeding it, so weights are cut to the bound.
"""

import cython

if not cython.compiled:
    from hwasp.core.sorting import sort_keys
    from hwasp.vectors import ByteVec, IntVec, LongVec


class Inequality:
    """Call `start`, `add` and `normalise`, then read the terms.

    They have distinct free variables and weights from 1 to `bound`, the heaviest first. There are
    none when the inequality always holds, which `bound <= 0` tells.
    """

    def __init__(self) -> None:
        self.literals = IntVec()
        self.weights = LongVec()
        self.bound = 0
        self.total = 0
        self.coefficients = LongVec()  # of each variable's positive literal; 0 between uses
        self.mentioned = IntVec()
        self.keys = LongVec()

    def start(self, bound: int) -> None:
        self.bound = bound
        self.mentioned.size = 0

    def add(self, lit: int, weight: int) -> None:
        self.coefficients.grow((lit >> 1) + 1, 0)
        self.mentioned.push(lit >> 1)
        if lit & 1:
            self.bound -= weight
            self.coefficients.data[lit >> 1] -= weight
        else:
            self.coefficients.data[lit >> 1] += weight

    def normalise(self, values: ByteVec) -> None:
        self.merge(values)
        if self.bound <= 0:
            self.literals.size = 0
            self.weights.size = 0
        self.total = 0
        for index in range(self.weights.size):
            self.weights.data[index] = min(self.weights.data[index], self.bound)
            self.total += self.weights.data[index]
        self.sort_terms()

    def merge(self, values: ByteVec) -> None:
        """Give each free variable one positive weight. `values` holds only what is fixed."""
        self.literals.size = 0
        self.weights.size = 0
        for index in range(self.mentioned.size):
            lit = 2 * self.mentioned.data[index]
            weight = self.coefficients.data[lit >> 1]
            self.coefficients.data[lit >> 1] = 0
            if weight < 0:
                lit ^= 1
                weight = -weight
                self.bound += weight
            if values.data[lit] > 0:
                self.bound -= weight
            elif weight and values.data[lit] == 0:
                self.literals.push(lit)
                self.weights.push(weight)

    def sort_terms(self) -> None:
        # A weight and an index do not fit one key, so the weights are ranked first.
        size = self.weights.size
        self.keys.size = 0
        for index in range(size):
            self.keys.push(-self.weights.data[index])
        sort_keys(self.keys)
        self.mentioned.size = 0
        self.mentioned.grow(2 * size, 0)
        placed = self.mentioned.data  # literals in order, then how many each rank has so far
        for index in range(size):
            rank = 0
            beyond = size
            while rank < beyond:
                middle = (rank + beyond) >> 1
                if self.keys.data[middle] < -self.weights.data[index]:
                    rank = middle + 1
                else:
                    beyond = middle
            placed[rank + placed[size + rank]] = self.literals.data[index]
            placed[size + rank] += 1
        for index in range(size):
            self.literals.data[index] = placed[index]
            self.weights.data[index] = -self.keys.data[index]

    def is_clause(self) -> bool:
        """Whether any one literal is enough."""
        return self.weights.size == 0 or self.weights.data[self.weights.size - 1] == self.bound
