"""Weight bodies. Each is two inequalities: one if its literal is true and one if it is false.

An inequality takes one of three forms. A tiny one becomes clauses, one for each minimal set of
literals that outweighs the slack and so cannot be all false. The others become sequential counters
if these are small in all, since partial sums make better learnt clauses. What is left, and every
"at most one" or "two" that is not tiny, goes to the propagator `Weights`.

Invariant: after `write_clauses`, `remaining` lists just the inequalities that the clauses do not
express, and their literals are frozen.
"""

import cython

from hwasp.pulse import Pulse
from hwasp.translate.counters import Counters

if not cython.compiled:
    from hwasp.propagators.inequality import Inequality
    from hwasp.propagators.weights import Weights
    from hwasp.translate.cnf import Cnf
    from hwasp.vectors import IntVec

# What is tiny. Clauses are cheap to propagate and can be simplified, but their number can be
# exponential in the literals.
MAX_CLAUSAL_SIZE = 10  # literals; it bounds the work of counting the clauses
MAX_CLAUSES = 28  # as many as "at most one of eight" takes
# Counters are used for all inequalities or for none. Each of their variables costs up to four
# clauses, and many of them would swamp the program's own.
MAX_COUNTERS = 10_000  # variables
PULSE_MASK = 255  # a pulse every 256 records or inequalities, each of which needs sorting


class Aggregates:
    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        self.records = IntVec()  # each is a literal, a bound, a size, the literals and the weights
        self.remaining = IntVec()  # (record, direction) of what did not become clauses
        self.owes_counters = False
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
        """Direction 0: a true literal needs the bound reached. 1: a false one needs it missed.

        The literal joins the sum with the weight of the whole bound, to switch the inequality off.
        """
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

    def write_clauses(self, tiny_too: bool, counters_wait: bool, pulse: Pulse) -> None:
        """Turn into clauses what is best said so, and freeze the literals of the rest."""
        record = 0
        count = 0
        counter_size = 0
        while record < self.records.size:
            for direction in range(2):
                self.build(record, direction)
                self.inequality.normalise(self.cnf.values)
                if self.inequality.bound > 0 and not self.write_as_clauses(tiny_too):
                    self.remaining.push(record)
                    self.remaining.push(direction)
                    counter_size += self.counter_size()
            record += 3 + 2 * self.records.data[record + 2]
            count += 1
            if count & PULSE_MASK == 0:
                pulse()
        has_counters = tiny_too and 0 < counter_size <= MAX_COUNTERS
        self.owes_counters = has_counters and counters_wait
        self.finish(has_counters and not counters_wait)

    def write_counters(self, cnf: Cnf) -> None:
        """Those that have waited, into a formula with the variables that `rename` has given."""
        writer = Counters(cnf)
        for index in range(0, self.remaining.size, 2):
            self.build(self.remaining.data[index], self.remaining.data[index + 1])
            self.inequality.normalise(cnf.values)
            if self.inequality.bound > 0 and self.counter_size():
                writer.write(self.inequality)

    def counter_size(self) -> int:
        """At most how many variables a counter needs; 0 where it would be of no use.

        That is where at most two literals may be false, or any three are enough: reasons are short
        already, or hardly differ from a clause, and a counter would only multiply the propagation.
        """
        inequality = self.inequality
        slack = inequality.total - inequality.bound
        if slack < 0:
            return 0
        lightest = inequality.weights.data[inequality.weights.size - 1]
        if min(slack, inequality.bound - 1) < 3 * lightest:
            return 0
        return min(inequality.bound, slack + 1, MAX_COUNTERS + 1) * inequality.literals.size

    def finish(self, counters: bool) -> None:
        writer = Counters(self.cnf)
        kept = 0
        for index in range(0, self.remaining.size, 2):
            self.build(self.remaining.data[index], self.remaining.data[index + 1])
            self.inequality.normalise(self.cnf.values)
            if self.inequality.bound > 0 and not self.write_as_clauses(False):
                if counters and self.counter_size():
                    writer.write(self.inequality)
                else:
                    self.cnf.freeze_all(self.inequality.literals)
                    self.remaining.data[kept] = self.remaining.data[index]
                    self.remaining.data[kept + 1] = self.remaining.data[index + 1]
                    kept += 2
        self.remaining.size = kept

    def write_as_clauses(self, tiny_too: bool) -> bool:
        inequality = self.inequality
        slack = inequality.total - inequality.bound
        self.clause.size = 0
        if slack < 0:
            self.cnf.add(self.clause)
        elif inequality.is_clause():
            self.cnf.add(inequality.literals)
        elif slack < inequality.weights.data[inequality.weights.size - 1]:
            for index in range(inequality.literals.size):
                self.cnf.fix(inequality.literals.data[index])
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
                    self.cnf.add(self.clause)
            self.clause.size -= 1
        return budget

    def rename(self, literals: IntVec) -> None:
        """Replace each literal by its item of `literals`. The formula has then served."""
        self.cnf = None  # type: ignore[assignment]
        records = self.records.data
        record = 0
        while record < self.records.size:
            records[record] = literals.data[records[record]]
            for position in range(record + 3, record + 3 + records[record + 2]):
                records[position] = literals.data[records[position]]
            record += 3 + 2 * records[record + 2]

    def attach(self, weights: Weights, pulse: Pulse) -> None:
        for index in range(0, self.remaining.size, 2):
            self.build(self.remaining.data[index], self.remaining.data[index + 1])
            weights.add(self.inequality)
            if (index >> 1) & PULSE_MASK == 0:
                pulse()
