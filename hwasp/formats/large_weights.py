"""A weight rule with numbers beyond 32 bits, as several that fit.

Dividing by a base keeps a rule exact if what the remainders add up to is carried over, as in long
addition. Carries propagate weakly, so numbers are first shrunk in the ways that need none.
"""

from collections.abc import Generator, Iterator
from math import gcd
from typing import TypeAlias

from hwasp.formats.formula_builder import FormulaBuilder
from hwasp.program.constants import MAX_INT

Terms: TypeAlias = list[tuple[int, int]]  # (literal, positive weight)...
WeightRule: TypeAlias = tuple[int, int, Terms]  # head, bound, terms

# The bound of a carry is less than twice the sum of the remainders, and must fit.
MAX_REMAINDERS = 2**30


def fitting_rules(
    head: int, bound: int, terms: Terms, formula: FormulaBuilder
) -> Iterator[WeightRule]:
    """The terms can reach the bound. `formula` gives the new atoms."""
    slack = _total(terms) - bound
    terms = _capped(terms, slack + 1)
    bound = _total(terms) - slack
    while bound > MAX_INT:
        terms = _capped(terms, bound)
        base = gcd(*(weight for _, weight in terms))
        if base == 1:
            base = MAX_REMAINDERS // (len(terms) + 1)
        padding = -bound % base
        remainders = [(literal, weight % base) for literal, weight in terms if weight % base]
        terms = [(literal, weight // base) for literal, weight in terms if weight >= base]
        terms += yield from _carries(remainders, padding, base, formula)
        bound = (bound + padding) // base
    yield head, bound, _capped(terms, bound)


def _carries(
    terms: Terms, padding: int, base: int, formula: FormulaBuilder
) -> Generator[WeightRule, None, Terms]:
    """Defines the binary digits of (padding + the sum) // base; returns them and their values."""
    digits = []
    bound = -padding
    for place in reversed(range(((padding + _total(terms)) // base).bit_length())):
        atom = formula.fresh()
        bound += base << place
        yield atom, bound, terms
        # A true digit leaves its share in the bound of the lower ones; a false one cancels it.
        terms = [*terms, (-atom, base << place)]
        digits.append((atom, 1 << place))
    return digits


def _total(terms: Terms) -> int:
    return sum(weight for _, weight in terms)


def _capped(terms: Terms, most: int) -> Terms:
    return [(literal, min(weight, most)) for literal, weight in terms]
