"""Source files and all that they include, as pieces of clean text for clingo.

clingo would read an included file without our decoding, so the text is cut at each `#include`.
It gets the pieces as one text, which it calls `<block>`; the line tells the piece and its file.
"""

import os
import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from hwasp.errors import InputError
from hwasp.formats.table import SOURCE, identify
from hwasp.grounding.number_overflow import refuse_large_numbers
from hwasp.pulse import Pulse
from hwasp.text.decoding import decode_text, without_locale
from hwasp.text.integer_syntax import IntegerText, defined_atoms, mentions_integers
from hwasp.text.lexing import directives, unquote, words
from hwasp.text.sources import Stream, open_source

BASE = "base"
# Pieces are indented so that columns stay true, which on one huge line would be quadratic.
MAX_COLUMN = 1000
MAX_HEADER_WORDS = 100
PART = r"(?a)[_']*[a-z][\w']*(\(([_']*[a-z][\w']*(,(?!\))|(?=\))))*\))?"
LOCATION = r"<block>:(\d+)(:\d+)?(?:-(\d+)(:\d+))?"
UNEXPECTED_PART = r"(<block>:(\d+)):1-9: error: (\w+) error, unexpected #program"


class Piece(NamedTuple):
    part: str  # the program part in which the text begins
    text: str
    block_line: int  # its first line, as clingo counts
    name: str
    line: int  # its first line in the file
    column: int  # characters before it on that line, up to MAX_COLUMN


class SourcePieces:
    def __init__(
        self, on_repeat: Callable[[str], object], pulse: Pulse, given: Iterable[str] = ()
    ) -> None:
        """`given` holds the paths that will be added."""
        self.on_repeat = on_repeat
        self.pulse = pulse
        self.pieces: list[Piece] = []
        self.has_scripts = self.has_includes = False
        self.context: object = None  # its methods are `@` functions too
        self.main_place: str | None = None  # of a script that may define `main`
        self.incmode_place: str | None = None
        self.theory_place: str | None = None
        self.integer_text: IntegerText | None = None  # what `joined` has rewritten, if anything
        self._given = set(map(os.path.realpath, given))
        self.paths: set[str] = set()  # of the files that are read
        self._next_block_line = 1
        self._seams: set[int] = set()  # the lines of the `#program` statements between pieces

    def add(self, stream: Stream, part: str = BASE) -> None:
        """Append a file of the command line."""
        if not self._is_new(stream.path, BASE, "<cmd>", stream.name):
            return
        open_files = [self._cut(stream, part)]
        while open_files:
            if included := next(open_files[-1], None):
                open_files.append(self._cut(*included))
            else:
                open_files.pop()

    def extend(self, other: "SourcePieces") -> None:
        for piece in other.pieces:
            self._push(piece)

    def define(self, definition: str) -> None:
        """Append the value of a `-c`. clingo's own option reads past the end of a malformed one."""
        text = decode_text(without_locale(definition).encode(errors="surrogateescape"), "-c")[:-1]
        name = f"<{text}>"
        found, _ = words(text, 0, len(text))
        keywords = list(directives(text, name, self.pulse))
        if keywords or found[1:2] != ["="] or not found[2:] or "." in found:
            raise InputError(f"{name}: error: -c takes NAME=TERM")
        # The keyword stands on line 0, so that the columns are those of the definition.
        statement = f"#const\n{text} . [override]"
        self._append(statement, 0, len(statement), BASE, name, 0)

    def joined(self) -> str:
        """The whole program, with the theory of integers if it needs that."""
        text = self.plain_text()
        if self.integer_text is None and not self.rewrite_integers(text, defined_atoms(text)):
            return text
        assert self.integer_text is not None
        text = self.integer_text.text.removesuffix("\n")
        self._seams.add(text.count("\n") + 2)
        return f"{text}\n#program {BASE}.{self.integer_text.definitions()}"

    def rewrite_integers(self, text: str, foreign: set[str]) -> IntegerText | None:
        """If it has integer atoms, other than those that a `foreign` theory defines."""
        if mentions_integers(text):
            rewritten = IntegerText(text, foreign, self.relocate)
            self.integer_text = rewritten if rewritten.kinds else None
        return self.integer_text

    def plain_text(self) -> str:
        """All pieces, each on its `block_line`.

        The `#program` between two pieces also keeps a statement from running into the next.
        """
        parts: list[str] = []
        if self.pieces and self.pieces[0].part != BASE:
            parts.append(f"#program {self.pieces[0].part}.\n")
        for piece in self.pieces:
            if piece is not self.pieces[0]:
                ended = parts[-1].endswith("\n")
                self._seams.add(piece.block_line - 1 - ended)
                seam = f"#program {piece.part}.\n"
                parts.append(f"{seam}\n" if ended else f"\n{seam}")
            parts += " " * piece.column, piece.text
        return "".join(parts)

    def origins(self) -> list[tuple[int, str, int]]:
        return [(piece.block_line, piece.name, piece.line) for piece in self.pieces]

    def relocate(self, message: str) -> str:
        """A message of clingo's, with the true files and lines."""
        message = re.sub(UNEXPECTED_PART, self._true_token, message)
        if self.integer_text:
            message = self.integer_text.restore(message)
        return re.sub(LOCATION, self._true_location, message)

    def relocate_copy(self, message: str, path: str) -> str:
        """Likewise, if clingo has read the text from this file."""
        first, *rest = message.split(f"{path}:")
        return first + "".join(self.relocate(f"<block>:{part}") for part in rest)

    def _true_token(self, error: re.Match[str]) -> str:
        at_seam = int(error[2]) in self._seams
        return f"{error[1]}:1-2: error: {error[3]} error, unexpected EOF" if at_seam else error[0]

    def _true_location(self, location: re.Match[str]) -> str:
        first, column, last, last_column = location.groups("")
        index = bisect_right(self.pieces, int(first), key=lambda piece: piece.block_line) - 1
        piece = self.pieces[max(index, 0)]
        shift = piece.line - piece.block_line
        end = f"-{int(last) + shift}{last_column}" if last else ""
        return f"{piece.name}:{int(first) + shift}{column}{end}"

    def _is_new(self, path: str | None, part: str, place: str, spelling: str) -> bool:
        if path is None:
            return True
        real_path = os.path.realpath(path)
        # A file of the command line belongs to the base part, wherever else it is included.
        if real_path in self.paths or (part != BASE and real_path in self._given):
            self.on_repeat(f"{place}: warning: already included file:\n  {spelling}")
            return False
        self.paths.add(real_path)
        return True

    def _cut(self, stream: Stream, part: str) -> Iterator[tuple[Stream, str]]:
        """Append the pieces of one file; in between, yield each included file and its part."""
        # `cat` leaves the byte-order marks of later files at the starts of lines.
        text = b"".join(stream.blocks).decode().replace("\n\ufeff", "\n")
        start, start_line, start_part = 0, 1, part
        counted, line, line_start = 0, 1, 0
        for keyword, position, end in directives(text, stream.name, self.pulse):
            line += text.count("\n", counted, position)
            line_start = max(line_start, text.rfind("\n", counted, position) + 1)
            counted = position
            place = f"{stream.name}:{line}:{position - line_start + 1}"
            if keyword == "#script":
                self.has_scripts = True
                if not self.main_place and _may_define_main(text[position:end]):
                    self.main_place = place
            elif keyword == "#theory":
                self.theory_place = self.theory_place or place
            elif keyword == "#program":
                part = _part_at(text, end)
            elif words(text, end, 2)[0] == ["<", "incmode"]:
                self.incmode_place = self.incmode_place or place
            elif target := _included_name(text, end):
                self._append(text, start, position, start_part, stream.name, start_line)
                spelling, start = target
                self.has_includes = True
                start_line = line + text.count("\n", position, start)
                path = _find_included(spelling, stream.path, place)
                if self._is_new(path, part, place, spelling):
                    format, included = identify(open_source(path, self.pulse))
                    if format != SOURCE:
                        raise InputError(f"{place}: error: {format} cannot be included")
                    yield included, part
                    part = BASE  # as in gringo
                start_part = part
        self._append(text, start, len(text), start_part, stream.name, start_line)

    def _append(self, text: str, start: int, end: int, part: str, name: str, line: int) -> None:
        piece = text[start:end]
        if piece and not piece.isspace():
            refuse_large_numbers(piece, name, line, self.pulse)
            column = len(text[max(start - MAX_COLUMN, 0) : start].rpartition("\n")[2])
            self._push(Piece(part, piece, 0, name, line, column))

    def _push(self, piece: Piece) -> None:
        self._next_block_line += not self.pieces and piece.part != BASE  # for a `#program`
        self.pieces.append(piece._replace(block_line=self._next_block_line))
        # clingo puts the end of a text on the line after the last.
        self._next_block_line += piece.text.count("\n") + 2


