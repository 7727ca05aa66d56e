"""Keeps an ending of the output ready for the emergency exit, at a small share of the run's time.

The ending has the times and figures of the moment when it was prepared. In a flood of answers it
may leave out those of the last tick, a tenth of a second.
"""

from time import monotonic, thread_time

from hwasp.cli.exit_codes import result_code
from hwasp.output.printer import Printer
from hwasp.process.emergency_exit import EmergencyExit
from hwasp.process.watchdog import TICK_SECONDS

FREE_SECONDS = 0.02
SHARE_OF_TIME = 0.005


class PreparedEnding:
    """Its methods are called with the job's printing lock held."""

    def __init__(self, printer: Printer) -> None:
        self._printer = printer
        self.exit = EmergencyExit(printer.sink.descriptor)
        self._seconds_spent = 0.0
        self._flooded = False
        # By whether they close a list, which many quick calls open and close in turn.
        self._recent: dict[bool, tuple[bytes, bytes, int]] = {}
        self._renew()

    def follow_output(self) -> None:
        """Call after printing. In a flood the ending lags by a tick, but still fits."""
        printer = self._printer
        fits = self._closes_list == printer.is_in_list
        if self._flooded and fits and printer.call_count == 1:
            return
        if monotonic() > self._renewed + TICK_SECONDS:
            self._recent.clear()  # the watchdog may always find the printing under way
        printer.sink.flush()
        if not self._flooded or printer.is_in_list not in self._recent:
            self._renew()
            is_under_way = printer.run.answer_count > 0 or printer.call_count > 1
            self._flooded = is_under_way and self._seconds_spent > self._allowance()
        elif not fits:
            self._arm()

    def tick(self) -> None:
        outdated = self._last is not self._printer.run.last
        if outdated or self._seconds_spent < self._allowance() / 2:
            self._recent.clear()
            self._renew()
        self._flooded = self._flooded and self._seconds_spent > self._allowance()

    def _allowance(self) -> float:
        return FREE_SECONDS + SHARE_OF_TIME * self._printer.elapsed()

    def _renew(self) -> None:
        start, printer = thread_time(), self._printer
        self._recent[printer.is_in_list] = (
            printer.ending("INTERRUPTED"),
            printer.ending("TIME LIMIT"),
            result_code(printer.run, cut_short=True),
        )
        self._arm()
        self._last = printer.run.last
        self._renewed = monotonic()
        self._seconds_spent += thread_time() - start  # a busy machine is no flood

    def _arm(self) -> None:
        self._closes_list = self._printer.is_in_list
        self.exit.prepare(*self._recent[self._closes_list])
