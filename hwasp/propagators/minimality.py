"""The check that head cycles need: no proper subset of a candidate answer satisfies its reduct."""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import SATISFIED
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.propagators.constants import CONDITION_COUNT, MISSING, NO_NODE
    from hwasp.propagators.inequality import Inequality
    from hwasp.propagators.loop_formula import LoopFormula
    from hwasp.propagators.supports import Supports
    from hwasp.propagators.weights import Weights
    from hwasp.vectors import IntVec


class SubsetSearch:
    """A second solver that looks for such a subset within one component.

    It has a variable for keeping each node, and a mirror of each outer variable that matters. The
    candidate arrives as assumptions on the mirrors, so what it learns serves all later candidates.
    """

    @cython.locals(supports=Supports, nodes=IntVec)
    def __init__(self, supports: Supports, nodes: IntVec, pulse: Pulse) -> None:
        self.supports = supports
        self.nodes = nodes
        self.tester = Solver(pulse)
        self.weights = Weights(self.tester)
        self.mirrors: dict[int, int] = {0: 0}
        self.outer_literals = IntVec()
        self.mirror_literals = IntVec()
        self.kept = {node: self.tester.add_variable() for node in nodes}
        self.kept_literals = IntVec(self.kept.values())
        some_dropped = IntVec()
        for node, kept in self.kept.items():
            holds = self.mirror(supports.node_literals.data[node])
            dropped = self.tester.add_variable()
            some_dropped.push(dropped)
            for clause in ([kept ^ 1, holds], [dropped ^ 1, holds], [dropped ^ 1, kept ^ 1]):
                self.tester.add_clause(IntVec(clause))
            for position in range(supports.of_node.start(node), supports.of_node.end(node)):
                support = supports.of_node.pool.data[position]
                if supports.is_weighted(support):
                    self.add_weighted(node, support)
                elif support not in supports.rivals or supports.rivals[support][0] == node:
                    self.add_plain(node, support)
            pulse()
        self.tester.add_clause(some_dropped)

    def mirror(self, lit: int) -> int:
        if lit >> 1 not in self.mirrors:
            self.mirrors[lit >> 1] = self.tester.add_variable()
            self.outer_literals.push(lit & ~1)
            self.mirror_literals.push(self.mirrors[lit >> 1])
        return self.mirrors[lit >> 1] ^ (lit & 1)

    def add_plain(self, node: int, support: int) -> None:
        supports = self.supports
        clause = IntVec()
        for position in range(
            supports.conditions_start(support), supports.internals_start(support)
        ):
            clause.push(self.mirror(supports.records.data[position] >> 1) ^ 1)
        for position in range(supports.internals_start(support), supports.internals_end(support)):
            clause.push(self.kept[supports.records.data[position]] ^ 1)
        if support in supports.rivals:
            rivals = supports.rivals[support]
            for index in range(rivals.size):
                clause.push(self.kept[rivals.data[index]])
        else:
            clause.push(self.kept[node])
            clause.push(self.mirror(supports.node_literals.data[node]) ^ 1)  # it may be a choice
        self.tester.add_clause(clause)

    def add_weighted(self, node: int, support: int) -> None:
        """Unless the node is kept, the weight stays below the bound."""
        records = self.supports.records.data
        count = records[support + CONDITION_COUNT]
        start = self.supports.conditions_start(support)
        inequality = Inequality()
        inequality.start(records[support + MISSING] + 1)
        total = 0
        for position in range(start, start + count):
            internal = records[position + count]
            weight = records[position + 2 * count]
            if internal == NO_NODE:
                inequality.add(self.mirror(records[position] >> 1), -weight)
            else:
                inequality.add(self.kept[internal], -weight)
            total += weight
        inequality.add(self.kept[node], total)
        self.weights.add(inequality)

    def find(self, outer: Solver, loop: LoopFormula) -> bool:
        """Put the true nodes that a smaller model lacks into `loop`, if there is such a model."""
        values = outer.trail.values.data
        tester = self.tester
        tester.backtrack(0)
        tester.assumptions.size = 0
        for index in range(self.outer_literals.size):
            lit = self.mirror_literals.data[index]
            tester.assumptions.push(lit if values[self.outer_literals.data[index]] > 0 else lit ^ 1)
        if tester.solve() != SATISFIED:
            return False
        loop.clear()
        for index in range(self.nodes.size):
            node = self.nodes.data[index]
            dropped = tester.trail.values.data[self.kept_literals.data[index]] < 0
            if dropped and values[self.supports.node_literals.data[node]] > 0:
                loop.admit(node)
        return True


class Minimality(Propagator):
    def __init__(self, solver: Solver, supports: Supports, components: list[IntVec]) -> None:
        self.solver = solver
        self.supports = supports
        self.searches = [SubsetSearch(supports, nodes, solver.pulse) for nodes in components]
        self.loop = LoopFormula(solver.trail, supports)
        self.checks = 0

    def accepts(self) -> bool:
        for search in self.searches:
            self.checks += 1
            if search.find(self.solver, self.loop):
                self.refuse()
                return False
        return True

    def refuse(self) -> None:
        """Learn the loop formula of the member that has been true for longest."""
        loop = self.loop
        positions = self.solver.trail.positions.data
        oldest = self.supports.node_literals.data[loop.nodes.data[0]]
        for index in range(loop.nodes.size):
            lit = self.supports.node_literals.data[loop.nodes.data[index]]
            if positions[lit >> 1] < positions[oldest >> 1]:
                oldest = lit
        loop.explain()
        loop.reason.push(oldest ^ 1)
        self.solver.add_clause(loop.reason, loop.reason.size)
