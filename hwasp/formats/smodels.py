"""The numeric format of lparse and smodels, with clasp's rule types for external atoms."""

from collections.abc import Callable

import cython

from hwasp.program.program import Program
from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.formats.builder import Builder
    from hwasp.formats.scanner import Scanner
    from hwasp.program.constants import (
        CHOICE,
        DISJUNCTION,
        EXTERNAL_FALSE,
        EXTERNAL_FREE,
        EXTERNAL_RELEASE,
        MAX_ATOM,
        MAX_INT,
    )

END = 0
BASIC = 1
CARDINALITY = 2
CHOOSING = 3
WEIGHT = 5
MINIMIZE = 6
DISJUNCTIVE = 8
NEW_STEP = 90
ASSIGN_EXTERNAL = 91
RELEASE_EXTERNAL = 92
STATEMENT_PREFIXES = (b"_heuristic(", b"_edge(", b"_acyc_")


def read(scanner: "Scanner", warn: Callable[[str], object], pulse: Pulse) -> Program:
    builder = Builder(scanner)
    parser = SmodelsParser(scanner, builder)
    parser.parse()
    builder.expect_end("smodels")
    program = builder.finish(pulse)
    if parser.has_statement_atoms:
        from hwasp.formats.statement_atoms import add_statements

        add_statements(program, pulse)
    return program


class SmodelsParser:
    def __init__(self, scanner: "Scanner", builder: "Builder") -> None:
        self.scanner = scanner
        self.builder = builder
        self.has_statement_atoms = False

    def parse(self) -> None:
        while self.rule():
            pass
        self.symbols()
        self.compute(b"B+", -1)
        self.compute(b"B-", 1)
        self.scanner.expect_more("the number of models")
        if self.heading(b"E"):
            while atom := self.listed_atom("the 0 that closes E"):
                self.builder.add_external(atom, EXTERNAL_FREE)
            self.scanner.expect_more("the number of models")
        self.scanner.number(0, MAX_INT, "the number of models")

    def rule(self) -> bool:
        self.scanner.expect_more("the 0 that closes the rules")
        kind = self.scanner.number(0, MAX_INT, "a rule type")
        if kind == BASIC:
            self.builder.head.push(self.builder.read_atom())
            self.body()
            self.builder.add_rule(DISJUNCTION)
        elif kind == CHOOSING or kind == DISJUNCTIVE:
            for _ in range(self.count()):
                self.builder.head.push(self.builder.read_atom())
            self.body()
            self.builder.add_rule(CHOICE if kind == CHOOSING else DISJUNCTION)
        elif kind == CARDINALITY or kind == WEIGHT:
            self.builder.head.push(self.builder.read_atom())
            self.builder.add_weight_rule(DISJUNCTION, self.weighted_body(kind == WEIGHT))
        elif kind == MINIMIZE:
            self.weighted_body(True)
            # A later statement outranks an earlier one.
            self.builder.add_minimize(len(self.builder.program.priorities))
        elif kind == NEW_STEP:
            self.scanner.number(0, 0, "a step marker")
        elif kind == ASSIGN_EXTERNAL:
            atom = self.builder.read_atom()
            # False, true and free are 0, 1 and 2 here: the reverse of aspif.
            value = EXTERNAL_FALSE - self.scanner.number(0, 2, "a truth value")
            self.builder.add_external(atom, value)
        elif kind == RELEASE_EXTERNAL:
            self.builder.add_external(self.builder.read_atom(), EXTERNAL_RELEASE)
        elif kind != END:
            raise self.scanner.number_error(f"smodels rule type {kind} is not supported")
        self.scanner.end_line()
        return kind != END

    def count(self) -> int:
        return self.scanner.number(0, MAX_INT, "a count")

    def body(self) -> None:
        size = self.count()
        negatives = self.scanner.number(0, size, "a count of negative literals")
        for index in range(size):
            atom = self.builder.read_atom()
            self.builder.body.push(-atom if index < negatives else atom)

    def weighted_body(self, has_weights: bool) -> int:
        """Read the literals with their weights, and return the bound."""
        bound = self.scanner.number(0, MAX_INT, "a bound") if has_weights else 0
        size = self.count()
        negatives = self.scanner.number(0, size, "a count of negative literals")
        if not has_weights:
            bound = self.scanner.number(0, MAX_INT, "a bound")
        for index in range(size):
            atom = self.builder.read_atom()
            self.builder.body.push(-atom if index < negatives else atom)
            self.builder.body.push(1)
        for index in range(size if has_weights else 0):
            self.builder.body.data[2 * index + 1] = self.scanner.number(0, MAX_INT, "a weight")
        return bound

    def listed_atom(self, missing: str) -> int:
        """The next atom of a list, or the 0 that closes it."""
        self.scanner.expect_more(missing)
        number = self.scanner.number(0, MAX_ATOM, "an atom")
        return self.builder.numbering.atom(number) if number else 0

    def symbols(self) -> None:
        while atom := self.listed_atom("the 0 that closes the names"):
            if self.scanner.at_line_end():
                raise self.scanner.unexpected("the name of the atom")
            name = self.scanner.rest_of_line().rstrip()
            self.scanner.skip_line()
            self.builder.show(name, atom)
            if name.startswith(STATEMENT_PREFIXES):
                self.has_statement_atoms = True

    def compute(self, heading: bytes, sign: int) -> None:
        self.scanner.expect_more(heading.decode())
        if not self.heading(heading):
            raise self.scanner.unexpected(heading.decode())
        missing = f"the 0 that closes {heading.decode()}"
        while atom := self.listed_atom(missing):
            self.builder.add_unit_rule(DISJUNCTION, 0, sign * atom)

    def heading(self, heading: bytes) -> bool:
        """Move over the next token if it is `heading`."""
        found = self.scanner.token() == heading
        if found:
            self.scanner.skip(len(heading))
        return found
