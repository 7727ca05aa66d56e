"""Source text to a program: clingo grounds in one process while this one parses its aspif."""

import contextlib
import fcntl
import os
import socket
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from time import monotonic
from typing import Any

from hwasp.errors import HwaspError, InputError, Stopped
from hwasp.formats.aspif import AspifParser
from hwasp.formats.builder import Builder
from hwasp.formats.numbering import Numbering
from hwasp.formats.scanner import Scanner
from hwasp.grounding.grounded_names import GroundedNames
from hwasp.grounding.grounder import Crash, Grounder, Pool
from hwasp.grounding.laziness import Laziness
from hwasp.grounding.nesting import explain_crash, refuse_hopeless_terms
from hwasp.grounding.replies import AGAIN, DONE, MESSAGE, REFUSAL, SUSPECT, Parts, Replies
from hwasp.grounding.source_pieces import SourcePieces
from hwasp.grounding.wrapped_bounds import mend_bounds
from hwasp.program.program import Program
from hwasp.pulse import Pulse, idle
from hwasp.text.decoding import CHUNK_SIZE, whole_lines
from hwasp.text.sources import read_chunks

# A grounder that wrote more rules holds memory worth giving back.
SMALL_PROGRAM = 10_000
# What clingo raises after it has logged the errors themselves.
SUMMARIES = ("parsing failed", "grounding stopped because of errors", "too many messages")
# After this, clingo reads the next file as the rest of an open theory atom or script header.
LEXER_DERAILED = "lexer error, unexpected EOF"
# No rule is blamed by its looks if the time may have gone on starting up, or on reading the text.
SLOW_SECONDS = 0.5
QUICKLY_READ = 1 << 20

pool = Pool()


def ground(
    source: SourcePieces,
    aspif: tuple[str, bytes] | None,
    options: list[str],
    laziness: Laziness,
    keep_names: bool,
    verifiable: bool,
    on_message: Callable[[str], object],
    pulse: Pulse,
    meanwhile: Callable[[], object],
    copy: Callable[[bytes], object] | None,
) -> Program:
    """`aspif` is the name and the text of a ground program that the source builds on.

    The grounder is kept to name atoms, and to check what a `verifiable` program leaves ungrounded.
    """
    refuse_hopeless_terms(source.pieces, pulse)
    # A script must see this process as it is now, and leave no trace for the next program.
    grounder = pool.take(source.has_scripts, source.context)
    origins = source.origins()
    request = "ground", options, aspif, source.joined(), origins, source.has_scripts, (*laziness,)
    job = _Job(grounder, source, on_message, pulse, laziness.shows_atoms)
    job.copy = copy
    try:
        program, numbering = job.program(request, meanwhile)
    except (Stopped, MemoryError):
        if not job.done:
            job.blame()
        raise
    reusable = not source.has_scripts and program.rule_count <= SMALL_PROGRAM
    release = partial(pool.give_back, grounder) if reusable else grounder.stop
    if keep_names or (verifiable and (program.lazy or program.totals)):
        names = GroundedNames(grounder, source, numbering, release, pulse, program.totals)
        program.release = names.release
        program.name_atoms = lambda: names
    else:
        release()
    return program


def ground_variant(first: GroundedNames, text: str, pulse: Pulse) -> tuple[Program, GroundedNames]:
    """Grounds another text in the grounder that `first` keeps, which then names only this one.

    Scripts do not run again, and their functions give what they gave before.
    """
    job = _Job(first.grounder, first.source, lambda message: None, pulse)
    program, numbering = job.program(("ground_variant", text), idle)
    names = GroundedNames(first.grounder, first.source, numbering, idle, pulse, program.totals)
    program.name_atoms = lambda: names
    return program, names


def ground_with_atoms(
    program: Program, predicates: Iterable[str], on_message: Callable[[str], object], pulse: Pulse
) -> Program:
    """Grounds a program again, so that these totals have atoms. It must have kept its names."""
    first = program.name_atoms() if program.name_atoms else None
    assert isinstance(first, GroundedNames)
    job = _Job(first.grounder, first.source, on_message, pulse)
    needed = [predicate.rpartition("/")[0] for predicate in predicates]
    program, numbering = job.program(("ground_with_atoms", needed), idle)
    # Through `first`, which ends the grounder once nothing refers to it.
    names = GroundedNames(
        first.grounder, first.source, numbering, lambda: first.release(), pulse, program.totals
    )
    program.release, program.name_atoms = names.release, lambda: names
    return program


def _import_assembly() -> None:
    """While the grounder is busy."""
    import_module("hwasp.grounding.lazy.assembly")


class _Again(Exception):
    """The grounder has given up an attempt."""


