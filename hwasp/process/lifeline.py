"""Ends a child when its parent ends, however that happens, and whatever the child is doing.

The parent holds the only writing end of a pipe, which therefore closes when it dies. Linux can
turn that into SIGKILL by itself. Elsewhere a shell waits for it. A thread in the child would not
do: it needs the interpreter's lock, and another program has no such thread.
"""

import fcntl
import os
from contextlib import suppress

from hwasp.process.signals import signal

GUARD_SCRIPT = 'read line; kill -s KILL -- "$0"'


class Lifeline:
    def __init__(self) -> None:
        self.far_end, held = os.pipe()  # the child must inherit the far end, and keep it open
        self._held = os.fdopen(held, "wb", buffering=0)
        self._owner = os.getpid()
        self._guard = 0

    @property
    def closed(self) -> bool:
        return self._held.closed

    def tie(self, target: int) -> None:
        """`target` is a process, or the negated number of a process group."""
        try:
            fcntl.fcntl(self.far_end, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(self.far_end, fcntl.F_SETOWN, target)
            fcntl.fcntl(self.far_end, fcntl.F_SETFL, os.O_ASYNC)
        except (AttributeError, OSError):
            with suppress(OSError):  # the run is still worth having
                self._guard = _start_guard(self.far_end, target)
        self._close_far_end()

    def close(self) -> None:
        """For when the child has ended. A fork of the owner only lets go."""
        guard, self._guard = self._guard, 0
        if guard and self._owner == os.getpid():  # first, as the child's number is free for reuse
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(guard, signal.SIGKILL)
                os.waitpid(guard, 0)
        self._close_far_end()
        self._held.close()

    def _close_far_end(self) -> None:
        far_end, self.far_end = self.far_end, -1
        if far_end >= 0:
            os.close(far_end)


def _start_guard(far_end: int, target: int) -> int:
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    return os.posix_spawn(
        "/bin/sh",
        ["sh", "-c", GUARD_SCRIPT, str(target)],
        {},
        file_actions=[(os.POSIX_SPAWN_DUP2, far_end, 0), *quiet],
        setpgroup=0,  # out of reach of a signal to the parent's group
    )
