"""Recognises a maximum that is written without `#max`, as in `top(L) :- t(_,L), K <= L : t(_,K).`

Summed as it stands, each total would count under a condition, which gives a cost no useful bound.
The conditions are evaluated in three values instead, from no more than an assumed order.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import combinations, permutations
from typing import NamedTuple

from hwasp.grounding.totals.linear import Linear, Shape
from hwasp.grounding.totals.logic import Logic

MOST_RIVALS = 20  # the proof may take their fourth power
MOST_DEPTH = 12
FALSE, OPEN, TRUE = -1, 0, 1


class Lead(NamedTuple):
    """The first form less the second is at least `low` if an atom holds, else at most `high`."""

    first: int
    second: int
    low: int
    high: int


class Order(NamedTuple):
    """What is assumed of the forms, by their places."""

    tops: frozenset[int] = frozenset()  # none is greater than these
    above: tuple[int, int] | None = None  # the first is greater than the second

    def puts_above(self, first: int, second: int, bound: int) -> bool:
        """Whether the first less the second must be above the bound."""
        return (bound < 0 and first in self.tops) or (bound < 1 and (first, second) == self.above)


class Rivals:
    def __init__(
        self, logic: Logic, bodies: Callable[[int], list[list[int]] | None], forms: Sequence[Linear]
    ) -> None:
        """`bodies` gives those of all the rules of an atom, if they are plain ones."""
        self.logic, self.bodies, self.forms = logic, bodies, forms
        self.lead = cache(self._lead)
        self.truth = cache(self._truth)

    def only_greatest_count(self, conditions: Sequence[int]) -> bool:
        """Whether each condition holds just when no form is greater than its own."""
        places = range(len(self.forms))
        return all(
            self.truth(conditions[lower], Order(above=(upper, lower)), 0) == FALSE
            for upper, lower in permutations(places, 2)
        ) and all(self.truth(conditions[top], Order(frozenset([top])), 0) == TRUE for top in places)

    @cached_property
    def differences(self) -> dict[Shape, tuple[int, int, Linear]]:
        """Each pair is turned so that its difference rises with its shape."""
        found = {}
        for first, second in combinations(range(len(self.forms)), 2):
            form = self.forms[first] - self.forms[second]
            found[form.shape] = (first, second, form) if form.scale > 0 else (second, first, -form)
        return found

    def _lead(self, atom: int) -> Lead | None:
        threshold = self.logic.thresholds.get(atom)
        if not threshold or threshold.shape not in self.differences:
            return None
        first, second, form = self.differences[threshold.shape]
        low = form.constant + form.scale * threshold.value
        return Lead(first, second, low, low - form.scale)

    def _truth(self, lit: int, order: Order, depth: int) -> int:
        if lit < 0:
            return -self.truth(-lit, order, depth)
        if lit == self.logic.true:
            return TRUE
        if lead := self.lead(lit):
            if order.puts_above(lead.first, lead.second, lead.high):
                return TRUE
            return FALSE if order.puts_above(lead.second, lead.first, -lead.low) else OPEN
        operands = self.logic.operands.get(lit)
        bodies = [list(operands)] if operands else self.bodies(lit)
        if bodies is None or depth > MOST_DEPTH:
            return OPEN
        return max(self.body_truth(body, order, depth + 1) for body in bodies)

    def body_truth(self, body: Sequence[int], order: Order, depth: int) -> int:
        if order.tops:
            # A body that ties another form with a greatest one must hold with both as greatest.
            tied = order._replace(tops=order.tops | self.tied_by(body, order.tops))
            if any(self.truth(lit, tied, depth) == FALSE for lit in body):
                return FALSE
        return min((self.truth(lit, order, depth) for lit in body), default=TRUE)

    def tied_by(self, body: Sequence[int], tops: frozenset[int]) -> set[int]:
        tied = set()
        for part in (part for lit in body for part in self.logic.conjuncts(lit)):
            if lead := self.lead(abs(part)):
                if part > 0 and lead.low >= 0 and lead.second in tops:
                    tied.add(lead.first)
                elif part < 0 and lead.high <= 0 and lead.first in tops:
                    tied.add(lead.second)
        return tied
