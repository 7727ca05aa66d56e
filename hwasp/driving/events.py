"""Tell a driver what the search does."""

import cython

if not cython.compiled:
    from hwasp.core.constants import ASSUMED
    from hwasp.core.interfaces import Listener, Propagator
    from hwasp.driving.constants import (
        ON_CONFLICT,
        ON_DELETION,
        ON_INCO_CHOICE,
        ON_LEARN_CLAUSE,
        ON_LIT_IN_CONFLICT,
        ON_RESTART,
        ON_UNROLL_LIT,
    )
    from hwasp.driving.host import Host
    from hwasp.vectors import IntVec


class Unrolled(Propagator):
    """Only a propagator is called once the literals are free, as the driver expects them."""

    def __init__(self, host: "Host") -> None:
        Propagator.__init__(self)
        self.host = host
        self.old_size = 0

    def undo(self) -> None:
        assignment = self.host.assignment
        trail = assignment._solver.trail
        for position in range(self.old_size - 1, trail.literals.size - 1, -1):
            lit = assignment._literals.outward(trail.literals.data[position])
            if lit:
                self.host.send(ON_UNROLL_LIT, lit)


class Events(Listener):
    def __init__(self, host: "Host", guard: int) -> None:
        self.host = host
        self.solver = self.host.assignment._solver
        self.map = self.host.assignment._literals
        self.guard = guard
        self.latest = 0  # the last choice made, as a solver literal
        self.fresh = False  # it is still being propagated
        self.unrolled = Unrolled(host)

    def subscribe(self) -> None:
        heard = [ON_RESTART, *range(ON_INCO_CHOICE, ON_DELETION + 1)]
        if any(self.host.handles(event) for event in heard):
            self.solver.add_listener(self)
        if self.host.handles(ON_UNROLL_LIT):
            self.solver.add_propagator(self.unrolled)

    def settle(self) -> None:
        """The last choice has been propagated without a conflict."""
        self.fresh = False

    def on_decision(self, lit: int, chooser: int) -> None:
        self.fresh = chooser != ASSUMED and self.map.outward(lit) != 0
        if self.fresh:
            self.latest = lit

    def on_conflict(self) -> None:
        lit = self.latest_choice()
        if self.fresh:
            self.host.send(ON_INCO_CHOICE, lit)
        if lit:
            self.host.send(ON_CONFLICT, lit)

    def latest_choice(self) -> int:
        """The latest that still stands, or else the last one made."""
        trail = self.solver.trail
        for level in range(trail.level, self.solver.assumptions.size, -1):
            lit = self.map.outward(trail.decision(level))
            if lit:
                return lit
        return self.map.outward(self.latest)

    def on_learn(self, clause: "IntVec", involved: "IntVec") -> None:
        if self.host.handles(ON_LIT_IN_CONFLICT):
            for index in range(involved.size):
                lit = self.map.outward(involved.data[index])
                if lit:
                    self.host.send(ON_LIT_IN_CONFLICT, lit)
        self.send_clause(ON_LEARN_CLAUSE, clause)

    def on_delete(self, clause: "IntVec") -> None:
        self.send_clause(ON_DELETION, clause)

    def send_clause(self, event: int, clause: "IntVec") -> None:
        """The guard is left out. A clause over other variables unknown to drivers is not sent."""
        if not self.host.handles(event):
            return
        literals = self.host.literals
        literals.size = 0
        for index in range(clause.size):
            lit = self.map.outward(clause.data[index])
            if lit:
                literals.push(lit)
            elif clause.data[index] != self.guard ^ 1:
                return
        if literals.size:
            self.host.send(event, 0)

    def on_backtrack(self, level: int) -> None:
        self.fresh = False
        self.unrolled.old_size = self.solver.trail.literals.size

    def on_restart(self) -> None:
        self.host.send(ON_RESTART, 0)
