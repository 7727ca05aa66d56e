"""DIMACS CNF and weighted CNF, as a choice of all variables with a constraint per clause.

A file with no header is weighted CNF as MaxSAT evaluations have it since 2022: `h` marks a hard
clause, and any other begins with its weight.
"""

from collections.abc import Callable
from typing import Any, cast

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.formats.formula_builder import FormulaBuilder
    from hwasp.formats.scanner import LARGEST_NUMBER, Scanner
    from hwasp.program.constants import DISJUNCTION
    from hwasp.program.program import Program

COMMENT = 99  # c
HARD_MARK = 104  # h
HEADER_MARK = 112  # p
TRAILER = 37  # %, which ends the files of SATLIB
HARD = -1  # in place of a weight


def read(scanner: "Scanner", warn: Callable[[str], object], pulse: Pulse) -> "Program":
    return DimacsParser(scanner).parse(warn)


class DimacsParser:
    def __init__(self, scanner: "Scanner") -> None:
        self.scanner = scanner
        self.formula = FormulaBuilder(scanner)
        self.builder = self.formula.builder
        self.weighted = True
        self.top = LARGEST_NUMBER + 1  # a clause of this weight or more is hard

    def parse(self, warn: Callable[[str], object]) -> "Program":
        if not self.next_token():
            raise self.scanner.truncated("the header or a first clause")
        has_header = self.scanner.peek() == HEADER_MARK
        if has_header:
            self.header()
        while self.next_token():
            self.clause()
        self.formula.check_statement_count("clause", warn)
        program: Any = self.formula.finish("")
        if not has_header:  # as in the evaluations, it is optimised even with no soft clause
            program.priorities.add(0)
            program.shown_names.are_bits = True
        return cast("Program", program)

    def next_token(self) -> bool:
        while self.scanner.more():
            if self.scanner.peek() != COMMENT:
                return self.scanner.peek() != TRAILER
            self.scanner.skip_line()
        return False

    def header(self) -> None:
        words = self.scanner.rest_of_line().split(None, 2)[:2]
        if words not in ([b"p", b"cnf"], [b"p", b"wcnf"]):
            raise self.scanner.error(
                "of the DIMACS formats, only 'p cnf' and 'p wcnf' are supported"
            )
        for word in words:
            self.scanner.skip_word(word)
        self.weighted = words[1] == b"wcnf"
        self.formula.read_variable_count()
        self.formula.read_statement_count("clause")
        if self.weighted and not self.scanner.at_line_end():
            self.top = self.scanner.number(1, LARGEST_NUMBER, "the weight of hard clauses")
        self.scanner.end_line()

    def weight(self) -> int:
        if self.scanner.peek() == HARD_MARK:
            self.scanner.skip(1)
            return HARD
        weight = self.scanner.number(0, LARGEST_NUMBER, "a weight")
        if weight >= self.top:
            return HARD
        self.formula.count_cost(weight)
        return weight

    def clause(self) -> None:
        weight = self.weight() if self.weighted else HARD
        while True:
            if not self.next_token():
                raise self.scanner.truncated("the 0 that closes the last clause")
            number = self.scanner.number(-self.formula.limit, self.formula.limit, "a literal")
            if number == 0:
                break
            self.builder.body.push(-self.formula.literal(number))
        self.formula.statements += 1
        if weight == HARD:
            self.builder.add_rule(DISJUNCTION)
        elif self.builder.body.size == 1:
            self.formula.add_cost(self.builder.body.pop(), weight)
        else:
            atom = self.formula.fresh()
            self.builder.head.push(atom)
            self.builder.add_rule(DISJUNCTION)
            self.formula.add_cost(atom, weight)
