"""One search of a portfolio, in a forked process that shares the ground program.

The racer sends models and reports, and receives news of the others. It ends when the parent closes
the connection or dies, so none is ever left behind.
"""

import contextlib
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, Pipe
from time import monotonic, sleep
from typing import NamedTuple, NoReturn, Protocol

from hwasp.errors import HwaspError, Stopped
from hwasp.process.clean_up import disown_parent, finish_user_code, flush_streams
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.model import Model
from hwasp.reasoning.outcome import News, Outcome

SECONDS_BETWEEN_REPORTS = 0.02
SECONDS_BETWEEN_BATCHES = 0.005
SECONDS_TO_LEAVE = 0.2


class Searching(Protocol):
    def models(self, program: Program, pulse: Pulse) -> Iterator[Model]: ...

    def hear(self, news: News) -> bool: ...

    def outcome(self) -> Outcome: ...

    def warnings(self) -> list[str]: ...

    def close(self) -> None: ...


class Report(NamedTuple):
    outcome: Outcome
    final: bool = False
    warnings: Sequence[str] = ()


class Racer:
    """The parent's handle on the process."""

    def __init__(self, place: int) -> None:
        self.place = place
        self.report = Report(Outcome())
        self.last_model: Model | None = None
        self.news = News()  # the costs and the lower bound that it knows of
        self.connection, self._far_end = Pipe()
        self._pid = 0

    def start(
        self, make_search: Callable[[], Searching], program: Program, others: Sequence["Racer"]
    ) -> None:
        flush_streams()  # or each process would print what is waiting there
        # No handler may unwind the child into the parent's code, or the parent before it has a pid.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            with warnings.catch_warnings():
                # The child needs no lock that the command's watchdog thread could hold.
                warnings.simplefilter("ignore", DeprecationWarning)
                self._pid = os.fork()
            if not self._pid:
                try:
                    for racer in (self, *others):
                        racer.connection.close()
                    _Child(self._far_end).run(make_search, program, mask)
                finally:
                    os._exit(0)
        finally:
            self._far_end.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def receive(self) -> list[Model] | Report:
        """Raises what the search raised."""
        try:
            message: list[Model] | Report | Exception = self.connection.recv()
        except (EOFError, OSError):
            raise self._death() from None
        if isinstance(message, Exception):
            raise message
        return message

    def tell(self, news: News) -> None:
        self.news = News(news.costs or self.news.costs, b"", news.lower_bound)
        with contextlib.suppress(OSError):  # it has just ended, and its report is on the way
            self.connection.send(news)

    def dismiss(self) -> None:
        self.connection.close()
        if self._pid:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGTERM)

    def reap(self, deadline: float) -> int:
        """Waits until the deadline for the process to end, then kills it. Returns its status."""
        pid, self._pid = self._pid, 0
        with contextlib.suppress(ChildProcessError):
            while pid:
                overdue = monotonic() > deadline
                if overdue:
                    os.kill(pid, signal.SIGKILL)
                ended, status = os.waitpid(pid, 0 if overdue else os.WNOHANG)
                if ended:
                    return os.waitstatus_to_exitcode(status)
                sleep(0.001)
        return 0

    def _death(self) -> Exception:
        status = self.reap(monotonic() + SECONDS_TO_LEAVE)
        if status == -signal.SIGKILL:  # the kernel's answer to a lack of memory
            return MemoryError()
        cause = signal.strsignal(-status) if status < 0 else f"exit code {status}"
        return RacerDied(f"process {self.place} of the portfolio ended early: {cause}")


class RacerDied(HwaspError):
    """A process of the portfolio crashed, as a C driver can make it."""

    exit_code = 70


class _Child:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._news: deque[News] = deque()
        self._batch: list[Model] = []
        self._next_batch = self._next_report = 0.0

    def run(
        self,
        make_search: Callable[[], Searching],
        program: Program,
        mask: set[int | signal.Signals],
    ) -> None:
        disown_parent()
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGINT, lambda *_: None)  # the parent decides what Ctrl-C means
        signal.signal(signal.SIGTERM, _raise_stopped)
        try:
            threading.Thread(target=self._listen, daemon=True).start()
            with contextlib.closing(make_search()) as self._search:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask - {signal.SIGTERM})
                self._send_models(self._search.models(program, self._pulse))
                report = Report(self._search.outcome(), True, self._search.warnings())
            finish_user_code()  # first, because the parent ends a racer that has reported
            self._connection.send(report)
        except (HwaspError, MemoryError) as error:
            self._connection.send(error)
        except Exception as error:  # which might not survive pickling
            self._connection.send(RuntimeError(repr(error)))
        finally:
            finish_user_code()

    def _send_models(self, models: Iterator[Model]) -> None:
        try:
            for model in models:
                self._batch.append(model)
                # A message for each answer of a long list would cost more than finding it.
                if model.costs or monotonic() >= self._next_batch:
                    self._send_batch()
        finally:
            self._send_batch()

    def _send_batch(self) -> None:
        if self._batch:
            batch, self._batch = self._batch, []
            self._connection.send(batch)
            self._next_batch = monotonic() + SECONDS_BETWEEN_BATCHES

    def _pulse(self) -> None:
        self._send_batch()
        while self._news and self._search.hear(self._news[0]):
            self._news.popleft()
        if monotonic() >= self._next_report:
            self._next_report = monotonic() + SECONDS_BETWEEN_REPORTS
            self._connection.send(Report(self._search.outcome()))

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                self._news.append(self._connection.recv())
        os.kill(os.getpid(), signal.SIGTERM)
        sleep(SECONDS_TO_LEAVE)
        os._exit(0)


def _raise_stopped(*_: object) -> NoReturn:
    signal.signal(signal.SIGTERM, lambda *_: None)  # let the driver be closed in peace
    raise Stopped
