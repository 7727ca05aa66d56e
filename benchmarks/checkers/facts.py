"""Ground facts, read from an instance or an answer with no ASP system and no package.

An instance must give its predicates as facts, which may hold pools and intervals of numbers.
"""

import codecs
import gzip
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

STRING = r'"(?:[^"\\\n]|\\.)*"'
# Comments, and the brackets that follow a weak constraint or a directive, are matched and dropped.
TOKEN = re.compile(rf"%\*.*?\*%|%[^\n]*|\[[^]]*\]|({STRING}|#?[\w']+|\.\.|:[-~]|\S)", re.DOTALL)
CONSTANT = rf"{STRING}|-?\d+|-?_*[a-z][\w']*|#inf|#sup"
GROUND_TERM = re.compile(rf"\(*(?:{CONSTANT})(?:[(),]+(?:{CONSTANT}))*[(),]*")
NESTING = {"(": 1, ")": -1}


class Unreadable(Exception):
    """The instance cannot be read, so nothing is known about the answer."""


class NotGround(Exception):
    """It takes a grounder to tell which atoms are meant."""


class Facts:
    """`facts["edge/2"]` is the set of that predicate's argument tuples, each term as its text."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.tuples: dict[str, set[tuple[str, ...]]] = defaultdict(set)
        self.rule_lines: dict[str, int] = {}  # for the names in the heads of other statements

    def __getitem__(self, predicate: str) -> set[tuple[str, ...]]:
        if line := self.rule_lines.get(predicate.partition("/")[0]):
            raise Unreadable(f"{self.source}:{line}: {predicate} must be given as plain facts")
        return self.tuples[predicate]

    def add(self, tokens: list[str]) -> None:
        if len(tokens) < 4 or tokens[1] != "(" or tokens[-1] != ")":
            raise NotGround
        for pool in split(tokens[2:-1], ";"):
            terms = split(pool, ",")
            self.tuples[f"{tokens[0]}/{len(terms)}"].update(product(*map(values, terms)))

    def number(self, term: str, name: str) -> int:
        if not re.fullmatch(r"-?\d+", term):
            raise Unreadable(f"{self.source}: {name} needs a number, not {term}")
        return int(term)

    def limit(self, name: str) -> int:
        if len(found := self[f"{name}/1"]) != 1:
            raise Unreadable(f"{self.source}: the instance needs exactly one {name} fact")
        return self.number(min(found)[0], name)


def split(tokens: list[str], separator: str) -> list[list[str]]:
    """Cut at the separators that stand outside all parentheses."""
    parts: list[list[str]] = [[]]
    depth = 0
    for token in tokens:
        depth += NESTING.get(token, 0)
        if depth < 0:
            raise NotGround
        if token == separator and not depth:
            parts.append([])
        else:
            parts[-1].append(token)
    if depth:
        raise NotGround
    return parts


def values(tokens: list[str]) -> list[str]:
    """The values of a ground term, or of an interval such as 1..4."""
    term = "".join(tokens)
    if bounds := re.fullmatch(r"(-?\d+)\.\.(-?\d+)", term):
        return [str(number) for number in range(int(bounds[1]), int(bounds[2]) + 1)]
    if not GROUND_TERM.fullmatch(term):
        raise NotGround
    return [term]


def decode(data: bytes, source: str) -> str:
    """The text of a file, however an editor, a shell or gzip saved it."""
    try:
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (OSError, EOFError, zlib.error) as error:
        raise Unreadable(f"{source}: the gzip data is damaged ({error})") from None
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if "\0" in text:
        raise Unreadable(f"{source}: this is not text in UTF-8, UTF-16 or Windows-1252")
    return re.sub(r"\r\n?", "\n", text)


def statements(text: str, source: str) -> Iterator[tuple[int, list[str]]]:
    """The first line and the tokens of each statement."""
    line, counted = 1, 0
    tokens: list[str] = []
    for found in TOKEN.finditer(text):
        if found[1] and not tokens:
            line, counted = line + text.count("\n", counted, found.start()), found.start()
        if found[1] == ".":
            yield line, tokens
            tokens = []
        elif found[1]:
            tokens.append(found[1])
    if tokens:
        raise Unreadable(f"{source}:{line}: the last statement has no full stop")


def read_instance(text: str, source: str = "instance") -> Facts:
    """Constraints, and rules for predicates that are never looked up, are passed over."""
    facts = Facts(source)
    for line, tokens in statements(text, source):
        if "#include" in tokens:
            raise Unreadable(f"{source}:{line}: #include is not followed; join the files")
        try:
            facts.add(tokens)
        except NotGround:
            for token in tokens:
                if token in (":-", ":~") or token.startswith("#"):
                    break
                facts.rule_lines.setdefault(token, line)
    if not facts.tuples:
        raise Unreadable(f"{source}: the instance has no facts")
    return facts


def read_answer(line: str) -> Facts:
    """The atoms that a solver printed, whatever parts them. Other shown terms are passed over."""
    facts = Facts("answer")
    atom: list[str] = []
    depth = 0
    for token in re.findall(rf"{STRING}|-?#?[\w']+|\S", line):
        if token == "(" and not depth:
            atom = atom[-1:]
        atom.append(token)
        depth = max(0, depth + NESTING.get(token, 0))
        if not depth and token == ")":
            with suppress(NotGround):
                facts.add(atom)
    return facts
