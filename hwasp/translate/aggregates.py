"""Weight bodies. Each is two inequalities: one if its literal is true and one if it is false."""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.propagators.inequality import Inequality
    from hwasp.propagators.weights import Weights
    from hwasp.translate.formula import Formula
    from hwasp.vectors import IntVec

MAX_CLAUSAL_SIZE = 10
MAX_CLAUSES = 28


class Aggregates:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.records = IntVec()  # each is a literal, a bound, a size, the literals and the weights
        self.remaining = IntVec()  # (record, direction) of what did not become clauses
        self.inequality = Inequality()
        self.clause = IntVec()

    def add(self, lit: int, bound: int, literals: IntVec, weights: IntVec) -> None:
        """`lit` holds exactly when the weights of the true literals reach `bound`."""
        self.records.push(lit)
        self.records.push(bound)
        self.records.push(literals.size)
        self.records.extend(literals, 0, literals.size)
        self.records.extend(weights, 0, weights.size)

    def build(self, record: int, direction: int) -> None:
        records = self.records.data
        size = records[record + 2]
        bound = records[record + 1]
        if direction:
            bound = 1 - bound
            for position in range(record + 3, record + 3 + size):
                bound += records[position + size]
        self.inequality.start(bound)
        self.inequality.add(records[record] ^ 1 ^ direction, max(bound, 0))
        for position in range(record + 3, record + 3 + size):
            self.inequality.add(records[position] ^ direction, records[position + size])

    def write_clauses(self, tiny_too: bool, pulse: Pulse) -> None:
        """Turn into clauses what is best said so, and freeze the literals of the rest."""
        record = 0
        count = 0
        while record < self.records.size:
            for direction in range(2):
                self.build(record, direction)
                self.inequality.normalise(self.formula.values)
                if self.inequality.bound > 0 and not self.write_as_clauses(tiny_too):
                    self.remaining.push(record)
                    self.remaining.push(direction)
                    self.formula.freeze_all(self.inequality.literals)
            record += 3 + 2 * self.records.data[record + 2]
            count += 1
            if count & 255 == 0:
                pulse()

    def write_as_clauses(self, tiny_too: bool) -> bool:
        inequality = self.inequality
        slack = inequality.total - inequality.bound
        self.clause.size = 0
        if slack < 0:
            self.formula.add(self.clause)
        elif inequality.is_clause():
            self.formula.add(inequality.literals)
        elif slack < inequality.weights.data[inequality.weights.size - 1]:
            for index in range(inequality.literals.size):
                self.formula.fix(inequality.literals.data[index])
        elif (
            tiny_too
            and inequality.literals.size <= MAX_CLAUSAL_SIZE
            and self.enumerate(0, slack, MAX_CLAUSES, False) >= 0
        ):
            self.enumerate(0, slack, MAX_CLAUSES, True)
        else:
            return False
        return True

    def enumerate(self, index: int, slack: int, budget: int, writing: bool) -> int:
        """Visit the minimal sets of literals that cannot all be false. Returns the budget left."""
        while index < self.inequality.literals.size and budget >= 0:
            self.clause.push(self.inequality.literals.data[index])
            left = slack - self.inequality.weights.data[index]
            index += 1
            if left >= 0:
                budget = self.enumerate(index, left, budget, writing)
            else:
                budget -= 1
                if writing:
                    self.formula.add(self.clause)
            self.clause.size -= 1
        return budget

    def attach(self, weights: Weights, pulse: Pulse) -> None:
        for index in range(0, self.remaining.size, 2):
            self.build(self.remaining.data[index], self.remaining.data[index + 1])
            weights.add(self.inequality)
            if index & 511 == 0:
                pulse()
