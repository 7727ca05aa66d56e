"""How the grounder answers a call: marshalled (kind, value) pairs, each after its length."""

import contextlib
import marshal
import socket
from collections.abc import Iterator
from typing import Any, TypeAlias

from hwasp.pulse import Pulse
from hwasp.text.sources import read_chunks

MESSAGE = "message"
ERROR = "error"  # in the program
REFUSAL = "refusal"  # of any program, since clingo is unfit
SUSPECT = "suspect"  # the rule that gringo is at, if it can be told
AGAIN = "again"  # what was written is void, and the grounder waits for `ground_again`
DONE = "done"
# What a finished grounding leaves for the parent to add: its lazy rules, and its totals.
Parts: TypeAlias = tuple[bytes | None, bytes | None]
LENGTH_SIZE = 8
RECEIVE_SIZE = 1 << 16


class StartAgain(Exception):
    """In the grounder: what has been written is void, and the next attempt is prepared."""


def send_reply(host: socket.socket, kind: str, value: Any) -> None:
    data = marshal.dumps((kind, value))
    host.sendall(len(data).to_bytes(LENGTH_SIZE, "little") + data)


class Replies:
    def __init__(self, host: socket.socket) -> None:
        self.host = host
        self.unread = bytearray()

    def arrived(self) -> Iterator[tuple[str, Any]]:
        with contextlib.suppress(BlockingIOError, ConnectionError):
            self.unread += self.host.recv(RECEIVE_SIZE, socket.MSG_DONTWAIT)
        return self._complete()

    def rest(self, pulse: Pulse) -> Iterator[tuple[str, Any]]:
        for chunk in read_chunks(self.host.fileno(), pulse, self._receive):
            self.unread += chunk
            yield from self._complete()

    def _receive(self, size: int) -> bytes:
        try:
            return self.host.recv(min(size, RECEIVE_SIZE))
        except ConnectionError:
            return b""

    def _complete(self) -> Iterator[tuple[str, Any]]:
        size = LENGTH_SIZE
        while len(self.unread) >= (end := size + int.from_bytes(self.unread[:size], "little")):
            reply = marshal.loads(self.unread[size:end])
            del self.unread[:end]
            yield reply
