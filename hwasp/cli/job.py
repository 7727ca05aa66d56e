"""Carries one run through to its printed result and its exit code."""

import mmap
import os
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING

from hwasp.api import Run, Status
from hwasp.cli.console import OUT_OF_MEMORY, Console, is_out_of_memory
from hwasp.errors import HwaspError, Stopped
from hwasp.report.printer import Printer
from hwasp.report.progress import ProgressLine
from hwasp.report.sink import OutputError

if TYPE_CHECKING:
    from hwasp.report.recording import Recording

INTERNAL_ERROR = 70
RESERVE_BYTES = 4 << 20
SECONDS_TO_WAIT_FOR_PRINTING = 0.1


class Job:
    """The main thread searches and prints. The watchdog calls in from its own thread."""

    def __init__(
        self,
        run: Run,
        printer: Printer,
        console: Console,
        good_enough: Sequence[int],
        recording: "Recording | None",
    ) -> None:
        self.searching = False
        self._run = run
        self._printer = printer
        self._console = console
        self._recording = recording
        self._good_enough = tuple(good_enough)
        self._progress = ProgressLine(run, console.messages)
        self._printing = threading.RLock()
        self._interruption: str | None = None
        self._failure: BaseException | None = None
        self._concluded = False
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
            if self._recording:
                self._recording.finish(str(self._run.status))
        except Exception as error:
            return self._explain(error)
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
            if self._run.input_format:
                self._printer.begin()
            self._console.output.flush_without_waiting()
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
        bound = self._good_enough
        self.searching = True
        for answer in self._run:
            self.searching = False
            with self._printing:
                self._progress.erase()
                self._printer.answer(answer)
            if bound and answer.costs and answer.costs[: len(bound)] <= bound:
                break
            self.searching = True

    def _conclude(self) -> int:
        self._concluded = True
        self._progress.erase()
        run, failure = self._run, self._failure
        cut_short = self.searching or run.interrupted or failure is not None
        reason = "TIME LIMIT" if run.timed_out else self._interruption
        interruption = reason if cut_short else None
        try:
            # The signal may also have hit a grounder in the pipe, or a driver's process.
            code = self._print_result(None if interruption else failure, interruption)
        except BrokenPipeError:
            code = None
        except OutputError as error:
            return self._explain(error)
        if code:
            return code
        if run.status is Status.UNSATISFIABLE:
            return 20
        if run.exhausted:
            return 30
        return (10 if run.answer_count else 0) + cut_short

    def _print_result(self, failure: BaseException | None, interruption: str | None) -> int | None:
        """Returns the exit code of the failure, if there is one."""
        self._console.output.flush()
        code = self._explain(failure) if failure else None
        if not failure and not self.searching:
            for warning in self._run.warnings():
                self._console.warn(warning)
        self._printer.finish(interruption)
        return code

    def _explain(self, failure: BaseException) -> int:
        if is_out_of_memory(failure):
            return self._console.fail("out of memory", OUT_OF_MEMORY)
        if isinstance(failure, HwaspError):
            return self._console.fail(str(failure), failure.exit_code)
        import traceback

        if os.environ.get("HWASP_TRACEBACK"):
            self._console.say("".join(traceback.format_exception(failure)))
        place = traceback.extract_tb(failure.__traceback__)[-1]
        return self._console.fail(
            f"internal error at {os.path.basename(place.filename)}:{place.lineno}: {failure!r} "
            "(HWASP_TRACEBACK=1 shows more)",
            INTERNAL_ERROR,
        )
