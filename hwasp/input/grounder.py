"""A child process that runs clingo, which cannot be interrupted and may crash on deep terms.

Each call has a socket of its own, so processes forked later can share one grounder, and a call
that is abandoned leaves nothing behind for the next.
"""

import contextlib
import marshal
import os
import signal
import socket
import warnings
import weakref
from collections.abc import Iterator
from typing import Any

from hwasp.errors import InputError
from hwasp.input import worker
from hwasp.input.sources import read_chunks
from hwasp.pulse import Pulse

# clingo never frees a symbol, so a process is not used for ever.
MAX_JOBS = 1000


class Grounder:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.jobs = 0
        self.calls, served = socket.socketpair()
        watched, lifeline = socket.socketpair()
        with served, watched, warnings.catch_warnings():
            # The child takes none of the locks that other threads of this process may hold.
            warnings.simplefilter("ignore", DeprecationWarning)
            try:
                self.pid = os.fork()
            except OSError as error:
                raise MemoryError(f"the grounder could not start: {error.strerror}") from None
            if self.pid == 0:
                worker.serve(served, watched)
        self.stop = weakref.finalize(self, _stop, self.pid, self.owner, self.calls, lifeline)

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
        with self.call(request) as channel:
            for kind, value in Replies(channel).rest(pulse):
                if kind == worker.DONE:
                    return value
        raise self.failure()

    def failure(self) -> Exception:
        """Why the process ended without a reply."""
        status = self.stop() or 0
        if status in (worker.OUT_OF_MEMORY, worker.NO_THREAD_MEMORY, -signal.SIGKILL):
            return MemoryError("the grounder ran out of memory or was killed")
        if status in (-signal.SIGSEGV, -signal.SIGBUS):
            return InputError(
                "the grounder crashed, most likely on a term that is nested too deeply"
            )
        cause = signal.strsignal(-status) if status < 0 else f"exit code {status}"
        return InputError(f"the grounder ended before its work was done ({cause})")


class Replies:
    """The (kind, value) pairs that answer one call."""

    def __init__(self, channel: socket.socket) -> None:
        self.channel = channel
        self.unread = bytearray()

    def arrived(self) -> Iterator[tuple[str, Any]]:
        with contextlib.suppress(BlockingIOError, ConnectionError):
            self.unread += self.channel.recv(1 << 16, socket.MSG_DONTWAIT)
        return self._complete()

    def rest(self, pulse: Pulse) -> Iterator[tuple[str, Any]]:
        for chunk in read_chunks(self.channel.fileno(), pulse, self._receive):
            self.unread += chunk
            yield from self._complete()

    def _receive(self, size: int) -> bytes:
        try:
            return self.channel.recv(min(size, 1 << 16))
        except ConnectionError:
            return b""

    def _complete(self) -> Iterator[tuple[str, Any]]:
        size = worker.LENGTH_SIZE
        while len(self.unread) >= (end := size + int.from_bytes(self.unread[:size], "little")):
            reply = marshal.loads(self.unread[size:end])
            del self.unread[:end]
            yield reply


class Pool:
    """Keeps one idle grounder for a process that loads many small programs.

    Starting one takes ten times as long as grounding such a program.
    """

    def __init__(self) -> None:
        self.idle: list[Grounder] = []
        self.loads = 0

    def take(self) -> Grounder:
        with contextlib.suppress(IndexError, ChildProcessError):
            grounder = self.idle.pop()
            if grounder.owner == os.getpid() and os.waitpid(grounder.pid, os.WNOHANG)[0] == 0:
                return grounder
            grounder.stop.detach()
        return Grounder()

    def give_back(self, grounder: Grounder) -> None:
        self.loads += 1
        grounder.jobs += 1
        # The command line loads once, and should leave nothing running during its search.
        if self.loads > 1 and grounder.jobs < MAX_JOBS and not self.idle:
            self.idle.append(grounder)
        else:
            grounder.stop()


def _stop(pid: int, owner: int, *sockets: socket.socket) -> int | None:
    """End the process and return its exit code. A fork of its owner only lets go of it."""
    try:
        if owner != os.getpid():
            return None
        os.kill(pid, signal.SIGKILL)
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    except (ProcessLookupError, ChildProcessError):
        return None
    finally:
        for end in sockets:
            end.close()
