"""A formula's clauses, indexed by literal for simplification.

Clauses never change: a shorter one is a new one. A removed clause has size 0, and stays in the
lists until they are pruned. `counts` is always exact: it leaves the removed clauses out.
"""

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.translate.cnf import Cnf
    from hwasp.vectors import ByteVec, IntVec

# From so many literals on, a clause is shortened only after the units have spread. Shorter ones are
# cheap to copy for each unit, and the likeliest to give the next.
LONG_CLAUSE = 32


class Occurrences:
    @cython.locals(cnf=Cnf)
    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        self.starts = IntVec()
        self.sizes = IntVec()
        self.signatures = IntVec()  # a bit for each variable, to rule out subsets quickly
        self.literals = IntVec()
        self.lists = Lists(2 * cnf.variable_count)
        self.counts = IntVec()
        self.counts.grow(2 * cnf.variable_count, 0)
        self.marks = ByteVec()
        self.marks.grow(2 * cnf.variable_count, 0)
        self.touched = ByteVec()  # by variable: its clauses changed since it was last tried
        self.touched.grow(cnf.variable_count, 0)
        self.fresh = IntVec()  # clauses that have not had their turn at subsuming
        self.shorter = IntVec()
        self.postponed = IntVec()  # pairs of a long clause and a false literal of it
        self.propagated = 0
        self.steps = 0
        self.make_room()
        start = 0
        while start < cnf.clauses.size:
            self.add(cnf.clauses, start + 1, cnf.clauses.data[start])
            start += 1 + cnf.clauses.data[start]
        self.propagate()

    def make_room(self) -> None:
        """For the first clauses, so that no list has to move while they come."""
        formula = self.cnf.clauses
        start = 0
        while start < formula.size:
            for position in range(start + 1, start + 1 + formula.data[start]):
                self.lists.expect(formula.data[position], 1)
            start += 1 + formula.data[start]
        self.lists.allocate()

    def add(self, literals: IntVec, start: int, size: int) -> None:
        if size == 1:
            self.cnf.fix(literals.data[start])
        else:
            signature = 0
            for position in range(start, start + size):
                lit = literals.data[position]
                signature |= 1 << (lit >> 1) % 31  # the bits of a C int, less its sign
                self.lists.push(lit, self.sizes.size)
                self.counts.data[lit] += 1
                self.touched.data[lit >> 1] = 1
            self.fresh.push(self.sizes.size)
            self.starts.push(self.literals.size)
            self.sizes.push(size)
            self.signatures.push(signature)
            self.literals.extend(literals, start, start + size)

    def remove(self, clause: int) -> None:
        start = self.starts.data[clause]
        for position in range(start, start + self.sizes.data[clause]):
            self.counts.data[self.literals.data[position]] -= 1
            self.touched.data[self.literals.data[position] >> 1] = 1
        self.sizes.data[clause] = 0

    def strengthen(self, clause: int, lit: int) -> None:
        """Remove `lit` from the clause, along with every false literal."""
        start = self.starts.data[clause]
        self.steps += self.sizes.data[clause]
        self.shorter.size = 0
        for position in range(start, start + self.sizes.data[clause]):
            other = self.literals.data[position]
            if other != lit and self.cnf.values.data[other] >= 0:
                self.shorter.push(other)
        self.remove(clause)
        if self.shorter.size:
            self.add(self.shorter, 0, self.shorter.size)
        else:
            self.cnf.inconsistent = True

    def mark(self, clause: int, value: int) -> None:
        start = self.starts.data[clause]
        for position in range(start, start + self.sizes.data[clause]):
            self.marks.data[self.literals.data[position]] = value

    def prune(self, lit: int) -> None:
        pool = self.lists.pool.data
        write = self.lists.start(lit)
        for read in range(write, self.lists.end(lit)):
            if self.sizes.data[pool[read]]:
                pool[write] = pool[read]
                write += 1
        self.lists.cut(lit, write)

    def propagate(self) -> None:
        """Leave no assigned literal in any clause.

        Long clauses wait for the others, or a chain of units would copy them once for each unit.
        """
        self.propagate_short()
        while self.postponed.size:
            lit = self.postponed.pop()
            clause = self.postponed.pop()
            if self.sizes.data[clause]:
                self.strengthen(clause, lit)
                self.propagate_short()

    def propagate_short(self) -> None:
        lists = self.lists
        while self.propagated < self.cnf.units.size:
            lit = self.cnf.units.data[self.propagated]
            self.propagated += 1
            for position in range(lists.start(lit), lists.end(lit)):
                self.remove(lists.pool.data[position])
            for position in range(lists.start(lit ^ 1), lists.end(lit ^ 1)):
                clause = lists.pool.data[position]
                if self.sizes.data[clause] >= LONG_CLAUSE:
                    self.postponed.push(clause)
                    self.postponed.push(lit ^ 1)
                elif self.sizes.data[clause]:
                    self.strengthen(clause, lit ^ 1)

    def write_back(self) -> None:
        cnf = self.cnf
        cnf.clauses.size = 0
        cnf.clause_count = 0
        for clause in range(self.sizes.size):
            size = self.sizes.data[clause]
            if size:
                start = self.starts.data[clause]
                cnf.clauses.push(size)
                cnf.clauses.extend(self.literals, start, start + size)
                cnf.clause_count += 1
