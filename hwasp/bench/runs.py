"""What is to be run, and what came of it."""

from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path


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

Progress = list[tuple[float, list[int]]]  # the seconds at which costs were reached


@dataclass(frozen=True)
class Run:
    """One solver on one instance with one encoding. Runs with one `key` do the same work."""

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
    build: str | None

    @property
    def label(self) -> str:
        return f"{self.solver} on {self.group} {self.instance}"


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
    wall: float
    cpu: float
    memory: float
    time_limit: float
    memory_limit: float | None
    exit_code: int | None
    message: str
    command: list[str]
    build: str | None
    host: str
    finished: str
    lower: list[int] | None = None  # the proven bound on the costs
    progress: Progress = field(default_factory=list)

    @property
    def solved(self) -> bool:
        return self.status in SOLVED

    def at(self, seconds: float) -> "Result":
        """What is known of the costs after a part of the run."""
        steps = [step for step in self.progress if step[0] <= seconds]
        costs = steps[-1][1] if steps else None
        return replace(self, costs=costs, progress=steps, lower=None, checked=False)

    def under_limits_of(self, run: Run) -> "Result | None":
        """What `run` would give, if this result of the same work tells."""
        seen = replace(self, time_limit=run.time_limit, memory_limit=run.memory_limit)
        if self.status is Status.WRONG:
            return seen
        if self.status is Status.ERROR and self.time_limit == run.time_limit:
            return seen  # also if it failed while it was being stopped
        if self.status is Status.TIMEOUT and self.time_limit < run.time_limit:
            return None  # though with its moment to print it may have run as long
        if self.wall >= run.time_limit:
            cpu = self.cpu * run.time_limit / self.wall
            if self.time_limit != run.time_limit:
                seen = seen.at(run.time_limit)
            return replace(seen, status=Status.TIMEOUT, wall=run.time_limit, cpu=cpu)
        if run.memory_limit is not None and self.memory > run.memory_limit:
            return replace(seen, status=Status.MEMOUT)
        if self.status is Status.MEMOUT and self.memory_limit != run.memory_limit:
            return None
        return seen


Outcome = tuple[Run, Result]
