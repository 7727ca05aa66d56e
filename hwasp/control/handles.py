"""What `solve` returns with `yield_`."""

from typing import Literal

import clingo

from hwasp.control.callbacks import Callbacks, result_of
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import ControlError


class SolveHandle(clingo.SolveHandle):
    """It searches in the caller's thread, whenever that waits for it."""

    def __init__(self, call: SolverCall, callbacks: Callbacks, is_yielding: bool) -> None:
        self._call = call
        self._callbacks = callbacks
        self._is_yielding = is_yielding
        self._answers = call.answers()
        self._has_model = False  # which the caller has not let go yet
        self._is_done = self._is_overtaken = False

    def __exit__(self, *failure: object) -> Literal[False]:
        self.cancel()
        return False

    def _is_searching(self) -> bool:
        return self._answers.gi_running  # type: ignore[attr-defined,no-any-return]

    def _is_abandoned(self) -> bool:
        """Whether it waits to be asked, as after a `break` out of a loop over its models."""
        return not self._is_searching()

    def _overtake(self) -> None:
        self.cancel()
        self._is_overtaken = True

    def cancel(self) -> None:
        if self._is_searching():
            self._call.stop()
        elif not self._is_done:
            self._call.stop()
            self.resume()
            self.wait()

    def core(self) -> list[int]:
        self.get()
        return list(self._callbacks.core)

    def last(self) -> clingo.Model | None:
        return self._callbacks.model if self._call.has_ended else None

    def get(self) -> clingo.SolveResult:
        """As in clingo, with `yield_` it waits only for the next model."""
        self.wait()
        return result_of(self._call)

    def model(self) -> clingo.Model | None:
        if self._is_overtaken:  # or a loop would end as if it had seen all models
            raise ControlError(
                "this call was cancelled by a later call or change of its Control; collect its"
                " models first"
            )
        self.get()
        return self._callbacks.model if self._has_model else None

    def resume(self) -> None:
        self._has_model = False

    def wait(self, timeout: float | None = None) -> bool:
        if timeout == 0:
            return self._is_done or self._has_model
        if timeout is not None and timeout > 0:
            raise ControlError("waiting for a limited time needs async_=True")
        if not (self._is_done or self._has_model):
            if self._is_searching():
                raise ControlError("a callback cannot wait for its own call")
            self._is_done = True  # also if it raises
            for _ in self._answers:
                if self._is_yielding and not self._call.is_stopping:
                    self._is_done, self._has_model = False, True
                    break
        return True
