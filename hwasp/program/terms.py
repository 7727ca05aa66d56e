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
MAX_DIGITS = 18  # so that a number fits the 64 bits that C drivers get
QUOTED = re.compile(STRING)
ESCAPE = re.compile(r"\\(.)")
PUNCTUATION = re.compile(rf"{STRING}|[(),]")
BLANKS = re.compile(rf"({STRING})|\s+")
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
    return int(text) if is_number(str(text)) else Term(text)


def is_number(text: str) -> bool:
    start = 1 if text.startswith("-") else 0
    for place in range(start, len(text)):
        digit = text[place]
        if not "0" <= digit <= "9":
            return False
    return 0 < len(text) - start <= MAX_DIGITS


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
    inside = string[1:].removesuffix('"')
    if "\\" not in inside:
        return inside
    return ESCAPE.sub(lambda escape: "\n" if escape[1] == "n" else escape[1], inside)


def ranked(term: Term) -> tuple[Any, ...]:
    if term._rank is None:
        term._rank = rank_of_text(str(term))
    return term._rank


def rank_of(value: object) -> tuple[Any, ...] | None:
    if isinstance(value, Term):
        return ranked(value)
    if isinstance(value, str):
        return rank_of_text(str(value))
    return (INTEGER, 0, value) if isinstance(value, (int, Real)) else None


def rank_of_text(text: str) -> tuple[Any, ...]:
    """The kind, arity and name or value of each subterm, outermost first.

    Such tuples compare as gringo's terms do. They are flat, so no nesting is too deep. Ground input
    may name an atom with any text at all, and what is no term ranks somewhere too.
    """
    rank: list[Any] = []
    parents: list[int] = []
    arity_place = -1  # in `rank`, of the innermost term that is open
    start = 0
    quoted = escaped = False
    for end in range(len(text)):
        mark = text[end]
        if quoted:
            quoted = escaped or mark != '"'
            escaped = not escaped and mark == "\\"
        elif mark == '"':
            quoted = True
        elif mark in "(),":
            if arity_place >= 0 and (mark == "(" or start < end):
                rank[arity_place] += 1
            if mark == "(":
                parents.append(arity_place)
                arity_place = len(rank) + 1
                rank.extend(
                    (NEGATED_FUNCTION if text[start] == "-" else FUNCTION, 0, text[start:end])
                )
            elif start < end:
                rank.extend(rank_of_leaf(text[start:end]))
            if mark == ")" and parents:
                if rank[arity_place] == 0:  # the empty tuple
                    rank[arity_place - 1] += CONSTANT - FUNCTION
                arity_place = parents.pop()
            start = end + 1
    if start < len(text):
        rank.extend(rank_of_leaf(text[start:]))
    return tuple(rank)


def rank_of_leaf(text: str) -> tuple[Any, ...]:
    if text[0] == '"':
        return TEXT, 0, unquoted(text)
    if is_number(text):
        return INTEGER, 0, int(text)
    return EXTREMES.get(text, NEGATED_CONSTANT if text[0] == "-" else CONSTANT), 0, text
