"""Kinds of neighbourhood for programs with integers, whose atoms may say little of an answer."""

from collections.abc import Callable

from hwasp.core.constants import FALSE, NO_LITERAL
from hwasp.integers.encoding import Encoding
from hwasp.optimiser.attempts import Attempts
from hwasp.optimiser.orderings import Orderings
from hwasp.program.integers import CLINGCON
from hwasp.vectors import IntVec

MOST_NEW_THRESHOLDS = 20_000  # every later descent has to assign them


class IntegerKinds:
    def __init__(self, attempts: Attempts, integers: Encoding) -> None:
        self.attempts = attempts
        self.drawn = attempts.neighbourhood
        self.integers = integers
        layer = integers.layer
        self.orderings = Orderings(self.drawn, layer.differences.edges, layer.bounds.count)
        self.timeline: tuple[int, list[int]] = -1, []  # of an adoption
        self.valued: list[int] = []  # the variables whose values are choices
        if integers.model.language == CLINGCON:
            root = layer.bounds.root
            summed = {view >> 1 for view in layer.rows.views}
            totals = {cost.view >> 1 for cost in integers.costs.values()}
            for variable in map(integers.variables.__getitem__, integers.model.variables.values()):
                if variable not in totals and root[2 * variable] + root[2 * variable + 1] < 0:
                    if variable in summed or layer.thresholds.rung_count(variable) > 2:
                        self.valued.append(variable)
        self.last_variable = attempts.solver.trail.variable_count + MOST_NEW_THRESHOLDS

    def by_name(self) -> dict[str, Callable[[float, int], None]]:
        orders = {"period": self._period, "integers": self._integers}
        values = {"values": self._values} if len(self.valued) > 2 else {}
        return {**(orders if len(self.orderings.literals) else {}), **values}

    def _by_value(self) -> list[int]:
        if self.timeline[0] != self.attempts.adoptions:
            variables = self.orderings.ordered_variables()
            variables.sort(key=self.integers.noted_lows.__getitem__)
            self.timeline = self.attempts.adoptions, variables
        return self.timeline[1]

    def _period(self, share: float, rank: int) -> None:
        """Reorders the variables whose values lie in one stretch."""
        variables = self._by_value()
        count = 2 + int(share * len(variables))
        start = self.drawn.draw(len(variables) + count // 2) - count // 2
        start = max(0, min(start, len(variables) - count))
        self.orderings.free(variables[start : start + count], 2)

    def _integers(self, share: float, rank: int) -> None:
        """Lets some variables out of a longer stretch move anywhere."""
        variables, draw = self._by_value(), self.drawn.draw
        count = 1 + int(share * len(variables))
        length = min(count + draw(len(variables) + 1), len(variables))
        start = draw(len(variables) - length + 1)
        chosen = [each for each in variables[start : start + length] if draw(length) < count]
        self.orderings.free(chosen, 1)

    def _values(self, share: float, rank: int) -> None:
        """Keeps the values of all variables but a random few, or a few in a row."""
        draw, count = self.drawn.draw, len(self.valued)
        wanted = min(2 + int(share * count), count - 1)
        start, is_run = draw(count), draw(2)
        freed = {(start + step) % count if is_run else draw(count) for step in range(wanted)}
        kept = IntVec()
        for place, variable in enumerate(self.valued):
            if place not in freed:
                value = self.integers.noted_lows[variable]
                self._keep(2 * variable, value, kept)
                self._keep(2 * variable + 1, -value, kept)
        self.attempts.solver.charge(20 * count)
        self.drawn.start_with_true(kept)

    def _keep(self, view: int, value: int, kept: IntVec) -> None:
        lit = self.integers.layer.thresholds.known(view, value)
        if lit == NO_LITERAL and self.attempts.solver.trail.variable_count < self.last_variable:
            lit = self.integers.formulas.modest(view, value)
        if lit > FALSE:
            answer = self.drawn.answer  # which may be older than the literal
            answer.grow((lit | 1) + 1, 0)
            answer[lit], answer[lit ^ 1] = 1, -1
            kept.push(lit)
