"""Reads a control's files and texts as the command does.

What had to be changed for clingo reaches it as a temporary file, whose name tells later which
pieces a message is about.
"""

import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, NoReturn

import clingo

from hwasp.control.journal import Journal
from hwasp.control.shows import Shows
from hwasp.errors import HwaspError, InputError, ProgramError
from hwasp.formats.table import SOURCE, identify
from hwasp.grounding.aspif_beside_source import strict_aspif
from hwasp.grounding.source_pieces import BASE, SourcePieces
from hwasp.loading import enabled_warnings
from hwasp.pulse import idle
from hwasp.text.integer_syntax import THEORY, defined_atoms
from hwasp.text.sources import Source, Stream, Text, open_source

COPY_SUFFIX = ".hwasp-copy"


class Reader:
    """`parser` always stands for clingo's own methods of the control."""

    def __init__(self, arguments: Sequence[str], logger: clingo.Logger | None) -> None:
        self._logger = logger
        self._copies: dict[str, SourcePieces] = {}
        self._paths: set[str] = set()
        self.integer_kinds: set[str] = set()  # of the atoms that were read as hwasp's own
        self._foreign: set[str] = set()  # atoms that a `#theory` of the user's defines
        self._has_theory = False  # that of integers
        self.journal = Journal()
        self.shows = Shows(arguments)
        self._arguments = arguments
        try:
            for word in arguments:
                if word.startswith("--const="):
                    SourcePieces(self._on_repeat, idle).define(word.removeprefix("--const="))
        except InputError as error:
            self.raise_truly(error)

    def log(self, code: clingo.MessageCode, message: str) -> None:
        if self._logger:
            self._logger(code, self._relocate(message))
        else:
            print(self._relocate(message), file=sys.stderr)

    def raise_truly(self, error: RuntimeError | InputError) -> NoReturn:
        """As one of clingo's kind, which names the user's files."""
        if not isinstance(error, RuntimeError):
            raise ProgramError(str(error)) from None
        if not isinstance(error, HwaspError) and COPY_SUFFIX in str(error):
            error.args = (self._relocate(str(error)),)
        raise error

    def add(self, name: str, parameters: Sequence[str], text: str, parser: Any) -> None:
        part = f"{name}({','.join(parameters)})" if parameters else name
        format, stream = SOURCE, open_source(Text(text, "<block>"), idle)
        if "asp" in text:
            format, stream = identify(stream)
        if format == "aspif":
            self.journal.give_up("as aspif")
            parser._add2(name, parameters, strict_aspif(stream.blocks, stream.name).decode())
            return
        source = self._pieces(stream, part)
        if self._rewrite(source, parser) or source.has_includes:
            self._load_copy(source, parser)
        else:
            parser._add2(name, parameters, "".join(piece.text for piece in source.pieces))

    def load(self, path: Source, parser: Any) -> None:
        format, stream = identify(open_source(path, idle))
        if format == "aspif":
            self.journal.give_up("as aspif")
            with _copy(strict_aspif(stream.blocks, stream.name)) as copy:
                parser.load(copy)
        elif format != SOURCE:
            raise InputError(f"{stream.name}: {format} cannot be combined with other files")
        elif (source := self._pieces(stream, BASE)).pieces:
            if (
                not self._rewrite(source, parser)
                and stream.path
                and _is_verbatim(stream.path, source)
            ):
                parser.load(stream.path)
            else:
                self._load_copy(source, parser)

    def load_aspif(self, paths: Sequence[str], parser: Any) -> None:
        self.journal.give_up("as aspif")
        streams = map(partial(open_source, pulse=idle), paths)
        with ExitStack() as stack:
            copies = (_copy(strict_aspif(stream.blocks, stream.name)) for stream in streams)
            parser.load_aspif(list(map(stack.enter_context, copies)))

    def supply_theory(self, parser: Any) -> None:
        """That of integers, once."""
        if not self._has_theory:
            self._has_theory = True
            parser._add2(BASE, [], THEORY)

    def _rewrite(self, source: SourcePieces, parser: Any) -> bool:
        """Returns whether the text has integer atoms, which must then reach clingo in a copy."""
        text = source.plain_text()
        self.shows.note_text(text)
        self._has_theory |= THEORY in text  # the command has prepared it
        self._foreign |= defined_atoms(text)
        if clash := self._foreign & self.integer_kinds:
            raise InputError(
                f"{source.theory_place}: error: &{min(clash)} has already been read as hwasp's own;"
                " add its #theory before the rules that use it"
            )
        if rewritten := source.rewrite_integers(text, self._foreign):
            self.integer_kinds |= rewritten.kinds
            self.supply_theory(parser)
        return rewritten is not None

    def _pieces(self, stream: Stream, part: str) -> SourcePieces:
        source = SourcePieces(self._on_repeat, idle)
        source.paths |= self._paths
        source.add(stream, part)
        self._paths = source.paths
        self.journal.add(source)
        return source

    def _on_repeat(self, message: str) -> None:
        switches = [w.partition("=")[2] for w in self._arguments if w.startswith("--warn=")]
        if "file-included" in enabled_warnings(switches):
            self.log(clingo.MessageCode.FileIncluded, f"{message}\n")

    def _load_copy(self, source: SourcePieces, parser: Any) -> None:
        text = source.integer_text.text if source.integer_text else source.plain_text()
        with _copy(text.encode()) as copy:
            self._copies[copy] = source
            parser.load(copy)

    def _relocate(self, message: str) -> str:
        for copy, source in self._copies.items() if COPY_SUFFIX in message else ():
            message = source.relocate_copy(message, copy)
        return message


def _is_verbatim(path: str, source: SourcePieces) -> bool:
    if source.has_includes or not os.path.isfile(path) or not path.isascii():
        return False
    with open(path, "rb") as file:
        return file.read().removesuffix(b"\n") == source.plain_text().encode().removesuffix(b"\n")


@contextmanager
def _copy(content: bytes) -> Iterator[str]:
    try:
        with tempfile.NamedTemporaryFile(suffix=COPY_SUFFIX) as file:
            file.write(content)
            file.flush()
            yield file.name
    except OSError as error:
        raise InputError(f"no temporary copy could be written: {error.strerror}") from None
