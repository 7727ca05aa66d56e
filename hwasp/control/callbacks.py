"""The callbacks of one call of `Control.solve`."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import clingo

from hwasp.control.grounding import Grounding
from hwasp.control.models import Model
from hwasp.control.statistics import OnStatistics, Statistics
from hwasp.engine.call import Call, Plugin
from hwasp.engine.growing_session import GrowingSession
from hwasp.engine.reasoner import Reasoner
from hwasp.engine.solver_call import SolverCall
from hwasp.grounding.clingo_c import lib
from hwasp.reasoning.model import Model as Found
from hwasp.reasoning.shown import copy_of


class Given(NamedTuple):
    on_model: Callable[[clingo.Model], bool | None] | None
    on_unsat: Callable[[Sequence[int]], object] | None
    on_statistics: OnStatistics | None
    on_finish: Callable[[clingo.SolveResult], object] | None


def result_of(call: Call) -> clingo.SolveResult:
    """So far."""
    exhausted = call.has_ended and call.findings().exhausted
    bits = lib.clingo_solve_result_exhausted * exhausted
    bits |= lib.clingo_solve_result_interrupted * call.interrupted
    if call.count:
        bits |= lib.clingo_solve_result_satisfiable
    elif exhausted:
        bits |= lib.clingo_solve_result_unsatisfiable
    return clingo.SolveResult(bits)  # type: ignore[no-untyped-call]


class Callbacks(Plugin):
    """It comes before the other plugins, which thus see what `on_model` has added."""

    def __init__(self, given: Given, grounding: Grounding) -> None:
        self.given = given
        self.grounding = grounding
        self.model: Model | None = None
        self.extension: list[clingo.Symbol] = []  # what the user has added to that model
        self.core: list[int] = []

    def on_model(self, reasoner: Reasoner, model: Found) -> None:
        """At once, since a provisional answer is only given when the search has moved on."""
        self._values = copy_of(reasoner.solver.trail.values)

    def on_provisional(self, call: Call, model: Found) -> None:
        """A later model may come as far as `on_model`, and then be cut off by a stop."""
        self._held_values = self._values

    def on_answer(self, call: Call, model: Found) -> None:
        assert isinstance(call, SolverCall)
        self.extension = []
        values = self._held_values if model.provisional else self._values
        self.model = Model(call, self.grounding, values, self.extension)
        if self.given.on_model:
            verdict = self.given.on_model(self.model)
            if not (verdict or verdict is None):
                call.end_after_answer()

    def on_bound(self, lower: list[int]) -> None:
        if self.given.on_unsat:
            self.given.on_unsat(lower)

    def on_end(self, call: Call) -> None:
        if core := call.findings().core:
            self.core = self.grounding.session.core_numbers(call.assumptions, core.places)


class Finish(Plugin):
    """It comes last."""

    def __init__(self, given: Given, statistics: Statistics) -> None:
        self.given = given
        self.statistics = statistics

    def on_end(self, call: Call) -> None:
        assert isinstance(call, SolverCall)
        self.statistics.record(call, self.given.on_statistics)
        if self.given.on_finish:
            self.given.on_finish(result_of(call))


class Warnings(Plugin):
    """Passes on, once each, what plugins and hosts say, such as that a method is misspelt."""

    def __init__(self, session: GrowingSession) -> None:
        self._session = session
        self._said: set[str] = set()

    def on_end(self, call: Call) -> None:
        members = self._session.drivers.members if self._session.drivers else ()
        for warning in chain(call.remarks, *(member.host.warnings() for member in members)):
            if warning not in self._said:
                self._said.add(warning)
                self._session.warn(warning)
