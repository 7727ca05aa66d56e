"""The propagators of one `Control`, through its solve calls."""

from collections.abc import Callable
from typing import Any, NamedTuple

import clingo
from clingo import PropagatorCheckMode as CheckMode
from clingo import PropagatorUndoMode as UndoMode

from hwasp.core.checkpoint import Checkpoint
from hwasp.hosts.clingo.dispatcher import Dispatcher
from hwasp.hosts.clingo.hosted import Hosted
from hwasp.hosts.clingo.init import PropagateInit, Stage
from hwasp.hosts.clingo.objects import Assignment, PropagateControl
from hwasp.hosts.clingo.requests import Frame

METHODS = ("init", "propagate", "undo", "check", "decide")


def callbacks_of(propagator: object) -> dict[str, Callable[..., Any]]:
    """It need not be a `clingo.Propagator`. What it only inherits from one does nothing."""
    found = {name: getattr(propagator, name, None) for name in METHODS}
    return {
        name: method
        for name, method in found.items()
        if method is not None
        and getattr(method, "__func__", None) is not getattr(clingo.Propagator, name)
    }


class Member(NamedTuple):
    callbacks: dict[str, Callable[..., Any]]
    hosted: Hosted
    init: PropagateInit  # its modes stay from call to call


class Registered:
    """Each call is `initialise`, then `attach` and `detach` around the search."""

    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.assignment = Assignment(stage.solver)
        self.members: list[Member] = []
        self._taking_part: list[Member] = []  # in the call at hand
        self._dispatcher: Dispatcher | None = None
        self._variable_count = self._fixed_count = 0

    def add(self, propagator: object) -> None:
        callbacks = callbacks_of(propagator)
        hosted = Hosted(self.stage.solver, self.assignment, callbacks)
        self.members.append(Member(callbacks, hosted, PropagateInit(self.stage, self.assignment)))

    def initialise(self) -> None:
        self._taking_part = list(self.members)
        for callbacks, hosted, init in self._taking_part:
            init._is_open = True
            try:
                if "init" in callbacks:
                    callbacks["init"](init)
            finally:
                init._is_open = False
            for lit, is_wanted in init._watches.items():
                hosted.set_watch(lit, is_wanted)
            init._watches.clear()
            mode = CheckMode(init.check_mode)
            hosted.checks_fixpoints = mode in (CheckMode.Fixpoint, CheckMode.Both)
            hosted.checks_answers = mode in (CheckMode.Total, CheckMode.Both)
            hosted.undoes_checks = UndoMode(init.undo_mode) == UndoMode.Always

    def attach(self, frame: Frame, checkpoint: Checkpoint) -> None:
        """The checkpoint has all that will outlast the call."""
        self._variable_count, self._fixed_count = checkpoint.variable_count, checkpoint.fixed_count
        weights, members = self.stage.weights, self._taking_part
        for _, hosted, _ in members:
            hosted.control = PropagateControl(hosted, weights, frame, self._variable_count)
        deciders = [each.callbacks["decide"] for each in members if "decide" in each.callbacks]
        hosts = [each.hosted for each in members]
        self._dispatcher = Dispatcher(
            self.stage.solver, self.assignment, frame.base, hosts, deciders
        )

    def detach(self) -> None:
        """Undoes all levels for the user, before the solver takes the call back."""
        dispatcher, self._dispatcher = self._dispatcher, None
        if dispatcher is not None:
            try:
                dispatcher.on_backtrack(0)
            finally:
                for _, hosted, _ in self._taking_part:
                    hosted.end_call(self._variable_count, self._fixed_count)
