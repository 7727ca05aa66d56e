"""Run settings on tasks, and measure what came of it."""

import math
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace

from hwasp.bench.batch import Batch
from hwasp.bench.gaps import Gaps
from hwasp.bench.results import Recorder
from hwasp.bench.runs import Result, Run, Trial
from hwasp.bench.suite import Suite
from hwasp.bench.summary import Comparison

Loss = Callable[[Run, Result], float]


class Unfinished(Exception):
    """Some runs have no result: time is up, or the pool lost them."""


@dataclass
class Runner:
    suite: Suite
    batch: Batch
    results: Recorder
    start_by: float = math.inf
    made: int = 0
    seen: list[Trial] = field(default_factory=list)

    def trials(self, runs: list[Run]) -> list[Trial]:
        """The oldest result that settles a run counts, so a search that is replayed repeats."""
        runs = [*map(self.suite.surveyed, runs)]
        due = self.batch.due(runs, self.results)
        with closing(
            self.batch.carry_out(due, self.results, self.suite.survey, self.start_by)
        ) as each:
            self.made += sum(1 for _ in each)
        found = [(run, seen) for run in runs if (seen := self.results.of(run, oldest=True))]
        if len(found) < len(runs):
            raise Unfinished
        self.seen += found
        return found

    def afresh(self, runs: list[Run], occasion: str) -> list[Trial]:
        """Results from another occasion do not serve, as the machine may have been busier then."""
        return self.trials([replace(run, key=f"{run.key}-{occasion}") for run in runs])


def objective_for(trials: list[Trial]) -> str:
    """Time, unless most runs end with costs that they cannot prove optimal."""
    unproven = sum(bool(result.valid_costs) and not result.solved for _, result in trials)
    return "gap" if unproven > sum(result.solved for _, result in trials) else "time"


def loss_of(objective: str, known: list[Trial]) -> Loss:
    """Times count by their logarithm, so that each instance weighs the same."""
    if objective == "time":
        par2 = Comparison([], None, known[0][0].clock).par2
        return lambda run, result: math.log(par2(run, result))
    gaps = Gaps(known)
    measure = gaps.final if objective == "gap" else gaps.integral
    return lambda run, result: measure(run, result) if run.place in gaps.best else 0.0
