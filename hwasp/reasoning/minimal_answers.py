"""`--enum-mode=domRec`: one answer for each subset-minimal set of true unwanted literals.

A search that first makes unwanted literals false finds a minimal set by itself. But a driver, or a
statement of a higher level, may choose otherwise, so each answer is checked and shrunk if need be.
A clause then excludes its set and all supersets.
"""

from collections.abc import Iterator

from hwasp.core.solver import Solver
from hwasp.program.constants import (
    MODIFY_FALSE,
    MODIFY_LEVEL,
    MODIFY_SIGN,
    MODIFY_TRUE,
)
from hwasp.reasoning.search import Search
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec


def unwanted_literals(statements: list[int], solver: Solver, translation: Translation) -> list[int]:
    """Of each atom with a positive level for good, the sign that is not asked for, or else both."""
    wishes: dict[tuple[int, int], int] = {}
    records = [statements[start : start + 5] for start in range(0, len(statements), 5)]
    for modifier, atom, bias, _, condition in sorted(records, key=lambda record: record[3]):
        if not solver.trail.is_fixed(translation.literal(condition)):
            continue
        if modifier in (MODIFY_TRUE, MODIFY_FALSE):
            wishes[atom, MODIFY_SIGN] = 1 if modifier == MODIFY_TRUE else -1
            modifier = MODIFY_LEVEL
        wishes[atom, modifier] = bias
    unwanted = []
    for (atom, modifier), level in wishes.items():
        if modifier == MODIFY_LEVEL and level > 0:
            sign = wishes.get((atom, MODIFY_SIGN), 0)
            unwanted += [atom] * (sign <= 0) + [-atom] * (sign >= 0)
    return [translation.literal(lit) for lit in unwanted]


def minimal_answers(search: Search, unwanted: list[int]) -> Iterator[bool]:
    """Yields, with each answer on the trail, whether it is known to be the last."""
    solver = search.solver
    trail = solver.trail
    wanted = {lit ^ 1 for lit in unwanted}
    while search.find():
        true = [lit for lit in unwanted if trail.values[lit] > 0]
        if not _is_forced(search, true, wanted):
            true = _shrink(search, unwanted)
            if not search.find():  # a driver has taken the answer back
                search.assume([])
                continue
        yield all(map(trail.is_fixed, true))
        search.assume([])
        solver.add_clause(search.scoped(IntVec([lit ^ 1 for lit in true])))


def _is_forced(search: Search, true: list[int], wanted: set[int]) -> bool:
    """Whether the literals follow from choices that every smaller answer shares."""
    trail = search.solver.trail
    deepest = max((trail.levels[lit >> 1] for lit in true), default=0)
    if deepest and search.tentative:
        return False
    choices = map(trail.decision, range(search.base + 1, deepest + 1))
    return wanted.issuperset(choices)


def _shrink(search: Search, unwanted: list[int]) -> list[int]:
    """Returns the unwanted literals of a minimal answer within the trail's, and forbids others."""
    solver = search.solver
    values = solver.trail.values
    smaller, selectors = True, []
    while smaller:
        true = [lit for lit in unwanted if values[lit] > 0]
        absent = [lit ^ 1 for lit in unwanted if values[lit] < 0]
        asking = solver.add_variable()
        search.assume([asking, *absent])
        solver.add_clause(IntVec([asking ^ 1, *[lit ^ 1 for lit in true]]))
        smaller = search.find()
        selectors.append(asking)
    search.assume(absent)
    for asking in selectors:
        search.fix(asking ^ 1)
    return true
