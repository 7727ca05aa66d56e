"""Keeps an ending of the output ready for the emergency exit, at a small share of the run's time.

The ending has the times and figures of the moment when it was prepared. In a flood of answers it
may leave out those of the last tick, a tenth of a second.
"""

from time import monotonic

from hwasp.cli.exit_codes import result_code
from hwasp.output.printer import Printer
from hwasp.process.emergency_exit import EmergencyExit

FREE_SECONDS = 0.02
SHARE_OF_TIME = 0.005


class PreparedEnding:
    """Its methods are called with the job's printing lock held."""

    def __init__(self, printer: Printer) -> None:
        self._printer = printer
        self.exit = EmergencyExit(printer.sink.descriptor)
        self._seconds_spent = 0.0
        self._flooded = False
        self._renew()

    def follow_output(self) -> None:
        """Call after printing. In a flood the ending lags by a tick, but still fits."""
        printer = self._printer
        if not self._flooded or self._closes_list != printer.is_in_list:
            printer.sink.flush()
            self._renew()
            is_under_way = printer.run.answer_count > 0 or printer.call_count > 1
            self._flooded = is_under_way and self._seconds_spent > self._allowance()

    def tick(self) -> None:
        outdated = self._answer_count != self._printer.run.answer_count
        if outdated or self._seconds_spent < self._allowance() / 2:
            self._renew()
        self._flooded = self._flooded and self._seconds_spent > self._allowance()

    def _allowance(self) -> float:
        return FREE_SECONDS + SHARE_OF_TIME * self._printer.elapsed()

    def _renew(self) -> None:
        start, printer = monotonic(), self._printer
        self.exit.prepare(
            printer.ending("INTERRUPTED"),
            printer.ending("TIME LIMIT"),
            result_code(printer.run, cut_short=True),
        )
        self._answer_count, self._closes_list = printer.run.answer_count, printer.is_in_list
        self._seconds_spent += monotonic() - start
