"""The results file: JSON Lines, a versioned header and then one line for each run that ended."""

import fcntl
import json
import math
import operator
import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, fields
from pathlib import Path
from typing import IO, Any

from hwasp.bench.messages import writing
from hwasp.bench.runs import Result, Run, Status
from hwasp.errors import InputError

FORMAT = "hwasp-bench"
VERSION = 1
HEADER = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"
OPTIONAL_FIELDS: dict[str, Any] = {"lower": None, "progress": []}


def check_header(path: Path, line: bytes) -> None:
    try:
        header = json.loads(line.decode("utf-8-sig"))
        version = header["version"] if header["format"] == FORMAT else None
    except (ValueError, KeyError, TypeError):
        version = None
    if not isinstance(version, int):
        raise InputError(f"{path}:1: not a results file of hwasp-bench")
    if version != VERSION:
        raise InputError(f"{path}:1: results of format version {version} need a newer hwasp")


def amount(value: Any) -> float:
    if not 0 <= float(value) < math.inf:
        raise ValueError
    return float(value)


def limit(value: Any) -> float:
    if not amount(value):
        raise ValueError
    return float(value)


def cost_vector(value: Any) -> list[int]:
    return [*map(operator.index, value)]


# The fields that the report computes with. The others are only shown.
READERS: dict[str, Callable[[Any], Any]] = {
    "key": str,
    "status": Status,
    "costs": lambda costs: None if costs is None else cost_vector(costs),
    "lower": lambda costs: None if costs is None else cost_vector(costs),
    "progress": lambda steps: [(amount(seconds), cost_vector(costs)) for seconds, costs in steps],
    "wall": amount,
    "cpu": amount,
    "memory": amount,
    "time_limit": limit,
}


def parse_result(line: bytes) -> Result:
    """Raises ValueError with the cause."""
    try:
        record = OPTIONAL_FIELDS | dict(json.loads(line))
    except (ValueError, TypeError):
        raise ValueError("this line is no JSON object") from None
    values = {}
    for name in (field.name for field in fields(Result)):
        try:
            values[name] = READERS[name](record[name]) if name in READERS else record[name]
        except (KeyError, ValueError, TypeError, OverflowError):
            raise ValueError(f"the field '{name}' is missing or wrong") from None
    return Result(**values)


class Results:
    """The results of one file, in which a later one overrules an earlier one of the same work."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.by_key: defaultdict[str, list[Result]] = defaultdict(list)
        self.intact_bytes = len(content)  # without a last line that a kill cut short
        if HEADER.startswith(content):
            self.intact_bytes = 0
            return
        lines = content.split(b"\n")
        check_header(path, lines[0])
        for number, line in enumerate(lines[1:], 2):
            if line.strip() in (b"", HEADER.strip()):  # files that were joined repeat the header
                continue
            try:
                self.add(parse_result(line))
            except ValueError as error:
                if number < len(lines):
                    raise InputError(f"{path}:{number}: damaged result: {error}") from None
                self.intact_bytes -= len(line)

    def add(self, result: Result) -> None:
        self.by_key[result.key].append(result)

    def of(self, run: Run) -> Result | None:
        views = (result.under_limits_of(run) for result in reversed(self.by_key[run.key]))
        return next(filter(None, views), None)


class Recorder(Results):
    """Results that reach the disk as they are recorded."""

    def __init__(self, path: Path, file: IO[bytes]) -> None:
        file.seek(0)
        content = file.read()
        super().__init__(path, content)
        self.file = file
        file.truncate(self.intact_bytes)
        if not self.intact_bytes:
            self.write(HEADER)
        elif not content.endswith(b"\n", 0, self.intact_bytes):
            self.write(b"\n")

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
