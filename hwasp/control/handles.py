"""What `solve` returns with `yield_` or `async_`."""

import threading
from inspect import GEN_RUNNING, getgeneratorstate
from queue import Empty, SimpleQueue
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
        return getgeneratorstate(self._answers) == GEN_RUNNING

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


class AsyncSolveHandle(SolveHandle):
    """A thread of its own searches. It lets others run at each pulse."""

    def __init__(self, call: SolverCall, callbacks: Callbacks, is_yielding: bool) -> None:
        super().__init__(call, callbacks, is_yielding)
        # Queues hand over in C, in a fraction of the time of a condition variable.
        self._offers: SimpleQueue[bool] = SimpleQueue()  # True for a model, False for the end
        self._permits: SimpleQueue[None] = SimpleQueue()  # to search on
        self._is_offering = False  # a model that the caller may not have seen yet
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._search, name="hwasp", daemon=True)
        self._thread.start()

    def _search(self) -> None:
        try:
            for _ in self._answers:
                if self._is_yielding and not self._call.is_stopping:
                    self._is_offering = True
                    self._offers.put(True)
                    self._permits.get()
                    self._is_offering = False
        except BaseException as error:
            self._error = error
        self._is_done = True
        self._offers.put(False)

    def _is_abandoned(self) -> bool:
        return self._is_offering

    def cancel(self) -> None:
        self._call.stop()
        self._let_go()
        if threading.current_thread() is not self._thread:
            self._thread.join()

    def get(self) -> clingo.SolveResult:
        """As in clingo, what the other thread raised comes as a RuntimeError."""
        result = super().get()
        if isinstance(self._error, RuntimeError):
            raise self._error
        if self._error is not None:
            raise RuntimeError(f"{type(self._error).__name__}: {self._error}") from self._error
        return result

    def resume(self) -> None:
        if self._has_model:
            self._let_go()

    def _let_go(self) -> None:
        self._has_model = self._is_offering = False
        self._permits.put(None)

    def wait(self, timeout: float | None = None) -> bool:
        if self._has_model or self._is_done:
            return True
        if threading.get_ident() == self._thread.ident:
            raise ControlError("a callback cannot wait for its own call")
        try:
            # A model that was offered before a cancellation is passed over.
            while self._offers.get(timeout=None if timeout is None or timeout < 0 else timeout):
                if self._is_offering:
                    self._has_model = True
                    return True
        except Empty:
            return False
        self._offers.put(False)  # for any other thread that waits
        return True
