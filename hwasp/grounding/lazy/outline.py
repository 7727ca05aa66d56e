"""Where a program's statements are and which predicates they mention, from their tokens alone.

This is a hundred times quicker than a walk through `clingo.ast`, and skips facts unread. It errs on
one side: a constant that stands by itself counts as an atom.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hwasp.joins import Signature
from hwasp.text.lexing import LAZY_MARK, STRING, block_comment_end

QUOTED = 200  # characters
TOKEN = re.compile(rf"{STRING}|%\*|%.*|#!.*|#?[\w']+|\.\.|:-|:~|\S")
ATOM_NAME = re.compile("[_']*[a-z]")
VARIABLE = re.compile("[_']*[A-Z]")
HEADLESS = re.compile(":~|#(show|m..imi|heuristic|edge|project|const|defined|program|theory)")
AGGREGATES = {"#count", "#sum", "#min", "#max"}
# Up to so many statements that have none of some characters outside strings, and no interval.
SKIPPED = r'(?:[^"%#.\[{0}]*(?:(?:{1})[^"%#.\[{0}]*)*\.(?!\.)){{1,500}}'
FACTS = SKIPPED.format(":{|;", STRING)
WITHOUT_VARIABLES = SKIPPED.format("A-Z", rf"{STRING}|(?<=[a-zA-Z0-9])[A-Z]")


class Statement(NamedTuple):
    text: str
    start: int
    line: int
    column: int  # in bytes and from 1, as clingo counts
    is_marked: bool
    is_grounded: bool  # it is in the base part
    tokens: tuple[str, ...]
    heads: frozenset[Signature]
    positive: frozenset[Signature]  # all that it depends on, but for those under a single `not`
    negative: frozenset[Signature]
    width: int  # about how many atoms it takes to bind its variables

    def place(self) -> str:
        return f"<block>:{self.line}:{self.column}"

    def quote(self) -> str:
        """Its place, and on the next line the beginning of its text."""
        text = " ".join(self.text[: 10 * QUOTED].split())
        return f"{self.place()}\n{text[:QUOTED]}{' ...' * (len(text) > QUOTED)}"

    def is_rule(self) -> bool:
        return ":-" in self.tokens

    def may_be_huge_join(self) -> bool:
        is_plain = self.is_rule() and {"{", ":", "@"}.isdisjoint(self.tokens)
        return self.is_grounded and is_plain and self.width > 1


def outline(text: str, skipped: str = FACTS) -> list[Statement]:
    statements = []
    line, column, counted, is_grounded = 1, 1, 0, True
    for start, end, is_marked, tokens in _statements(text, re.compile(skipped)):
        if line_ends := text.count("\n", counted, start):
            line, column, counted = line + line_ends, 1, text.rfind("\n", counted, start) + 1
        column += len(text[counted:start].encode())
        counted = start
        if tokens[0] == "#program":
            is_grounded = "".join(tokens[1:]) in ("base", "base()")
        where = text[start:end], start, line, column
        statements.append(
            Statement(*where, is_marked, is_grounded, tuple(tokens), *_predicates(tokens))
        )
    return statements


def _statements(text: str, skipped: re.Pattern[str]) -> Iterator[tuple[int, int, bool, list[str]]]:
    tokens: list[str] = []
    position = start = 0
    is_marked = False
    while True:
        while not (tokens or is_marked) and (run := skipped.match(text, position)):
            position = run.end()
        if not (match := TOKEN.search(text, position)):
            return
        token, position = match[0], match.end()
        if token == "%*":
            position = block_comment_end(text, position)
        elif token == "#script":
            position = text.find("#end", position) % (len(text) + 1)
        elif token.startswith(("%", "#!")):
            if token.rstrip() == LAZY_MARK and not tokens:
                is_marked |= not text[text.rfind("\n", 0, position) + 1 : match.start()].strip()
        elif token == "]":  # what follows the full stop of a weak constraint, or of a directive
            tokens = []
        elif token != ".":
            start = start if tokens else match.start()
            tokens.append(token)
        elif tokens:
            yield start, position, is_marked, tokens
            tokens, is_marked = [], False


def _predicates(
    tokens: list[str],
) -> tuple[frozenset[Signature], frozenset[Signature], frozenset[Signature], int]:
    heads: set[Signature] = set()
    positive: set[Signature] = set()
    negative: set[Signature] = set()
    binders: list[set[str]] = []
    in_head = not HEADLESS.match(tokens[0])
    # Within an element of the head: its atom stands after so many colons, and a condition later.
    atom_colons = colons = at = 0
    after_bar = False  # which may end an element, or begin an absolute value
    while at < len(tokens):
        token, start = tokens[at], at
        at += 1
        if token == "(" or (token != "not" and ATOM_NAME.match(token)):
            opening = start if token == "(" else at
            arities, at = _arguments(tokens, opening)
            if token == "(":
                continue
            before = ["", "", "", *tokens[max(start - 3, 0) : start]]
            is_positive = before[-1] != "-"
            *_, outer, inner = before if is_positive else before[:-1]
            signatures = {(token, arity, is_positive) for arity in arities}
            if inner == "not" and outer != "not":
                negative |= signatures
                continue
            if in_head and (colons == atom_colons or after_bar):
                heads |= signatures
            if not in_head or colons > atom_colons:
                positive |= signatures
                binders.append(_bound_by(tokens[start:at]))
        elif token == ":-":
            in_head = False
        elif token in AGGREGATES:
            atom_colons = 1
        elif token == ":":
            colons += 1
        elif token == "|":
            after_bar = True
        elif token == ";" and not (after_bar and colons > atom_colons):  # it may be in `|1;2|`
            colons, after_bar = 0, False
    width = _width(set(filter(VARIABLE.match, tokens)), binders)
    return frozenset(heads), frozenset(positive), frozenset(negative), width


def _arguments(tokens: list[str], at: int) -> tuple[set[int], int]:
    """The arity of each list in a pool of arguments, and where their parenthesis has closed."""
    if tokens[at : at + 1] != ["("]:
        return {0}, at
    arities = set()
    depth = arity = 0
    for end in range(at, len(tokens)):
        token = tokens[end]
        if depth == 1 and token in (";", ")"):
            arities.add(arity)
            arity = 0
        elif depth == 1:
            arity = max(arity, 1) + (token == ",")
        depth += (token == "(") - (token == ")")
        if depth == 0:
            return arities, end + 1
    return arities, len(tokens)


def _bound_by(atom: list[str]) -> set[str]:
    """`p(X+1)` binds its variable, and `p(X+Y)` neither."""
    arguments = " ".join(atom).split(",")
    variables = [set(filter(VARIABLE.match, argument.split())) for argument in arguments]
    return {name for names in variables if len(names) == 1 for name in names}


def _width(variables: set[str], binders: list[set[str]]) -> int:
    width = 0
    while best := max((binder & variables for binder in binders), key=len, default=None):
        variables -= best
        width += 1
    return width + len(variables)
