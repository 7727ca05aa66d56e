"""The text of drivers and of their helpers, in any language and however they were saved."""

import os
import re
from contextlib import suppress
from pathlib import Path

from hwasp.errors import DriverError, InputError
from hwasp.text.decoding import decode_text
from hwasp.text.lexing import stray_character

STRING_OR_STRAY = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|([^\t -~])"""


def language_suffix(path: Path) -> str:
    """`.py` for `plan.py` and for `plan.py.gz`."""
    return (path.with_suffix("") if path.suffix.lower() == ".gz" else path).suffix


def read_source(path: Path) -> str:
    try:
        return decode_text(path.read_bytes(), str(path))
    except OSError as error:
        raise DriverError(f"{path}: cannot read the driver: {error.strerror}") from None
    except InputError as error:
        raise DriverError(str(error)) from None


def path_named(name: str) -> Path:
    """File names in source text are UTF-8, whatever the locale."""
    return Path(os.fsdecode(name.encode(errors="surrogateescape")))


def first_line(pattern: str, text: str) -> int:
    """The line on which the pattern first matches, or 0."""
    found = re.search(pattern, text, re.MULTILINE)
    return text.count("\n", 0, found.start()) + 1 if found else 0


def explain_stray(path: Path, line: int) -> list[str]:
    """A line that names the character which perl or a C compiler has refused as bytes, or none."""
    with suppress(DriverError, IndexError):
        text = read_source(path).split("\n")[line - 1]
        for stray in filter(None, re.findall(STRING_OR_STRAY, text)):
            return [f"{path}:{line}: {stray_character(stray)}"]
    return []
