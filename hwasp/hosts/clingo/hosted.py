"""One of the user's propagators, as a propagator of the solver. Its watches outlast the calls.

The assignment must not lose a level while the user's code runs. So a clause that needs a backjump
waits until the callback has returned, and the user is told to stop.
"""

from collections.abc import Callable
from typing import Any

import cython

if not cython.compiled:
    from hwasp.core.constants import TRUE
    from hwasp.core.solver import Solver
    from hwasp.driving.constants import FIRM_CLAUSE, INFERENCE
    from hwasp.driving.lemmas import Lemmas
    from hwasp.driving.watches import Watches
    from hwasp.hosts.clingo.view import View, outward
    from hwasp.vectors import IntVec

CALLBACK_TICKS = 100  # what a short callback takes, for the optimiser's schedule
NEVER = -1
NO_LEVEL = 2**31 - 1


class Hosted(Watches):
    def __init__(
        self, solver: "Solver", view: "View", callbacks: dict[str, Callable[..., Any]]
    ) -> None:
        Watches.__init__(self, solver)
        self.view = view
        self.on_propagate = callbacks.get("propagate")
        self.on_undo = callbacks.get("undo")
        self.on_check = callbacks.get("check")
        self.checks_fixpoints = self.undoes_checks = False
        self.checks_answers = True
        self.control: object = None  # what the callbacks get, during a call
        self.is_running = False
        self.lemmas = Lemmas(self.solver, IntVec())
        self.checked_size = NEVER  # of the trail at the last check
        self.checked_levels = IntVec()
        self.told: set[int] = set()  # fixed literals that earlier calls have reported

    def set_watch(self, lit: int, is_wanted: bool) -> None:
        """As in clasp, a change counts for the literals that unit propagation has not reached."""
        if self.is_running:
            self.collect_until(self.solver.trail.propagated)
        if not is_wanted:
            self.unwatch(lit)
        elif not self.is_watched(lit):
            self.watch(lit, outward(lit))
            if not self.is_running and self.has_passed(lit) and outward(lit) not in self.told:
                self.stack.push(outward(lit))
                self.positions.push(0)

    def has_passed(self, lit: int) -> bool:
        trail = self.solver.trail
        return trail.values.data[lit] > 0 and trail.positions.data[lit >> 1] < self.seen

    def propagate(self) -> bool:
        trail = self.solver.trail
        is_at_fixpoint = self.lemmas.catch_up()
        while is_at_fixpoint:
            self.collect()
            if self.taken < self.stack.size:
                changes = self.names_between(self.taken, self.stack.size)
                self.taken = self.stack.size
                is_at_fixpoint = self.run(self.on_propagate, changes)
            elif self.checks_fixpoints and self.checked_size != trail.literals.size:
                is_at_fixpoint = self.check()
            else:
                break
        return not trail.conflicting

    def accepts(self) -> bool:
        return not self.checks_answers or (self.check() and self.solver.trail.is_total())

    def check(self) -> bool:
        self.checked_size = self.solver.trail.literals.size
        if self.undoes_checks and self.last_checked_level() < self.view._top():
            self.checked_levels.push(self.view._top())
        return self.run(self.on_check, None)

    def run(self, callback: Any, changes: list[int] | None) -> bool:
        """Returns whether the trail is as it was."""
        if callback is None:
            return True
        solver = self.solver
        trail = solver.trail
        size = trail.literals.size
        backtracks = solver.backtracks
        solver.charge(CALLBACK_TICKS)
        solver.pulse_soon()  # the callback may take any time
        self.is_running = True
        try:
            if changes is None:
                callback(self.control)
            else:
                callback(self.control, changes)
        finally:
            self.is_running = False
        if size < trail.literals.size:
            trail.repeat_last()
        if not self.lemmas.add_all():
            return False
        return trail.literals.size == size and solver.backtracks == backtracks

    def offer(self, clause: "IntVec", lock: bool) -> bool:
        """Returns whether the user may go on."""
        trail = self.solver.trail
        kind = FIRM_CLAUSE if lock else INFERENCE
        if trail.conflicting or self.lemmas.queue.size:
            self.lemmas.push(kind, clause)
            return False
        if not self.solver.incoming.read(clause):
            return True
        literals = self.solver.incoming.literals
        open_count = false_level = 0
        true_level = NO_LEVEL
        for index in range(literals.size):
            lit = literals.data[index]
            if trail.values.data[lit] < 0:
                false_level = max(false_level, trail.levels.data[lit >> 1])
            else:
                open_count += 1
                if trail.values.data[lit] > 0:
                    true_level = min(true_level, trail.levels.data[lit >> 1])
        is_true = true_level != NO_LEVEL
        if is_true and not lock and (open_count > 1 or true_level <= false_level):
            return True  # clasp drops it too, and some propagators repeat theirs in every check
        self.lemmas.push(kind, literals)
        if literals.size < 2:
            return self.view._top() == 0 and self.lemmas.add_all()
        needs_backjump = not is_true and open_count < 2 and false_level < self.view._top()
        return not needs_backjump and self.lemmas.add_all()

    def names_between(self, start: int, end: int) -> list[int]:
        names = []
        for index in range(start, end):
            names.append(self.stack.data[index])
        return names

    def last_checked_level(self) -> int:
        size = self.checked_levels.size
        return self.checked_levels.data[size - 1] if size else 0

    def last_level(self) -> int:
        """The highest on which there is something to undo."""
        trail = self.solver.trail
        last = TRUE
        if self.stack.size:
            last = trail.literals.data[self.positions.data[self.stack.size - 1]]
        return max(trail.levels.data[last >> 1], self.last_checked_level())

    def undo_level(self, level: int) -> None:
        taken = self.taken
        self.forget_from(self.solver.trail.level_starts.data[level - 1])
        was_checked = self.last_checked_level() == level
        self.checked_levels.size -= was_checked
        if self.on_undo is not None and (was_checked or self.taken < taken):
            self.on_undo(0, self.view, self.names_between(self.taken, taken))

    def undo(self) -> None:
        self.checked_size = NEVER
        self.forget()

    def end_call(self, variable_count: int, fixed_count: int) -> None:
        """The solver will drop the variables that it did not have at the start, from the trail too.

        The arguments are its counts of then.
        """
        trail = self.solver.trail
        self.control = None
        self.forget_from(trail.fixed_count())
        self.checked_size = NEVER
        self.checked_levels.size = self.lemmas.queue.size = self.lemmas.added = 0
        for position in range(fixed_count, self.seen):
            self.seen -= trail.literals.data[position] >> 1 >= variable_count
        for lit in range(2 * variable_count, self.firsts.size):
            self.unwatch(lit)
        told = self.names_between(0, self.taken)
        untold = self.names_between(self.taken, self.stack.size)
        self.stack.size = self.positions.size = self.taken = 0
        for name in told:
            if abs(name) <= variable_count:
                self.told.add(name)
        for name in untold:
            if abs(name) <= variable_count:
                self.stack.push(name)
                self.positions.push(0)
