"""Weight constraints, as counters with lazy reasons.

A constraint's slack is the weight of its literals that are not false, minus its bound. A literal
that outweighs the slack must be true. Each false literal leaves an entry on one stack, linked to
the constraint's previous entry: the stack undoes the counters and the links give the reasons.

Most inferences are never asked for their reason, so none is built until then. It leaves out the
latest false literals that the inference can spare.

Invariants: terms stand heaviest first, so the implied ones are a prefix. The stack is in the order
of the trail, and a slack counts exactly the entries of its constraint.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, LIST_START
    from hwasp.core.interfaces import Propagator
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.propagators.inequality import Inequality
    from hwasp.vectors import IntVec, LongVec

NO_ENTRY = -1


class Weights(Propagator):
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.count = 0
        self.seen = 0
        # The terms of constraint c are starts[c] up to starts[c + 1].
        self.literals = IntVec()
        self.weights = LongVec()
        self.starts = IntVec([0])
        self.slacks = LongVec()
        self.cursors = IntVec()  # the terms before it are known to be assigned
        self.latest = IntVec()
        self.entry_terms = IntVec()
        self.entry_owners = IntVec()
        self.entry_links = IntVec()
        self.entry_slacks = LongVec()
        self.implied_terms = IntVec()  # by variable
        self.watches = Lists()  # by literal: (constraint, term)

    def add(self, inequality: Inequality) -> None:
        """Add an inequality that has not been normalised yet. The solver is on level 0."""
        inequality.normalise(self.trail.values)
        if inequality.total < inequality.bound:
            self.solver.add_clause(IntVec())
        elif not inequality.is_clause():
            self.imply(self.store(inequality))
        elif inequality.bound > 0:
            self.solver.add_clause(inequality.literals)

    def store(self, inequality: Inequality) -> int:
        if self.count == 0:
            self.solver.add_propagator(self)
        self.watches.grow(2 * self.trail.variable_count)
        self.implied_terms.grow(self.trail.variable_count, 0)
        self.cursors.push(self.literals.size)
        for index in range(inequality.literals.size):
            self.watches.push_pair(inequality.literals.data[index], self.count, self.literals.size)
            self.literals.push(inequality.literals.data[index])
            self.weights.push(inequality.weights.data[index])
        self.starts.push(self.literals.size)
        self.slacks.push(inequality.total - inequality.bound)
        self.latest.push(NO_ENTRY)
        # Each term is on the stack at most once.
        self.entry_terms.reserve(self.literals.size)
        self.entry_owners.reserve(self.literals.size)
        self.entry_links.reserve(self.literals.size)
        self.entry_slacks.reserve(self.literals.size)
        self.count += 1
        return self.count - 1

    def propagate(self) -> bool:
        trail = self.trail
        heads = self.watches.heads.data
        pool = self.watches.pool.data
        end = trail.literals.size
        while self.seen < end:
            head = LIST_HEADER * (trail.literals.data[self.seen] ^ 1)
            self.seen += 1
            if head < self.watches.heads.size:
                start = heads[head + LIST_START]
                for position in range(start, start + heads[head + LIST_SIZE], 2):
                    if not self.lose(pool[position], pool[position + 1]):
                        return False
        return True

    def lose(self, owner: int, term: int) -> bool:
        """Count a false term."""
        self.solver.charge_propagation(1)
        slack = self.slacks.data[owner] - self.weights.data[term]
        entry = self.entry_terms.size
        self.entry_terms.size = entry + 1
        self.entry_terms.data[entry] = term
        self.entry_owners.data[entry] = owner
        self.entry_links.data[entry] = self.latest.data[owner]
        self.entry_slacks.data[entry] = slack
        self.latest.data[owner] = entry
        self.slacks.data[owner] = slack
        if slack < 0:
            self.trail.start_conflict()
            self.collect(entry, -slack - 1, self.trail.conflict)
            return False
        self.imply(owner)
        return True

    def imply(self, owner: int) -> None:
        slack = self.slacks.data[owner]
        term = self.cursors.data[owner]
        end = self.starts.data[owner + 1]
        while term < end and self.weights.data[term] > slack:
            lit = self.literals.data[term]
            if self.trail.values.data[lit] == 0:
                self.trail.assign(lit, self.reason, self.latest.data[owner])
                self.implied_terms.data[lit >> 1] = term
            term += 1
        self.cursors.data[owner] = term

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        weight = self.weights.data[self.implied_terms.data[lit >> 1]]
        self.collect(detail, weight - self.entry_slacks.data[detail] - 1, clause)

    def collect(self, entry: int, surplus: int, clause: IntVec) -> None:
        """Append the false literals from `entry` back, leaving out up to `surplus` of weight."""
        while entry != NO_ENTRY:
            term = self.entry_terms.data[entry]
            lit = self.literals.data[term]
            if self.trail.levels.data[lit >> 1]:
                if self.weights.data[term] <= surplus:
                    surplus -= self.weights.data[term]
                else:
                    clause.push(lit)
            entry = self.entry_links.data[entry]

    def undo(self) -> None:
        self.seen = min(self.seen, self.trail.literals.size)
        entry = self.entry_terms.size - 1
        while entry >= 0:
            term = self.entry_terms.data[entry]
            if self.trail.values.data[self.literals.data[term]]:
                break
            owner = self.entry_owners.data[entry]
            self.slacks.data[owner] += self.weights.data[term]
            self.latest.data[owner] = self.entry_links.data[entry]
            self.cursors.data[owner] = self.starts.data[owner]
            entry -= 1
        self.entry_terms.size = entry + 1
