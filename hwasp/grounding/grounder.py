"""A child process that runs clingo, which cannot be interrupted and may crash on deep terms.

Each call has a socket of its own, so processes started later can share one grounder, and a call
that is abandoned leaves nothing behind for the next.
"""

import contextlib
import importlib
import marshal
import os
import socket
import weakref
from functools import partial
from typing import Any

from hwasp.errors import InputError, UsageError
from hwasp.grounding.grounder_main import answer_calls
from hwasp.grounding.replies import DONE, Replies
from hwasp.process.helper import Helper, can_fork
from hwasp.process.lifeline import Lifeline
from hwasp.process.signals import signal
from hwasp.program.constants import OUT_OF_MEMORY
from hwasp.pulse import Pulse, idle

# clingo never frees a symbol, so a process is not used for ever.
MAX_JOBS = 1000
MAX_IDLE = 8
# The C library's exit code when it has no room even to throw an exception.
NO_THREAD_MEMORY = 127


class Crash(InputError):
    """The grounder made a bad memory access, as it does when it runs out of stack."""


class Grounder:
    def __init__(self, context: object = None) -> None:
        self.owner = os.getpid()
        self.jobs = 0
        self.calls, served = socket.socketpair()
        with served:
            lifeline = Lifeline()
            try:
                work = partial(answer_calls, served, lifeline.far_end, context)
                self.process = Helper(work, [lifeline.far_end])
            except OSError as error:
                lifeline.close()
                raise MemoryError(f"the grounder could not start: {error.strerror}") from None
            except Exception as error:
                lifeline.close()
                if context is None:
                    raise
                cause = f"beside other threads the context must be pickled, which failed: {error}"
                raise UsageError(cause) from None
        lifeline.tie(self.process.pid)
        self.stop = weakref.finalize(self, _stop, self.process, self.owner, self.calls, lifeline)

    def __getstate__(self) -> dict[str, object]:
        """A racer's copy can only call."""
        return {"calls": self.calls, "stop": idle}

    def call(self, request: tuple[Any, ...], *descriptors: int) -> socket.socket:
        """Send a request, and return the socket on which the replies come."""
        ours, theirs = socket.socketpair()
        # A grounder that has died shows as a missing reply.
        with contextlib.suppress(ConnectionError):
            with theirs:
                socket.send_fds(self.calls, [b"."], [theirs.fileno(), *descriptors])
            ours.sendall(marshal.dumps(request))
            ours.shutdown(socket.SHUT_WR)
        return ours

    def ask(self, request: tuple[Any, ...], pulse: Pulse) -> Any:
        with self.call(request) as host:
            for kind, value in Replies(host).rest(pulse):
                if kind == DONE:
                    return value
        raise self.failure()

    def failure(self) -> Exception:
        """Why the process ended without a reply."""
        status = self.stop() or 0
        if status in (OUT_OF_MEMORY, NO_THREAD_MEMORY, -signal.SIGKILL):
            return MemoryError("the grounder ran out of memory or was killed")
        if status in (-signal.SIGSEGV, -signal.SIGBUS):
            return Crash("the grounder crashed, most likely on a term that is nested too deeply")
        cause = signal.strsignal(-status) if status < 0 else f"exit code {status}"
        return InputError(f"the grounder ended before its work was done ({cause})")


class Pool:
    """Keeps idle grounders for a process that loads many small programs.

    Forking one takes ten times as long as grounding such a program, and spawning it far longer.
    """

    def __init__(self) -> None:
        self.idle: list[Grounder] = []
        self.loads = 0

    def take(self, fresh: bool, context: object = None) -> Grounder:
        self.loads += 1
        if self.loads > 1 and can_fork():
            importlib.import_module("hwasp.grounding.worker")  # once here, not in every child
        if fresh:
            return Grounder(context)
        with contextlib.suppress(IndexError):
            grounder = self.idle.pop()
            if grounder.owner == os.getpid() and grounder.process.status() is None:
                return grounder
            grounder.stop()
        return Grounder()

    def give_back(self, grounder: Grounder) -> None:
        grounder.jobs += 1
        # The command line loads once, and should leave nothing running during its search.
        is_wanted = self.loads > 1 and len(self.idle) < MAX_IDLE
        if is_wanted and grounder.jobs < MAX_JOBS and grounder.stop.alive:
            self.idle.append(grounder)
        else:
            grounder.stop()


def _stop(process: Helper, owner: int, calls: socket.socket, lifeline: Lifeline) -> int | None:
    """End the process and return its exit code. A fork of its owner only lets go of it."""
    try:
        return process.kill() if owner == os.getpid() else None
    finally:
        calls.close()
        lifeline.close()
