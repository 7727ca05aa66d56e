"""Source text to a program: clingo grounds in one process while this one parses its aspif."""

import contextlib
import fcntl
import os
import socket
import weakref
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from hwasp.errors import InputError
from hwasp.input import worker
from hwasp.input.aspif import AspifParser, TheoryFound
from hwasp.input.builder import Builder
from hwasp.input.grounder import Grounder, Pool, Replies
from hwasp.input.listing import Listing
from hwasp.input.numbering import Numbering
from hwasp.input.program import Program
from hwasp.input.scanner import Scanner
from hwasp.input.sources import read_chunks
from hwasp.input.text import CHUNK_SIZE, whole_lines
from hwasp.pulse import Pulse, idle

# A grounder that wrote more rules holds memory worth giving back.
SMALL_PROGRAM = 10_000
NAMES_PER_CALL = 256
# What clingo raises after it has logged the errors themselves.
SUMMARIES = ("parsing failed", "grounding stopped because of errors", "too many messages")

pool = Pool()


def ground(
    listing: Listing,
    aspif: bytes,
    options: list[str],
    keep_names: bool,
    on_message: Callable[[str], object],
    pulse: Pulse,
) -> Program:
    # A script must see this process as it is now, and leave no trace for the next program.
    grounder = Grounder() if listing.has_scripts else pool.take()
    pieces = [tuple(piece) for piece in listing.pieces]
    try:
        with _Job(grounder, listing, on_message, pulse) as job:
            builder = job.run(("ground", options, aspif, pieces, listing.has_scripts))
        program = builder.finish(pulse)
    except BaseException:
        grounder.stop()
        raise
    reusable = not listing.has_scripts and program.rule_count <= SMALL_PROGRAM
    release = partial(pool.give_back, grounder) if reusable else grounder.stop
    if keep_names:
        names = GroundedNames(grounder, builder.numbering, pulse)
        weakref.finalize(names, release).atexit = False
        program.name_atoms = lambda: names
    else:
        release()
    return program


class _Job(contextlib.ExitStack):
    """One call of the grounder. It yields a program only if the grounder says that it is done."""

    def __init__(
        self,
        grounder: Grounder,
        listing: Listing,
        on_message: Callable[[str], object],
        pulse: Pulse,
    ) -> None:
        super().__init__()
        self.grounder = grounder
        self.listing = listing
        self.on_message = on_message
        self.pulse = pulse
        self.errors: list[str] = []
        self.done = False

    def run(self, request: tuple[Any, ...]) -> Builder:
        pipe, channel = self.start(request)
        replies = Replies(channel)
        scanner = Scanner(self.blocks(pipe, replies), "<ground program>")
        builder = Builder(scanner)
        try:
            AspifParser(scanner, builder).parse()
        except TheoryFound:
            place = self.listing.theory_place or "<program>"
            raise InputError(f"{place}: error: theory atoms are not supported") from None
        self.conclude(replies)
        return builder

    def start(self, request: tuple[Any, ...]) -> tuple[int, socket.socket]:
        pipe, write_end = os.pipe()
        self.callback(os.close, pipe)
        try:
            with contextlib.suppress(AttributeError, OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, CHUNK_SIZE)
            return pipe, self.enter_context(self.grounder.call(request, write_end))
        finally:
            os.close(write_end)

    def blocks(self, pipe: int, replies: Replies) -> Iterator[bytes]:
        def wait() -> None:
            self.pulse()
            self.hear(replies.arrived())

        yield from whole_lines(read_chunks(pipe, wait, lambda size: os.read(pipe, size)))
        self.conclude(replies)

    def hear(self, replies: Iterator[tuple[str, Any]]) -> None:
        for kind, value in replies:
            if kind == worker.DONE:
                self.done = True
            elif kind == worker.MESSAGE:
                self.on_message(self.listing.relocate(value).rstrip())
            elif not (self.errors and value.startswith(SUMMARIES)):
                self.errors.append(self.listing.relocate(value).rstrip())

    def conclude(self, replies: Replies) -> None:
        self.hear(replies.rest(self.pulse))
        if self.errors:
            raise InputError("\n".join(self.errors))
        if not self.done:
            raise self.grounder.failure()


class GroundedNames:
    """Names every atom, shown or not, by asking the grounder, which lives as long as this does."""

    only_shown = False

    def __init__(self, grounder: Grounder, numbering: Numbering, pulse: Pulse) -> None:
        self.grounder = grounder
        self.numbering = numbering
        self.pulse = pulse
        self.predicates: dict[str, tuple[str, int, bool]] | None = None
        self.name_blocks: dict[int, list[str | None]] = {}

    def signatures(self) -> Sequence[str]:
        return list(self._predicates())

    def by_signature(self, signature: str) -> dict[tuple[int | str, ...], int]:
        request = ("by_signature", *self._predicates()[signature])
        numbers, columns = self.grounder.ask(request, self.pulse)
        atoms = map(self.numbering.find, array("i", numbers))
        keys = zip(*columns, strict=True) if columns else [()]
        return {key: atom for key, atom in zip(keys, atoms, strict=False) if atom}

    def name(self, atom: int) -> str | None:
        if not 0 < atom <= self.numbering.count():
            return None
        block, place = divmod(atom, NAMES_PER_CALL)
        if block not in self.name_blocks:
            atoms = range(atom - place, atom - place + NAMES_PER_CALL)
            request = ("names", list(map(self.numbering.number_of, atoms)))
            # No pulse: a run that was stopped still names the atoms of its trace.
            self.name_blocks[block] = self.grounder.ask(request, idle)
        return self.name_blocks[block][place]

    def _predicates(self) -> dict[str, tuple[str, int, bool]]:
        if self.predicates is None:
            self.predicates = {
                f"{'' if positive else '-'}{name}/{arity}": (name, arity, positive)
                for name, arity, positive in self.grounder.ask(("signatures",), self.pulse)
            }
        return self.predicates
