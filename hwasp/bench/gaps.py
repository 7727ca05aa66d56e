"""How far answers are from the best known, at the end and over time.

The gap is Berthold's primal gap: the difference of two costs over the larger of them, so 0 for the
best and at most 1, which is also the gap of no answer. Its integral over the time limit is small
for a solver that has good answers early. Of several priorities, the highest that differs counts.
"""

from collections.abc import Iterable
from itertools import pairwise

from hwasp.bench.runs import Result, Run, Trial


def gap(costs: list[int] | None, best: list[int]) -> float:
    if not costs:
        return 1.0
    for cost, least in zip(costs, best, strict=False):
        if cost != least:
            return min(1.0, max(0, cost - least) / max(abs(cost), abs(least)))
    return 0.0


class Gaps:
    def __init__(self, trials: Iterable[Trial]) -> None:
        self.best: dict[tuple[str, str], list[int]] = {}
        for run, result in trials:
            for costs in filter(None, (run.best_known, result.valid_costs)):
                self.best[run.place] = min(costs, self.best.get(run.place, costs))

    def measured(self, trials: list[Trial]) -> list[Trial]:
        """Those on instances that have a best known cost."""
        return [(run, result) for run, result in trials if run.place in self.best]

    def final(self, run: Run, result: Result) -> float:
        """In per cent."""
        return 100 * gap(result.valid_costs, self.best[run.place])

    def steps(self, run: Run, result: Result) -> list[tuple[float, float]]:
        """The gap from each time on, in the run's clock. Solvers print wall times."""
        steps = [(0.0, 1.0)]
        if result.valid_costs:
            pace = result.on(run.clock) / result.wall if result.wall else 1
            for seconds, costs in result.progress or [(result.wall, result.valid_costs)]:
                time = min(max(steps[-1][0], seconds * pace), result.time_limit)
                steps.append((time, min(steps[-1][1], gap(costs, self.best[run.place]))))
        return steps

    def integral(self, run: Run, result: Result) -> float:
        """In seconds."""
        steps = [*self.steps(run, result), (result.time_limit, 0.0)]
        return sum(height * (end - start) for (start, height), (end, _) in pairwise(steps))
