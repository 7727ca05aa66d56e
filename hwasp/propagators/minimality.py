"""The check that head cycles need: no proper subset of a candidate answer satisfies its reduct."""

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.propagators.loop_formula import LoopFormula
    from hwasp.propagators.subsets import SubsetSearch
    from hwasp.propagators.supports import Supports
    from hwasp.vectors import IntVec


class Minimality(Propagator):
    def __init__(self, solver: Solver, supports: Supports, components: list[IntVec]) -> None:
        self.solver = solver
        self.supports = supports
        self.components = components
        self.searches: list[SubsetSearch] = []
        self.loop = LoopFormula(solver.trail, supports)

    def accepts(self) -> bool:
        while self.components:  # built this late, they profit from what is fixed by now
            self.searches.append(SubsetSearch(self.solver, self.supports, self.components.pop()))
        for search in self.searches:
            if search.find(self.loop):
                self.refuse()
                return False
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
