"""`&distinct` over too many terms and values for a literal of each pair or value.

A term is a view and an offset. Once one is fixed, the bounds of the others in its group step over
its value. Terms that would still meet at their lowest values are left to a choice.
"""

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import EVENT_SIZE, VIEW, ZERO
    from hwasp.vectors import ByteVec, IntVec, LongVec

NO_TERM = -1


class Distinct:
    def __init__(self, trail: Trail, bounds: Bounds) -> None:
        self.trail = trail
        self.bounds = bounds
        self.starts = IntVec([0])  # the terms of group g are starts[g] up to starts[g + 1]
        self.literals = IntVec()  # by term: it counts while this is true
        self.views = IntVec()
        self.offsets = LongVec()
        self.uses = Lists()  # by variable: its groups
        self.by_literal = Lists()
        self.counted = 0  # events
        self.queue = IntVec()
        self.is_queued = ByteVec()
        self.holders = IntVec()  # a hash table from the values that are taken to their terms
        self.taken = LongVec()
        self.work = 0

    def add(self, literals: IntVec, views: IntVec, offsets: LongVec) -> None:
        """The solver is on level 0."""
        group = self.starts.size - 1
        self.by_literal.grow(2 * self.trail.variable_count)
        for index in range(views.size):
            self.literals.push(literals.data[index])
            self.views.push(views.data[index])
            self.offsets.push(offsets.data[index])
            self.uses.push(views.data[index] >> 1, group)
            self.by_literal.push(literals.data[index], group)
        self.starts.push(self.views.size)
        self.is_queued.grow(group + 1, 0)
        self.wake(group)

    def activate(self, lit: int) -> None:
        for place in range(self.by_literal.start(lit), self.by_literal.end(lit)):
            self.wake(self.by_literal.pool.data[place])

    def wake(self, group: int) -> None:
        if not self.is_queued.data[group]:
            self.is_queued.data[group] = 1
            self.queue.push(group)

    def propagate(self) -> bool:
        while self.views.size and self.counted < self.bounds.events.size:
            variable = self.bounds.events.data[self.counted + VIEW] >> 1
            self.counted += EVENT_SIZE
            for place in range(self.uses.start(variable), self.uses.end(variable)):
                self.wake(self.uses.pool.data[place])
        while self.queue.size:
            group = self.queue.pop()
            self.is_queued.data[group] = 0
            if not self.enforce(group):
                return False
        return True

    def enforce(self, group: int) -> bool:
        self.clear_table(group)
        for term in range(self.starts.data[group], self.starts.data[group + 1]):
            if self.counts(term) and self.is_fixed(term):
                holder = self.take(term, self.end_of(term, 0))
                if holder != NO_TERM:
                    return self.step(term, 0, holder)
        for term in range(self.starts.data[group], self.starts.data[group + 1]):
            for side in range(2 if self.counts(term) and not self.is_fixed(term) else 0):
                holder = self.holders.data[self.slot(self.end_of(term, side))]
                while holder != NO_TERM:
                    if not self.step(term, side, holder):
                        return False
                    holder = self.holders.data[self.slot(self.end_of(term, side))]
        return True

    def step(self, term: int, side: int, holder: int) -> bool:
        """Moves one bound of a term past the value of a fixed one."""
        low = self.bounds.low.data
        view = self.views.data[term] ^ side
        fixed = self.views.data[holder]
        record = self.bounds.begin_list()
        self.bounds.list_literal(record, self.literals.data[term])
        self.bounds.list_literal(record, self.literals.data[holder])
        self.bounds.list_bound(record, view, low[view])
        self.bounds.list_bound(record, fixed, low[fixed])
        self.bounds.list_bound(record, fixed ^ 1, low[fixed ^ 1])
        return self.bounds.lift_by(view, low[view] + 1, record)

    def clashing_variable(self) -> int:
        """An open one that meets another if each takes its lowest value, or ZERO."""
        for group in range(self.starts.size - 1):
            self.clear_table(group)
            for term in range(self.starts.data[group], self.starts.data[group + 1]):
                if self.counts(term):
                    holder = self.take(term, self.end_of(term, self.views.data[term] & 1))
                    if holder != NO_TERM:
                        return self.views.data[term if self.is_fixed(holder) else holder] >> 1
        return ZERO

    def counts(self, term: int) -> bool:
        return self.trail.values.data[self.literals.data[term]] > 0

    def is_fixed(self, term: int) -> bool:
        return self.end_of(term, 0) == self.end_of(term, 1)

    def end_of(self, term: int, side: int) -> int:
        """Its least value, or on side 1 its greatest."""
        bound = self.bounds.low.data[self.views.data[term] ^ side]
        return self.offsets.data[term] + (-bound if side else bound)

    def clear_table(self, group: int) -> None:
        size = 4 * (self.starts.data[group + 1] - self.starts.data[group]) + 1
        self.holders.size = 0
        self.holders.grow(size, NO_TERM)
        self.taken.grow(size, 0)
        self.work += 2 * size

    def slot(self, value: int) -> int:
        """Where the value is in the table, or belongs."""
        slot = (((value ^ (value >> 30)) & 0x3FFFFFFF) * 1000000007 >> 8) % self.holders.size
        while self.holders.data[slot] != NO_TERM and self.taken.data[slot] != value:
            slot = (slot + 1) % self.holders.size
        return slot

    def take(self, term: int, value: int) -> int:
        """Returns the term that had the value before, or NO_TERM."""
        slot = self.slot(value)
        holder = self.holders.data[slot]
        self.holders.data[slot] = term
        self.taken.data[slot] = value
        return holder
