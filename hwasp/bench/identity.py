"""Tell when two runs do the same work, whatever suite or folder they come from."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
SOURCE_SUFFIXES = {".py", ".pxd", ".so", ".pm", ".h", ".hpp"}


def digest(chunks: Iterable[bytes]) -> str:
    state = hashlib.sha256()
    for chunk in chunks:
        state.update(chunk)
    return state.hexdigest()[:20]


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return digest(iter(lambda: file.read(1 << 20), b""))


class Identities:
    """Keys runs by their arguments, where a file stands for its name and content."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.known = {sys.executable: "{python}"}

    def meaning(self, argument: str) -> str:
        if argument not in self.known:
            option, _, value = argument.partition("=")
            if os.path.isfile(path := self.directory / argument):
                self.known[argument] = f"{path.name}:{file_digest(path)}"
            else:
                self.known[argument] = f"{option}={self.meaning(value)}" if value else argument
        return self.known[argument]

    def key(self, command: list[str], handling: list[str]) -> str:
        """`handling` says how the output is read and checked."""
        return digest([json.dumps([[*map(self.meaning, command)], handling]).encode()])


@cache
def hwasp_build() -> str:
    """Changes whenever the solver's code does."""
    files = (path for path in sorted(PACKAGE.rglob("*")) if path.suffix in SOURCE_SUFFIXES)
    return digest(path.read_bytes() for path in files if path.parent != Path(__file__).parent)
