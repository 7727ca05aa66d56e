"""The results file: JSON Lines, a versioned header and then one line for each run that ended."""

import fcntl
import json
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, fields
from pathlib import Path
from typing import IO

from hwasp.bench.runs import Result, Run, Status
from hwasp.errors import InputError

FORMAT = "hwasp-bench"
VERSION = 1
HEADER = json.dumps({"format": FORMAT, "version": VERSION}).encode() + b"\n"


def check_header(path: Path, line: bytes) -> None:
    try:
        header = json.loads(line)
        version = header["version"] if header["format"] == FORMAT else None
    except (ValueError, KeyError, TypeError):
        version = None
    if version is None:
        raise InputError(f"{path}:1: not a results file of hwasp-bench")
    if version != VERSION:
        raise InputError(f"{path}:1: results of format version {version} need a newer hwasp")


def parse_result(line: bytes) -> Result:
    record = json.loads(line)
    values = {field.name: record[field.name] for field in fields(Result)}
    values.update({name: float(values[name]) for name in ("wall", "cpu", "memory", "time_limit")})
    return Result(**{**values, "status": Status(record["status"])})


class Results:
    """The results of one file, in which a later one overrules an earlier one of the same work."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.by_key: defaultdict[str, list[Result]] = defaultdict(list)
        if HEADER.startswith(content):
            return
        lines = content.split(b"\n")
        check_header(path, lines[0])
        # What follows the last line end was cut short by a kill.
        for number, line in enumerate(lines[1:-1], 2):
            try:
                self.add(parse_result(line))
            except (ValueError, KeyError, TypeError) as error:
                raise InputError(f"{path}:{number}: damaged result ({error})") from None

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
        whole_lines = content.rfind(b"\n") + 1
        file.truncate(whole_lines)
        if not whole_lines:
            self.write(HEADER)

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
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{path}: another hwasp-bench is writing to it") from None
        except OSError:
            pass  # some cluster file systems have no locks
        yield Recorder(path, file)
