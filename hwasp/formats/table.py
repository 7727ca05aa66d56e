"""The formats of ground files: how each is told by its content, and which module reads it.

Whatever no row claims is source text, so a row must claim no program in gringo's language.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from itertools import chain
from typing import NamedTuple

from hwasp.formats.scanner import Scanner
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.text.sources import Stream

SOURCE = "gringo"
DIGITS = b"0123456789"


class Format(NamedTuple):
    """`hwasp.formats.<name>` has the function `read(scanner, warn, pulse)`."""

    name: str
    initials: bytes  # they save compiling the pattern, since start-up time counts
    opening: bytes  # a pattern for the first line that tells
    after_comments: bool = False  # whether DIMACS comments may come before it


OPB_TERM = rb"(?:\+\d|-?\d+\s+~?x|-?[1-9]\d*~?x)"
OPB_OPENING = rb"\*|\[\s*\d|[<>=]=?\s*[-+\d]|(?:min|max|soft):\s*\d*\s*;|(?:m(?:in|ax):\s*)?"
HARD_CLAUSE = rb"h[ \t]+(?:\d|-[-\d \t]*$)"
# A rule of smodels has no negative number, and does not end in its only 0, except as in AMBIGUOUS.
SOFT_CLAUSE = rb"\d+(?:[ \t]+[1-9]\d*)*[ \t]+(?:0$|-\d[-\d \t]*$)"
# The first row that fits counts.
FORMATS = [
    Format("aspif", b"a", rb"asp[ \t]+\d"),
    Format("opb", b"*[<>=ms+-" + DIGITS, OPB_OPENING + OPB_TERM),
    Format("dimacs", b"p", rb"p[ \t]+[a-z]+\+?\s+[-\d]|p[ \t]+w?cnf", after_comments=True),
    Format("dimacs", b"h" + DIGITS, HARD_CLAUSE + b"|" + SOFT_CLAUSE, after_comments=True),
    Format("smodels", DIGITS, rb"\d+\s+(?:\d|-\d+[ \t]+\d)|\d+$"),
]
# Neither blank nor a DIMACS comment.
TELLING_LINE = re.compile(rb"^[ \t]*[^c\s].*", re.MULTILINE)
# Both a soft clause and a rule of smodels. Such a file has a lone 0 further on, which does tell.
AMBIGUOUS = rb"(?:5|90|91)(?:[ \t]+[1-9]\d*)*[ \t]+0"


def identify(stream: Stream) -> tuple[str, Stream]:
    """The name of the stream's format, and the whole stream again."""
    seen: list[bytes] = []
    opening = _opening(_telling_lines(stream.blocks, seen))
    commented = next(filter(None, map(bytes.lstrip, seen)), b"").startswith(b"c")
    fitting = (
        row.name
        for row in FORMATS
        if opening[:1] in row.initials
        and (row.after_comments or not commented)
        and re.match(row.opening, opening)
    )
    return next(fitting, SOURCE), stream._replace(blocks=chain(seen, stream.blocks))


def read_ground(
    format: str, stream: Stream, on_message: Callable[[str], object] | None, pulse: Pulse
) -> Program:
    def warn(warning: str) -> None:
        if on_message:
            on_message(f"{stream.name}: warning: {warning}")

    parser = import_module(f"hwasp.formats.{format}")
    program: Program = parser.read(Scanner(stream.blocks, stream.name), warn, pulse)
    program.format = format
    return program


def _telling_lines(blocks: Iterable[bytes], seen: list[bytes]) -> Iterator[bytes]:
    for block in blocks:
        seen.append(block)
        for line in TELLING_LINE.finditer(block):
            yield line[0].strip()


def _opening(lines: Iterator[bytes]) -> bytes:
    """The first line that tells a format, and the next too if that is a single word."""
    line = b""
    for line in lines:
        if not (line.endswith(b"0") and re.fullmatch(AMBIGUOUS, line)):
            break
    if len(line.split(maxsplit=1)) == 1:
        return (line + b"\n" + next(lines, b"")).rstrip()
    return line
