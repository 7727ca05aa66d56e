"""`&distinct` and `&disjoint`, in terms of simpler constraints.

Over few values, each has a literal for each term, and at most one term takes it. If there are just
as many values as terms, each is also taken. Otherwise each pair of terms gets a literal for its
order, so that the size of the domains does not matter. Too many terms for that go to `Distinct`.
"""

from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

from hwasp.core.constants import FALSE, TRUE
from hwasp.integers.formulas import Form, Formulas, added, negative, view_of
from hwasp.program.arithmetic import Malformed
from hwasp.propagators.inequality import Inequality
from hwasp.propagators.weights import Weights
from hwasp.vectors import IntVec, LongVec

VALUES_PER_TERM = 4  # with more, few terms compete for a value, and orders are the better literals
MOST_PAIRS = 2_000_000  # or values of terms
MOST_ORDERED = 200  # terms of `&distinct`; the orders of more take seconds to set up
PAIRWISE_MEMBERS = 6


class Stretch(NamedTuple):
    form: Form
    offset: int
    length: int
    condition: int


class Separator:
    def __init__(self, formulas: Formulas) -> None:
        self.formulas = formulas
        self.solver = formulas.solver
        self.weights = Weights(self.solver)
        self._variables: dict[object, int] = {}
        self._values: dict[int, dict[int, int]] = {}

    def keep_apart(self, lit: int, stretches: list[Stretch]) -> None:
        stretches = [each for each in stretches if each.condition != FALSE]
        count, extent = len(stretches), self.formulas.extent
        size = sum(greatest - least for least, greatest in (extent(s.form) for s in stretches))
        width = max(2 * self.formulas.small_domain, VALUES_PER_TERM * count)
        is_dense = size <= min(count * width, MOST_PAIRS)
        are_points = all(each.length == 1 for each in stretches)
        if are_points and is_dense and count > 2:
            self._by_values(lit, stretches)
        elif are_points and count > MOST_ORDERED:
            self._by_bounds(lit, stretches)
        elif count * (count - 1) // 2 > MOST_PAIRS:
            raise Malformed(f"{count} stretches make more than {MOST_PAIRS} pairs")
        else:
            for number, (first, second) in enumerate(combinations(stretches, 2)):
                self._order(lit, first, second)
                if number & 1023 == 1023:
                    self.solver.pulse()

    def _order(self, lit: int, first: Stretch, second: Stretch) -> None:
        formulas = self.formulas
        form, distance = added(first.form, second.form, -1), second.offset - first.offset
        before, after = distance - first.length, -distance - second.length
        lit = formulas.both(lit, formulas.both(first.condition, second.condition))
        formulas.either(lit, form, before, negative(form), after)

    def _by_bounds(self, lit: int, stretches: list[Stretch]) -> None:
        literals, views = IntVec(), IntVec()
        twins = defaultdict(list)  # bounds would refute equal terms one value at a time
        for form, offset, _, condition in stretches:
            twins[frozenset(form.items()), offset].append(condition)
            literals.push(self.formulas.both(lit, condition))
            if [*form.values()] in ([1], [-1]):
                views.push(view_of(*next(iter(form.items()))))
            else:
                views.push(2 * self.formulas.variable_for(form))
        for conditions in twins.values():
            self._at_most_one(lit, conditions)
        self.formulas.layer.distinct.add(literals, views, LongVec(s.offset for s in stretches))

    def _by_values(self, lit: int, stretches: list[Stretch]) -> None:
        takers = defaultdict(list)
        for form, offset, _, condition in stretches:
            if len(form) == 1:
                ((variable, scale),) = form.items()
            else:
                key, scale = tuple(sorted(form.items())), 1
                if key not in self._variables:
                    self._variables[key] = self.formulas.variable_for(form)
                    self.formulas.shave(self._variables[key])
                variable = self._variables[key]
            if self.solver.inconsistent:
                return
            for value, is_taken in self._value_literals(variable).items():
                if condition != TRUE:
                    is_taken = self.formulas.both(is_taken, condition)
                takers[scale * value + offset].append(is_taken)
            self.solver.pulse()
        is_full = len(takers) == len(stretches) and all(s.condition == TRUE for s in stretches)
        for members in takers.values():
            self._at_most_one(lit, members)
            if is_full:
                self.formulas.clause(lit ^ 1, *members)

    def _value_literals(self, variable: int) -> dict[int, int]:
        if variable not in self._values:
            formulas, thresholds = self.formulas, self.formulas.thresholds
            thresholds.complete(variable)
            least, greatest = formulas.extent({variable: 1})
            values = {each: thresholds.equal(variable, each) for each in range(least, greatest + 1)}
            formulas.clause(*values.values())
            self._values[variable] = values
        values = self._values[variable]
        return {each: lit for each, lit in values.items() if self.formulas.fixed(lit) != FALSE}

    def _at_most_one(self, lit: int, members: list[int]) -> None:
        if len(members) <= PAIRWISE_MEMBERS:
            for first, second in combinations(members, 2):
                self.formulas.clause(lit ^ 1, first ^ 1, second ^ 1)
            return
        inequality = Inequality()
        inequality.start(len(members) - 1)
        inequality.add(lit ^ 1, len(members) - 1)
        for member in members:
            inequality.add(member ^ 1, 1)
        self.weights.add(inequality)
