"""The `Control` that a program is handed, whose calls the command prints."""

from collections.abc import Callable
from functools import partial

import clingo.core

from hwasp.application.calls import Calls, Listener
from hwasp.control.control import Control
from hwasp.control.models import Model
from hwasp.control.solving import Solving
from hwasp.grounding.clingo_c import ffi


class FollowedControl(Control):
    def run(self, main: Callable[[Control], object], calls: Calls, listener: Listener) -> None:
        # The lexer quotes half a character, and clingo ends the process if it cannot decode that.
        vars(clingo.core)["_to_str"] = lambda text: ffi.string(text).decode(errors="replace")
        self._hwasp_plugins.append(calls)
        try:
            calls.follow(self._hwasp_session, listener, partial(main, self))
        finally:
            if self._hwasp_handle is not None:  # `main` may leave a call under way
                self._hwasp_handle.cancel()
            calls.own_figures = self.statistics["user_accu"]

    def model_of(self, solving: Solving) -> Model:
        return Model(solving, self._hwasp_grounding)
