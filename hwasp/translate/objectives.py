"""Minimize statements in the solver's literals."""

from collections import defaultdict
from typing import NamedTuple

from hwasp.program.program import Program
from hwasp.translate.translation import Translation


class Objective(NamedTuple):
    """The cost on one priority: a constant, plus the positive weights of the true literals."""

    offset: int
    weights: dict[int, int]


def objectives(program: Program, translation: Translation) -> list[Objective]:
    """One for each priority, the highest first."""
    totals: dict[int, dict[int, int]] = {p: defaultdict(int) for p in program.priorities}
    terms = iter(program.minimize)
    for priority, literal, weight in zip(terms, terms, terms, strict=True):
        totals[priority][translation.literal(literal)] += weight
    return [_normalised(totals[priority]) for priority in sorted(totals, reverse=True)]


def _normalised(totals: dict[int, int]) -> Objective:
    offset = 0
    weights = {}
    for positive in dict.fromkeys(lit & ~1 for lit in totals):
        if_true, if_false = totals.get(positive, 0), totals.get(positive + 1, 0)
        offset += min(if_true, if_false)
        if if_true != if_false:
            weights[positive + (if_false > if_true)] = abs(if_true - if_false)
    return Objective(offset, weights)
