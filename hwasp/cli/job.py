"""Carries one run through to its printed result and its exit code."""

import mmap
import threading

from hwasp.api import Answer, Run
from hwasp.api.run import postpone_recording, when_grounded
from hwasp.cli.console import Console
from hwasp.cli.exit_codes import explain, result_code
from hwasp.cli.prepared_ending import PreparedEnding
from hwasp.errors import OutputError, Stopped
from hwasp.output.printer import Printer
from hwasp.output.progress import ProgressLine

RESERVE_BYTES = 4 << 20
SECONDS_TO_WAIT_FOR_PRINTING = 0.1


class Job:
    """The main thread searches and prints. The watchdog calls in from its own thread."""

    def __init__(
        self,
        run: Run,
        printer: Printer,
        console: Console,
        ending: PreparedEnding | None,
    ) -> None:
        self.searching = False
        self._run = run
        self._printer = printer
        self._console = console
        self._finish_recording = postpone_recording(run)
        self._ending = ending
        self._progress = ProgressLine(run, console.messages)
        self._printing = threading.RLock()
        self._interruption: str | None = None
        self._failure: BaseException | None = None
        self._concluded = False
        self._cut_short_by: str | None = None
        # Given back before the result is printed, which then works even with no memory left.
        self._reserve = mmap.mmap(-1, RESERVE_BYTES, flags=mmap.MAP_PRIVATE)

    def carry_out(self) -> int:
        try:
            try:
                self._print_answers()
            finally:
                self._reserve.close()
                self.searching = True  # closing runs a driver's code too
                self._run.close()
        except (Stopped, KeyboardInterrupt):
            self.interrupt("INTERRUPTED")
        except Exception as error:
            self._failure = error
        finally:
            self.searching = False
        with self._printing:
            return self._conclude()

    def write_recording(self, code: int) -> int:
        """Completes the trace and the report. Returns the exit code, which a failure changes."""
        try:
            self._finish_recording(self._cut_short_by)
        except Exception as error:
            return explain(error, self._console)
        return code

    def say(self, message: str) -> None:
        with self._printing:
            self._progress.erase()
            self._console.say(message)

    def tick(self) -> None:
        """Shows what has been found, which the main thread leaves in the buffer for speed."""
        if not self._printing.acquire(blocking=False):
            return
        try:
            if self._concluded:
                return
            self._progress.erase()
            self._console.output.flush_without_waiting()
            if self._ending:
                self._ending.tick()
            if self._printer.leaves_room_for_progress():
                self._progress.update()
        except MemoryError:
            pass  # the main thread is about to meet it too, and reports it
        except (BrokenPipeError, OutputError):
            self.interrupt("INTERRUPTED")  # the sink fails again when the result is printed
        finally:
            self._printing.release()

    def interrupt(self, reason: str) -> None:
        self._interruption = self._interruption or reason
        self._run.stop()

    def conclude_if_stuck(self) -> int | None:
        """Prints the result in place of a main thread that does not come out of the search."""
        if not self._printing.acquire(timeout=SECONDS_TO_WAIT_FOR_PRINTING):
            return None
        if self.searching:
            return self._conclude()  # keeps the lock: the process is about to end
        self._printing.release()
        return None

    def _print_answers(self) -> None:
        when_grounded(self._run, self._print)
        self.searching = True
        for answer in self._run:
            self._print(answer)

    def _print(self, answer: Answer | None = None) -> None:
        """Prints an answer, or without one the header."""
        self.searching = False
        ending = self._ending
        with self._printing:
            self._progress.erase()
            if ending:
                ending.exit.hold()
            if answer:
                self._printer.answer(answer)
            else:
                self._printer.begin()
            if ending:
                if not ending.flooded:
                    ending.follow_output()
                ending.exit.resume()
        self.searching = True

    def _conclude(self) -> int:
        if self._ending:
            self._ending.exit.hold()
        self._concluded = True
        self._progress.erase()
        run, failure = self._run, self._failure
        cut_short = self.searching or run.interrupted or failure is not None
        reason = "TIME LIMIT" if run.timed_out else self._interruption
        interruption = self._cut_short_by = reason if cut_short else None
        try:
            # The signal may also have hit a grounder in the pipe, or a driver's process.
            code = self._print_result(None if interruption else failure, interruption)
        except BrokenPipeError:
            code = None
        except OutputError as error:
            return explain(error, self._console)
        return code or result_code(run, cut_short)

    def _print_result(self, failure: BaseException | None, interruption: str | None) -> int | None:
        """Returns the exit code of the failure, if there is one."""
        self._console.output.flush()
        code = explain(failure, self._console) if failure else None
        if not failure and not self.searching:
            for warning in self._run.warnings():
                self._console.warn(warning)
        self._printer.finish(interruption)
        return code
