"""aspif that is given beside source files. clingo reads it then, and forgives less than we do."""

import re
from collections.abc import Iterable, Iterator

from hwasp.errors import InputError
from hwasp.formats.table import read_ground
from hwasp.grounding.number_overflow import large_number, refuse_large_numbers
from hwasp.program.shown_names import recoded_size
from hwasp.pulse import Pulse
from hwasp.text.sources import Stream

LOOSE = (b"\t", b"  ", b" \n", b"\n ", b"\n\n", b"+")
OUTPUT = re.compile(rb"[ \t]*\+?0*4[ \t]+(\S+)[ \t](.*)")
LONG_NUMBER_SHOWN = rb"\n4 (\d+) (.*?\d{10})"
THEORY_SYMBOL = re.compile(rb"[ \t]*\+?0*9[ \t]+\+?0*1[ \t]+(\S+)[ \t]+(\S+)[ \t]?(.*)")


def checked_aspif(format: str, stream: Stream, pulse: Pulse) -> bytes:
    if format != "aspif":
        raise InputError(f"{stream.name}: {format} cannot be combined with other files")
    blocks = list(stream.blocks)
    read_ground(format, stream._replace(blocks=iter(blocks)), None, pulse)
    return strict_aspif(blocks, stream.name)


def strict_aspif(blocks: Iterable[bytes], name: str) -> bytes:
    """Well-formed aspif again, with sizes in bytes of UTF-8 and with single spaces."""
    aspif = b"".join(
        block if _is_strict(block) else b"".join(_strict_lines(block)) for block in blocks
    )
    for output in re.finditer(LONG_NUMBER_SHOWN, aspif):  # clingo reads the name as a term
        shown = aspif[output.start(2) : output.start(2) + int(output[1])].decode(errors="replace")
        if large_number(shown):
            refuse_large_numbers(shown, name, aspif.count(b"\n", 0, output.end()) + 1)
    return aspif


def _is_strict(block: bytes) -> bool:
    return block.isascii() and not block[:1].isspace() and not any(map(block.__contains__, LOOSE))


def _strict_lines(block: bytes) -> Iterator[bytes]:
    for line in block.split(b"\n"):
        words = []
        if output := OUTPUT.match(line):
            size = recoded_size(output[2], int(output[1]))
            name = output[2][:size]
            words, line = [b"4", b"%d" % len(name), name], output[2][size:]
        elif symbol := THEORY_SYMBOL.match(line):
            name = symbol[3][: int(symbol[2])] if line.isascii() else symbol[3].rstrip(b" \t")
            words, line = [b"9 1 %d %d" % (int(symbol[1]), len(name)), name], b""
        if words := words + line.replace(b"+", b"").split():
            yield b" ".join(words) + b"\n"
