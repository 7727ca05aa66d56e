"""Subsumption, strengthening and bounded variable elimination, after Eén and Biere's SatELite.

A clause that contains another says nothing more. If it does so but for one sign, their resolvent is
the clause without that literal. Replacing a variable's clauses by all their resolvents keeps
exactly the assignments of the other variables that extend to a model. It is done where it does not
add to the number of clauses, as is typical of a body that is defined once and used once.

Invariants: what a driver, a propagator or the reasoning mode needs is frozen, and never eliminated.
`Translation` keeps enough clauses to restore the other variables in each answer. Each step leaves a
whole formula, so the budget (set in `pipeline.py`) may end the work after any of them.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.translate.cnf import Cnf
    from hwasp.translate.occurrences import Occurrences
    from hwasp.translate.translation import Translation
    from hwasp.vectors import IntVec, LongVec

# Counting clauses alone would trade short ones for long ones, which propagate late.
MAX_RESOLVENT = 24  # literals
# A variable with more pairs of clauses to resolve is dear to try, and unlikely to be eliminated.
MAX_PAIRS = 2000
# A clause is not tried for subsumption if even its rarest variable occurs so often. Scanning such
# lists for every clause would be quadratic.
MAX_SCAN = 1000
PULSE_STEPS = 200_000  # between two pulses


class SatElite:
    def __init__(self, cnf: Cnf, translation: Translation, budget: int, pulse: Pulse) -> None:
        """`budget` counts visits to clauses and literals."""
        self.cnf = cnf
        self.translation = translation
        self.budget = budget
        self.pulse = pulse
        self.next_pulse = 0
        self.clauses: Occurrences = Occurrences(cnf)
        self.resolvents = IntVec()
        self.candidates = IntVec()

    def run(self) -> None:
        budget = self.budget
        self.budget = budget // 2  # elimination gains more, so keep some for it
        self.subsume_fresh()
        self.clauses.fresh.size = 0
        self.budget = budget
        while self.working() and self.eliminate_touched():
            pass
        self.clauses.write_back()

    def working(self) -> bool:
        if self.clauses.steps >= self.next_pulse:
            self.next_pulse = self.clauses.steps + PULSE_STEPS
            self.pulse()
        return self.clauses.steps < self.budget and not self.cnf.inconsistent

    def subsume_fresh(self) -> None:
        while self.clauses.fresh.size and self.working():
            clause = self.clauses.fresh.pop()
            if self.clauses.sizes.data[clause]:
                self.subsume_with(clause)
                self.clauses.propagate()

    def subsume_with(self, clause: int) -> None:
        """Remove the clauses that contain this one, and shorten those that do but for one sign."""
        clauses = self.clauses
        start = clauses.starts.data[clause]
        size = clauses.sizes.data[clause]
        rarest = NO_LITERAL
        fewest = MAX_SCAN
        for position in range(start, start + size):
            lit = clauses.literals.data[position]
            if clauses.counts.data[lit] + clauses.counts.data[lit ^ 1] < fewest:
                rarest = lit & ~1
                fewest = clauses.counts.data[lit] + clauses.counts.data[lit ^ 1]
        clauses.steps += size
        self.candidates.size = 0
        if rarest != NO_LITERAL:
            for side in range(rarest, rarest + 2):
                clauses.steps += clauses.lists.length(side)
                for position in range(clauses.lists.start(side), clauses.lists.end(side)):
                    other = clauses.lists.pool.data[position]
                    if not clauses.signatures.data[clause] & ~clauses.signatures.data[other]:
                        if other != clause and clauses.sizes.data[other] >= size:
                            self.candidates.push(other)
        clauses.mark(clause, 1)
        for index in range(self.candidates.size):
            self.compare(size, self.candidates.data[index])
        clauses.mark(clause, 0)

    def compare(self, size: int, other: int) -> None:
        """Apply the marked clause, of `size` literals, to another."""
        clauses = self.clauses
        start = clauses.starts.data[other]
        clauses.steps += clauses.sizes.data[other]
        shared = 0
        opposed = NO_LITERAL
        for position in range(start, start + clauses.sizes.data[other]):
            lit = clauses.literals.data[position]
            shared += clauses.marks.data[lit]
            if clauses.marks.data[lit ^ 1]:
                opposed = lit
        if shared == size:
            clauses.remove(other)
        elif shared == size - 1 and opposed != NO_LITERAL:
            clauses.strengthen(other, opposed)

    def eliminate_touched(self) -> bool:
        """One round, the cheapest variables first. Returns whether any was eliminated."""
        clauses = self.clauses
        order = LongVec()
        for variable in range(self.cnf.variable_count):
            if clauses.touched.data[variable] and not self.cnf.frozen.data[variable]:
                clauses.touched.data[variable] = 0
                if self.pairs(variable) <= MAX_PAIRS:
                    order.push(pack(self.pairs(variable), 2 * variable))
        clauses.steps += self.cnf.variable_count
        sort_keys(order)
        progress = False
        for index in range(order.size):
            if not self.working():
                break
            lit = unpack(order.data[index])
            occurs = clauses.counts.data[lit] + clauses.counts.data[lit ^ 1] > 0
            if occurs and self.pairs(lit >> 1) <= MAX_PAIRS and self.resolve_all(lit):
                self.eliminate(lit + (clauses.counts.data[lit] > clauses.counts.data[lit ^ 1]))
                self.subsume_fresh()
                progress = True
        return progress

    def pairs(self, variable: int) -> int:
        count = self.clauses.counts.data[2 * variable]
        return count * self.clauses.counts.data[2 * variable + 1]

    def resolve_all(self, lit: int) -> bool:
        """Collect the resolvents on `lit`. False if they outnumber its clauses or get long."""
        clauses = self.clauses
        lists = clauses.lists
        clauses.prune(lit)
        clauses.prune(lit ^ 1)
        allowed = lists.length(lit) + lists.length(lit ^ 1)
        self.resolvents.size = 0
        for position in range(lists.start(lit), lists.end(lit)):
            first = lists.pool.data[position]
            clauses.mark(first, 1)
            for other in range(lists.start(lit ^ 1), lists.end(lit ^ 1)):
                size = self.resolve(lit, first, lists.pool.data[other])
                allowed = -1 if size > MAX_RESOLVENT else allowed - (size > 0)
                if allowed < 0:
                    break
            clauses.mark(first, 0)
            if allowed < 0:
                return False
        return True

    def resolve(self, lit: int, first: int, second: int) -> int:
        """Append the resolvent with the marked clause `first`. Returns its size, 0 if trivial."""
        clauses = self.clauses
        resolvents = self.resolvents
        header = resolvents.size
        resolvents.push(0)
        clauses.steps += clauses.sizes.data[first] + clauses.sizes.data[second]
        start = clauses.starts.data[second]
        for position in range(start, start + clauses.sizes.data[second]):
            other = clauses.literals.data[position]
            if other != lit ^ 1:
                if clauses.marks.data[other ^ 1]:
                    resolvents.size = header
                    return 0
                if not clauses.marks.data[other]:
                    resolvents.push(other)
        start = clauses.starts.data[first]
        for position in range(start, start + clauses.sizes.data[first]):
            if clauses.literals.data[position] != lit:
                resolvents.push(clauses.literals.data[position])
        resolvents.data[header] = resolvents.size - header - 1
        return resolvents.data[header]

    def eliminate(self, lit: int) -> None:
        """Put the resolvents in place of the variable. The clauses of `lit` give its value."""
        clauses = self.clauses
        lists = clauses.lists
        self.translation.eliminate(lit)
        for position in range(lists.start(lit), lists.end(lit)):
            clause = lists.pool.data[position]
            start = clauses.starts.data[clause]
            self.translation.keep_clause(clauses.literals, start, clauses.sizes.data[clause])
            clauses.remove(clause)
        for position in range(lists.start(lit ^ 1), lists.end(lit ^ 1)):
            clause = lists.pool.data[position]
            start = clauses.starts.data[clause]
            self.translation.keep_opposite(clauses.literals, start, clauses.sizes.data[clause])
            clauses.remove(clause)
        header = 0
        while header < self.resolvents.size:
            clauses.add(self.resolvents, header + 1, self.resolvents.data[header])
            header += 1 + self.resolvents.data[header]
        clauses.propagate()
