"""The `Control` that a program is handed, whose calls the command prints."""

from collections.abc import Callable
from functools import partial

import clingo.core

from hwasp.application.calls import Calls
from hwasp.control.callbacks import Callbacks, Given
from hwasp.control.control import Control
from hwasp.engine.call import Plugin
from hwasp.grounding.clingo_c import ffi


class FollowedControl(Control):
    def run(self, main: Callable[[Control], object], calls: Calls, printer: Plugin) -> None:
        # The lexer quotes half a character, and clingo ends the process if it cannot decode that.
        vars(clingo.core)["_to_str"] = lambda text: ffi.string(text).decode(errors="replace")
        self._hwasp_plugins += [calls, printer]
        try:
            calls.follow(self._hwasp_session, partial(main, self))
        finally:
            if self._hwasp_handle is not None:  # `main` may leave a call under way
                self._hwasp_handle.cancel()
            calls.keep_own_figures(self.statistics["user_accu"])

    def latest_callbacks(self) -> Callbacks:
        """They have the model at hand, and what the program has added to it."""
        return self._hwasp_callbacks

    def _hwasp_callbacks_for(self, given: Given) -> Callbacks:
        self._hwasp_callbacks = super()._hwasp_callbacks_for(given)
        return self._hwasp_callbacks
