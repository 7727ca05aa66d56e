"""The figures that compare solvers."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from statistics import fmean, geometric_mean
from typing import TypeVar

from hwasp.bench.runs import Result, Run, Trial

OVERALL = "(all)"
LEAST_SECONDS = 0.001  # keeps ratios finite

Name = TypeVar("Name")
Row = dict[str, str | int | float | None]


def grouped(trials: list[Trial], name: Callable[[Run], Name]) -> dict[Name, list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[name(trial[0])].append(trial)
    return groups


@dataclass(frozen=True)
class Comparison:
    trials: list[Trial]
    baseline: str | None
    clock: str  # "wall" or "cpu"
    rivals: Collection[str] = ()  # whose costs a solver is held against; by default all others'

    def seconds(self, result: Result) -> float:
        """The time taken; an unsolved run counts as its limit."""
        return max(result.on(self.clock), LEAST_SECONDS) if result.solved else result.time_limit

    def groups(self) -> dict[str, list[Trial]]:
        """The trials of each problem with each encoding, and of all together."""
        groups = grouped(self.trials, lambda run: run.group)
        return {**groups, OVERALL: self.trials} if len(groups) > 1 else groups

    def beside_baseline(self, trials: list[Trial]) -> list[tuple[Run, Result, Result]]:
        """Each run with its result and the baseline's on the same input."""
        theirs = {
            (run.group, run.instance): result
            for run, result in self.trials
            if run.solver == self.baseline
        }
        return [
            (run, result, theirs[run.group, run.instance])
            for run, result in trials
            if (run.group, run.instance) in theirs and run.solver != self.baseline
        ]

    def rows(self) -> list[Row]:
        return [
            {"problem": group, "solver": solver, **self.own_figures(own), **self.ratios(own)}
            for group, trials in self.groups().items()
            for solver, own in grouped(trials, lambda run: run.solver).items()
        ]

    def own_figures(self, trials: list[Trial]) -> Row:
        results = [result for _, result in trials]
        solved = [self.seconds(result) for result in results if result.solved]
        return {
            "runs": len(results),
            "solved": len(solved),
            "mean": fmean(solved) if solved else None,
            "PAR2": fmean(self.seconds(r) * (1 if r.solved else 2) for r in results),
            "total": sum(map(self.seconds, results)),
            "peak MB": round(max(result.memory for result in results)),
        }

    def ratios(self, trials: list[Trial]) -> Row:
        if self.baseline is None:
            return {}
        pairs = [(ours, theirs) for _, ours, theirs in self.beside_baseline(trials)]
        either = [self.seconds(a) / self.seconds(b) for a, b in pairs if a.solved or b.solved]
        common = [(a, b) for a, b in pairs if a.solved and b.solved]
        total = sum(self.seconds(ours) for ours, _ in common)
        return {
            "geomean ratio": geometric_mean(either) if either else None,
            "common": len(common) if pairs else None,
            "common total": total if common else None,
            "common ratio": total / sum(self.seconds(b) for _, b in common) if common else None,
        }
