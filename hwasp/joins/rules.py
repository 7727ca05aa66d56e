"""The normal form of a lazy rule.

An atom's arguments are patterns, in which nothing is calculated: each operation or interval has
given way to a variable of its own, which a condition or an `Interval` defines. So whether a ground
atom fits a pattern is known beforehand, and a join only compares values.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from hwasp.joins import Signature as Signature
from hwasp.joins.constants import NO_SITE

# A variable's name, a value of `Terms`, or one of the two classes below.
Term: TypeAlias = "str | int | Function | Operation"

WILDCARD = "_"
CALCULATED = "#"  # begins the name of a variable that the user did not write


class Function(NamedTuple):
    functor: int
    operands: tuple[Term, ...]


class Operation(NamedTuple):
    operation: int
    operands: tuple[Term, ...]
    site: int = NO_SITE


class Atom(NamedTuple):
    signature: Signature
    pattern: tuple[Term, ...]
    is_negative: bool = False

    def variables(self) -> tuple[str, ...]:
        return tuple(name for name in variables_in(*self.pattern) if name != WILDCARD)


class Condition(NamedTuple):
    test: int
    left: Term
    right: Term


class Interval(NamedTuple):
    variable: str
    low: Term
    high: Term


class Rule(NamedTuple):
    head: Atom | None = None
    body: tuple[Atom, ...] = ()
    conditions: tuple[Condition, ...] = ()
    intervals: tuple[Interval, ...] = ()
    sites: int = 0  # operations that may be undefined are numbered from 1 to this


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    for term in terms:
        yield term
        if isinstance(term, tuple):
            yield from subterms(term.operands)


@lru_cache(maxsize=4096)  # planning asks again and again
def variables_in(*terms: Term) -> tuple[str, ...]:
    """Each once, from left to right."""
    return tuple(dict.fromkeys(term for term in subterms(terms) if isinstance(term, str)))
