"""Ends a run within a second of a signal or of its time limit, whatever the run is doing.

Each step reaches a run that the one before cannot, and saves less of it.

1. At once, the run is asked to stop at its next pulse.
2. A driver's Python loop has no pulse, so `Stopped` is raised in the main thread. The driver's
   `finally` blocks and exit handlers still run.
3. A C driver's loop sees no exception, so this thread prints the result and ends the process. The
   trace and the report are still completed.
4. One long call may keep the interpreter's lock, so `EmergencyExit` prints a prepared result.
   It does so after a crash too.
5. If a reader takes no output after a signal, nothing can be printed, so a timer outside Python
   exits with code 1. After the time limit the reader is waited for, so that a pager loses nothing.
"""

import faulthandler
import os
import select
import threading
from time import monotonic
from types import FrameType
from typing import Protocol

from hwasp.errors import Stopped
from hwasp.process.emergency_exit import EmergencyExit
from hwasp.process.helper import harmless_threads, running_threads
from hwasp.process.limits import CRASH_SIGNALS, stop_signals
from hwasp.process.signals import signal

TICK_SECONDS = 0.1
GRACE_SECONDS = 0.25
LAST_RESORT_SECONDS = 3.0
LONGEST_TIMER_SECONDS = 1e8
STACK_BYTES = 512 * 1024


class Watched(Protocol):
    searching: bool  # the main thread is inside the run, where `Stopped` is safe to raise

    def tick(self) -> None: ...

    def interrupt(self, reason: str) -> None: ...

    def conclude_if_stuck(self) -> int | None: ...

    def write_recording(self, code: int) -> int: ...


class Watchdog:
    def __init__(self, watched: Watched, time_limit: float | None) -> None:
        self._watched = watched
        self._time_limit = min(time_limit or LONGEST_TIMER_SECONDS, LONGEST_TIMER_SECONDS)
        self._has_time_limit = bool(time_limit)
        self._forcing = False
        self._dismissed = False
        self._retired = threading.Event()
        self._nowhere = os.open(os.devnull, os.O_WRONLY)

    def start(self, emergency_exit: EmergencyExit) -> None:
        self._deadline = monotonic() + self._time_limit
        # Handlers run only when the main thread is in Python; this pipe wakes the watchdog always.
        signals, writer = os.pipe()
        os.set_blocking(writer, False)
        self._usual_wakeup = signal.set_wakeup_fd(writer, warn_on_full_buffer=False)
        os.register_at_fork(after_in_child=self._forget_signals)
        stopping = self._stopping = stop_signals()
        self._usual_handlers = {n: signal.signal(n, self._on_signal) for n in stopping}
        for number in () if faulthandler.is_enabled() else CRASH_SIGNALS:
            if signal.getsignal(number) is signal.SIG_DFL:
                self._usual_handlers[number] = signal.SIG_DFL
                emergency_exit.trap_crash(number)
        usual_stack = threading.stack_size(STACK_BYTES)
        self._wakeup, relay = os.pipe()  # the emergency exit sees each signal first
        arguments = signals, relay, sum(1 << n for n in stopping if n < 31), self._time_limit
        self._emergency_exit, self._pipes = emergency_exit, (writer, signals, relay, self._wakeup)
        self._threads = [
            threading.Thread(target=emergency_exit.stand_by, args=arguments, daemon=True),
            threading.Thread(target=self._watch, name="watchdog", daemon=True),
        ]
        others = running_threads()
        for thread in self._threads:
            thread.start()
        threading.stack_size(usual_stack)
        if self._has_time_limit:
            self._exit_in(self._time_limit + LAST_RESORT_SECONDS)
        harmless_threads.update(running_threads() - others)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, stopping)

    def dismiss(self) -> None:
        """The result is out; what remains, such as writing a report, may take its time."""
        self._dismissed = True
        faulthandler.cancel_dump_traceback_later()

    def retire(self) -> None:
        """Leaves the process as it was, for a caller that goes on after the run."""
        self.dismiss()
        self._retired.set()
        self._emergency_exit.retired = True
        signal.set_wakeup_fd(self._usual_wakeup)
        for number, handler in self._usual_handlers.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
        for writer in self._pipes[::2]:
            os.write(writer, b"\0")
        for thread in self._threads:
            thread.join()
        for descriptor in (*self._pipes, self._nowhere):
            os.close(descriptor)

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        self._watched.interrupt("INTERRUPTED")
        if self._forcing and self._watched.searching:
            self._forcing = False
            raise Stopped

    def _watch(self) -> None:
        while not self._signalled(min(TICK_SECONDS, max(0, self._deadline - monotonic()))):
            if self._retired.is_set():
                return
            if monotonic() >= self._deadline:
                faulthandler.cancel_dump_traceback_later()  # a slow reader still gets everything
                self._watched.interrupt("TIME LIMIT")
                break
            self._watched.tick()
        self._retired.wait(GRACE_SECONDS)
        self._forcing = True
        if self._watched.searching:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGALRM)
        self._retired.wait(GRACE_SECONDS)
        self._signalled(0, ignored=signal.SIGALRM)
        while (code := self._watched.conclude_if_stuck()) is None:
            if self._retired.is_set():
                return
            self._signalled(TICK_SECONDS)
        self.dismiss()
        os._exit(self._watched.write_recording(code))

    def _signalled(self, seconds: float, ignored: int = 0) -> bool:
        if not select.select([self._wakeup], [], [], seconds)[0]:
            return False
        if not any(n in self._stopping and n != ignored for n in os.read(self._wakeup, 64)):
            return False
        self._watched.interrupt("INTERRUPTED")
        if not self._dismissed:
            self._exit_in(LAST_RESORT_SECONDS)
        return True

    def _exit_in(self, seconds: float) -> None:
        faulthandler.dump_traceback_later(seconds, exit=True, file=self._nowhere)

    def _forget_signals(self) -> None:
        """In a forked child, whose signals are not the run's."""
        if not self._retired.is_set():
            signal.set_wakeup_fd(-1)
            for number in self._usual_handlers:
                signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)
