"""The results file: JSON Lines, a versioned header and then one line for each run that ended."""

import fcntl
import json
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import IO

import msgspec

from hwasp.bench.messages import writing
from hwasp.bench.runs import WRITTEN, Result, Run
from hwasp.errors import InputError

FORMAT = "hwasp-bench"
VERSION = 2
HEADER = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"


def check_header(place: str, line: bytes) -> None:
    try:
        header = json.loads(line.decode("utf-8-sig"))
        version = header["version"] if header["format"] == FORMAT else None
    except (ValueError, KeyError, TypeError):
        version = None
    if not isinstance(version, int):
        raise InputError(f"{place}: not a results file of hwasp-bench")
    if not 1 <= version <= VERSION:
        raise InputError(f"{place}: results of format version {version} need a newer hwasp")


class Results:
    """The results of one file, in which a later one overrules an earlier one of the same work."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.by_key: defaultdict[str, list[Result]] = defaultdict(list)
        self.only_read: set[str] = set()  # the inputs that some run has left as they were
        self.intact_bytes = len(content)  # without a last line that a kill cut short
        if HEADER.startswith(content):
            self.intact_bytes = 0
            return
        lines = content.split(b"\n")
        for number, line in enumerate(lines, 1):
            if number == 1 or (line.startswith(b'{"format"') and b"}" in line):
                check_header(f"{path}:{number}", line)  # files that were joined have several
                continue
            if not line.strip():
                continue
            try:
                self.add(msgspec.convert(json.loads(line), Result))
            except (ValueError, msgspec.ValidationError) as error:
                if number < len(lines):
                    raise InputError(f"{path}:{number}: damaged result: {error}") from None
                self.intact_bytes -= len(line)

    def add(self, result: Result) -> None:
        self.by_key[result.key].append(result)
        self.only_read |= {name for name, mark in (result.inputs or {}).items() if mark != WRITTEN}

    def changes(self, run: Run, result: Result) -> list[str]:
        """What makes a result stale. A file that changed during all its runs is their output."""
        if result.inputs is None:
            return ["inputs that were not recorded"]
        now, then = run.inputs or {}, result.inputs
        differing = {name for name in {*now, *then} if now.get(name) != then.get(name)}
        return sorted(n for n in differing if then.get(n) != WRITTEN or n in self.only_read)

    def of(self, run: Run, *, or_stale: bool = False, oldest: bool = False) -> Result | None:
        stored = self.by_key[run.key][:: 1 if oldest else -1]
        usable = [result for result in stored if not self.changes(run, result)]
        usable += stored if or_stale else []
        return next(filter(None, (result.under_limits_of(run) for result in usable)), None)


class Recorder(Results):
    """Results that reach the disk as they are recorded."""

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        file.seek(0)
        content = file.read()
        super().__init__(path, content)
        self.file = file
        file.truncate(self.intact_bytes)
        if self.intact_bytes and not content.endswith(b"\n", 0, self.intact_bytes):
            self.write(b"\n")
        if HEADER.strip() not in content[: self.intact_bytes]:
            self.write(HEADER)  # after the lines of an earlier version, which stay as they are

    def write(self, line: bytes) -> None:
        self.file.write(line)
        self.file.flush()
        os.fsync(self.file.fileno())

    def record(self, result: Result) -> None:
        self.write(json.dumps(asdict(result)).encode() + b"\n")
        self.add(result)


def read_results(path: Path) -> Results:
    return Results(path, path.read_bytes())


@contextmanager
def recording(path: Path) -> Iterator[Recorder]:
    if path.exists() and not path.is_file():  # a device may never end, and keeps nothing
        raise InputError(f"{path}: results need a plain file")
    path.parent.mkdir(parents=True, exist_ok=True)
    with writing(path), path.open("a+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{path}: another hwasp-bench is writing to it") from None
        except OSError:
            pass  # some cluster file systems have no locks
        yield Recorder(path, file)
