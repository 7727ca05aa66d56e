"""Passes backtracking and choices on to all propagators, for one call."""

from collections.abc import Callable

import cython

if not cython.compiled:
    from hwasp.core.constants import DEFAULT_CHOICE, RECONSIDER
    from hwasp.core.interfaces import Heuristic
    from hwasp.core.solver import Solver
    from hwasp.hosts.clingo.hosted import Hosted
    from hwasp.hosts.clingo.view import View, outward


class Dispatcher(Heuristic):
    def __init__(
        self,
        solver: "Solver",
        view: "View",
        base: int,
        members: "list[Hosted]",
        deciders: list[Callable[..., int]],
    ) -> None:
        self.solver = solver
        self.view = view
        self.view._base = base
        self.members = members
        self.deciders = deciders
        self.driver = self.solver.heuristic  # its choice is the fallback
        self.solver.add_listener(self)
        for member in self.members:
            self.solver.add_propagator(member)
        if self.deciders:
            self.solver.steer(self)
        self.on_restart()

    def on_restart(self) -> None:
        """Saved signs always count: without them, difference logic took twice the conflicts."""
        self.solver.phases.repeat()

    def on_backtrack(self, level: int) -> None:
        try:
            while True:
                top = 0
                for member in self.members:
                    top = max(top, member.last_level())
                if top <= level:
                    break
                self.view._pretend_undone(top)
                for member in self.members:
                    member.undo_level(top)
        finally:
            self.view._go_back(level)

    def on_decision(self, lit: int, chooser: int) -> None:
        """A driver that retires takes us out of the solver with it."""
        if self.solver.heuristic is None and self.deciders:
            self.driver = None
            self.solver.steer(self)

    def choose(self) -> int:
        solver = self.solver
        own = DEFAULT_CHOICE if self.driver is None else self.driver.choose()
        if own == RECONSIDER:
            return own
        fallback = own if own >= 0 else solver.phases.literal(solver.order.pick())
        solver.pulse_soon()
        for decide in self.deciders:
            literal = decide(0, self.view, outward(fallback))
            if not hasattr(literal, "__index__"):
                raise TypeError(f"decide must return a literal or 0, not {literal!r}")
            if literal:
                is_free = self.view.has_literal(literal) and self.view.is_free(literal)
                lit = self.view._inward(literal) if is_free else fallback
                return own if lit == fallback else lit
        return own
