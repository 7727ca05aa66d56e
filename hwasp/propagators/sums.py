"""One sum under many caps, as `N = #sum { ... }` grounds to.

A constraint for each cap would count every term once for each. Here the terms are counted once, and
only the tightest true cap forbids any. Clauses chain the caps, so that of those which the sum
exceeds, only the loosest has to be made false.

Each true term and each tighter cap leaves an entry on one stack, linked to its sum's previous one.
An *item* is a term's index, or the complement `~i` of a cap's.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER
    from hwasp.core.interfaces import Propagator
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.propagators.inequality import Inequality
    from hwasp.vectors import IntVec, LongVec

NONE = -1


class Sums(Propagator):
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.seen = 0
        self.literals = IntVec()  # the terms of sum s from starts[s] on, the heaviest first
        self.weights = LongVec()
        self.starts = IntVec([0])
        self.caps = IntVec()  # its caps from cap_starts[s] on, the tightest first
        self.rooms = LongVec()
        self.cap_starts = IntVec([0])
        self.cursors = IntVec()  # the terms before it are known to be assigned
        self.latest = IntVec()
        self.entry_items = IntVec()
        self.entry_owners = IntVec()
        self.entry_links = IntVec()
        self.entry_caps = IntVec()  # the tightest true one by then
        self.entry_sums = LongVec()
        self.implied_items = IntVec()  # by variable
        self.implied_items.grow(self.trail.variable_count, 0)
        self.watches = Lists(2 * self.trail.variable_count)  # by literal: (sum, item)

    def add(self, terms: Inequality, caps: IntVec, limits: LongVec) -> None:
        """Where a cap is true, the terms less their bound are at most its limit. Limits rise."""
        owner = self.latest.size
        terms.merge(self.trail.values)
        terms.sort_terms()
        self.latest.push(NONE)
        self.cursors.push(self.literals.size)
        for index in range(terms.literals.size):
            self.watches.push_pair(terms.literals.data[index], owner, self.literals.size)
            self.literals.push(terms.literals.data[index])
            self.weights.push(terms.weights.data[index])
        self.starts.push(self.literals.size)
        for index in range(caps.size):
            room = limits.data[index] + terms.bound
            if room < 0:
                self.solver.add_clause(IntVec([caps.data[index] ^ 1]))
            else:
                self.watches.push_pair(caps.data[index], owner, ~self.caps.size)
                self.caps.push(caps.data[index])
                self.rooms.push(room)
        self.cap_starts.push(self.caps.size)

    def propagate(self) -> bool:
        trail = self.trail
        end = trail.literals.size
        while self.seen < end:
            lit = trail.literals.data[self.seen]
            self.seen += 1
            if LIST_HEADER * lit < self.watches.heads.size:
                pool = self.watches.pool.data
                for position in range(self.watches.start(lit), self.watches.end(lit), 2):
                    if not self.note(pool[position], pool[position + 1]):
                        return False
        return True

    def note(self, owner: int, item: int) -> bool:
        previous = self.latest.data[owner]
        total = 0 if previous == NONE else self.entry_sums.data[previous]
        cap = NONE if previous == NONE else self.entry_caps.data[previous]
        if item >= 0:
            total += self.weights.data[item]
        elif cap == NONE or ~item < cap:
            cap = ~item
        else:
            return True
        self.solver.charge_propagation(1)
        entry = self.entry_items.size
        self.latest.data[owner] = entry
        self.entry_items.push(item)
        self.entry_owners.push(owner)
        self.entry_links.push(previous)
        self.entry_caps.push(cap)
        self.entry_sums.push(total)
        if cap != NONE:
            if total > self.rooms.data[cap]:
                self.trail.start_conflict()
                self.trail.conflict.push(self.caps.data[cap] ^ 1)
                self.collect(entry, total - self.rooms.data[cap] - 1, self.trail.conflict)
                return False
            self.forbid_terms(owner, entry, self.rooms.data[cap] - total)
        if item >= 0:
            self.refute_caps(owner, entry)
        return True

    def refute_caps(self, owner: int, entry: int) -> None:
        cap = self.cap_starts.data[owner]
        beyond = self.cap_starts.data[owner + 1]
        while cap < beyond:  # find the tightest that the sum keeps to
            middle = (cap + beyond) >> 1
            if self.rooms.data[middle] < self.entry_sums.data[entry]:
                cap = middle + 1
            else:
                beyond = middle
        if cap > self.cap_starts.data[owner]:
            self.deny(self.caps.data[cap - 1], entry, ~(cap - 1))

    def forbid_terms(self, owner: int, entry: int, room: int) -> None:
        term = self.cursors.data[owner]
        while term < self.starts.data[owner + 1] and self.weights.data[term] > room:
            self.deny(self.literals.data[term], entry, term)
            term += 1
        self.cursors.data[owner] = term

    def deny(self, lit: int, entry: int, item: int) -> None:
        if self.trail.values.data[lit] == 0:
            self.trail.assign(lit ^ 1, self.reason, entry)
            self.implied_items.data[lit >> 1] = item

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        item = self.implied_items.data[lit >> 1]
        total = self.entry_sums.data[detail]
        cap = ~item
        if item >= 0:
            total += self.weights.data[item]
            cap = self.entry_caps.data[detail]
            clause.push(self.caps.data[cap] ^ 1)
        self.collect(detail, total - self.rooms.data[cap] - 1, clause)

    def collect(self, entry: int, surplus: int, clause: IntVec) -> None:
        """Append the true terms from `entry` back, leaving out up to `surplus` of weight."""
        while entry != NONE:
            term = self.entry_items.data[entry]
            if term >= 0 and self.trail.levels.data[self.literals.data[term] >> 1]:
                if self.weights.data[term] <= surplus:
                    surplus -= self.weights.data[term]
                else:
                    clause.push(self.literals.data[term] ^ 1)
            entry = self.entry_links.data[entry]

    def undo(self) -> None:
        self.seen = min(self.seen, self.trail.literals.size)
        size = self.entry_items.size
        while size:
            item = self.entry_items.data[size - 1]
            lit = self.literals.data[item] if item >= 0 else self.caps.data[~item]
            if self.trail.values.data[lit]:
                break
            size -= 1
            owner = self.entry_owners.data[size]
            self.latest.data[owner] = self.entry_links.data[size]
            self.cursors.data[owner] = self.starts.data[owner]
        self.entry_items.size = self.entry_owners.size = self.entry_links.size = size
        self.entry_caps.size = self.entry_sums.size = size
