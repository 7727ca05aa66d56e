"""The aspif format, version 1, which gringo writes by default."""

from collections.abc import Callable

import cython

from hwasp.errors import MoreSteps
from hwasp.program.program import Program
from hwasp.program.shown_names import recoded_size
from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.formats.builder import Builder
    from hwasp.formats.scanner import Scanner
    from hwasp.formats.theory_statements import TheoryStatements
    from hwasp.program.constants import (
        ASSUME,
        CHOICE,
        COMMENT,
        DISJUNCTION,
        EDGE,
        END,
        EXTERNAL,
        EXTERNAL_FREE,
        EXTERNAL_RELEASE,
        HEURISTIC,
        MAX_INT,
        MIN_INT,
        MINIMIZE,
        MODIFY_FALSE,
        MODIFY_LEVEL,
        OUTPUT,
        PROJECT,
        RULE,
        THEORY,
    )
    from hwasp.vectors import IntVec

NAMES_MARK = b"hwasp-names "  # see `stored_names.py`


def read(scanner: "Scanner", warn: Callable[[str], object], pulse: Pulse) -> Program:
    builder = Builder(scanner)
    parser = AspifParser(scanner, builder)
    parser.parse()
    if parser.name_lines:
        from hwasp.formats.stored_names import StoredNames

        names = StoredNames(parser.name_lines, builder.numbering)
        builder.program.name_atoms = lambda: names
    if scanner.more():
        raise MoreSteps(str(scanner.error("text follows the end of the program")))
    return builder.finish(pulse)


class AspifParser:
    def __init__(self, scanner: "Scanner", builder: "Builder") -> None:
        self.scanner = scanner
        self.builder = builder
        self.nodes: dict[int, int] = {}
        self.first_new = self.builder.numbering.count() + 1  # the atoms of this step begin here
        self.theory: TheoryStatements | None = None
        self.name_lines: list[tuple[bytes, str]] = []

    def parse(self) -> None:
        """Read the header and one step, and nothing beyond its closing 0."""
        self.header()
        while self.statement():
            pass

    def header(self) -> None:
        self.scanner.expect_more("the header")
        words = self.scanner.rest_of_line().split()
        if len(words) < 4 or words[0] != b"asp" or not all(map(bytes.isdigit, words[1:4])):
            raise self.scanner.error("expected the header 'asp 1 0 0'")
        if words[1:3] != [b"1", b"0"]:
            version = b".".join(words[1:3]).decode()
            raise self.scanner.error(f"aspif version {version} is not supported, only 1.0")
        # clingo's Python module tags even a single step as incremental.
        for tag in words[4:]:
            if tag != b"incremental":
                raise self.scanner.error(f"the aspif tag '{tag.decode()}' is not supported")
        self.scanner.skip_line()

    def statement(self) -> bool:
        self.scanner.expect_more("the closing 0")
        kind = self.scanner.number(END, COMMENT, "a statement type")
        if kind == RULE:
            self.rule()
        elif kind == OUTPUT:
            self.output()
        elif kind == MINIMIZE:
            priority = self.scanner.number(MIN_INT, MAX_INT, "a priority")
            self.weighted_literals(MIN_INT)
            self.builder.add_minimize(priority)
        elif kind == PROJECT:
            self.builder.program.has_projection = True
            self.atoms(self.builder.program.projected)
        elif kind == EXTERNAL:
            atom = self.builder.read_atom()
            value = self.scanner.number(EXTERNAL_FREE, EXTERNAL_RELEASE, "a truth value")
            self.builder.add_external(atom, value)
        elif kind == ASSUME:
            for _ in range(self.count()):
                self.builder.assumptions.push(self.builder.read_literal())
        elif kind == HEURISTIC:
            self.heuristic()
        elif kind == EDGE:
            self.edge()
        elif kind == THEORY:
            if self.theory is None:
                self.theory = TheoryStatements(self.scanner, self.builder)
            self.theory.read()
        elif kind == COMMENT:
            self.comment()
        elif self.theory is not None:
            self.theory.free_undefined_atoms(self.first_new)
        self.scanner.end_line()
        return kind != END

    def comment(self) -> None:
        text = self.scanner.rest_of_line().lstrip()
        if text.startswith(NAMES_MARK):
            complaint = str(self.scanner.error("these names of atoms are damaged"))
            self.name_lines.append((text.removeprefix(NAMES_MARK), complaint))
        self.scanner.skip_line()

    def count(self) -> int:
        return self.scanner.number(0, MAX_INT, "a count")

    def atoms(self, atoms: "IntVec") -> None:
        for _ in range(self.count()):
            atoms.push(self.builder.read_atom())

    def literals(self) -> None:
        for _ in range(self.count()):
            self.builder.body.push(self.builder.read_literal())

    def weighted_literals(self, lightest: int) -> None:
        for _ in range(self.count()):
            self.builder.body.push(self.builder.read_literal())
            self.builder.body.push(self.scanner.number(lightest, MAX_INT, "a weight"))

    def condition(self) -> int:
        self.literals()
        return self.builder.condition()

    def rule(self) -> None:
        kind = self.scanner.number(DISJUNCTION, CHOICE, "a head type")
        self.atoms(self.builder.head)
        if self.scanner.number(0, 1, "a body type"):
            bound = self.scanner.number(MIN_INT, MAX_INT, "a bound")
            self.weighted_literals(0)
            self.builder.add_weight_rule(kind, bound)
        else:
            self.literals()
            self.builder.add_rule(kind)

    def output(self) -> None:
        size = self.count()
        rest = self.scanner.rest_of_line()
        name = rest[1 : size + 1]
        if not name.isascii():
            size = recoded_size(rest[1:], size)
            name = rest[1 : size + 1]
        if not rest[size + 1 : size + 2].isspace():
            raise self.scanner.error(f"expected a name of {size} bytes and its condition")
        self.scanner.skip(size + 1)
        self.builder.show(name, self.condition())

    def heuristic(self) -> None:
        heuristics = self.builder.program.heuristics
        heuristics.push(self.scanner.number(MODIFY_LEVEL, MODIFY_FALSE, "a heuristic modifier"))
        heuristics.push(self.builder.read_atom())
        heuristics.push(self.scanner.number(MIN_INT, MAX_INT, "a bias"))
        heuristics.push(self.scanner.number(0, MAX_INT, "a priority"))
        heuristics.push(self.condition())

    def edge(self) -> None:
        for _ in range(2):
            node = self.scanner.number(0, MAX_INT, "a node")
            self.builder.program.edges.push(self.nodes.setdefault(node, len(self.nodes)))
        self.builder.program.edges.push(self.condition())
