"""Linear forms over atoms, which count as 0 or 1, and integer variables."""

from collections.abc import Iterable
from functools import cached_property
from math import gcd
from typing import NamedTuple


class Shape(NamedTuple):
    """What the multiples and the shifts of a form have in common."""

    keys: tuple[int, ...]  # rising
    coefficients: tuple[int, ...]  # with no common divisor, and the first is positive


class Linear:
    """A key of `terms` is an atom, or the complement of a variable's number. Never changed."""

    def __init__(self, constant: int = 0, terms: dict[int, int] | None = None) -> None:
        self.constant = constant
        self.terms = terms or {}

    @staticmethod
    def sum(parts: Iterable[tuple[int, "Linear"]]) -> "Linear":
        """Each part with its factor."""
        constant = 0
        terms: dict[int, int] = {}
        for factor, part in parts:
            constant += factor * part.constant
            for key, coefficient in part.terms.items():
                terms[key] = terms.get(key, 0) + factor * coefficient
        return Linear(constant, {key: each for key, each in terms.items() if each})

    def __add__(self, other: "Linear") -> "Linear":
        return Linear.sum([(1, self), (1, other)])

    def __sub__(self, other: "Linear") -> "Linear":
        return Linear.sum([(1, self), (-1, other)])

    def __mul__(self, factor: int) -> "Linear":
        return Linear.sum([(factor, self)])

    def __neg__(self) -> "Linear":
        return self * -1

    @cached_property
    def is_boolean(self) -> bool:
        return min(self.terms, default=1) > 0

    @cached_property
    def scale(self) -> int:
        """The form is its shape times this, plus its constant."""
        size = gcd(*self.terms.values())
        return -size if self.terms and self.terms[min(self.terms)] < 0 else size

    @cached_property
    def shape(self) -> Shape:
        keys, scale = tuple(sorted(self.terms)), self.scale
        return Shape(keys, tuple([self.terms[key] // scale for key in keys]))
