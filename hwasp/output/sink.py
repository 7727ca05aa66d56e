"""Buffered UTF-8 output to a file descriptor, whatever the locale."""

import os
import select

from hwasp.errors import OutputError

# So few characters fit into any pipe that has room at all, even at four bytes each.
BUFFERED_CHARACTERS = 1024


class Sink:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self._pending = ""
        self._failure: Exception | None = None

    def write(self, text: str) -> None:
        self._pending += text
        if len(self._pending) > BUFFERED_CHARACTERS:
            self.flush()

    def flush(self) -> None:
        """Raises BrokenPipeError when the reader has left, and OutputError for other faults.

        Once something is lost, every later flush fails in the same way.
        """
        if self._failure:
            raise self._failure
        rest = memoryview(self.take())
        while rest:
            try:
                rest = rest[os.write(self.descriptor, rest) :]
            except BlockingIOError:
                select.select([], [self.descriptor], [])
            except BrokenPipeError as error:
                self._failure = error
                raise
            except OSError as error:
                self._failure = OutputError(f"cannot write the output: {error.strerror}")
                raise self._failure from None

    def take(self) -> bytes:
        """Empties the buffer."""
        text, self._pending = self._pending, ""
        try:
            return text.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError:
            return text.encode("utf-8", "backslashreplace")

    def flush_without_waiting(self) -> None:
        if self._pending and select.select([], [self.descriptor], [], 0)[1]:
            self.flush()

    def has_lost_reader(self) -> bool:
        poller = select.poll()
        poller.register(self.descriptor, 0)
        return any(events & (select.POLLERR | select.POLLHUP) for _, events in poller.poll(0))

    def is_terminal(self) -> bool:
        return os.isatty(self.descriptor)


class Draft(Sink):
    """Keeps all that is written until it is taken."""

    def flush(self) -> None:
        pass
