"""DIMACS CNF and weighted CNF, as a choice of all variables with a constraint per clause."""

import cython

from hwasp.program.shown_names import DimacsNames

if not cython.compiled:
    from hwasp.formats.builder import Builder
    from hwasp.formats.scanner import Scanner
    from hwasp.program.constants import CHOICE, DISJUNCTION, MAX_ATOM, MAX_INT
    from hwasp.program.program import Program

COMMENT = 99  # c
TRAILER = 37  # %, which ends the files of SATLIB
MAX_LONG = 9223372036854775799
# Every declared variable is part of the answer and takes memory, used or not.
MAX_UNUSED_VARIABLES = 2000000


class DimacsParser:
    """Variable v is atom v."""

    def __init__(self, scanner: "Scanner") -> None:
        self.scanner = scanner
        self.builder = Builder(scanner)
        self.literal_count = 0
        self.warning = ""

    def parse(self) -> "Program":
        self.header()
        header_error = self.scanner.error(
            f"the header declares {self.variables} variables,"
            f" but at most {MAX_UNUSED_VARIABLES} may go unused"
        )
        clauses = 0
        while self.next_token():
            self.clause()
            clauses += 1
        if clauses < self.declared:
            raise self.scanner.truncated(
                f"clause {clauses + 1} of {self.declared}",
                f"; if the file is whole, change the header's count of clauses to {clauses}",
            )
        if clauses > self.declared:
            self.warning = (
                f"the header declares {self.declared} clauses, but all {clauses} are read;"
                f" change its count to {clauses}, so that a truncated copy is noticed"
            )
        if self.variables > self.literal_count + MAX_UNUSED_VARIABLES:
            raise header_error
        return self.finish()

    def next_token(self) -> bool:
        while self.scanner.more():
            if self.scanner.peek() != COMMENT:
                return self.scanner.peek() != TRAILER
            self.scanner.skip_line()
        return False

    def header(self) -> None:
        words = self.scanner.rest_of_line().split(None, 2)[:2] if self.next_token() else []
        if words not in ([b"p", b"cnf"], [b"p", b"wcnf"]):
            raise self.scanner.error(
                "of the DIMACS formats, only 'p cnf' and 'p wcnf' are supported"
            )
        for word in words:
            self.scanner.peek()
            self.scanner.skip(len(word))
        self.weighted = words[1] == b"wcnf"
        self.variables = self.scanner.number(0, MAX_ATOM, "a count of variables")
        self.atom_count = self.variables
        self.declared = self.scanner.number(0, MAX_INT, "a count of clauses")
        self.hard_weight = MAX_LONG + 1
        if self.weighted and not self.scanner.at_line_end():
            self.hard_weight = self.scanner.number(1, MAX_LONG, "the weight of hard clauses")
        self.scanner.end_line()

    def clause(self) -> None:
        weight = self.scanner.number(1, MAX_LONG, "a weight") if self.weighted else self.hard_weight
        if MAX_INT < weight < self.hard_weight:
            raise self.scanner.error(f"the weight of a soft clause may be at most {MAX_INT}")
        while True:
            if not self.next_token():
                raise self.scanner.truncated("the 0 that closes the last clause")
            literal = self.scanner.number(-self.variables, self.variables, "a literal")
            if literal == 0:
                break
            self.builder.body.push(-literal)
        self.literal_count += self.builder.body.size
        if weight < self.hard_weight:
            self.penalise(weight)
        else:
            self.builder.add_rule(DISJUNCTION)

    def penalise(self, weight: int) -> None:
        if self.builder.body.size != 1:
            self.atom_count += 1
            self.builder.head.push(self.atom_count)
            self.builder.add_rule(DISJUNCTION)
            self.builder.body.push(self.atom_count)
        self.builder.body.push(weight)
        self.builder.add_minimize(0)

    def finish(self) -> "Program":
        program = self.builder.program
        for variable in range(1, self.variables + 1):
            self.builder.head.push(variable)
            program.shown.push(variable)
            program.shown.push(-variable)
        self.builder.add_rule(CHOICE)
        program.atom_count = self.atom_count
        program.shown_names = DimacsNames(program.shown)
        return program
