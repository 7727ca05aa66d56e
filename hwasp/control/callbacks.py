"""The callbacks of one call of `Control.solve`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import clingo

from hwasp.control.grounding import Grounding
from hwasp.control.models import Model
from hwasp.control.solving import Plugin, Solving
from hwasp.control.statistics import OnStatistics, Statistics
from hwasp.grounding.clingo_c import lib


class Given(NamedTuple):
    on_model: Callable[[clingo.Model], bool | None] | None
    on_unsat: Callable[[Sequence[int]], object] | None
    on_statistics: OnStatistics | None
    on_finish: Callable[[clingo.SolveResult], object] | None


def result_of(solving: Solving) -> clingo.SolveResult:
    """So far."""
    exhausted = solving.has_ended and solving.outcome().exhausted
    bits = lib.clingo_solve_result_exhausted * exhausted
    bits |= lib.clingo_solve_result_interrupted * solving.interrupted
    if solving.count:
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

    def on_answer(self, solving: Solving) -> None:
        self.model = Model(solving, self.grounding)
        if self.given.on_model:
            verdict = self.given.on_model(self.model)
            solving.has_enough = not (verdict or verdict is None)

    def on_bound(self, lower: list[int]) -> None:
        if self.given.on_unsat:
            self.given.on_unsat(lower)


class Finish(Plugin):
    """It comes last."""

    def __init__(self, given: Given, statistics: Statistics) -> None:
        self.given = given
        self.statistics = statistics

    def on_end(self, solving: Solving) -> None:
        self.statistics.record(solving, self.given.on_statistics)
        if self.given.on_finish:
            self.given.on_finish(result_of(solving))


class DriverWarnings(Plugin):
    """After the first call, passes on what the hosts say, such as that a method is misspelt."""

    def __init__(self) -> None:
        self.is_due = True

    def on_end(self, solving: Solving) -> None:
        if self.is_due and solving.session.drivers:
            self.is_due = False
            for member in solving.session.drivers.members:
                for warning in member.host.warnings():
                    solving.session.warn(warning)
