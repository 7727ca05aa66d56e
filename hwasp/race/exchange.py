"""Carries clauses between racers. Nobody waits: what finds an inbox full is dropped."""

import socket
from array import array
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from hwasp.core.solver import Solver
from hwasp.propagators.sharing import Sharing
from hwasp.reasoning.shown import copy_of
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

MESSAGE_INTS = 400  # with one more clause, still within the 2 KiB that macOS allows a datagram
LARGEST_MESSAGE = 2048


class Exchange:
    """Made before the racers start. Datagrams arrive whole or not at all."""

    def __init__(self, count: int) -> None:
        self.inboxes = [socket.socketpair(type=socket.SOCK_DGRAM) for _ in range(count)]

    def send(self, sender: int, message: bytes) -> None:
        for place, (slot, _) in enumerate(self.inboxes):
            if place != sender:
                with suppress(OSError):
                    slot.send(message, socket.MSG_DONTWAIT)

    def receive(self, place: int) -> Iterator[bytes]:
        with suppress(OSError):
            while True:
                yield self.inboxes[place][1].recv(LARGEST_MESSAGE, socket.MSG_DONTWAIT)

    def close(self) -> None:
        for ends in self.inboxes:
            for end in ends:
                end.close()


class Stall(NamedTuple):
    """One racer's place at the exchange."""

    exchange: Exchange
    place: int

    def open(self, solver: Solver, translation: Translation, count: int) -> Sharing:
        """Racers whose atoms have the same literals agree on so many variables. No others trade."""
        eliminated = copy_of(translation.eliminated)
        eliminated.size = min(count, len(eliminated))
        numbering = (len(eliminated), *translation.atom_literals.tolist())
        dialect = array("q", [hash(numbering)]).tobytes()

        def trade(gifts: IntVec) -> IntVec:
            for clauses in _in_pieces(gifts.tolist()):
                self.exchange.send(self.place, dialect + array("i", clauses).tobytes())
            arrivals = array("i")
            for message in self.exchange.receive(self.place):
                if message.startswith(dialect):
                    arrivals.frombytes(message[len(dialect) :])
            return IntVec(arrivals)

        return Sharing(solver, eliminated, trade)


def _in_pieces(clauses: list[int]) -> Iterator[list[int]]:
    start = end = 0
    while end < len(clauses):
        end += 2 + clauses[end + 1]
        if end - start >= MESSAGE_INTS or end == len(clauses):
            yield clauses[start:end]
            start = end
