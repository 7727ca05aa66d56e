"""Takes back what one call has added to a solver, and keeps all that it has learnt besides.

A call adds variables and propagators of its own. Each of its clauses either defines such a variable
or holds the complement of one that is only ever assumed, so together they say nothing about the
older variables. Whatever was learnt over the older ones alone therefore holds without them, and it
is enough to drop every clause that mentions a new variable.

Fixing those variables instead would be simpler, but memory and time would grow with each call.
"""

import cython

if not cython.compiled:
    from hwasp.core.solver import Solver


class Checkpoint:
    def __init__(self, solver: Solver) -> None:
        """The solver is on level 0, with no assumption, listener or heuristic."""
        self.solver = solver
        self.variable_count = self.solver.trail.variable_count
        self.fixed_count = self.solver.trail.literals.size
        self.propagator_count = len(self.solver.propagators)
        self.solver.reduction.mark_call()

    def roll_back(self) -> None:
        """From any state that an exception leaves. What the call has plugged in hears no more."""
        solver = self.solver
        solver.unplug(self.propagator_count)
        solver.settle()
        kept = solver.trail.unfix(self.fixed_count, self.variable_count)
        for propagator in solver.propagators:
            propagator.undo()
        solver.reduction.shrink(self.variable_count)
        solver.add_units(kept)
        solver.order.shrink(self.variable_count)
        solver.phases.shrink(self.variable_count)
        solver.trail.shrink(self.variable_count)
        for propagator in solver.propagators:
            propagator.roll_back()
        solver.settle()
