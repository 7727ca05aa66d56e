"""The figures that compare solvers on optimisation: who has the best costs, and who proves them."""

from collections.abc import Collection, Iterable, Mapping

from hwasp.bench.gaps import Gaps
from hwasp.bench.runs import Result, Status, Trial
from hwasp.bench.summary import Comparison, Name, Row, grouped

Contest = dict[str, Result]  # each solver's result on one task


def best_costs(results: Iterable[Result]) -> list[int] | None:
    return min((result.valid_costs for result in results if result.valid_costs), default=None)


def contests(trials: list[Trial]) -> dict[object, Contest]:
    return {
        task: {run.solver: result for run, result in own}
        for task, own in grouped(trials, lambda run: run.task).items()
    }


def descents(
    contest: Mapping[Name, Result],
) -> tuple[list[int], int, dict[Name, list[tuple[float, int]]]]:
    """The best costs, the place of one priority in them, and each run's way down on that one.

    It is the highest priority on which the last answers differ, or else the lowest. A step is a
    time and a distance from the best, for an answer that has the best costs on all higher ones.
    """
    best = best_costs(contest.values()) or []
    answered = {solver: costs for solver in contest if (costs := contest[solver].valid_costs)}
    levels = [set(level) for level in zip(*answered.values(), strict=False)]
    place = next((at for at, level in enumerate(levels) if len(level) > 1), len(levels) - 1)
    curves = {}
    for solver, last in answered.items():
        curves[solver] = [
            (seconds, costs[place] - best[place])
            for seconds, costs in contest[solver].progress or [(contest[solver].wall, last)]
            if len(costs) > place and costs[:place] == best[:place]
        ]
    return best, place, {solver: steps for solver, steps in curves.items() if steps}


def own_figures(solver: str, entered: list[Contest]) -> Row:
    return {
        "answered": sum(bool(contest[solver].valid_costs) for contest in entered),
        "best": sum(each[solver].valid_costs == best_costs(each.values()) for each in entered),
        "proofs": sum(contest[solver].status is Status.OPTIMUM for contest in entered),
    }


def against_rivals(solver: str, entered: list[Contest], rivals: Collection[str]) -> Row:
    contested = as_good = better = proofs = 0
    for contest in entered:
        others = [contest[name] for name in rivals or contest if name in contest and name != solver]
        ours, theirs = contest[solver].valid_costs, best_costs(others)
        if others and (ours or theirs):
            contested += 1
            as_good += bool(ours and (not theirs or ours <= theirs))
            better += bool(ours and (not theirs or ours < theirs))
            proofs += any(result.status is Status.OPTIMUM for result in others)
    return {
        "rivals' proofs": proofs,
        "contested": contested,
        "as good": as_good,
        "better": better,
        "as good %": 100 * as_good / contested if contested else None,
    }


def cost_rows(comparison: Comparison) -> list[Row]:
    gaps, by_task = Gaps(comparison.trials), contests(comparison.trials)
    rows = []
    for row, trials in comparison.entries():
        if own := gaps.measured(trials):
            solver, entered = own[0][0].solver, [by_task[run.task] for run, _ in own]
            rows.append(
                row
                | own_figures(solver, [each for each in entered if best_costs(each.values())])
                | comparison.averaged("gap %", [(t[0], gaps.final(*t)) for t in own])
                | comparison.averaged("integral", [(t[0], gaps.integral(*t)) for t in own])
                | against_rivals(solver, entered, comparison.rivals)
            )
    return rows
