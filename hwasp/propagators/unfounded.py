"""Makes atoms false when they could only be derived from each other, or not at all.

It runs after unit propagation. Once `Sources` is up to date, each support of a node that is not
false and has no source is blocked, or needs another such node. Adding those nodes to one of them
gives a set that nothing outside can derive. Its loop formula is the reason for making every member
false, or a conflict if one is true. A wide atom that has lost all its bodies is such a set alone.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.propagators.constants import CONDITION_COUNT, MISSING, NO_NODE, NO_SUPPORT
    from hwasp.propagators.loop_formula import LoopFormula
    from hwasp.propagators.reasons import StoredReasons
    from hwasp.propagators.sources import Sources
    from hwasp.propagators.supports import Supports
    from hwasp.vectors import IntVec

# Work on supports is counted in ticks, so that the turns of an optimisation share time fairly.
VISIT_SHIFT = 2  # four visits to a tick: most read only a counter
CLOSING_SHIFT = 1  # two supports to a tick when a set is grown, which reads their conditions


class Unfounded(Propagator):
    def __init__(self, solver: Solver, supports: Supports) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.supports = supports
        self.sources = Sources(self.trail, supports)
        self.loop = LoopFormula(self.trail, supports)
        self.reasons = StoredReasons(self.trail)

    def grow(self) -> None:
        """The supports have gained nodes. The solver is on level 0."""
        self.sources.grow()
        self.loop.grow()

    def propagate(self) -> bool:
        """Handles one set at a time, since unit propagation is cheaper for what follows from it."""
        self.sources.update()
        self.solver.charge_propagation(self.sources.ticks)
        self.solver.charge(self.sources.visits >> VISIT_SHIFT)
        self.sources.ticks = self.sources.visits = 0
        node = self.sources.next_unfounded()
        if node == NO_NODE:
            return True
        self.close(node)
        self.loop.explain()
        return self.falsify()

    def close(self, first: int) -> None:
        """Grow a small unfounded set around `first`, from the nodes without a source."""
        loop = self.loop
        of_node = self.supports.of_node
        loop.clear()
        loop.admit(first)
        done = 0
        while done < loop.nodes.size:
            node = loop.nodes.data[done]
            done += 1
            self.solver.charge(of_node.length(node) >> CLOSING_SHIFT)
            for position in range(of_node.start(node), of_node.end(node)):
                support = of_node.pool.data[position]
                missing = self.supports.records.data[support + MISSING]
                if missing < 0:
                    self.cut_weighted(support)
                elif missing and loop.false_condition(support) == NO_LITERAL:
                    if not loop.is_internal(support):
                        self.cut_plain(support)

    def cut_plain(self, support: int) -> None:
        """No condition is false, so unit propagation has left no internal node false either."""
        position = self.supports.internals_start(support)
        while self.sources.sources.data[self.supports.records.data[position]] != NO_SUPPORT:
            position += 1
        self.loop.admit(self.supports.records.data[position])

    def cut_weighted(self, support: int) -> None:
        records = self.supports.records.data
        count = records[support + CONDITION_COUNT]
        excess = self.loop.outside_weight(support, False) + records[support + MISSING]
        start = self.supports.internals_start(support)
        for position in range(start, start + count):
            node = records[position]
            if (
                excess >= 0
                and node != NO_NODE
                and self.sources.sources.data[node] == NO_SUPPORT
                and not self.loop.is_member.data[node]
                and self.trail.values.data[self.supports.node_literals.data[node]] >= 0
            ):
                self.loop.admit(node)
                excess -= records[position + count]

    def falsify(self) -> bool:
        trail = self.trail
        detail = self.reasons.store(self.loop.reason)
        for index in range(self.loop.nodes.size):
            lit = self.supports.node_literals.data[self.loop.nodes.data[index]] ^ 1
            if trail.values.data[lit] == 0:
                trail.assign(lit, self.reason, detail)
            elif trail.values.data[lit] < 0:
                trail.start_conflict()
                trail.conflict.assign(self.loop.reason)
                trail.conflict.push(lit)
                return False
        return True

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        self.reasons.explain(detail, clause)

    def undo(self) -> None:
        self.sources.undo()
        self.reasons.undo()
