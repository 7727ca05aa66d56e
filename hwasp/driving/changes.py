"""Follow chosen literals as they become true and free again, at a cost in line with the changes."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Propagator
    from hwasp.driving.assignment import Assignment
    from hwasp.driving.constants import ELIMINATED
    from hwasp.driving.literals import as_literal
    from hwasp.vectors import IntVec


class Changes(Propagator):
    """It infers nothing; as a propagator it hears when the trail has been shortened."""

    def __init__(self, assignment: "Assignment", literals: Iterable[int] | None = None) -> None:
        """Follows the given signed literals, or all."""
        Propagator.__init__(self)
        self.assignment = assignment
        self.solver = self.assignment._solver
        self.eliminated: list[int] = []
        # The followed literals of each solver literal form a chain of indices; 0 ends it.
        self.firsts = IntVec()
        self.firsts.grow(2 * self.assignment._literals.variable_count, 0)
        self.nexts = IntVec((0,))
        self.followed = IntVec((0,))
        self.stack = IntVec()  # the followed literals among the first `seen` of the trail
        self.positions = IntVec()  # where they stand on the trail
        self.seen = 0
        self.taken = 0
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
            self.nexts.push(self.firsts.data[solver_lit])
            self.firsts.data[solver_lit] = self.followed.size
            self.followed.push(lit)
        elif solver_lit == ELIMINATED:
            self.eliminated.append(lit)

    def collect(self) -> None:
        trail = self.solver.trail
        for position in range(self.seen, trail.literals.size):
            solver_lit = trail.literals.data[position]
            index = self.firsts.data[solver_lit] if solver_lit < self.firsts.size else 0
            while index:
                self.stack.push(self.followed.data[index])
                self.positions.push(position)
                index = self.nexts.data[index]
        self.seen = trail.literals.size

    def undo(self) -> None:
        self.forget()

    def forget(self) -> None:
        """What it drops stays readable past the stack's end."""
        self.seen = min(self.seen, self.solver.trail.literals.size)
        while self.stack.size and self.positions.data[self.stack.size - 1] >= self.seen:
            self.stack.size -= 1
        self.positions.size = self.stack.size
        self.taken = min(self.taken, self.stack.size)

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
