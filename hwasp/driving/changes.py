"""Follow literals of a driver as they become true and free again."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from hwasp.driving.assignment import Assignment
    from hwasp.driving.constants import ELIMINATED
    from hwasp.driving.literals import as_literal
    from hwasp.driving.watches import Watches


class Changes(Watches):
    def __init__(self, assignment: "Assignment", literals: Iterable[int] | None = None) -> None:
        """Follows the given signed literals, or all."""
        self.assignment = assignment
        Watches.__init__(self, self.assignment._solver)
        self.eliminated: list[int] = []
        self.assumed = 0
        if literals is None:
            for lit in range(1, self.assignment._literals.table.size):
                self.follow(lit)
                self.follow(-lit)
        else:
            for given in dict.fromkeys(literals):
                self.follow(as_literal(given))
        self.solver.add_propagator(self)

    def follow(self, lit: int) -> None:
        solver_lit = self.assignment._literals.lookup(lit)
        if solver_lit >= 0:
            self.watch(solver_lit, lit)
        elif solver_lit == ELIMINATED:
            self.eliminated.append(lit)

    def take(self) -> tuple[int, list[int], list[int]]:
        """How many of the literals taken so far still hold, then the new ones and their levels."""
        self.collect()
        trail = self.solver.trail
        # The levels that a driver sees shift with the number of assumptions.
        kept = self.taken if self.assumed == self.solver.assumptions.size else 0
        self.assumed = self.solver.assumptions.size
        self.taken = self.stack.size
        literals = []
        levels = []
        for index in range(kept, self.stack.size):
            variable = trail.literals.data[self.positions.data[index]] >> 1
            literals.append(self.stack.data[index])
            levels.append(self.assignment._visible_level(trail.levels.data[variable]))
        return kept, literals, levels
