"""Terms as drivers see them: a number is an `int`, and any other term is its text.

`Term` is compiled because tables hold millions of them. A class in Python would slow each
comparison for equality, and keep every key that holds one in the garbage collector's lists.
"""

import re
from numbers import Real
from typing import Any

import cython

if not cython.compiled:
    from hwasp.program.native import same_text, text_hash

STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
NUMBER = re.compile(r"-?[0-9]{1,18}")
QUOTED = re.compile(STRING)
ESCAPE = re.compile(r"\\(.)")
PUNCTUATION = re.compile(rf"{STRING}|[(),]")
BLANKS = re.compile(rf"({STRING})|\s+")
# A name keeps the bracket that follows it. Ground input may name an atom with any text at all.
TOKEN = re.compile(rf"{STRING}|[^(),]*\(|[^(),]+|\)")
# gringo's kinds of term, in its order.
INFIMUM, INTEGER, CONSTANT, NEGATED_CONSTANT, TEXT, FUNCTION, NEGATED_FUNCTION, SUPREMUM = range(8)
EXTREMES = {"#inf": INFIMUM, "#sup": SUPREMUM}


@cython.no_gc
@cython.cclass
class Term(str):
    """The text of a term, which sorts as in gringo, also among numbers. It is parsed on demand."""

    def __init__(self, text: str) -> None:
        self._rank: tuple[Any, ...] | None = None
        self._arguments: tuple[int | Term, ...] | None = None

    @property
    def name(self) -> str:
        """`f` for `f(1)` and `f`, `-f` for `-f(1)`, empty for a tuple, and else the whole text."""
        return str(self) if self.startswith('"') else self.partition("(")[0]

    @property
    def arguments(self) -> "tuple[int | Term, ...]":
        if self._arguments is None:
            inside = self.partition("(")[2].removesuffix(")") if self.endswith(")") else ""
            # Only a tuple of one element ends in a comma.
            self._arguments = tuple(map(value_of, split_arguments(inside.removesuffix(","))))
        return self._arguments

    @property
    def string(self) -> str | None:
        """What a string says, without its quotes and escapes. None for any other term."""
        return unquoted(self) if QUOTED.fullmatch(self) else None

    def __hash__(self) -> int:
        return text_hash(self)

    def __eq__(self, other: object) -> bool:
        return same_text(self, other)

    def __lt__(self, other: object) -> bool:
        rank = rank_of(other)
        return NotImplemented if rank is None else ranked(self) < rank

    def __le__(self, other: object) -> bool:
        rank = rank_of(other)
        return NotImplemented if rank is None else ranked(self) <= rank

    def __gt__(self, other: object) -> bool:
        rank = rank_of(other)
        return NotImplemented if rank is None else ranked(self) > rank

    def __ge__(self, other: object) -> bool:
        rank = rank_of(other)
        return NotImplemented if rank is None else ranked(self) >= rank

    def __reduce__(self) -> tuple[Any, ...]:
        return Term, (str(self),)


def value_of(text: str) -> int | Term:
    return int(text) if NUMBER.fullmatch(text) else Term(text)


def text_of(value: object) -> str:
    """Of a number, a text, a `clingo.Symbol` or a tuple of these."""
    if isinstance(value, tuple):
        return f"({','.join(map(text_of, value))}{',' if len(value) == 1 else ''})"
    return BLANKS.sub(r"\1", str(value))


def split_arguments(text: str | None) -> list[str]:
    if not text:
        return []
    if "(" not in text and '"' not in text:
        return text.split(",")
    arguments = []
    depth = start = 0
    for mark in PUNCTUATION.finditer(text):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if mark[0] == "," and depth == 0:
            arguments.append(text[start : mark.start()])
            start = mark.end()
    return [*arguments, text[start:]]


def unquoted(string: str) -> str:
    return ESCAPE.sub(
        lambda escape: "\n" if escape[1] == "n" else escape[1], string[1 : len(string) - 1]
    )


def ranked(term: Term) -> tuple[Any, ...]:
    if term._rank is None:
        term._rank = rank_of_text(term)
    return term._rank


def rank_of(value: object) -> tuple[Any, ...] | None:
    if isinstance(value, Term):
        return ranked(value)
    if isinstance(value, str):
        return rank_of_text(value)
    return (INTEGER, 0, value) if isinstance(value, (int, Real)) else None


def rank_of_text(text: str) -> tuple[Any, ...]:
    """The kind, arity and name or value of each subterm, outermost first.

    Such tuples compare as gringo's terms do. They are flat, so no nesting is too deep.
    """
    rank: list[Any] = []
    open_terms: list[int] = []  # where each stands in `rank`
    for token in TOKEN.findall(text):
        if token == ")":
            start = open_terms.pop() if open_terms else -1
            if start >= 0 and rank[start + 1] == 0:  # the empty tuple
                rank[start] += CONSTANT - FUNCTION
            continue
        if open_terms:
            rank[open_terms[len(open_terms) - 1] + 1] += 1
        if token.endswith("("):
            open_terms.append(len(rank))
            rank += (FUNCTION + token.startswith("-"), 0, token.removesuffix("("))
        elif token.startswith('"'):
            rank += (TEXT, 0, unquoted(token))
        elif NUMBER.fullmatch(token):
            rank += (INTEGER, 0, int(token))
        else:
            rank += (EXTREMES.get(token, CONSTANT + token.startswith("-")), 0, token)
    return tuple(rank)
