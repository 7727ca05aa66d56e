"""Keeps an ending of the output ready for the sentinel, at a small share of the run's time."""

import os
import threading
from collections.abc import Iterable
from time import monotonic

from hwasp.cli.exit_codes import result_code
from hwasp.output.printer import Printer
from hwasp.process.sentinel import Sentinel

FREE_SECONDS = 0.02
SHARE_OF_TIME = 0.005


class Standby:
    """All but `start` is called with the job's printing lock held."""

    def __init__(self, printer: Printer) -> None:
        self._printer = printer
        self.sentinel = Sentinel(printer.sink.descriptor)
        self._seconds_spent = 0.0
        self.flooded = False
        self._renew()

    def start(self, wakeup: int, stop_signals: Iterable[int], time_limit: float) -> int:
        """Takes over the pipe that signals are written to, and returns one that repeats them."""
        reader, writer = os.pipe()
        mask = sum(1 << number for number in stop_signals)
        arguments = (wakeup, writer, mask, time_limit)
        threading.Thread(target=self.sentinel.stand_by, args=arguments, daemon=True).start()
        return reader

    def follow_output(self) -> None:
        """Call after printing, unless `flooded`: the ending then lags by a tick, but still fits."""
        self._printer.sink.flush()
        self._renew()
        self.flooded = (
            self._printer.run.answer_count > 0 and self._seconds_spent > self._allowance()
        )

    def tick(self) -> None:
        outdated = self._answer_count != self._printer.run.answer_count
        if outdated or self._seconds_spent < self._allowance() / 2:
            self._renew()
        self.flooded = self.flooded and self._seconds_spent > self._allowance()

    def _allowance(self) -> float:
        return FREE_SECONDS + SHARE_OF_TIME * self._printer.elapsed()

    def _renew(self) -> None:
        start, printer = monotonic(), self._printer
        self.sentinel.prepare(
            printer.ending("INTERRUPTED"),
            printer.ending("TIME LIMIT"),
            result_code(printer.run, cut_short=True),
        )
        self._answer_count = printer.run.answer_count
        self._seconds_spent += monotonic() - start
