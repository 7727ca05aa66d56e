"""Takes back what one call has added to a solver, and keeps all that it has learnt besides.

A call adds variables and propagators of its own. Each of its clauses either defines such a variable
or holds the complement of one that is only ever assumed, so together they say nothing about the
older variables. Whatever was learnt over the older ones alone therefore holds without them, and it
is enough to drop every clause that mentions a new variable.

Fixing those variables instead would be simpler, but memory and time would grow with each call.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import (
        BINARY,
        HEADER,
        NO_LITERAL,
        SIZE,
        TERNARY,
        WATCH_KINDS,
    )
    from hwasp.core.solver import Solver
    from hwasp.vectors import IntVec

NEVER = 2**62


class Checkpoint:
    def __init__(self, solver: Solver) -> None:
        """The solver is on level 0, with no assumption, listener or heuristic."""
        self.solver = solver
        self.variable_count = self.solver.trail.variable_count
        self.first_new = 2 * self.variable_count  # literal
        self.fixed_count = self.solver.trail.literals.size
        self.propagator_count = len(self.solver.propagators)
        self.next_sweep_ticks = self.solver.reduction.next_sweep_ticks
        self.solver.reduction.recent = self.solver.clauses.arena.size

    def roll_back(self, may_have_sealed: bool) -> None:
        """From any state that an exception leaves. What the call has plugged in hears no more."""
        solver = self.solver
        self.unplug()
        solver.backtrack(0)
        self.propagate()
        kept = self.unfix()
        # A seal moves the mark of recent clauses.
        self.drop_long(solver.clauses.loaded_end if may_have_sealed else solver.reduction.recent)
        self.drop_short()
        solver.add_units(kept)
        self.drop_variables()
        self.propagate()

    def propagate(self) -> None:
        if not (self.solver.inconsistent or self.solver.propagate()):
            self.solver.add_clause(IntVec())

    def unplug(self) -> None:
        solver = self.solver
        del solver.propagators[self.propagator_count :]
        solver.listeners.clear()
        solver.heuristic = None
        solver.assumptions.size = solver.sealed.size = 0
        solver.analysis.seal = NO_LITERAL
        solver.phases.guided = solver.restarts.paused = False
        solver.conflict_limit = solver.restart_limit = NEVER
        solver.pause_effort = solver.pause_conflicts = NEVER

    def unfix(self) -> IntVec:
        """Backtracks within level 0 to before its first new variable. Returns the older ones."""
        trail = self.solver.trail
        size = self.fixed_count
        while size < trail.literals.size and trail.literals.data[size] < self.first_new:
            size += 1
        kept = IntVec()
        for position in range(size, trail.literals.size):
            lit = trail.literals.data[position]
            trail.values.data[lit] = trail.values.data[lit ^ 1] = 0
            if lit < self.first_new:
                kept.push(lit)
        trail.literals.size = size
        trail.propagated = min(trail.propagated, size)
        self.solver.reduction.swept_count = min(self.solver.reduction.swept_count, size)
        for propagator in self.solver.propagators:
            propagator.undo()
        return kept

    def drop_long(self, clause: int) -> None:
        clauses = self.solver.clauses
        arena = clauses.arena.data
        first = -1
        while clause < clauses.arena.size:
            end = clause + HEADER + arena[clause + SIZE]
            for position in range(clause + HEADER, end):
                if arena[position] >= self.first_new:
                    clauses.discard(clause)
                    first = clause if first < 0 else first
                    break
            clause = end
        if first >= 0:
            self.solver.reduction.collect(first)

    def drop_short(self) -> None:
        """The lists of the new literals keep their room, for the next call."""
        watches = self.solver.clauses.watches
        partners: set[int] = set()
        for lit in range(self.first_new, 2 * self.solver.trail.variable_count):
            for index in range(WATCH_KINDS * lit + BINARY, WATCH_KINDS * lit + TERNARY + 1):
                for position in range(watches.start(index), watches.end(index)):
                    partners.add(watches.pool.data[position])
                watches.cut(index, watches.start(index))
        if self.solver.reduction.next_sweep_ticks == self.next_sweep_ticks:
            for lit in partners:
                self.filter_short(lit)
        else:  # a sweep empties the lists of a false literal, but leaves it in those of others
            for lit in range(self.first_new):
                self.filter_short(lit)

    def filter_short(self, lit: int) -> None:
        watches = self.solver.clauses.watches
        pool = watches.pool.data
        for kind in range(BINARY, TERNARY + 1):
            index = WATCH_KINDS * lit + kind
            read = write = watches.start(index)
            while read < watches.end(index):
                if max(pool[read], pool[read + kind]) < self.first_new:
                    pool[write] = pool[read]
                    pool[write + kind] = pool[read + kind]
                    write += kind + 1
                read += kind + 1
            watches.cut(index, write)

    def drop_variables(self) -> None:
        """Growing the vectors again gives the next variables their first values."""
        count = self.variable_count
        trail, order, phases = self.solver.trail, self.solver.order, self.solver.phases
        if count < trail.variable_count:
            order.empty_queue()
        for variable in range(count, trail.variable_count):
            if order.slots.data[variable] >= 0:
                order.exclude(variable)
        trail.variable_count = count
        trail.values.size = 2 * count
        order.slots.size = order.activities.size = order.seeds.size = count
        order.ranks.size = min(order.ranks.size, count)
        order.factors.size = min(order.factors.size, count)
        phases.forced.size = phases.guide.size = phases.initial.size = count
        phases.saved.size = phases.target.size = phases.best.size = count
