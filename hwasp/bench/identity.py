"""The key under which a run's results are stored. How it is made is part of the file format."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

IMPORT = re.compile(rb"^\s*(?:from|import)\s+(\w+)", re.MULTILINE)


def digest(chunks: Iterable[bytes]) -> str:
    state = hashlib.sha256()
    for chunk in chunks:
        state.update(chunk)
    return state.hexdigest()[:20]


def with_helpers(path: Path) -> list[Path]:
    """A file and, if it is Python, the modules beside it that it imports."""
    found = [path]
    for module in found if path.suffix == ".py" else ():
        for name in IMPORT.findall(module.read_bytes()):
            helper = path.with_name(f"{name.decode()}.py")
            if helper not in found and helper.is_file():
                found.append(helper)
    return found


def contents(paths: Iterable[Path]) -> Iterator[bytes]:
    for path in paths:
        with path.open("rb") as file:
            while chunk := file.read(1 << 20):
                yield chunk


class Identities:
    """Keys runs by their arguments, where a file stands for its name and content."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.known = {sys.executable: "{python}"}

    def meaning(self, argument: str) -> str:
        if argument not in self.known:
            option, _, value = argument.partition("=")
            if os.path.isfile(path := self.directory / argument):
                self.known[argument] = f"{path.name}:{digest(contents(with_helpers(path)))}"
            else:
                self.known[argument] = f"{option}={self.meaning(value)}" if value else argument
        return self.known[argument]

    def key(self, command: list[str], handling: list[str]) -> str:
        """`handling` says how the output is read and checked."""
        return digest([json.dumps([[*map(self.meaning, command)], handling]).encode()])
