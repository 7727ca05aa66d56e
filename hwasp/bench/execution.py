"""Carry out one run, here or on a Dask worker."""

import json
import math
import os
import platform
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timezone
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from hwasp.bench.identity import digest
from hwasp.bench.messages import file_stem
from hwasp.bench.output import Printed, read_output
from hwasp.bench.runs import ANSWERED, SOLVED, Result, Run, Status

SUPERVISOR = Path(__file__).with_name("supervisor.py")
NORMAL_EXITS = {0, 1, 10, 11, 20, 30}
OUT_OF_MEMORY_EXIT = 33
FAULT_EXIT = 70  # of hwasp, as when --verify refuses the last answer
CLINGO_ERROR = "*** ERROR"  # `python -m clingo` exits with 0 whatever happens
MESSAGE_BYTES = 600
LEAST_CHECKER_SECONDS = 60
GRACE_SECONDS = 2.0  # for a solver to print its best answer; hwasp needs up to one
POLL_SECONDS = 0.02

IsCancelled = Callable[[], bool]


class Abandoned(Exception):
    """The run was stopped from outside, and has no result."""


@dataclass(frozen=True)
class Usage:
    wall: float
    cpu: float
    memory: float
    exit_code: int | None  # None when the command had to be killed
    is_late: bool = False  # it reached the time limit


def supervised(
    command: list[str],
    directory: Path,
    seconds: float,
    *,
    megabytes: float | None = None,
    grace: float = 0.0,
    stops_itself: bool = False,
    clock: str = "wall",
    is_cancelled: IsCancelled | None = None,
    stdin: IO[bytes] | None = None,
    stdout: IO[bytes] | None,
    stderr: IO[bytes],
) -> Usage:
    orders = {
        "parent": os.getpid(),
        "seconds": seconds,
        "megabytes": megabytes or math.inf,
        "grace": grace,
        "stops_itself": stops_itself,
        "clock": clock,
    }
    with TemporaryFile() as report:
        with subprocess.Popen(
            [sys.executable, SUPERVISOR, str(report.fileno()), json.dumps(orders), *command],
            cwd=directory,
            stdin=stdin or subprocess.DEVNULL,
            stdout=stdout or subprocess.DEVNULL,
            stderr=stderr,
            pass_fds=[report.fileno()],
            start_new_session=True,  # to outlive a kill of our process group, and clean up
        ) as supervisor:
            while is_cancelled is not None and supervisor.poll() is None:
                if is_cancelled():
                    supervisor.terminate()
                    break
                time.sleep(POLL_SECONDS)
        if supervisor.returncode != 0:
            raise Abandoned("the run was stopped from outside")
        report.seek(0)
        return Usage(**json.load(report))


def tail(stream: IO[bytes]) -> str:
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - MESSAGE_BYTES))
    return stream.read().decode(errors="replace").strip()


def status_of(run: Run, usage: Usage, verdict: Status | None, errors: str) -> Status:
    if usage.exit_code == OUT_OF_MEMORY_EXIT or usage.memory > (run.memory_limit or math.inf):
        return Status.MEMOUT
    if usage.exit_code == FAULT_EXIT:
        return Status.ERROR
    if usage.exit_code is None or usage.is_late:
        return Status.TIMEOUT
    if verdict not in SOLVED and CLINGO_ERROR in errors:
        return Status.ERROR
    if not run.reads_output:
        return Status.DONE if usage.exit_code == 0 else Status.ERROR
    return verdict if verdict and usage.exit_code in NORMAL_EXITS else Status.ERROR


def checked(result: Result, run: Run, output: IO[bytes], is_cancelled: IsCancelled) -> Result:
    seconds = max(run.time_limit, LEAST_CHECKER_SECONDS)
    with TemporaryFile() as remarks:
        os.lseek(output.fileno(), 0, os.SEEK_SET)  # a buffered seek may not move the descriptor
        code = supervised(
            run.checker,
            run.directory,
            seconds,
            clock=run.clock,
            is_cancelled=is_cancelled,
            stdin=output,
            stdout=remarks,
            stderr=remarks,
        ).exit_code
        if code == 0:
            return replace(result, checked=True)
        if code == 1:
            return replace(result, checked=True, status=Status.WRONG, message=tail(remarks))
        cause = "ran out of time" if code is None else f"exited with {code}"
        return replace(result, status=Status.ERROR, message=f"the checker {cause}: {tail(remarks)}")


def keep_log(run: Run, folder: Path, output: IO[bytes], errors: IO[bytes]) -> str:
    """No later run overwrites it, since the earlier result may come to count again."""
    name = f"{file_stem(run.label)}-{digest([repr((run, time.time())).encode()])[:8]}.log"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / name).open("wb") as log:
        log.write(os.fsencode(f"$ {shlex.join(run.command)}\n"))
        for heading, stream in (b"", output), (b"\n--- standard error ---\n", errors):
            log.write(heading)
            stream.seek(0)
            shutil.copyfileobj(stream, log)
    return f"{folder.name}/{name}"


def execute(run: Run, start_by: float, is_cancelled: IsCancelled) -> Result | None:
    """Run and check; do nothing when the time of day is past `start_by`."""
    if time.time() > start_by:
        return None
    with TemporaryFile() as output, TemporaryFile() as errors:
        usage = supervised(
            run.command,
            run.directory,
            run.time_limit,
            megabytes=run.memory_limit,
            grace=GRACE_SECONDS if run.reads_output else 0.0,
            stops_itself=run.stops_itself,
            clock=run.clock,
            is_cancelled=is_cancelled,
            stdout=output if run.reads_output or run.logs else None,
            stderr=errors,
        )
        printed = read_output(output) if run.reads_output else Printed()
        message = tail(errors)
        status = status_of(run, usage, printed.verdict, message)
        if status is Status.ERROR:
            message = f"exit code {usage.exit_code}: {message or 'no verdict or message'}"
        deadline = run.time_limit if run.clock == "wall" else math.inf
        result = Result(
            key=run.key,
            problem=run.problem,
            encoding=run.encoding,
            instance=run.instance,
            solver=run.solver,
            status=status,
            costs=printed.costs,
            checked=False,
            wall=usage.wall,
            cpu=usage.cpu,
            memory=usage.memory,
            time_limit=run.time_limit,
            memory_limit=run.memory_limit,
            exit_code=usage.exit_code,
            message="" if status in SOLVED else message,
            command=run.command,
            host=platform.node(),
            finished=datetime.now(timezone.utc).isoformat(timespec="seconds"),
            lower=printed.lower,
            progress=printed.progress(min(usage.wall, deadline)),
            clock=run.clock,
            seed=run.seed,
            params=run.params,
            statistics=printed.statistics,
            log=keep_log(run, run.logs, output, errors) if run.logs else None,
        )
        # Output with no verdict was cut short, and a checker would take that for a wrong answer.
        if run.checker and printed.verdict in ANSWERED and status is not Status.ERROR:
            return checked(result, run, output, is_cancelled)
        return result