def _part_at(text: str, position: int) -> str:
    """The name and parameters after a `#program`. clingo reports malformed ones."""
    header = "".join(takewhile(".".__ne__, words(text, position, MAX_HEADER_WORDS)[0]))
    return header.removesuffix("()") if re.fullmatch(PART, header) else "malformed"


def _may_define_main(script: str) -> bool:
    if "main" not in script and "*" not in script:
        return False
    from hwasp.grounding.script_names import may_define

    return may_define(script.partition(")")[2].removesuffix("#end"), "main")


def _included_name(text: str, position: int) -> tuple[str, int] | None:
    """The file that an `#include` names, and where it ends. clingo reports a malformed one."""
    found, end = words(text, position, 2)
    if found[1:] == ["."] and len(found[0]) > 1 and found[0].startswith('"'):
        return unquote(found[0]), end
    return None


def _find_included(spelling: str, includer: str | None, place: str) -> str:
    """Look where gringo does: the working folder, beside the including file, on CLINGOPATH."""
    search_path = os.environ.get("CLINGOPATH", "").split(os.pathsep)
    for folder in ["", os.path.dirname(includer or ""), *search_path]:
        path = os.path.join(folder, os.fsdecode(spelling.encode()))  # the locale has no say
        if os.path.exists(path) and not os.path.isdir(path):
            return os.path.join(os.curdir, path) if path == "-" else path
    raise InputError(f"{place}: error: file could not be opened:\n  {spelling}")
