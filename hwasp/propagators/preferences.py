"""`#heuristic` statements: adjusts the default heuristic as their conditions come and go.

Each variable has a slot for each of level, sign, factor and init. Of the wishes for a slot whose
conditions hold, the one of the highest priority wins, and the latest among equals.

It is a propagator only to follow the trail: it infers nothing, and so removes no answer.

Invariant: `applied` lists the granted wishes in the order of their conditions on the trail, and
`displaced` the winner before each, so backtracking restores the slots by popping both.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import DECIDED
    from hwasp.core.interfaces import Propagator
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.program.constants import (
        MODIFY_FACTOR,
        MODIFY_FALSE,
        MODIFY_INIT,
        MODIFY_LEVEL,
        MODIFY_SIGN,
        MODIFY_TRUE,
    )
    from hwasp.vectors import ByteVec, IntVec

NO_WISH = -1


class Preferences(Propagator):
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.slots = IntVec()  # 4 * variable + modifier
        self.biases = IntVec()
        self.priorities = IntVec()
        self.conditions = IntVec()
        self.winners = IntVec()
        self.watches = Lists()
        self.applied = IntVec()
        self.displaced = IntVec()
        self.seen = 0
        self.decided = ByteVec()  # by variable: it was once decided with a wish in force
        self.first_choice = 0  # the count of choices when the last wish came

    def add(self, modifier: int, lit: int, bias: int, priority: int, condition: int) -> None:
        """The solver is on level 0."""
        trail = self.solver.trail
        self.winners.grow(4 * trail.variable_count, NO_WISH)
        self.watches.grow(2 * trail.variable_count)
        self.decided.grow(trail.variable_count, 0)
        self.first_choice = self.solver.choices
        if modifier in (MODIFY_TRUE, MODIFY_FALSE):
            self.add(MODIFY_LEVEL, lit, bias, priority, condition)
            self.add(MODIFY_SIGN, lit, 1 if modifier == MODIFY_TRUE else -1, priority, condition)
        else:
            if modifier == MODIFY_SIGN:
                bias = ((bias > 0) - (bias < 0)) * (-1 if lit & 1 else 1)
            self.watches.push(condition, self.slots.size)
            self.slots.push(4 * (lit >> 1) + modifier)
            self.biases.push(bias)
            self.priorities.push(priority)
            self.conditions.push(condition)
            if trail.is_fixed(condition) and trail.positions.data[condition >> 1] < self.seen:
                self.grant(self.slots.size - 1)

    def propagate(self) -> bool:
        trail = self.solver.trail
        while self.seen < trail.literals.size:
            lit = trail.literals.data[self.seen]
            self.seen += 1
            if 4 * (lit >> 1) < self.winners.size:
                if trail.reasons.data[lit >> 1] == DECIDED and self.is_modified(lit >> 1):
                    self.decided.data[lit >> 1] = 1
                for position in range(self.watches.start(lit), self.watches.end(lit)):
                    self.grant(self.watches.pool.data[position])
        return True

    def grant(self, wish: int) -> None:
        slot = self.slots.data[wish]
        winner = self.winners.data[slot]
        too_late = slot & 3 == MODIFY_INIT and self.solver.choices > self.first_choice
        outranked = winner != NO_WISH and self.priorities.data[winner] > self.priorities.data[wish]
        if not (too_late or outranked):
            self.applied.push(wish)
            self.displaced.push(winner)
            self.install(slot, wish)

    def install(self, slot: int, wish: int) -> None:
        self.winners.data[slot] = wish
        variable = slot >> 2
        bias = 0 if wish == NO_WISH else self.biases.data[wish]
        if slot & 3 == MODIFY_LEVEL:
            self.solver.order.set_rank(variable, bias)
        elif slot & 3 == MODIFY_SIGN:
            self.solver.phases.force(variable, bias)
        elif slot & 3 == MODIFY_FACTOR:
            self.solver.order.set_factor(variable, 1 if wish == NO_WISH else bias)
        elif wish != NO_WISH:
            self.solver.order.set_activity(variable, bias)

    def withdraw(self) -> None:
        """Undo all wishes, before it leaves the solver."""
        while self.applied.size:
            self.install(self.slots.data[self.applied.pop()], self.displaced.pop())

    def is_modified(self, variable: int) -> bool:
        for slot in range(4 * variable, 4 * variable + 4):
            if self.winners.data[slot] != NO_WISH:
                return True
        return False

    def undo(self) -> None:
        trail = self.solver.trail
        self.seen = min(self.seen, trail.literals.size)
        while self.applied.size:
            wish = self.applied.data[self.applied.size - 1]
            if trail.values.data[self.conditions.data[wish]]:
                break
            self.applied.size -= 1
            self.install(self.slots.data[wish], self.displaced.pop())
