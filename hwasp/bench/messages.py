"""Lines for the user: in UTF-8 whatever the locale, and with no control character from a name."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click

STEM_BYTES = 120


def printable(text: str) -> str:
    with suppress(UnicodeError):  # an ASCII locale leaves the bytes of a file's name escaped
        text = text.encode(errors="surrogateescape").decode()
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def file_stem(title: str) -> str:
    """What the file system can spell of a title, and has room for."""
    encoding = sys.getfilesystemencoding()
    stem = re.sub(r"[^\w.]+", "-", title)
    return stem.encode(encoding, "ignore")[:STEM_BYTES].decode(encoding, "ignore")


@contextmanager
def writing(destination: Path | str) -> Iterator[None]:
    """Name the file in an error that names none, as that of a full disk."""
    try:
        yield
    except OSError as error:
        error.filename = error.filename or destination
        raise


def show(*lines: str) -> None:
    with writing("standard output"):
        click.echo("\n".join(map(printable, lines)).encode())


def say(message: str) -> None:
    click.echo(printable(message).encode(), err=True)
