"""Keeps the true `#edge`s free of cycles, and forbids the edges that would close one.

A new cycle must pass through a new edge. So each new edge starts a search forward from its head and
one backward from its tail, over the true edges. If either reaches the other's start, that path is a
conflict. Otherwise an open edge from the forward side to the backward side would close a cycle, and
is made false. Only the conflicts are needed for right answers, so a large graph may skip the rest.

Invariant: `active` holds the edges whose literals lie on the trail before `seen`.
"""

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Propagator
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.propagators.reach import Reach
    from hwasp.propagators.reasons import StoredReasons
    from hwasp.vectors import ByteVec, IntVec

# A search for each of many new edges is quadratic. More than so many at once get one linear check
# first, which forbids no edge.
BULK = 256
# The steps that searches may take between two backjumps. After that, or always under the technique
# `treat_as_large`, only the shorter of the two is completed. It finds every cycle but forbids fewer
# edges ahead, and keeps a long chain of edges from taking quadratic time.
CREDIT = 1_000_000
PULSE_MASK = 63  # a pulse every 64 edges, since each may search the whole graph


class Acyclicity(Propagator):
    @cython.locals(tails=IntVec, heads=IntVec, literals=IntVec)
    def __init__(
        self, solver: Solver, tails: IntVec, heads: IntVec, literals: IntVec, as_large: bool
    ) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.tails = tails
        self.heads = heads
        self.literals = literals
        self.node_count = max(max(tails), max(heads)) + 1
        self.forward = Reach(self.node_count, tails, heads)
        self.backward = Reach(self.node_count, heads, tails)
        self.watches = Lists()
        self.watches.grow(2 * self.trail.variable_count)
        for edge in range(literals.size):
            self.watches.push(literals.data[edge], edge)
        self.active = IntVec()  # the true edges, in the order of the trail
        self.is_active = ByteVec()
        self.is_active.grow(literals.size, 0)
        self.reasons = StoredReasons(self.trail)
        self.cycle = IntVec()
        self.seen = 0
        self.broken_pulses = 0  # which have raised, and left edges unchecked
        self.credit = self.full_credit = 0 if as_large else CREDIT

    def propagate(self) -> bool:
        first_new = self.active.size
        self.watches.grow(2 * self.trail.variable_count)
        while self.seen < self.trail.literals.size:
            lit = self.trail.literals.data[self.seen]
            self.seen += 1
            for position in range(self.watches.start(lit), self.watches.end(lit)):
                self.active.push(self.watches.pool.data[position])
                self.is_active.data[self.watches.pool.data[position]] = 1
        if self.active.size - first_new > BULK and self.is_acyclic():
            return True
        for index in range(first_new, self.active.size):
            if not self.check(self.active.data[index]):
                return False
            if index & PULSE_MASK == PULSE_MASK:
                self.broken_pulses += 1
                self.solver.pulse()
                self.broken_pulses -= 1
        return True

    def roll_back(self) -> None:
        if self.broken_pulses:
            self.broken_pulses = self.seen = 0
            while self.active.size:
                self.is_active.data[self.active.pop()] = 0

    def is_acyclic(self) -> bool:
        """Peel off the nodes that no active edge enters, and see whether any edge is left."""
        entering = IntVec()
        entering.grow(self.node_count, 0)
        for index in range(self.active.size):
            entering.data[self.heads.data[self.active.data[index]]] += 1
        peeled = IntVec()
        for node in range(self.node_count):
            if entering.data[node] == 0:
                peeled.push(node)
        leaving = self.forward.edges_at
        remaining = self.active.size
        while peeled.size:
            node = peeled.pop()
            for position in range(leaving.start(node), leaving.end(node)):
                edge = leaving.pool.data[position]
                if self.is_active.data[edge]:
                    remaining -= 1
                    entering.data[self.heads.data[edge]] -= 1
                    if entering.data[self.heads.data[edge]] == 0:
                        peeled.push(self.heads.data[edge])
        return remaining == 0

    def check(self, edge: int) -> bool:
        """No other edge may lead from where `edge` leads back to where it comes from."""
        forward = self.forward
        backward = self.backward
        self.search_both_ways(edge)
        if forward.has_reached(self.tails.data[edge]):
            return self.fail(edge, forward, self.tails.data[edge])
        if backward.has_reached(self.heads.data[edge]):
            return self.fail(edge, backward, self.heads.data[edge])
        for index in range(forward.expanded):
            node = forward.reached.data[index]
            for position in range(forward.edges_at.start(node), forward.edges_at.end(node)):
                closing = forward.edges_at.pool.data[position]
                lit = self.literals.data[closing]
                target = self.heads.data[closing]
                if self.trail.values.data[lit] == 0 and backward.has_reached(target):
                    self.cycle.size = 0
                    self.cycle.push(self.literals.data[edge] ^ 1)
                    forward.blame_path(node, self.literals, self.cycle)
                    backward.blame_path(target, self.literals, self.cycle)
                    self.trail.assign(lit ^ 1, self.reason, self.reasons.store(self.cycle))
        return True

    def search_both_ways(self, edge: int) -> None:
        """One complete search finds every cycle, so without credit the shorter one has to do."""
        forward = self.forward
        backward = self.backward
        forward.start(self.heads.data[edge])
        backward.start(self.tails.data[edge])
        if self.credit > 0:
            while not forward.is_complete():
                forward.expand(self.is_active)
            while not backward.is_complete():
                backward.expand(self.is_active)
        while not (forward.is_complete() or backward.is_complete()):
            if forward.effort <= backward.effort:
                forward.expand(self.is_active)
            else:
                backward.expand(self.is_active)
        self.credit -= forward.effort + backward.effort
        self.solver.charge_propagation(forward.reached.size + backward.reached.size)

    def fail(self, edge: int, search: Reach, end: int) -> bool:
        self.trail.start_conflict()
        self.trail.conflict.push(self.literals.data[edge] ^ 1)
        search.blame_path(end, self.literals, self.trail.conflict)
        return False

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        self.reasons.explain(detail, clause)

    def undo(self) -> None:
        self.seen = min(self.seen, self.trail.literals.size)
        self.credit = self.full_credit
        self.reasons.undo()
        while self.active.size:
            edge = self.active.data[self.active.size - 1]
            if self.trail.values.data[self.literals.data[edge]]:
                break
            self.is_active.data[self.active.pop()] = 0
