"""Bounds on a sum with 64-bit coefficients of either sign, as rules with 32-bit weights.

The sum is `offset` plus the `weights` of the true `literals`. The weights are positive, and the
caller keeps their `total` below 2^63. A head of 0 makes a constraint.
"""

import cython

from hwasp.formats.large_weights import fitting_rules

if not cython.compiled:
    from hwasp.formats.formula_builder import FormulaBuilder
    from hwasp.program.constants import DISJUNCTION, MAX_INT
    from hwasp.vectors import IntVec, LongVec


class LinearSum:
    def __init__(self, formula: "FormulaBuilder") -> None:
        self.formula = formula
        self.builder = self.formula.builder
        self.literals = IntVec()
        self.weights = LongVec()
        self.offset = self.total = self.lightest = 0

    def clear(self) -> None:
        self.literals.size = self.weights.size = 0
        self.offset = self.total = 0

    def add(self, literal: int, coefficient: int) -> None:
        if coefficient < 0:
            self.offset += coefficient
            literal, coefficient = -literal, -coefficient
        if coefficient:
            self.lightest = min(self.lightest, coefficient) if self.total else coefficient
            self.total += coefficient
            self.literals.push(literal)
            self.weights.push(coefficient)

    def derive_if_above(self, head: int, bound: int) -> None:
        if bound < self.offset + self.total:
            self.derive(head, 1, 0 if bound < self.offset else bound - self.offset + 1)

    def derive_if_below(self, head: int, bound: int) -> None:
        highest = self.offset + self.total
        if bound > self.offset:
            self.derive(head, -1, 0 if bound > highest else highest - bound + 1)

    def derive(self, head: int, sign: int, bound: int) -> None:
        """If the true literals, or with `sign` -1 the false ones, weigh `bound`, from 0 to all."""
        if bound == 0 or self.total - bound < self.lightest:  # it takes none, or all
            self.begin_rule(head)
            for index in range(self.literals.size if bound else 0):
                self.builder.body.push(sign * self.literals.data[index])
            self.builder.add_rule(DISJUNCTION)
        elif bound <= MAX_INT:
            self.begin_rule(head)
            for index in range(self.literals.size):
                self.builder.body.push(sign * self.literals.data[index])
                self.builder.body.push(min(self.weights.data[index], bound))
            self.builder.add_weight_rule(DISJUNCTION, bound)
        else:
            self.derive_from_large(head, sign, bound)

    def derive_from_large(self, head: int, sign: int, bound: int) -> None:
        literals = [sign * literal for literal in self.literals]
        terms = list(zip(literals, self.weights, strict=True))
        for atom, least, summands in fitting_rules(head, bound, terms, self.formula):
            self.begin_rule(atom)
            for literal, weight in summands:
                self.builder.body.push(literal)
                self.builder.body.push(weight)
            self.builder.add_weight_rule(DISJUNCTION, least)

    def begin_rule(self, head: int) -> None:
        if head:
            self.builder.head.push(head)
