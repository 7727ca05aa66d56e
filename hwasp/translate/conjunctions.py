"""One literal for each distinct conjunction, so that equal rule bodies are shared.

What is learnt about a shared body holds for all its rules at once. The hash is a sum over the
members and a match is tested against marks, so no body needs sorting.

Invariants: the table is at most half full, so a probe soon meets a free slot. `marks` is all zero
between calls.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, NO_LITERAL, TRUE
    from hwasp.translate.cnf import Cnf
    from hwasp.vectors import ByteVec, IntVec

FIRST_TABLE_SIZE = 64
TABLE_GROWTH = 4  # each growth hashes every record again, so spend memory to make them few


class Conjunctions:
    def __init__(self, cnf: Cnf) -> None:
        self.cnf = cnf
        self.records = IntVec()  # each is a literal, a size and the members
        self.table = IntVec()  # open addressing; its size is a power of two
        self.table.grow(FIRST_TABLE_SIZE, -1)
        self.count = 0
        self.members = IntVec()
        self.marks = ByteVec()
        self.clause = IntVec()

    def literal(self, literals: IntVec, candidate: int) -> int:
        """A literal that holds exactly when all of `literals` do.

        A new conjunction takes `candidate`, if given: the caller knows it to be equivalent.
        """
        if not self.mark_members(literals):
            result = FALSE
        elif self.members.size < 2:
            result = self.members.data[0] if self.members.size else TRUE
        else:
            result = self.find_or_define(candidate)
        for index in range(self.members.size):
            self.marks.data[self.members.data[index]] = 0
        return result

    def mark_members(self, literals: IntVec) -> bool:
        """Collect the distinct open literals. False if they cannot all hold."""
        self.marks.grow(2 * self.cnf.variable_count, 0)
        self.members.size = 0
        for index in range(literals.size):
            lit = literals.data[index]
            if self.cnf.values.data[lit] < 0 or self.marks.data[lit ^ 1]:
                return False
            if self.cnf.values.data[lit] == 0 and not self.marks.data[lit]:
                self.marks.data[lit] = 1
                self.members.push(lit)
        return True

    def home(self, literals: IntVec, start: int, size: int) -> int:
        """The first slot to try, whatever the order of the literals.

        Odd multipliers and shifts scramble each one, or nearby literals would give equal sums.
        """
        total = 0
        for position in range(start, start + size):
            mixed = literals.data[position]
            mixed = mixed * 0x2545F491 & 0x7FFFFFFF
            mixed = (mixed ^ mixed >> 15) * 0x5BD1E995 & 0x7FFFFFFF
            total += mixed ^ mixed >> 13
        return total & (self.table.size - 1)

    def find_or_define(self, candidate: int) -> int:
        slot = self.home(self.members, 0, self.members.size)
        while self.table.data[slot] >= 0:
            if self.matches(self.table.data[slot]):
                return self.records.data[self.table.data[slot]]
            slot = (slot + 1) & (self.table.size - 1)
        if candidate == NO_LITERAL:
            candidate = self.cnf.add_variable()
            self.cnf.is_body.data[candidate >> 1] = 1
        self.table.data[slot] = self.records.size
        self.define(candidate)
        return candidate

    def matches(self, record: int) -> bool:
        if self.records.data[record + 1] != self.members.size:
            return False
        for position in range(record + 2, record + 2 + self.members.size):
            if not self.marks.data[self.records.data[position]]:
                return False
        return True

    def define(self, lit: int) -> None:
        self.records.push(lit)
        self.records.push(self.members.size)
        self.records.extend(self.members, 0, self.members.size)
        self.clause.size = 0
        self.clause.push(lit)
        for index in range(self.members.size):
            self.cnf.add_binary(lit ^ 1, self.members.data[index])
            self.clause.push(self.members.data[index] ^ 1)
        self.cnf.add(self.clause)
        self.count += 1
        if 2 * self.count > self.table.size:
            self.rehash()

    def rehash(self) -> None:
        size = TABLE_GROWTH * self.table.size
        self.table.size = 0
        self.table.grow(size, -1)
        record = 0
        while record < self.records.size:
            slot = self.home(self.records, record + 2, self.records.data[record + 1])
            while self.table.data[slot] >= 0:
                slot = (slot + 1) & (size - 1)
            self.table.data[slot] = record
            record += 2 + self.records.data[record + 1]
