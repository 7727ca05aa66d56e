"""Follow chosen literals as they become true and free again, at a cost in line with the changes."""

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.vectors import IntVec


class Watches(Propagator):
    """It infers nothing; as a propagator it hears when the trail has been shortened."""

    def __init__(self, solver: "Solver") -> None:
        Propagator.__init__(self)
        self.solver = solver
        # A solver literal is watched under the user's names for it, in a chain that 0 ends.
        self.firsts = IntVec()
        self.nexts = IntVec((0,))
        self.names = IntVec((0,))
        self.spare = 0  # a chain of the entries that are out of use
        self.stack = IntVec()  # the names of the watched literals among the trail's first `seen`
        self.positions = IntVec()  # where they stand on the trail
        self.seen = 0
        self.taken = 0  # so many of the stack are known to the user

    def watch(self, solver_lit: int, name: int) -> None:
        self.firsts.grow(solver_lit + 1, 0)
        if not self.spare:
            self.spare = self.names.size
            self.names.push(0)
            self.nexts.push(0)
        index = self.spare
        self.spare = self.nexts.data[index]
        self.names.data[index] = name
        self.nexts.data[index] = self.firsts.data[solver_lit]
        self.firsts.data[solver_lit] = index

    def unwatch(self, solver_lit: int) -> None:
        while self.is_watched(solver_lit):
            index = self.firsts.data[solver_lit]
            self.firsts.data[solver_lit] = self.nexts.data[index]
            self.nexts.data[index] = self.spare
            self.spare = index

    def is_watched(self, solver_lit: int) -> bool:
        return solver_lit < self.firsts.size and self.firsts.data[solver_lit] != 0

    def collect(self) -> None:
        self.collect_until(self.solver.trail.literals.size)

    def collect_until(self, end: int) -> None:
        literals = self.solver.trail.literals.data
        for position in range(self.seen, end):
            solver_lit = literals[position]
            index = self.firsts.data[solver_lit] if solver_lit < self.firsts.size else 0
            while index:
                self.stack.push(self.names.data[index])
                self.positions.push(position)
                index = self.nexts.data[index]
        self.seen = max(self.seen, end)

    def undo(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.forget_from(self.solver.trail.literals.size)

    def forget_from(self, position: int) -> None:
        """What it drops stays readable past the stack's end."""
        self.seen = min(self.seen, position)
        while self.stack.size and self.positions.data[self.stack.size - 1] >= self.seen:
            self.stack.size -= 1
        self.positions.size = self.stack.size
        self.taken = min(self.taken, self.stack.size)
