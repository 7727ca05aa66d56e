"""Files, standard input and strings as streams of clean lines."""

import os
import re
import select
import stat
import sys
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple, TypeAlias

from hwasp.errors import InputError
from hwasp.pulse import Pulse
from hwasp.text.decoding import CHUNK_SIZE, clean_lines, without_locale

POLL_MILLISECONDS = 20
# To find nothing to clean in so short a text would take longer than to ground it.
CLEAN_TEXT = re.compile(r"[\t\n -~]{1,10000}")


class Text(NamedTuple):
    """A program given as a string; messages call it `name`."""

    text: str
    name: str = "<string>"


Source: TypeAlias = str | os.PathLike[str] | Text


class Stream(NamedTuple):
    name: str
    path: str | None
    blocks: Iterator[bytes]  # each is whole lines that end in LF
    is_empty: bool = False  # it has no character


def path_of(source: Source) -> str | None:
    return None if isinstance(source, Text) or source == "-" else os.fspath(source)


def open_source(source: Source, pulse: Pulse) -> Stream:
    path = path_of(source)
    if isinstance(source, Text):
        if CLEAN_TEXT.fullmatch(text := source.text.removesuffix("\n")):
            return Stream(source.name, None, iter([f"{text}\n".encode()]))
        name, chunks = source.name, _text_chunks(source)
    elif path is None:
        name, chunks = "-", _standard_input_chunks(pulse)
    else:
        name = without_locale(path)
        chunks = _file_chunks(path, name, pulse)
    blocks = _pulsing(clean_lines(chunks, name), pulse)
    first = list(islice(blocks, 1))
    if not first and not isinstance(source, Text) and (path is None or _is_pipe(path)):
        # This is all that shows of a grounder that died before it wrote anything.
        raise InputError(f"{name}:1:1: error: the input is empty; did its writer fail?")
    return Stream(name, path, chain(first, blocks), not first)


def read_chunks(descriptor: int, wait: Pulse, read: Callable[[int], bytes]) -> Iterator[bytes]:
    """What arrives on a descriptor, with frequent calls of `wait`."""
    poller = select.poll()
    poller.register(descriptor, select.POLLIN)
    while True:
        wait()
        if poller.poll(POLL_MILLISECONDS):
            if not (chunk := read(CHUNK_SIZE)):
                return
            yield chunk


def _is_pipe(path: str) -> bool:
    return stat.S_ISFIFO(os.stat(path).st_mode)


def _pulsing(blocks: Iterator[bytes], pulse: Pulse) -> Iterator[bytes]:
    for block in blocks:
        pulse()
        yield block


def _text_chunks(source: Text) -> Iterator[bytes]:
    for start in range(0, len(source.text), CHUNK_SIZE):
        try:
            yield source.text[start : start + CHUNK_SIZE].encode(errors="surrogateescape")
        except UnicodeError:
            raise InputError(f"{source.name}: the text holds a lone surrogate") from None


def _standard_input_chunks(pulse: Pulse) -> Iterator[bytes]:
    if sys.stdin is None:
        raise InputError("-: standard input is closed")
    try:
        descriptor = sys.stdin.fileno()
    except (OSError, ValueError):
        descriptor = None  # the calling program has put a stream of its own there
    try:
        if descriptor is not None:
            yield from read_chunks(descriptor, pulse, sys.stdin.buffer.read1)  # type: ignore[union-attr]
        elif hasattr(sys.stdin, "buffer"):
            yield sys.stdin.buffer.read()
        else:
            yield sys.stdin.read().encode()
    except OSError as error:
        raise InputError(f"-: standard input could not be read: {error.strerror}") from None


def _file_chunks(path: str, name: str, pulse: Pulse) -> Iterator[bytes]:
    try:
        # A named pipe with no writer yet must not block `open`, where no pulse could end the wait.
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        try:
            os.set_blocking(descriptor, True)
            yield from read_chunks(descriptor, pulse, lambda size: os.read(descriptor, size))
        finally:
            os.close(descriptor)
    except OSError as error:
        raise InputError(f"{name}: file could not be opened: {error.strerror}") from None