class _Job(contextlib.ExitStack):
    """One call of the grounder. It yields a program only if the grounder says that it is done."""

    def __init__(
        self,
        grounder: Grounder,
        source: SourcePieces,
        on_message: Callable[[str], object],
        pulse: Pulse,
        shows_atoms: bool = False,
    ) -> None:
        super().__init__()
        self.shows_atoms = shows_atoms
        self.grounder = grounder
        self.source = source
        self.on_message = on_message
        self.pulse = pulse
        self.errors: list[str] = []
        self.done = False
        self.copy: Callable[[bytes], object] | None = None
        self.parts: Parts = None, None
        self.suspect = ""
        self.began = self.suspected = monotonic()

    def program(
        self, request: tuple[Any, ...], meanwhile: Callable[[], object]
    ) -> tuple[Program, Numbering]:
        try:
            while True:
                builder = self.carry_out(request, meanwhile)
                program = builder.finish(self.pulse)
                if (again := self.add_parts(program, builder.numbering)) is None:
                    return program, builder.numbering
                request, meanwhile, self.done = again, idle, False
        except BaseException:
            self.grounder.stop()
            raise

    def add_parts(self, program: Program, numbering: Numbering) -> tuple[Any, ...] | None:
        """Returns the next request, if a total turns out to need grounding."""
        lazy_part, totals_part = self.parts
        ask, relocate = partial(self.grounder.ask, pulse=idle), self.source.relocate
        if lazy_part:
            import pickle

            from hwasp.grounding.lazy.assembly import assemble

            kept = pickle.loads(lazy_part)
            program.lazy = assemble(program, kept, numbering, relocate, ask, self.pulse)
        if totals_part:
            from hwasp.grounding.totals.assembly import Assembly, take_shown_names
            from hwasp.grounding.totals.sites import Unfit

            assembly = Assembly(program, totals_part, numbering, relocate, self.pulse)
            try:
                program.totals = assembly.totals(take_shown_names(program), self.shows_atoms, ask)
            except Unfit as unfit:
                return "ground_without", unfit.sources, unfit.place, unfit.reason
        return None

    def carry_out(self, request: tuple[Any, ...], meanwhile: Callable[[], object]) -> Builder:
        while True:
            with contextlib.suppress(_Again), self:
                pipe, host = self.start(request)
                meanwhile()
                return self.parse(pipe, Replies(host))
            request, meanwhile = ("ground_again",), _import_assembly

    def blame(self) -> None:
        """Names the rule that gringo was at when it was stopped, if that can be told."""
        suspect: str | None = self.suspect
        seconds = monotonic() - self.began
        if not suspect or monotonic() - self.suspected > seconds / 2:
            is_short = sum(len(piece.text) for piece in self.source.pieces) < QUICKLY_READ
            if is_short and seconds > SLOW_SECONDS and not self.source.has_scripts:
                from hwasp.grounding.lazy.blame import widest_join

                suspect = widest_join(self.source.joined())
        lines = suspect.split("\n") if suspect else []
        culprit = "this rule" if len(lines) == 2 else f"this rule, one of {len(lines) // 2} alike"
        for place, text in zip(lines[::2], lines[1::2], strict=True):
            cause = f"grounding did not end, most likely because of {culprit}"
            self.on_message(f"{self.source.relocate(place)}: info: {cause}:\n  {text}")

    def parse(self, pipe: int, replies: Replies) -> Builder:
        scanner = Scanner(self.blocks(pipe, replies), "<ground program>")
        builder = Builder(scanner)
        AspifParser(scanner, builder).parse()
        if builder.program.theory:
            builder.program.theory.place = self.source.theory_place or ""
        self.conclude(replies)
        mend_bounds(builder.program, 0, self.copy is None)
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

        def chunks() -> Iterator[bytes]:
            yield from read_chunks(pipe, wait, lambda size: os.read(pipe, size))
            self.conclude(replies)  # before a last line that was broken off is parsed

        for block in whole_lines(chunks()):
            if self.copy:
                self.copy(block)
            yield block

    def hear(self, replies: Iterator[tuple[str, Any]]) -> None:
        for kind, value in replies:
            if kind == DONE:
                self.done, self.parts = True, value
                return
            if kind == AGAIN:
                raise _Again
            if kind == REFUSAL:
                raise HwaspError(value)
            if kind == SUSPECT:
                self.suspect, self.suspected = value, monotonic()
            elif kind == MESSAGE:
                self.on_message(self.source.relocate(value).rstrip())
            elif not self.follows_from_earlier(value):
                self.errors.append(self.source.relocate(value).rstrip())

    def follows_from_earlier(self, error: str) -> bool:
        if not self.errors:
            return False
        return error.startswith(SUMMARIES) or self.errors[-1].endswith(LEXER_DERAILED)

    def conclude(self, replies: Replies) -> None:
        if not self.done:
            self.hear(replies.rest(self.pulse))
        if self.errors:
            raise InputError("\n".join(self.errors))
        if not self.done:
            failure = self.grounder.failure()
            if isinstance(failure, Crash):
                raise explain_crash(self.source.pieces, self.pulse)
            raise failure
