"""Files that a run writes."""

import contextlib
import zlib
from collections.abc import Iterator
from os.path import lexists
from pathlib import Path

from hwasp.errors import OutputError, UsageError
from hwasp.text.decoding import GZIP_MAGIC

GZIP_WINDOW = 31
OPENING_BYTES = 4096


@contextlib.contextmanager
def writing(path: Path | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror}") from None


def check_destination(path: Path, kind: str, start: str) -> None:
    """Fail before a long run, and spare the encoding in `hwasp --trace encoding.lp instance.lp`."""
    with writing(path):
        if not lexists(path):
            path.touch()
            path.unlink()
        elif path.is_file() or path.is_dir():
            with path.open("r+b") as existing:
                if _unpacked(existing.read(OPENING_BYTES))[: len(start)] not in (
                    b"",
                    start.encode(),
                ):
                    raise UsageError(f"{path} exists and is no {kind}, so it is not overwritten")


def _unpacked(opening: bytes) -> bytes:
    if opening.startswith(GZIP_MAGIC):
        with contextlib.suppress(zlib.error):
            return zlib.decompressobj(GZIP_WINDOW).decompress(opening) or opening
    return opening
