"""Brave and cautious reasoning: the union and the intersection of all answers."""

from collections.abc import Iterator

from hwasp.reasoning.search import Search
from hwasp.reasoning.shown import holding
from hwasp.vectors import IntVec


def consequences(
    search: Search, shown: IntVec, brave: bool
) -> Iterator[tuple[list[int], tuple[int, int]]]:
    """Yields ever better estimates as indices into `shown`, with their certain and possible count.

    Each further answer must show that a literal which is still open can take its other value.
    """
    solver = search.solver
    trail = solver.trail
    wanted = shown.tolist() if brave else [lit ^ 1 for lit in shown]
    unseen = set(range(len(wanted)))
    goals = IntVec(wanted)
    while search.find():
        unseen.difference_update(holding(goals, trail.values))
        open_goals = [wanted[index] for index in unseen if not trail.is_fixed(wanted[index] ^ 1)]
        if brave:
            estimate = [index for index in range(len(wanted)) if index not in unseen]
            yield estimate, (len(estimate), len(estimate) + len(open_goals))
        else:
            yield sorted(unseen), (len(unseen) - len(open_goals), len(unseen))
        solver.backtrack(0)
        for lit in open_goals:
            solver.phases.prefer(lit)
        solver.replace_clause(search.scoped(IntVec(open_goals)))
