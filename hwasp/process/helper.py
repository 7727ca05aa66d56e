"""A child that runs a function of ours: the grounder, or a racer.

A fork costs a millisecond and shares all data, but it also copies each lock that another thread
holds, and nobody would release that. So beside other threads a new interpreter is started, which
gets the function pickled.
"""

import contextlib
import os
import threading
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Protocol

from hwasp.process.clean_up import disown_parent
from hwasp.process.signals import signal

if TYPE_CHECKING:
    from subprocess import Popen

# Threads that take no lock which a child needs, such as the command's watchdog.
harmless_threads: set[int] = set()


class Closable(Protocol):
    def close(self) -> None: ...


def running_threads() -> set[int]:
    """On Linux also those that Python has not started, such as clingo's."""
    with contextlib.suppress(OSError):
        return set(map(int, os.listdir("/proc/self/task")))
    return {thread.native_id or 0 for thread in threading.enumerate()}


def can_fork() -> bool:
    return running_threads() - harmless_threads <= {threading.get_native_id()}


class Helper:
    def __init__(
        self,
        work: Callable[[], object],
        descriptors: Iterable[int] = (),
        withheld: Iterable[Closable] = (),
    ) -> None:
        """`work` starts with all signals blocked. It has the sockets and connections that it refers
        to and the `descriptors`, but never the `withheld`. Raises OSError and PicklingError.
        """
        self._spawned: Popen[bytes] | None = None
        self._status: int | None = None
        if not can_fork():
            from hwasp.process.spawning import spawn

            self._spawned = spawn(work, descriptors)
            self.pid = self._spawned.pid
            return
        # No handler may unwind the child into the parent's code, or the parent before it has a pid.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # about the harmless threads
                self.pid = os.fork()
            if not self.pid:
                try:
                    disown_parent()
                    signal.set_wakeup_fd(-1)
                    for each in withheld:
                        each.close()
                    work()
                finally:
                    os._exit(0)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def status(self, wait: bool = False) -> int | None:
        """The exit code or the negated signal, and None while it runs."""
        if self._spawned:
            return self._spawned.wait() if wait else self._spawned.poll()
        if self._status is None:
            try:
                ended, status = os.waitpid(self.pid, 0 if wait else os.WNOHANG)
            except ChildProcessError:  # the calling program has reaped it
                ended, status = self.pid, 0
            self._status = os.waitstatus_to_exitcode(status) if ended else None
        return self._status

    def send_signal(self, number: int) -> None:
        if self.status() is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def kill(self) -> int:
        self.send_signal(signal.SIGKILL)
        return self.status(wait=True) or 0
