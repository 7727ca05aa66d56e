"""Brave and cautious reasoning: the union and the intersection of all answers."""

from collections.abc import Iterator

from hwasp.reasoning.goals import Goals
from hwasp.reasoning.search import Search
from hwasp.vectors import IntVec


def consequences(
    search: Search, shown: IntVec, brave: bool
) -> Iterator[tuple[list[int], tuple[int, int]]]:
    """Yields ever better estimates as indices into `shown`, with their certain and possible count.

    Each further answer must show that a literal which is still open can take its other value.
    """
    solver = search.solver
    goals = Goals(solver, shown, brave)
    while search.find():
        estimate = goals.take_answer()
        size, open_count = len(estimate), len(goals.open)
        yield estimate, (size, size + open_count) if brave else (size - open_count, size)
        solver.backtrack(0)
        goals.prefer_open()
        solver.replace_clause(search.scoped(goals.open))
