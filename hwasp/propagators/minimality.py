"""The check that head cycles need: no proper subset of a candidate answer satisfies its reduct.

Source pointers let a disjunction support all its heads in one component at once, so they miss some
unfounded sets. Finding those is NP-complete, so it is left to a second solver. If there is such a
set, there is one within a single component, so components are searched apart. The set's loop
formula is false in the candidate and true in every answer, and is learnt.

Every total assignment is tested. After the first, partial ones are too, as often as that pays: the
choices that would complete them may be most of the work.
"""

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.propagators.loop_formula import LoopFormula
    from hwasp.propagators.subsets import SubsetSearch
    from hwasp.propagators.supports import Supports
    from hwasp.vectors import IntVec

# A solver weighs far more than a small component, so many of them share solvers.
MAX_UNSHARED = 64  # up to so many components, a solver for each is affordable
SHARED_NODES = 256  # in one shared solver: more saves memory, but each test covers them all
# After an early test in vain the search goes on for a multiple of the test's effort, which adapts.
LEAST_WAIT = 0.01
MOST_WAIT = 16.0
WAIT_GROWTH = 1.5
WAIT_DIVISOR = 4.0
PULSE_MASK = 15  # a pulse every 16 searches, since easy ones end before their own


class Minimality(Propagator):
    def __init__(
        self, solver: Solver, supports: Supports, components: list[IntVec], early: bool
    ) -> None:
        self.solver = solver
        self.supports = supports
        self.groups = grouped(components)
        self.turn = 0  # the search that refused last goes first
        self.searches: list[SubsetSearch] = []
        self.loop = LoopFormula(solver.trail, supports)
        self.wait = 1.0
        self.next_effort = 0 if early else 2**62

    def propagate(self) -> bool:
        solver = self.solver
        before = solver.effort()
        if before < self.next_effort or self.groups or solver.trail.is_total():
            return True
        search = self.searches[self.turn]
        solver.charge(1)
        if search.has_heads_assigned():
            if search.find_early(self.loop):
                self.wait = max(self.wait / WAIT_DIVISOR, LEAST_WAIT)
                self.refuse()
                return not solver.trail.conflicting
            self.wait = min(self.wait * WAIT_GROWTH, MOST_WAIT)
        self.turn = (self.turn + 1) % len(self.searches)
        self.next_effort = solver.effort() + int(self.wait * (solver.effort() - before))
        return True

    def accepts(self) -> bool:
        while self.groups:  # built this late, they profit from what is fixed by now
            last = self.groups[len(self.groups) - 1]
            self.searches.append(SubsetSearch(self.solver, self.supports, last))
            self.groups.pop()  # only now, since a pulse may raise and a later call go on
        for _ in range(len(self.searches)):
            search = self.searches[self.turn]
            if search.find(self.loop):
                self.refuse()
                return False
            self.turn = (self.turn + 1) % len(self.searches)
            if self.turn & PULSE_MASK == PULSE_MASK:
                self.solver.pulse()
        return True

    def refuse(self) -> None:
        """Learn the loop formula of the member that has been true for longest."""
        loop = self.loop
        positions = self.solver.trail.positions.data
        oldest = -1
        for index in range(loop.nodes.size):
            lit = self.supports.node_literals.data[loop.nodes.data[index]]
            if self.solver.trail.values.data[lit] > 0:
                if oldest < 0 or positions[lit >> 1] < positions[oldest >> 1]:
                    oldest = lit
        loop.explain()
        loop.reason.push(oldest ^ 1)
        self.solver.add_clause(loop.reason, loop.reason.size)


def grouped(components: list[IntVec]) -> list[list[IntVec]]:
    """The components of each search."""
    most = SHARED_NODES if len(components) > MAX_UNSHARED else 0
    groups: list[list[IntVec]] = []
    room = 0
    for nodes in components:
        if len(nodes) > room:
            groups.append([])
            room = most
        groups[len(groups) - 1].append(nodes)
        room -= len(nodes)
    return groups
