"""Carries one run through to its printed result and its exit code."""

import mmap
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from hwasp.cli.console import Console
from hwasp.cli.exit_codes import explain, result_code
from hwasp.cli.prepared_ending import PreparedEnding
from hwasp.engine.summary import Summary
from hwasp.errors import OutputError, Stopped
from hwasp.output.printer import Printer
from hwasp.output.progress import ProgressLine

if TYPE_CHECKING:
    from hwasp.report.recording import Recording

RESERVE_BYTES = 4 << 20
SECONDS_TO_WAIT_FOR_PRINTING = 0.1


class Job:
    """The main thread searches and prints. The watchdog calls in from its own thread."""

    def __init__(
        self,
        printer: Printer,
        console: Console,
        ending: PreparedEnding | None,
        recording: "Recording | None",
    ) -> None:
        self.searching = False
        self.printer = printer
        self.console = console
        self.progress = ProgressLine(printer.run, console.messages)
        self._recording = recording
        if recording:
            recording.postpone()
        self._runs = [printer.run]
        self._ending = ending
        self._thread = threading.get_ident()
        self._printing = threading.RLock()
        self._interruption: str | None = None
        self._failure: BaseException | None = None
        self._concluded = False
        self._cut_short_by: str | None = None
        # Given back before the result is printed, which then works even with no memory left.
        self._reserve = mmap.mmap(-1, RESERVE_BYTES, flags=mmap.MAP_PRIVATE)

    def carry_out(self, work: Callable[[], object]) -> int:
        """`work` searches, and hands what it finds to `print`."""
        try:
            try:
                self.searching = True
                work()
            finally:
                self._reserve.close()
                self.searching = True  # closing runs a driver's code too
                self.printer.run.close()
        except (Stopped, KeyboardInterrupt):
            self.interrupt("INTERRUPTED")
        except (Exception, SystemExit) as error:
            self._failure = error
        finally:
            self.searching = False
        with self._printing:
            return self._conclude()

    def go_on_with(self, run: Summary) -> None:
        """For input that turns out to need several calls."""
        self.printer.run = run
        self._runs.append(run)
        if self._interruption:
            run.stop()

    def write_recording(self, code: int) -> int:
        """Completes the trace and the report. Returns the exit code, which a failure changes."""
        try:
            if self._recording:
                self._recording.finish(self._cut_short_by)
        except Exception as error:
            return explain(error, self.console)
        return code

    def say(self, message: str) -> None:
        with self._printing:
            self.progress.erase()
            self.console.say(message)

    def tick(self) -> None:
        """Shows what has been found, which the main thread leaves in the buffer for speed."""
        if not self._printing.acquire(blocking=False):
            return
        try:
            if self._concluded:
                return
            self.progress.erase()
            self.console.output.flush_without_waiting()
            if self._ending:
                self._ending.tick()
            if self.printer.leaves_room_for_progress():
                self.progress.update()
        except MemoryError:
            pass  # the main thread is about to meet it too, and reports it
        except (BrokenPipeError, OutputError):
            self.interrupt("INTERRUPTED")  # the sink fails again when the result is printed
        finally:
            self._printing.release()

    def interrupt(self, reason: str) -> None:
        self._interruption = self._interruption or reason
        for run in self._runs:
            run.stop()

    def conclude_if_stuck(self) -> int | None:
        """Prints the result in place of a main thread that does not come out of the search."""
        if not self._printing.acquire(timeout=SECONDS_TO_WAIT_FOR_PRINTING):
            return None
        if self.searching:
            return self._conclude()  # keeps the lock: the process is about to end
        self._printing.release()
        return None

    def print(self, method: Callable[..., object], *arguments: Any) -> None:
        """Calls a method of the printer. An asynchronous call does so from its own thread."""
        is_main, ending = threading.get_ident() == self._thread, self._ending
        if is_main:
            self.searching = False
        with self._printing:
            if self._concluded:
                return
            self.progress.erase()
            if ending:
                ending.exit.hold()
            try:
                method(*arguments)
                if ending:
                    ending.follow_output()
            finally:
                if ending:
                    ending.exit.resume()
        if is_main:
            self.searching = True

    def _conclude(self) -> int:
        if self._ending:
            self._ending.exit.hold()
        self._concluded = True
        self.progress.erase()
        run, failure = self.printer.run, self._failure
        cut_short = self.searching or run.interrupted or failure is not None
        reason = "TIME LIMIT" if run.timed_out else self._interruption
        interruption = self._cut_short_by = reason if cut_short else None
        try:
            # The signal may also have hit a grounder in the pipe, or a driver's process.
            code = self._print_result(None if interruption else failure, interruption)
        except BrokenPipeError:
            code = None
        except OutputError as error:
            return explain(error, self.console)
        return code or result_code(run, cut_short)

    def _print_result(self, failure: BaseException | None, interruption: str | None) -> int | None:
        """Returns the exit code of the failure, if there is one."""
        self.console.output.flush()
        code = explain(failure, self.console) if failure else None
        if not failure and not self.searching:
            for warning in self.printer.run.warnings():
                self.console.warn(warning)
        self.printer.finish(interruption)
        return code
