"""Every answer, or every projection of one, exactly once."""

from collections.abc import Iterator

from hwasp.core.budget import ENDLESS
from hwasp.core.constants import INCONSISTENT, PAUSED, SATISFIED
from hwasp.reasoning.path import Path
from hwasp.reasoning.search import REPAIR_CONFLICTS, LimitReached, Search
from hwasp.vectors import IntVec

# Answers found under tentative clauses are remembered in up to this many literals.
MAX_BLOCKING_SIZE = 250_000
COUNTING_EFFORT = 500_000  # a few milliseconds, after which the count so far is passed on
NEAR_EFFORT = 20_000  # a fraction of a millisecond


def enumerate_answers(search: Search, projected: IntVec | None) -> Iterator[bool | None]:
    """Yields, with each answer on the trail, whether it is known to be the last.

    A search that `may_pause` also yields None, once the next answer turns out not to be near.
    """
    solver, pause = search.solver, ENDLESS
    path = Path(solver, projected)
    while (result := search.run(pause - solver.effort())) != INCONSISTENT:
        if result == PAUSED:
            pause, search.pauses_soon = ENDLESS, False
            yield None
        elif search.tentative:
            yield from _under_tentative_clauses(search, path, result)
        elif result == SATISFIED:
            if search.may_pause:
                pause, search.pauses_soon = solver.effort() + NEAR_EFFORT, True
            yield not path.close()
            if not path.advance(len(solver.assumptions)):
                return
        elif not path.advance(solver.trail.level + 1):
            return


def count_answers(
    search: Search, projected: IntVec | None, limit: int
) -> Iterator[tuple[int, bool]]:
    """Yields how many more there are, and whether they are the last. There is no driver.

    The first answer comes alone, and it alone is on the trail.
    """
    solver, remaining = search.solver, limit - 1 if limit else ENDLESS
    path = Path(solver, projected)
    if search.run() != SATISFIED:
        return
    yield 1, not path.close()
    if path.advance(len(solver.assumptions)):
        while remaining and not path.is_exhausted:
            budget = search.budget(COUNTING_EFFORT)
            found = path.count_answers(remaining, budget, search.mode)
            remaining -= found
            if found:
                yield found, path.is_exhausted
            elif not path.is_exhausted and solver.effort() < budget.effort:
                raise LimitReached


def start_warm(search: Search, projected: IntVec | None, literals: IntVec) -> Iterator[bool]:
    """Yields an answer close to the literals, if one is found soon, and excludes it."""
    search.assume([])
    path = Path(search.solver, projected)
    if search.approach(literals, REPAIR_CONFLICTS) == SATISFIED:
        clause = path.blocking_clause()
        yield not len(clause)
        search.solver.add_clause(search.scoped(clause))
    search.assume([])


def exclude_answers(search: Search, projected: IntVec | None) -> Iterator[None]:
    """Yields with each answer on the trail, and leaves a clause that excludes it for good."""
    path = Path(search.solver, projected)
    while search.find():
        clause = path.blocking_clause()
        yield
        search.solver.add_clause(search.scoped(clause))


def _under_tentative_clauses(search: Search, path: Path, result: int) -> Iterator[bool]:
    """The part searched here must be searched again without them, so its answers are blocked."""
    solver = search.solver
    resumption = path.save()
    blocked = 0
    while result != INCONSISTENT:
        if result == SATISFIED:
            clause = path.blocking_clause()
            yield not len(clause)
            solver.add_clause(search.scoped(clause))
            blocked += len(clause)
            if blocked > MAX_BLOCKING_SIZE:
                break
        elif not path.advance(solver.trail.level + 1):
            break
        result = search.run()
    path.restore(resumption)
    search.withdraw()
