"""Reads a control's files and texts as the command does.

What had to be changed for clingo reaches it as a temporary file, whose name tells later which
pieces a message is about.
"""

import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

import clingo

from hwasp.control.journal import Journal
from hwasp.control.shows import Shows
from hwasp.errors import HwaspError, InputError, ProgramError
from hwasp.formats.table import SOURCE, identify
from hwasp.grounding.aspif_beside_source import strict_aspif
from hwasp.grounding.laziness import PREFIX
from hwasp.grounding.source_pieces import BASE, SourcePieces
from hwasp.loading import enabled_warnings
from hwasp.pulse import idle
from hwasp.text.integer_syntax import THEORY, defined_atoms
from hwasp.text.sources import Source, Stream, Text, open_source

if TYPE_CHECKING:
    from hwasp.control.lazy.kept_totals import KeptTotals

BLOCK = "<block>"  # clingo's name for a text
COPY_SUFFIX = ".hwasp-copy"
Prepared: TypeAlias = Callable[[str, SourcePieces], str]  # it may change a text within its lines


class Reader:
    """`parser` always stands for clingo's own methods of the control."""

    def __init__(
        self,
        arguments: Sequence[str],
        logger: clingo.Logger | None,
        prepared: Prepared,
    ) -> None:
        self._arguments, self._logger, self._prepared = arguments, logger, prepared
        self._copies: dict[str, SourcePieces] = {}
        self.block: SourcePieces | None = None  # clingo's `<block>`, once it has started again
        self._paths: set[str] = set()
        self.integer_kinds: set[str] = set()  # of the atoms that were read as hwasp's own
        self._foreign: set[str] = set()  # atoms that a `#theory` of the user's defines
        self._has_theory = False  # that of integers
        self.journal = Journal()
        self.shows = Shows(self._values_of("--show-preds="))
        self.totals: KeptTotals | None = None
        self.said: list[str] = []
        self.redirect: clingo.Logger | None = None
        try:
            for definition in self._values_of("--const=") if arguments else ():
                self.journal.note_text(f"#const {definition}")
                SourcePieces(self._on_repeat, idle).define(definition)
        except InputError as error:
            self.raise_truly(error)

    def warnings(self) -> set[str]:
        return enabled_warnings(self._values_of("--warn="))

    def _values_of(self, flag: str) -> list[str]:
        return [word.removeprefix(flag) for word in self._arguments if word.startswith(flag)]

    def as_one(self) -> SourcePieces:
        return self.journal.as_one(self._values_of("--const="))

    def log(self, code: clingo.MessageCode, message: str) -> None:
        if self.redirect:
            self.redirect(code, message)
        else:
            self.say(code, self._relocate(message))

    def say(self, code: clingo.MessageCode, message: str) -> None:
        message = re.sub(rf"(#inc_[\w']+){PREFIX}\d+", r"\1", message)  # a lazy constraint's part
        self.said.append(message)
        if self._logger:
            self._logger(code, message)
        else:
            print(message, file=sys.stderr)

    def raise_truly(self, error: RuntimeError | InputError) -> NoReturn:
        """As one of clingo's kind, which names the user's files."""
        if not isinstance(error, RuntimeError):
            raise ProgramError(str(error)) from None
        if not isinstance(error, HwaspError):
            error.args = (self._relocate(str(error)),)
        raise error

    def add(self, name: str, parameters: Sequence[str], text: str, parser: Any) -> None:
        part = f"{name}({','.join(parameters)})" if parameters else name
        format, stream = SOURCE, open_source(Text(text, BLOCK), idle)
        if "asp" in text:
            format, stream = identify(stream)
        if format == "aspif":
            self.journal.give_up("as aspif")
            parser._add2(name, parameters, strict_aspif(stream.blocks, stream.name).decode())
            return
        source = self._pieces(stream, part)
        self._add_source(name, parameters, source, self._changed(source, parser), parser)

    def read_again(self, parser: Any) -> None:
        """All texts so far, which have only a base part and have needed no change."""
        for source in self.journal.sources():
            if all(piece.name == BLOCK for piece in source.pieces):
                self._add_source(BASE, [], source, None, parser)
            else:
                self._load_copy(source, None, parser)

    def _add_source(
        self,
        name: str,
        parameters: Sequence[str],
        source: SourcePieces,
        changed: str | None,
        parser: Any,
    ) -> None:
        if changed or source.has_includes or self.block:
            self._load_copy(source, changed, parser)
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
            changed = self._changed(source, parser)
            if not changed and stream.path and _is_verbatim(stream.path, source):
                parser.load(stream.path)
            else:
                self._load_copy(source, changed, parser)

    def load_aspif(self, paths: Sequence[str], parser: Any) -> None:
        self.journal.give_up("as aspif")
        streams = map(partial(open_source, pulse=idle), paths)
        with ExitStack() as stack:
            copies = (_copy(strict_aspif(stream.blocks, stream.name)) for stream in streams)
            parser.load_aspif(list(map(stack.enter_context, copies)))

    def supply_theory(self, parser: Any) -> None:
        """That of integers, once."""
        if not self._has_theory:
            self._has_theory, self.journal.oddity = True, "the program has integer constraints"
            parser._add2(BASE, [], THEORY)

    def _changed(self, source: SourcePieces, parser: Any) -> str | None:
        """The text for clingo, if that is not the user's."""
        plain = source.plain_text()
        if self.totals:
            self.totals.check_text(plain)
        text = self._prepared(plain, source)
        self.journal.add_text(source, plain)
        self.shows.note_text(text)
        self._has_theory |= THEORY in text  # the command has prepared it
        self._foreign |= defined_atoms(text)
        if source.theory_place:
            self.journal.oddity = "the program has a #theory"
        if clash := self._foreign & self.integer_kinds:
            raise InputError(
                f"{source.theory_place}: error: &{min(clash)} has already been read as hwasp's own;"
                " add its #theory before the rules that use it"
            )
        if rewritten := source.rewrite_integers(text, self._foreign):
            self.integer_kinds |= rewritten.kinds
            self.supply_theory(parser)
            return rewritten.text
        return None if text == plain else text

    def _pieces(self, stream: Stream, part: str) -> SourcePieces:
        source = SourcePieces(self._on_repeat, idle)
        source.paths |= self._paths
        source.add(stream, part)
        self._paths = source.paths
        return source

    def _on_repeat(self, message: str) -> None:
        if "file-included" in self.warnings():
            self.say(clingo.MessageCode.FileIncluded, f"{message}\n")

    def _load_copy(self, source: SourcePieces, changed: str | None, parser: Any) -> None:
        with _copy((changed or source.plain_text()).encode()) as copy:
            self._copies[copy] = source
            parser.load(copy)

    def _relocate(self, message: str) -> str:
        message = self.block.relocate(message) if self.block else message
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
