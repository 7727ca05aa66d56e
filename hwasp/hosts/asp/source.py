"""A driver's text, and what can be told from its words. A foreign solver's syntax must pass too."""

import re
from pathlib import Path

from clingo import Symbol, parse_term

from hwasp.driving.parameter import Parameter
from hwasp.errors import DriverError, InputError, UsageError
from hwasp.grounding.number_overflow import large_number
from hwasp.grounding.source_pieces import SourcePieces
from hwasp.hosts.parameters import Parameters
from hwasp.hosts.source_text import first_line
from hwasp.pulse import idle
from hwasp.text.lexing import STRING, directives
from hwasp.text.sources import open_source

STRING_OR_COMMENT = re.compile(rf"({STRING})|%\*.*?\*%|%[^\n]*", re.DOTALL)
NAME = re.compile(r"(?<![\w'#])[_']*[a-z][\w']*")
NEEDS = re.compile(r"\bneeds\s*\(([^()]*)\)\s*\.")
NO_RESTARTS = re.compile(r"\brestarts\s*\(\s*false\s*\)\s*\.")
CONSTANT = re.compile(rf"#const\s+([\w']+)\s*=\s*((?:{STRING}|[^.\"])*?)\s*\.")
ANY_ATOM = re.compile(r"\b(atom|true|false|free|on_\w+)\s*\(\s*([_']*[A-Z]|_\s*[,)])")


class Source:
    def __init__(self, path: Path, params: Parameters) -> None:
        self.path = path
        self.listing = SourcePieces(lambda _: None, idle)
        try:
            self.listing.add(open_source(str(path), idle))
        except InputError as error:
            raise DriverError(str(error)) from None
        # As `listing.joined()`, but with no `#program`, which a foreign solver would refuse.
        self.text = ""
        for piece in self.listing.pieces:
            gap = piece.block_line - 1 - self.text.count("\n")
            self.text += "\n" * gap + " " * piece.column + piece.text
        self.code = STRING_OR_COMMENT.sub(blank_comment, self.text)
        self.names = set(NAME.findall(re.sub(STRING, "", self.code)))
        self.needs = re.findall(r'"([^"]*)"', " ".join(NEEDS.findall(self.code)))
        self.restarts = not NO_RESTARTS.search(self.code)
        self.constants: list[str] = []
        given = {key.replace("-", "_"): str(value) for key, value in params.items()}
        for name, default in {found[1]: found[2] for found in CONSTANT.finditer(self.code)}.items():
            if (name, default) == ("seed", "0"):
                given.setdefault(name, str(params.seed % 2**31))
            value = self.define(name, given[name]) if name in given else default
            kind = int if default.removeprefix("-").isdigit() else str
            is_number = value.removeprefix("-").isdigit()
            params.declare(Parameter(name, kind, kind(default)), int(value) if is_number else value)
        params.decline_others(str(path))

    def define(self, name: str, value: str) -> str:
        if large_number(value) or (term := read_term(value)) is None:
            raise UsageError(f"--param {name}={value}: {self.path} expects a term within 32 bits")
        self.constants.append(f"{name}={term}")
        return str(term)

    def mentions(self, *names: str) -> bool:
        return not self.names.isdisjoint(names)

    def reads(self, signature: str) -> bool:
        """Whether the driver is told about a predicate's atoms. All others cost nothing."""
        if signature in self.needs or signature.lstrip("-").partition("/")[0] in self.names:
            return True
        return not self.needs and ANY_ATOM.search(self.code) is not None

    def locate(self, name: str) -> str:
        line = first_line(rf"\b{re.escape(name)}\b", self.code)
        return self.listing.relocate(f"<block>:{line}") if line else str(self.path)


def blank_comment(match: re.Match[str]) -> str:
    return match[1] or "\n" * match[0].count("\n") or " "


def read_term(text: str) -> Symbol | None:
    try:
        list(directives(text, ""))  # clingo aborts on some characters that this refuses
        return parse_term(text, logger=lambda *_: None)
    except (InputError, RuntimeError, UnicodeError):
        return None
