"""Bytes to UTF-8 with LF after each line, however an editor, a shell or gzip saved them."""

import os
from codecs import BOM_UTF16_LE
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from hwasp.errors import InputError

CHUNK_SIZE = 1 << 20
HEAD_SIZE = 10
GZIP_MAGIC = b"\x1f\x8b"
OTHER_ARCHIVES = {
    b"\xfd7zXZ\x00": "xz",
    b"BZh91AY&SY": "bzip2",
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
}
# The library judges samples by how much they look like prose, which a program does not. With no
# sample it takes the first encoding that fits, so valid UTF-8 is never read as anything else.
NARROW = {"cp_isolation": ["utf_8", "cp1252", "latin_1"], "steps": 1, "chunk_size": 0}
WIDE = {
    "cp_isolation": [f"utf_{bits}{order}" for bits in (16, 32) for order in ("", "_le", "_be")],
    "threshold": 100,
}


def decode_text(data: bytes, name: str) -> str:
    """The text of a whole file. Raises InputError, citing `name`."""
    return b"".join(clean_lines([data], name)).decode()


def clean_lines(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    """Regroup a stream into blocks of whole lines."""
    head, chunks = _with_head(unzipped(chunks, name))
    if b"\0" in head or head == BOM_UTF16_LE:
        chunks = [_as_utf8(b"".join(chunks), name, WIDE)]
    for block in whole_lines(_with_line_feeds(chunks, name)):
        yield block if block.isascii() else _as_utf8(block, name, NARROW)


def _as_utf8(data: bytes, name: str, choices: dict[str, Any]) -> bytes:
    from charset_normalizer import from_bytes

    match = from_bytes(data, preemptive_behaviour=False, **choices).best()
    if match is None:
        raise InputError(f"{name}:1:1: this is no text file, or its UTF-16 or UTF-32 is damaged")
    is_code_page = choices is NARROW and match.encoding != "utf_8"
    if is_code_page and data.count(b"\n") > 1 and not data.decode(errors="ignore").isascii():
        # `cat` has joined files of different encodings, so each line is a text of its own.
        lines = data.splitlines(keepends=True)
        return b"".join(line if line.isascii() else _as_utf8(line, name, NARROW) for line in lines)
    return str(match).encode()


def unzipped(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    head, chunks = _with_head(chunks)
    for magic, kind in OTHER_ARCHIVES.items():
        if head.startswith(magic):
            raise InputError(f"{name}: {kind} compression is not supported; unpack it, or use gzip")
    if not head.startswith(GZIP_MAGIC):
        yield from chunks
        return
    import gzip
    import io
    import zlib

    try:
        with gzip.open(io.BytesIO(b"".join(chunks))) as file:
            yield from iter(lambda: file.read(CHUNK_SIZE), b"")
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"{name}: the gzip data is damaged or truncated ({error})") from None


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
    for chunk in filter(None, chunks):
        start = 1 if last == b"\r" and chunk.startswith(b"\n") else 0
        last = chunk[-1:]
        if start or b"\r" in chunk:
            chunk = chunk[start:].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        text, nul, _ = chunk.partition(b"\0")
        line += text.count(b"\n")
        column = len(text) - end if (end := text.rfind(b"\n")) >= 0 else column + len(text)
        if nul:
            raise InputError(f"{name}:{line}:{column}: a NUL byte: this is not a text file")
        yield chunk
    if last not in b"\r\n":
        yield b"\n"


def _with_head(chunks: Iterable[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Enough of the stream to tell its kind, and the whole stream again."""
    rest = iter(chunks)
    first = b""
    while len(first) < HEAD_SIZE and (chunk := next(rest, None)) is not None:
        first += chunk
    return first[:HEAD_SIZE], chain([first], rest)


def without_locale(argument: str) -> str:
    """A file name or an argument that is UTF-8, as that, whatever the locale took it for."""
    try:
        return os.fsencode(argument).decode()
    except UnicodeError:
        return argument


def describe_character(character: str) -> str:
    """Name a character that may be invisible, or look like another."""
    import unicodedata

    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
