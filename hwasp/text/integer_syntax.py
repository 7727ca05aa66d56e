"""Prepares the atoms of clingo-dl and clingcon for gringo, and supplies their `#theory`.

gringo takes a theory atom in a head and the same text in a body for one atom, and its elements for
a set. Here the first is an implication and the second a test, and `x; x` is twice x. So each atom
gets a name of its own, with its place, and each element a tag with its number and its variables:

    &sum { x : p(I) } <= 3    becomes    &__sum_h("file:1:1") { x ,__e(0,I): p(I) } <= 3

Lines stay as they are. Working on tokens is a hundred times quicker than on `clingo.ast`.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator

from hwasp.text.lexing import STRING, block_comment_end

COMPARISONS = ("diff", "sum", "nsum")
OTHER_ATOMS = ("dom", "distinct", "disjoint", "minimize", "maximize", "show")
LANGUAGE_MARK = "clingcon"  # a directive, for a text whose only ground atoms may be `&diff`
TAG = "__e"
RELATIONS = "{<=,>=,<,>,=,!=}, term"
THEORY = f"""
#theory __integers {{
term {{ - : 4, unary; + : 4, unary; ** : 3, binary, right; * : 2, binary, left; / : 2, binary, left;
\\ : 2, binary, left; + : 1, binary, left; - : 1, binary, left; .. : 0, binary, left;
@ : 0, binary, left }};
{"".join(f"&__{kind}_h/1 : term, {RELATIONS}, head; " for kind in COMPARISONS)}
{"".join(f"&__{kind}_b/1 : term, {RELATIONS}, body; " for kind in COMPARISONS)}
&__dom/1 : term, {{=}}, term, head; &__distinct/1 : term, head; &__disjoint/1 : term, head;
&__minimize/1 : term, directive; &__maximize/1 : term, directive; &__show/1 : term, directive;
&__{LANGUAGE_MARK}/0 : term, directive }}.
"""
OPENING = rf"&\s*({'|'.join(COMPARISONS + OTHER_ATOMS)})(?=\s*(?:\{{|%))"
SKIPPED = rf"{STRING}|%\*|%.*|#!.*|#script\b"
# These are compiled late: most programs need none, and start-up time counts.
LANDMARK = rf"{SKIPPED}|{OPENING}"
DEFINITION = rf"{SKIPPED}|&\s*(\w+)\s*/\s*0\s*:"
GAP = r"\s+|%\*|%.*"
TOKEN = rf"{SKIPPED}|[\w']+|[/!<=>+\-*\\?&@|:;~^.]+|\S"
VARIABLE = "[_']*[A-Z]"
ADDITION = rf"&__([a-z]+)(?:_[hb])?\({STRING}\)|,{TAG}\((?:[^()]|\([^()]*\))*\)"
ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n"})
LOCATION = r"<block>:(\d+):(\d+)(?:-(?:(\d+):)?(\d+))?"


def defined_atoms(text: str) -> set[str]:
    """The names that the text's own theories define."""
    if "#theory" not in text:
        return set()
    return {match[1] for match, _ in _matches(DEFINITION, text, 0) if match[1]}


def as_written(text: str) -> str:
    """Without the names, places and tags that atoms have been given."""
    return re.sub(ADDITION, lambda found: f"&{found[1]}" if found[1] else "", text)


def mentions_integers(text: str) -> bool:
    return "&" in text and re.search(OPENING, text) is not None


