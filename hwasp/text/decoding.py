"""Bytes to text, however an editor, a shell or gzip saved them."""

import codecs
import os
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

from hwasp.errors import InputError

CHUNK_SIZE = 1 << 20
GZIP_MAGIC = b"\x1f\x8b"
OTHER_ARCHIVES = {
    b"\xfd7zXZ\x00": "xz",
    b"BZh91AY&SY": "bzip2",
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
}
HEAD_SIZE = 10
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Where the zero bytes fall when unmarked wide text begins with two ASCII characters.
WIDE_SHAPES: dict[tuple[bool, ...], str] = {
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
}


class _BreaksOff(Exception):
    """The text cannot be read any further; whoever counts its lines says where."""


def decode_text(data: bytes, name: str) -> str:
    """The text of a whole file, with LF after every line. Raises InputError, citing `name`."""
    return decode_bytes(b"".join(clean_lines([data], name)))


def decode_bytes(data: bytes | bytearray) -> str:
    """Read UTF-8, and any byte that is not part of it as Windows-1252."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode(errors="surrogateescape").translate(_legacy_characters())


def without_locale(argument: str) -> str:
    """A file name or an argument that is UTF-8, as that, whatever the locale took it for."""
    try:
        return os.fsencode(argument).decode()
    except UnicodeError:
        return argument


@cache
def _legacy_characters() -> dict[int, str]:
    """From the escapes of bytes that are not UTF-8 to Windows-1252, whose gaps Latin-1 fills."""
    high = range(128, 256)
    return {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in high}


def describe_character(character: str) -> str:
    """Name a character that may be invisible, or look like another."""
    import unicodedata

    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()


def clean_lines(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    """Regroup a stream into blocks of whole lines that end in LF, ready for `decode_bytes`."""
    return whole_lines(_with_line_feeds(_narrowed(unzipped(chunks, name)), name))


def whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Cut a stream after line feeds. What follows the last is dropped."""
    pending: list[bytes | memoryview] = []
    for chunk in chunks:
        if end := chunk.rfind(b"\n") + 1:
            yield b"".join([*pending, memoryview(chunk)[:end]])
            pending.clear()
        pending.append(chunk[end:])


def _with_line_feeds(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    """End every line in LF, the last one too, and refuse binary data."""
    line = column = 1
    last = b"\n"
    try:
        for chunk in filter(None, chunks):
            start = 1 if last == b"\r" and chunk.startswith(b"\n") else 0
            last = chunk[-1:]
            if start or b"\r" in chunk:
                chunk = chunk[start:].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            text, nul, _ = chunk.partition(b"\0")
            line += text.count(b"\n")
            column = len(text) - end if (end := text.rfind(b"\n")) >= 0 else column + len(text)
            if nul:
                raise _BreaksOff("a NUL byte: this is not a text file")
            yield chunk
    except _BreaksOff as cause:
        raise InputError(f"{name}:{line}:{column}: {cause}") from None
    if last not in b"\r\n":
        yield b"\n"


def _with_head(chunks: Iterable[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough of the stream to tell its kind, and the rest."""
    rest = iter(chunks)
    head = b""
    while len(head) < HEAD_SIZE and (chunk := next(rest, None)) is not None:
        head += chunk
    return head, rest


def unzipped(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    head, rest = _with_head(chunks)
    for magic, kind in OTHER_ARCHIVES.items():
        if head.startswith(magic):
            raise InputError(f"{name}: {kind} compression is not supported; unpack it, or use gzip")
    if not head.startswith(GZIP_MAGIC):
        yield from chain([head], rest)
        return
    import zlib

    member = zlib.decompressobj(wbits=31)
    try:
        for chunk in chain([head], rest):
            while chunk := (chunk.lstrip(b"\0") if member.eof else chunk):
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(chunk, CHUNK_SIZE)
                chunk = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
    except zlib.error as error:
        raise InputError(f"{name}: the gzip data is damaged ({error})") from None
    if not member.eof:
        raise _BreaksOff("the gzip data is truncated")


def _narrowed(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Drop a byte-order mark, and turn UTF-16 and UTF-32 into UTF-8."""
    head, rest = _with_head(chunks)
    mark = next(filter(head.startswith, WIDE_MARKS), b"")
    encoding = WIDE_MARKS.get(mark) or WIDE_SHAPES.get(tuple(byte == 0 for byte in head[:4]))
    if encoding is None:
        yield from chain([head.removeprefix(codecs.BOM_UTF8)], rest)
        return
    try:
        for text in codecs.iterdecode(chain([head.removeprefix(mark)], rest), encoding):
            yield text.encode()
    except UnicodeDecodeError as error:
        yield error.object[: error.start].decode(encoding).encode()
        raise _BreaksOff(f"the {encoding.upper()} text is damaged ({error.reason})") from None
