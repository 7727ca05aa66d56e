"""Clauses from the user's code on their way into the solver, which may backjump for each.

A conflict interrupts the adding, and the rest wait until it is resolved.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import PERMANENT, TRUE
    from hwasp.core.solver import Solver
    from hwasp.driving.constants import INFERENCE
    from hwasp.vectors import IntVec


class Lemmas:
    def __init__(self, solver: "Solver", queue: "IntVec") -> None:
        self.solver = solver
        self.queue = queue  # the kind of each, its size and its literals
        self.condition = TRUE  # under which they hold
        self.added = 0
        self.clause = IntVec()
        self.inferences = self.firm_clauses = 0

    def push(self, kind: int, literals: "IntVec") -> None:
        self.queue.push(kind)
        self.queue.push(literals.size)
        self.queue.extend(literals, 0, literals.size)

    def has_false_one(self) -> bool:
        start = 0
        while start < self.queue.size:
            end = start + 2 + self.queue.data[start + 1]
            start += 2
            while start < end and self.solver.trail.values.data[self.queue.data[start]] < 0:
                start += 1
            if start == end:
                return True
            start = end
        return False

    def add_all(self) -> bool:
        """The user can repeat an inference, so its clause may be deleted like a learnt one."""
        consistent = not self.solver.trail.conflicting
        while consistent and self.added < self.queue.size:
            inference = self.queue.data[self.added] == INFERENCE
            start = self.added + 2
            self.added = start + self.queue.data[self.added + 1]
            self.clause.size = 0
            self.clause.extend(self.queue, start, self.added)
            self.inferences += inference
            self.firm_clauses += not inference
            glue = self.clause.size if inference else PERMANENT
            self.clause.push(self.condition ^ 1)
            consistent = self.solver.add_clause(self.clause, glue)
        if self.added == self.queue.size:
            self.added = self.queue.size = 0
        return consistent

    def catch_up(self) -> bool:
        """Add those that wait. Returns whether propagation is still at its fixpoint."""
        if self.queue.size == 0:
            return True
        trail = self.solver.trail
        backjumps = self.solver.backtracks
        if not self.add_all():
            return False
        return trail.propagated == trail.literals.size and self.solver.backtracks == backjumps
