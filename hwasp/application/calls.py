"""Follows the calls of one session, and sums them up as a `Run` does its only one."""

from collections.abc import Callable
from typing import Any

from hwasp.engine.answers import Answer
from hwasp.engine.call import Call, Plugin
from hwasp.engine.session import Session
from hwasp.engine.summary import Summary
from hwasp.errors import Stopped
from hwasp.program.theory import Theory, refuse_unread, steps_between
from hwasp.reasoning.model import Model


class Calls(Summary, Plugin):
    def __init__(self, needs_reader: Callable[[Theory], bool] = lambda theory: False) -> None:
        """`needs_reader` tells which steps are refused if nothing has read their theory atoms."""
        super().__init__()
        self._needs_reader = needs_reader
        self._checked_theory: Theory | None = None
        self._own_figures: dict[str, Any] = {}
        self._session: Session | None = None
        self._is_complete = self._is_over = False

    def follow(self, session: Session, main: Callable[[], object]) -> None:
        """`main` makes the calls, with this plugin."""
        self._session = session
        try:
            self.pulse()
            main()
            self._is_complete = not self.interrupted
        except (Stopped, KeyboardInterrupt):
            self.interrupted = True
            raise
        except SystemExit as leaving:
            self._is_complete = not (self.interrupted or leaving.code)
            if leaving.code:
                raise
        finally:
            self._is_over = True

    def close(self) -> None:
        if self._session:
            self._session.close()

    def pulse(self) -> None:
        if self._is_stopping or self._is_over:
            raise Stopped

    def before_call(self, call: Call) -> None:
        steps = steps_between(self._checked_theory, call.program.theory)
        refuse_unread(filter(self._needs_reader, steps))
        self._checked_theory = call.program.theory
        self._follow(call)

    def on_answer(self, call: Call, model: Model) -> None:
        self.last = Answer((), model.costs, model.optimal, model.consequences)

    on_provisional = on_answer

    def on_end(self, call: Call) -> None:
        if self._is_stopping and not self._is_over:
            self.interrupted = True
            raise RuntimeError("solving stopped by signal")  # as in clingo, for those who catch it

    @property
    def input_format(self) -> str | None:
        return "gringo" if self._session else None

    def keep_own_figures(self, figures: dict[str, Any]) -> None:
        """Those of the program's `on_statistics`."""
        self._own_figures = figures

    def statistics(self) -> dict[str, dict[str, Any]]:
        return {**super().statistics(), "user": self._own_figures}