class IntegerText:
    """`text` is what gringo gets, beside `THEORY`. `kinds` has the names of the atoms found."""

    def __init__(self, source: str, foreign: set[str], relocate: Callable[[str], str]) -> None:
        """Atoms with `foreign` names are left alone. `relocate` names a place in `<block>`."""
        self.source = source
        self._relocate = relocate
        self.kinds: set[str] = set()
        self._shifts: dict[int, list[tuple[int, int]]] = {}  # by line: a new column, and its excess
        self._parts: list[str] = []
        self._copied, self._line = 0, 1
        self._column = 1  # of what is copied next, in bytes as gringo counts
        last = max((match.start() for match in re.finditer(OPENING, source)), default=-1)
        for match, code_end in _matches(LANDMARK, source, 0):
            if match.start() > last:
                break
            if match[1] and match[1] not in foreign and match.start() >= self._copied:
                self._rewrite_atom(match, code_end)
        self.text = "".join([*self._parts, source[self._copied :]])

    @property
    def needs_clingcon(self) -> bool:
        return bool(self.kinds - {"diff"})

    def definitions(self) -> str:
        """What gringo needs beside the text, in the base part."""
        return THEORY + f"&__{LANGUAGE_MARK} {{}}.\n" * self.needs_clingcon

    def restore(self, message: str) -> str:
        """A message of gringo's, with the user's columns and atoms."""
        message = re.sub(r"\b__([a-z]+)(?:_[hb])?/1", r"\1/0", as_written(message))
        return re.sub(LOCATION, self._true_location, message)

    def _true_location(self, location: re.Match[str]) -> str:
        line, column, last_line, last_column = location.groups()
        start = f"<block>:{line}:{self._true_column(line, column)}"
        if not last_column:
            return start
        end = self._true_column(last_line or line, last_column)
        return f"{start}-{last_line}:{end}" if last_line else f"{start}-{end}"

    def _true_column(self, line: str, column: str) -> int:
        shifts = self._shifts.get(int(line), [])
        passed = bisect_left(shifts, (int(column) + 1, 0))
        return int(column) - (shifts[passed - 1][1] if passed else 0)

    def _copy(self, end: int) -> None:
        piece = self.source[self._copied : end]
        self._parts.append(piece)
        self._copied = end
        if "\n" in piece:
            self._line, self._column = self._line + piece.count("\n"), 1
        self._column += len(piece.rpartition("\n")[2].encode())

    def _insert(self, position: int, addition: str) -> None:
        self._copy(position)
        self._parts.append(addition)
        shifts = self._shifts.setdefault(self._line, [])
        excess = len(addition.encode()) + (shifts[-1][1] if shifts else 0)
        shifts.append((self._column + excess, excess))

    def _rewrite_atom(self, opening: re.Match[str], code_end: int) -> None:
        kind, source = opening[1], self.source
        brace = opening.end()
        while gap := re.compile(GAP).match(source, brace):
            brace = block_comment_end(source, gap.end()) if gap[0] == "%*" else gap.end()
        if source[brace : brace + 1] != "{":
            return
        self.kinds.add(kind)
        self._copy(opening.start())
        place = self._relocate(f"<block>:{self._line}:{self._column}").translate(ESCAPES)
        # A head begins its statement. Only `[` ... `]` may follow the last full stop.
        side = "_h" if code_end == 0 or source[code_end - 1] in ".]" else "_b"
        self._insert(opening.start(1), "__")
        self._insert(opening.end(), f'{side * (kind in COMPARISONS)}("{place}")')
        self._tag_elements(brace + 1)

    def _tag_elements(self, position: int) -> None:
        depth = number = 0
        term: list[str] = []
        condition: list[str] = []
        colon, has_comma = -1, False
        for match, _ in _matches(TOKEN, self.source, position):
            token = match[0]
            # Within a term, `;-` is one operator.
            if depth == 0 and (token in (";", "}") or (colon >= 0 and token[0] == ";")):
                is_alone = token == "}" and number == 0 and colon < 0 and not has_comma
                if term and not is_alone:
                    self._tag(number, term, condition, colon, match.start())
                if token == "}":
                    return
                number, term, condition, colon = number + 1, token[1:].split(), [], -1
            elif depth == 0 and token == ":" and colon < 0:
                colon = match.start()
            elif depth == 0 and token == ".":
                return  # gringo reports it
            else:
                has_comma |= depth == 0 and token == ","
                depth += (token in ("(", "{", "[")) - (token in (")", "}", "]"))
                (term if colon < 0 else condition).append(token)

    def _tag(
        self, number: int, term: list[str], condition: list[str], colon: int, end: int
    ) -> None:
        has_pool = any(";" in token and token[0] != '"' for token in condition)
        if not (has_pool and (alternatives := _unpooled(self.source[colon + 1 : end]))):
            self._insert(end if colon < 0 else colon, _tag_text(str(number), condition))
            return
        # Each choice from a pool is an element of its own.
        elements = [
            f"{_tag_text(f'{number},{index}', re.findall(TOKEN, each))}: {each}"
            for index, each in enumerate(alternatives)
        ]
        self._insert(colon, f"; {' '.join(term)}".join(elements))
        line_ends = self.source.count("\n", colon, end)
        self._parts.append("\n" * line_ends)
        self._line, self._copied = self._line + line_ends, end


def _tag_text(number: str, condition: list[str]) -> str:
    names = filter(re.compile(VARIABLE).match, condition)
    return f",{TAG}({','.join([number, *dict.fromkeys(names)])})"


def _unpooled(condition: str) -> list[str]:
    """None if it is malformed, which gringo then reports."""
    from clingo import ast

    rules: list[ast.AST] = []
    try:
        ast.parse_string(f":- {condition}\n.", rules.append, logger=lambda code, message: None)
    except RuntimeError:
        return []
    return [", ".join(map(str, rule.body)) for rule in rules[-1].unpool()]


def _matches(pattern: str, text: str, position: int) -> Iterator[tuple[re.Match[str], int]]:
    """Those outside comments and scripts, each with the end of the code before it."""
    code_end, search = 0, re.compile(pattern).search
    while match := search(text, position):
        if code := text[position : match.start()].rstrip():
            code_end = position + len(code)
        position = match.end()
        if match[0] == "%*":
            position = block_comment_end(text, position)
        elif match[0] == "#script":
            position = text.find("#end", position) % (len(text) + 1)
        elif not match[0].startswith(("%", "#!")):
            yield match, code_end
            code_end = position
