"""Differences as clingo-dl has them: each is also noted as it stands, for the values of answers."""

from collections.abc import Callable

from hwasp.integers.constants import ZERO
from hwasp.integers.formulas import LARGEST_WEIGHT, Form, Formulas, negative
from hwasp.integers.layer import Layer
from hwasp.integers.least_values import LeastValues
from hwasp.program.arithmetic import Malformed


class DlFormulas(Formulas):
    def __init__(self, layer: Layer) -> None:
        super().__init__(layer, 0)  # a threshold that no atom decides would tell answers apart
        self.least = LeastValues(self.solver.trail, self.bounds)

    def _note(self, lit: int, form: Form, bound: int) -> None:
        left = right = ZERO
        for variable, times in form.items():
            left, right = (variable, right) if times > 0 else (left, variable)
        self.least.add(lit, left, right, -bound)

    def _reduced(self, form: Form, bound: int) -> tuple[Form, int]:
        if abs(bound) > LARGEST_WEIGHT:
            raise Malformed("integer overflow: a number in this constraint does not fit 32 bits")
        return dict(form), bound

    def imply(self, lit: int, form: Form, bound: int) -> None:
        self._note(lit, form, bound)
        super().imply(lit, form, bound)

    def reify(self, lit: int, form: Form, bound: int) -> None:
        self._note(lit, form, bound)
        self._note(lit ^ 1, negative(form), -bound - 1)
        super().reify(lit, form, bound)

    def holds(self, form: Form, bound: int) -> int:
        lit = super().holds(form, bound)
        self.reify(lit, form, bound)
        return lit

    def solution(self, bounds: list[tuple[int, int, int]]) -> Callable[[int], int | None]:
        """For the answer on the trail. Each further bound is a literal, a variable, and the value
        that this reaches exactly if the literal is true."""
        size = len(self.least.edges)
        for lit, variable, value in bounds:
            self.least.add(lit, ZERO, variable, value)
            self.least.add(lit ^ 1, variable, ZERO, 1 - value)
        self.least.solve()
        if bounds:
            self.least.drop_from(size)
        return self.least.value
