"""One search of a race, in a process of its own.

The racer sends models and reports, and receives news of the others. It ends when the parent closes
the connection or dies, so none is ever left behind.
"""

import contextlib
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from multiprocessing.connection import Connection, Pipe
from pickle import PicklingError
from time import monotonic, sleep
from typing import NamedTuple, NoReturn, TypeAlias

from hwasp.engine.call import Plugin, Pulsing
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import HwaspError, Stopped, UsageError
from hwasp.process.clean_up import finish_user_code, flush_streams
from hwasp.process.helper import Helper
from hwasp.program.program import Program
from hwasp.race.exchange import Stall
from hwasp.reasoning.findings import Assumptions, Findings, News
from hwasp.reasoning.model import Model

SECONDS_BETWEEN_REPORTS = 0.02
SECONDS_BETWEEN_BATCHES = 0.005
SECONDS_TO_LEAVE = 0.2


class Task(NamedTuple):
    """What all racers are given."""

    program: Program
    plugins: Sequence[Plugin]
    assumptions: Assumptions | None
    first_try: Sequence[int]
    sends_atoms: bool  # with every answer, and not only with better ones


Entering: TypeAlias = Callable[[Task, Stall], SolverCall]


class Report(NamedTuple):
    findings: Findings
    final: bool = False
    warnings: Sequence[str] = ()


class Racer:
    """The parent's handle on the process."""

    def __init__(self, place: int) -> None:
        self.place = place
        self.report = Report(Findings())
        self.last_model: Model | None = None
        self.news = News()  # the costs and the lower bound that it knows of
        self.connection, self._far_end = Pipe()
        self._process: Helper | None = None

    def start(self, enter: Entering, task: Task, stall: Stall, others: Sequence["Racer"]) -> None:
        flush_streams()  # or each process would print what is waiting there
        work = partial(_Child(self._far_end).run, enter, task, stall)
        try:
            self._process = Helper(work, withheld=[racer.connection for racer in (self, *others)])
        except PicklingError as error:
            raise UsageError(
                f"beside other threads a race must pickle its drivers, which failed: {error};"
                " give the driver as a path or a class"
            ) from None
        finally:
            self._far_end.close()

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
        if self._process:
            self._process.send_signal(signal.SIGTERM)

    def reap(self, deadline: float) -> int:
        """Waits until the deadline for the process to end, then kills it. Returns its status."""
        while self._process and self._process.status() is None and monotonic() < deadline:
            sleep(0.001)
        return self._process.kill() if self._process else 0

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

    def run(self, enter: Entering, task: Task, stall: Stall) -> None:
        signal.signal(signal.SIGINT, lambda *_: None)  # the parent decides what Ctrl-C means
        signal.signal(signal.SIGTERM, _raise_stopped)
        try:
            threading.Thread(target=self._listen, daemon=True).start()
            task = task._replace(plugins=[*task.plugins, Pulsing(self._pulse)])
            with contextlib.closing(enter(task, stall)) as self._call:
                signal.pthread_sigmask(signal.SIG_SETMASK, ())
                self._send_models(self._call.models(), task.sends_atoms)
                report = Report(self._call.findings(), True, self._call.warnings())
            _finish()  # first, because the parent ends a racer that has reported
            self._connection.send(report)
        except (HwaspError, MemoryError) as error:
            self._connection.send(error)
        except Exception as error:  # which might not survive pickling
            self._connection.send(RuntimeError(repr(error)))
        finally:
            _finish()

    def _send_models(self, models: Iterator[Model], with_atoms: bool) -> None:
        try:
            for model in models:
                if (model.found_by or with_atoms) and (reasoner := self._call.reasoner):
                    model = model._replace(atoms=reasoner.truth_values())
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
        while self._news and self._call.hear(self._news[0]):
            self._news.popleft()
        if monotonic() >= self._next_report:
            self._next_report = monotonic() + SECONDS_BETWEEN_REPORTS
            self._connection.send(Report(self._call.findings()))

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                self._news.append(self._connection.recv())
        os.kill(os.getpid(), signal.SIGTERM)
        sleep(SECONDS_TO_LEAVE)
        os._exit(0)


def _finish() -> None:
    signal.signal(signal.SIGTERM, lambda *_: None)  # in an exit handler, Python would print it
    finish_user_code()


def _raise_stopped(*_: object) -> NoReturn:
    signal.signal(signal.SIGTERM, lambda *_: None)  # let the driver be closed in peace
    raise Stopped
