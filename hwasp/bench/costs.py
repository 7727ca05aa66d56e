"""The figures that compare solvers on optimisation: who has the best costs, and who proves them."""

from collections.abc import Collection, Iterable

from hwasp.bench.runs import FAILED, Result, Status, Trial
from hwasp.bench.summary import Comparison, Row, grouped

Contest = dict[str, Result]  # each solver's result on one instance with one encoding


def valid_costs(result: Result) -> list[int] | None:
    return None if result.status in FAILED else result.costs


def best_costs(results: Iterable[Result]) -> list[int] | None:
    return min(filter(None, map(valid_costs, results)), default=None)


def contests(trials: list[Trial]) -> dict[tuple[str, str], Contest]:
    """By group and instance, those instances on which some solver has an answer with costs."""
    return {
        place: contest
        for place, own in grouped(trials, lambda run: (run.group, run.instance)).items()
        if best_costs((contest := {run.solver: result for run, result in own}).values())
    }


def descents(contest: Contest) -> tuple[list[int], int, dict[str, list[tuple[float, int]]]]:
    """The best costs, the place of one priority in them, and each solver's way down on that one.

    It is the highest priority on which the last answers differ, or else the lowest. A step is a
    time and a distance from the best, for an answer that has the best costs on all higher ones.
    """
    best = best_costs(contest.values()) or []
    answered = {solver: costs for solver in contest if (costs := valid_costs(contest[solver]))}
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
        "answered": sum(bool(valid_costs(contest[solver])) for contest in entered),
        "best": sum(valid_costs(each[solver]) == best_costs(each.values()) for each in entered),
        "proofs": sum(contest[solver].status is Status.OPTIMUM for contest in entered),
    }


def against_rivals(solver: str, entered: list[Contest], rivals: Collection[str]) -> Row:
    contested = as_good = better = proofs = 0
    for contest in entered:
        others = [contest[name] for name in rivals or contest if name in contest and name != solver]
        ours, theirs = valid_costs(contest[solver]), best_costs(others)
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
    rows: list[Row] = []
    for group, trials in comparison.groups().items():
        answered = contests(trials).values()
        for solver in grouped(trials, lambda run: run.solver):
            if entered := [contest for contest in answered if solver in contest]:
                rows.append(
                    {"problem": group, "solver": solver}
                    | own_figures(solver, entered)
                    | against_rivals(solver, entered, comparison.rivals)
                )
    return rows
