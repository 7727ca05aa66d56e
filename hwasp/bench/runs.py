"""What is to be run, and what came of it."""

import sys
from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path
from typing import Annotated

from msgspec import Meta


class Status(str, Enum):
    SAT = "SAT"
    UNSAT = "UNSAT"
    OPTIMUM = "OPTIMUM"
    DONE = "DONE"  # a command whose output is not read has succeeded
    FEASIBLE = "FEASIBLE"  # an answer whose cost is not proven optimal
    UNKNOWN = "UNKNOWN"
    TIMEOUT = "TIMEOUT"
    MEMOUT = "MEMOUT"
    ERROR = "ERROR"
    WRONG = "WRONG"  # the checker rejected the answer


SOLVED = {Status.SAT, Status.UNSAT, Status.OPTIMUM, Status.DONE}
ANSWERED = {Status.SAT, Status.OPTIMUM, Status.FEASIBLE}
FAILED = {Status.ERROR, Status.WRONG}

Amount = Annotated[float, Meta(ge=0, le=sys.float_info.max)]
Progress = list[tuple[Amount, list[int]]]  # the seconds at which costs were reached
Value = bool | int | float | str
Params = dict[str, Value]  # for a driver, or flags if their names start with a dash
Inputs = dict[str, str]  # the digest of each thing that may decide a run, by its name
# In place of a digest, for a program and for another file that changed while the batch ran.
EDITED, WRITTEN = "edited", "written"
FAIR_SHARE = 0.95  # of its limit in CPU time, for a solver that stops itself by the wall clock


@dataclass(frozen=True)
class Run:
    """One solver on one instance with one encoding. A `key` and `inputs` decide its work."""

    key: str
    problem: str
    encoding: str
    instance: str
    solver: str
    group: str  # the problem, and the encoding if it has several
    command: list[str]
    checker: list[str]
    reads_output: bool
    stops_itself: bool  # its command holds the time limit
    directory: Path
    time_limit: float
    memory_limit: float | None
    inputs: Inputs | None = None
    clock: str = "wall"  # or "cpu": what the time limit is on
    seed: int | None = None
    params: Params = field(default_factory=dict)
    logs: Path | None = None  # the folder in which to keep what it prints
    best_known: list[int] | None = None  # costs from outside the report

    @property
    def place(self) -> tuple[str, str]:
        return self.group, self.instance

    @property
    def task(self) -> tuple[str, str, int | None]:
        """What the runs of different solvers are paired by."""
        return self.group, self.instance, self.seed

    @property
    def label(self) -> str:
        seed = "" if self.seed is None else f", seed {self.seed}"
        return f"{self.solver} on {self.group} {self.instance}{seed}"


@dataclass(frozen=True)
class Result:
    """One line of a results file. Times are in seconds, memory in megabytes of 2**20 bytes."""

    key: str
    problem: str
    encoding: str
    instance: str
    solver: str
    status: Status
    costs: list[int] | None
    checked: bool
    wall: Amount
    cpu: Amount
    memory: Amount
    time_limit: Annotated[float, Meta(gt=0, le=sys.float_info.max)]
    memory_limit: float | None
    exit_code: int | None
    message: str
    command: list[str]
    host: str
    finished: str
    lower: list[int] | None = None  # the proven bound on the costs
    progress: Progress = field(default_factory=list)
    inputs: Inputs | None = None  # version 1 did not record them, so its results are stale
    clock: str = "wall"
    seed: int | None = None
    params: Params = field(default_factory=dict)
    statistics: dict[str, int | float] = field(default_factory=dict)
    log: str | None = None  # its path from the folder of the results file

    @property
    def solved(self) -> bool:
        return self.status in SOLVED

    def on(self, clock: str) -> float:
        return self.cpu if clock == "cpu" else self.wall

    @property
    def valid_costs(self) -> list[int] | None:
        return None if self.status in FAILED else self.costs

    @property
    def verdict(self) -> str:
        words = [self.status.value, *(self.costs or ())]
        return " ".join(map(str, [*words, "at least", *self.lower] if self.lower else words))

    def at(self, seconds: float) -> "Result":
        """What is known of the costs after a part of the run."""
        steps = [step for step in self.progress if step[0] <= seconds]
        costs = steps[-1][1] if steps else None
        return replace(self, costs=costs, progress=steps, lower=None, checked=False, statistics={})

    def under_limits_of(self, run: Run) -> "Result | None":
        """What `run` would give, if this result of the same work tells."""
        seen = replace(self, time_limit=run.time_limit, memory_limit=run.memory_limit)
        used = self.on(run.clock)
        same_limit = (self.time_limit, self.clock) == (run.time_limit, run.clock)
        if self.status is Status.WRONG or (self.status is Status.ERROR and same_limit):
            return seen  # also if it failed while it was being stopped
        if self.status is Status.TIMEOUT and not same_limit:
            if min(self.time_limit, used) < run.time_limit:
                return None  # though with its moment to print it may have run as long
        if run.stops_itself and self.status in (Status.FEASIBLE, Status.UNKNOWN):
            if used < FAIR_SHARE * run.time_limit <= self.wall and used < FAIR_SHARE * self.wall:
                return None
        if used >= run.time_limit:
            share = run.time_limit / used
            seen = seen if same_limit else seen.at(self.wall * share)
            return replace(
                seen, status=Status.TIMEOUT, wall=self.wall * share, cpu=self.cpu * share
            )
        if run.memory_limit is not None and self.memory > run.memory_limit:
            return replace(seen, status=Status.MEMOUT)
        if self.status is Status.MEMOUT and self.memory_limit != run.memory_limit:
            return None
        return seen


Trial = tuple[Run, Result]
