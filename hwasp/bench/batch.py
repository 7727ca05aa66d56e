"""Carry out the runs that have no result yet, and record each as it ends."""

import math
import os
import sys
from contextlib import closing
from dataclasses import dataclass, replace

from hwasp.bench.inputs import Survey
from hwasp.bench.messages import say
from hwasp.bench.pools import Trials, run_locally, run_on_cluster
from hwasp.bench.results import Recorder, Results
from hwasp.bench.runs import FAILED, Run
from hwasp.errors import UsageError


@dataclass(frozen=True)
class Batch:
    jobs: int | None
    scheduler: str | None
    again: tuple[str, ...] = ()

    def is_due(self, run: Run, results: Results) -> bool:
        result = results.of(run)
        return (
            result is None
            or "all" in self.again
            or ("failed" in self.again and result.status in FAILED)
            or bool(run.logs and not (result.log and (run.logs.parent / result.log).exists()))
        )

    def due(self, runs: list[Run], results: Results) -> list[Run]:
        work = {(run.key, str(run.inputs), run.time_limit, run.memory_limit): run for run in runs}
        return [run for run in work.values() if self.is_due(run, results)]

    def carry_out(
        self, runs: list[Run], recorder: Recorder, survey: Survey, start_by: float = math.inf
    ) -> Trials:
        """No run starts after the time of day `start_by`."""
        if not runs:
            return
        if sys.platform != "linux":
            raise UsageError("limiting and measuring a process tree needs Linux")
        if self.scheduler is None:
            trials = run_locally(runs, start_by, self.jobs or len(os.sched_getaffinity(0)), say)
        else:
            trials = run_on_cluster(runs, start_by, self.scheduler, say)
        with closing(trials):
            for run, result in trials:
                recorder.record(replace(result, inputs=survey.inputs_after(run)))
                yield run, result
