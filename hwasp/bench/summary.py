"""The figures that compare solvers on time."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, median
from typing import TypeVar

from hwasp.bench.runs import Result, Run, Trial
from hwasp.bench.significance import margin_of_mean

OVERALL = "(all)"
LEAST_SECONDS = 0.001  # keeps ratios finite

Name = TypeVar("Name")
Row = dict[str, str | int | float | None]


def grouped(trials: list[Trial], name: Callable[[Run], Name]) -> dict[Name, list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[name(trial[0])].append(trial)
    return groups


def per_instance(values: list[tuple[Run, float]]) -> list[list[float]]:
    groups = defaultdict(list)
    for run, value in values:
        groups[run.place].append(value)
    return [*groups.values()]


def by_instance(values: list[tuple[Run, float]]) -> list[float]:
    """The mean over each instance's seeds."""
    return [*map(fmean, per_instance(values))]


def medians(trials: list[Trial], names: Collection[str]) -> Row:
    """Of each statistic, over the runs that have it."""
    found = {n: [r.statistics[n] for _, r in trials if n in r.statistics] for n in names}
    return {name: median(values) if values else None for name, values in found.items()}


@dataclass(frozen=True)
class Comparison:
    trials: list[Trial]
    baseline: str | None
    clock: str  # "wall" or "cpu"
    rivals: Collection[str] = ()  # whose costs a solver is held against; by default all others'
    columns: Collection[str] = ()  # the statistics to show in the summary
    is_tested: bool = True  # against the baseline, pair by pair

    @cached_property
    def has_seeds(self) -> bool:
        return len({run.task for run, _ in self.trials}) > len({r.place for r, _ in self.trials})

    @cached_property
    def statistics(self) -> list[str]:
        return [*dict.fromkeys(name for _, result in self.trials for name in result.statistics)]

    @cached_property
    def baselines(self) -> dict[object, Result]:
        return {run.task: result for run, result in self.trials if run.solver == self.baseline}

    def seconds(self, result: Result) -> float:
        """The time taken; an unsolved run counts as its limit."""
        return max(result.on(self.clock), LEAST_SECONDS) if result.solved else result.time_limit

    def par2(self, run: Run, result: Result) -> float:
        return self.seconds(result) * (1 if result.solved else 2)

    def groups(self) -> dict[str, list[Trial]]:
        """The trials of each problem with each encoding, and of all together."""
        groups = grouped(self.trials, lambda run: run.group)
        return {**groups, OVERALL: self.trials} if len(groups) > 1 else groups

    def entries(self) -> Iterator[tuple[Row, list[Trial]]]:
        """The start of each solver's row in each group, and the trials that it is about."""
        for group, trials in self.groups().items():
            for solver, own in grouped(trials, lambda run: run.solver).items():
                yield {"problem": group, "solver": solver}, own

    def beside_baseline(self, trials: list[Trial]) -> list[tuple[Run, Result, Result]]:
        """Each run with its result and the baseline's on the same input and seed."""
        return [
            (run, result, self.baselines[run.task])
            for run, result in trials
            if run.task in self.baselines and run.solver != self.baseline
        ]

    def log_ratios(self, trials: list[Trial]) -> list[tuple[Run, float]]:
        return [
            (run, math.log(self.seconds(ours) / self.seconds(theirs)))
            for run, ours, theirs in self.beside_baseline(trials)
            if ours.solved or theirs.solved
        ]

    def rows(self) -> list[Row]:
        return [
            row | self.own_figures(own) | self.ratios(own) | medians(own, self.columns)
            for row, own in self.entries()
        ]

    def own_figures(self, trials: list[Trial]) -> Row:
        results = [result for _, result in trials]
        solved = [self.seconds(result) for result in results if result.solved]
        return {
            "runs": len(results),
            "solved": len(solved),
            "mean": fmean(solved) if solved else None,
            **self.averaged("PAR2", [(run, self.par2(run, result)) for run, result in trials]),
            "total": sum(map(self.seconds, results)),
            "peak MB": round(max(result.memory for result in results)),
        }

    def averaged(self, name: str, values: list[tuple[Run, float]]) -> Row:
        """The mean and, with seeds, how far other seeds might move it."""
        row: Row = {name: fmean(by_instance(values)) if values else None}
        if self.has_seeds:
            row[f"{name} ±"] = margin_of_mean(per_instance(values))
        return row

    def ratios(self, trials: list[Trial]) -> Row:
        if self.baseline is None:
            return {}
        pairs = [(ours, theirs) for _, ours, theirs in self.beside_baseline(trials)]
        either = by_instance(self.log_ratios(trials))
        common = [(a, b) for a, b in pairs if a.solved and b.solved]
        total = sum(self.seconds(ours) for ours, _ in common)
        return {
            "geomean ratio": math.exp(fmean(either)) if either else None,
            "common": len(common) if pairs else None,
            "common total": total if common else None,
            "common ratio": total / sum(self.seconds(b) for _, b in common) if common else None,
        }
