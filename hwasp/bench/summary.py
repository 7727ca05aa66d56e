"""The figures that compare solvers."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from statistics import fmean, geometric_mean

from hwasp.bench.runs import Outcome, Result, Run

OVERALL = "(all)"
LEAST_SECONDS = 0.001  # keeps ratios finite

Row = dict[str, str | int | float | None]


def grouped(outcomes: list[Outcome], name: Callable[[Run], str]) -> dict[str, list[Outcome]]:
    groups = defaultdict(list)
    for outcome in outcomes:
        groups[name(outcome[0])].append(outcome)
    return groups


@dataclass(frozen=True)
class Comparison:
    outcomes: list[Outcome]
    baseline: str | None
    clock: str  # "wall" or "cpu"
    rivals: Collection[str] = ()  # whose costs a solver is held against; by default all others'

    def seconds(self, result: Result) -> float:
        """The time taken; an unsolved run counts as its limit."""
        taken = result.cpu if self.clock == "cpu" else result.wall
        return max(taken, LEAST_SECONDS) if result.solved else result.time_limit

    def groups(self) -> dict[str, list[Outcome]]:
        """The outcomes of each problem with each encoding, and of all together."""
        groups = grouped(self.outcomes, lambda run: run.group)
        return {**groups, OVERALL: self.outcomes} if len(groups) > 1 else groups

    def beside_baseline(self, outcomes: list[Outcome]) -> list[tuple[Run, Result, Result]]:
        """Each run with its result and the baseline's on the same input."""
        theirs = {
            (run.group, run.instance): result
            for run, result in self.outcomes
            if run.solver == self.baseline
        }
        return [
            (run, result, theirs[run.group, run.instance])
            for run, result in outcomes
            if (run.group, run.instance) in theirs and run.solver != self.baseline
        ]

    def rows(self) -> list[Row]:
        return [
            {"problem": group, "solver": solver, **self.own_figures(own), **self.ratios(own)}
            for group, outcomes in self.groups().items()
            for solver, own in grouped(outcomes, lambda run: run.solver).items()
        ]

    def own_figures(self, outcomes: list[Outcome]) -> Row:
        results = [result for _, result in outcomes]
        solved = [self.seconds(result) for result in results if result.solved]
        return {
            "runs": len(results),
            "solved": len(solved),
            "mean": fmean(solved) if solved else None,
            "PAR2": fmean(self.seconds(r) * (1 if r.solved else 2) for r in results),
            "total": sum(map(self.seconds, results)),
            "peak MB": round(max(result.memory for result in results)),
        }

    def ratios(self, outcomes: list[Outcome]) -> Row:
        if self.baseline is None:
            return {}
        pairs = [(ours, theirs) for _, ours, theirs in self.beside_baseline(outcomes)]
        either = [self.seconds(a) / self.seconds(b) for a, b in pairs if a.solved or b.solved]
        common = [(a, b) for a, b in pairs if a.solved and b.solved]
        total = sum(self.seconds(ours) for ours, _ in common)
        return {
            "geomean ratio": geometric_mean(either) if either else None,
            "common": len(common) if pairs else None,
            "common total": total if common else None,
            "common ratio": total / sum(self.seconds(b) for _, b in common) if common else None,
        }
