"""The stored form of a trace: a header and then one event a line, each a JSON object."""

import gzip
import json
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from hwasp.errors import InputError
from hwasp.text.decoding import GZIP_MAGIC
from hwasp.version import __version__

Event: TypeAlias = dict[str, Any]

FORMAT = "hwasp-trace"
VERSION = 1
TRACE_START = f'{{"format":"{FORMAT}"'

_encode = json.JSONEncoder(separators=(",", ":")).encode


def header(inputs: Sequence[str], driver: str | None, constraints: Sequence[str] = ()) -> Event:
    return {
        "format": FORMAT,
        "version": VERSION,
        "hwasp": __version__,
        "inputs": list(inputs),
        "driver": driver,
        "constraints": list(constraints),
    }


def line_of(event: Event) -> str:
    return _encode(event) + "\n"


def read_trace(path: Path) -> Iterator[tuple[int, Event]]:
    """The header and the events, by line number. A last line that a kill cut short is left out."""
    number = 0
    try:
        with path.open("rb") as file:
            lines = gzip.open(file) if file.peek().startswith(GZIP_MAGIC) else file
            first, number = _checked_header(path, lines.readline()), 1
            yield number, first
            for number, line in enumerate(lines, 2):
                if event := _parse(line):
                    yield number, event
                elif line.endswith(b"\n") and line.strip():
                    raise InputError(f"{path}:{number}: this line is no JSON object")
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        if isinstance(error, EOFError) and number:
            return
        raise InputError(f"{path}: the gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def _parse(line: bytes) -> Event:
    try:
        event = json.loads(line.decode().removeprefix("\ufeff"))
    except ValueError:
        return {}
    return event if isinstance(event, dict) else {}


def _checked_header(path: Path, line: bytes) -> Event:
    first = _parse(line)
    if first.get("format") != FORMAT:
        raise InputError(f"{path}:1: this is no trace as hwasp writes it")
    if first.get("version") != VERSION:
        raise InputError(
            f"{path}:1: the trace has format version {first.get('version')!r}, "
            f"but this hwasp reads version {VERSION}"
        )
    return first
