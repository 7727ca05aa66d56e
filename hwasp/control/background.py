"""What `solve` returns with `async_`."""

import threading
from queue import Empty, SimpleQueue

import clingo

from hwasp.control.callbacks import Callbacks
from hwasp.control.handles import SolveHandle
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import ControlError

WATCH_SECONDS = 0.002


class AsyncSolveHandle(SolveHandle):
    """A thread of its own searches. It lets others run at each pulse.

    To wake it takes longer than to find a near answer. So a caller that waits looks for that one
    itself, and the thread only watches for a caller that has resumed and does not wait.
    """

    def __init__(self, call: SolverCall, callbacks: Callbacks, is_yielding: bool) -> None:
        super().__init__(call, callbacks, is_yielding)
        self._turn = threading.RLock()  # to search; it knows its owner
        # Queues wake a thread in C, in a fraction of the time of a condition variable.
        self._to_caller: SimpleQueue[None] = SimpleQueue()
        self._to_thread: SimpleQueue[None] = SimpleQueue()
        self._is_offering = False  # a model that the caller may not have seen yet
        self._is_watching = self._is_cancelled = False
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._work, name="hwasp", daemon=True)
        self._thread.start()

    def _is_due(self) -> bool:
        return not self._is_done and (self._is_cancelled or not self._is_offering)

    def _work(self) -> None:
        while True:
            with self._turn:
                while self._is_due():
                    self._search()
            self._to_caller.put(None)
            if self._is_done:
                return
            self._sleep()

    def _sleep(self) -> None:
        """Until it is woken, or until a caller that it watches has stopped taking answers."""
        while True:
            count = self._call.count
            try:
                return self._to_thread.get(timeout=WATCH_SECONDS if self._is_watching else None)
            except Empty:
                if count == self._call.count:
                    self._is_watching = False
                    return

    def _search(self) -> None:
        try:
            model = next(self._answers, None)
        except BaseException as error:
            self._error, model = error, None
            self._answers.close()  # a KeyboardInterrupt may have come outside it
        if model is None:
            self._is_done = True
        elif model.answers and self._is_yielding and not self._call.is_stopping:
            self._is_offering = True

    def _is_abandoned(self) -> bool:
        return self._is_offering

    def cancel(self) -> None:
        self._call.stop()
        self._is_cancelled, self._has_model = True, False
        self._to_thread.put(None)
        if threading.current_thread() is not self._thread:
            self._give_up_turn()
            self._thread.join()

    def get(self) -> clingo.SolveResult:
        """As in clingo, what the other thread raised comes as a RuntimeError."""
        result = super().get()
        if isinstance(self._error, RuntimeError | KeyboardInterrupt):
            raise self._error
        if self._error is not None:
            raise RuntimeError(f"{type(self._error).__name__}: {self._error}") from self._error
        return result

    def resume(self) -> None:
        if self._has_model:
            is_near = self._call.pauses_soon()
            self._has_model = self._is_offering = False
            if not (is_near and self._is_watching):
                self._is_watching = is_near
                self._to_thread.put(None)

    def _search_nearby(self) -> None:
        try:
            if self._turn.acquire(blocking=False) and self._is_due() and self._call.pauses_soon():
                self._search()
        finally:
            self._give_up_turn()
        if not self._is_offering:
            self._to_thread.put(None)

    def _give_up_turn(self) -> None:
        """If the caller has it, as it may after a KeyboardInterrupt at any point."""
        try:
            self._turn.release()
        except RuntimeError:
            pass

    def wait(self, timeout: float | None = None) -> bool:
        if self._has_model or self._is_done:
            return True
        if threading.get_ident() == self._thread.ident:
            raise ControlError("a callback cannot wait for its own call")
        if self._call.may_pause:
            self._search_nearby()
        try:
            while self._is_due():
                self._to_caller.get(timeout=None if timeout is None or timeout < 0 else timeout)
        except Empty:
            return False
        if self._is_done:
            self._to_caller.put(None)  # for any other thread that waits
        self._has_model = not self._is_done
        return True
