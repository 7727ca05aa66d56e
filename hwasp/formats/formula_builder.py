"""What DIMACS and OPB share: free variables 1..n, costs, and a header that may count them.

A declared variable v is atom v. With no header, variables and auxiliary atoms are numbered as they
appear. Rules fix every auxiliary atom, so the answers are exactly the models of the formula.
"""

from collections.abc import Callable

import cython

from hwasp.program.shown_names import VariableNames

if not cython.compiled:
    from hwasp.formats.builder import Builder
    from hwasp.formats.scanner import Scanner
    from hwasp.program.constants import CHOICE, MAX_ATOM, MAX_INT
    from hwasp.program.program import Program

# Every variable up to the highest is part of the answer and takes memory, used or not.
MAX_UNUSED_VARIABLES = 2000000
MAX_TOTAL_COST = 9223372036854775807


class FormulaBuilder:
    def __init__(self, scanner: "Scanner") -> None:
        self.scanner = scanner
        self.builder = Builder(scanner)
        self.declared = self.variables = 0
        self.limit = MAX_ATOM  # the highest variable that the file may use
        self.line = self.column = 0  # where `variables` was last raised
        self.declared_statements = -1
        self.statements = self.literal_count = self.total_cost = 0

    def read_variable_count(self) -> None:
        self.scanner.peek()
        self.line, self.column = self.scanner.line, self.scanner.column()
        self.declared = self.scanner.number(0, MAX_ATOM, "a count of variables")
        self.variables = self.limit = self.declared

    def read_statement_count(self, what: str) -> None:
        self.declared_statements = self.scanner.number(0, MAX_INT, f"a count of {what}s")

    def literal(self, number: int) -> int:
        """For the signed variable that was just read."""
        variable = abs(number)
        if variable > self.variables:
            self.variables = variable
            # Not the column, whose search would be quadratic on a long line.
            self.line, self.column = self.scanner.line, 1
        self.literal_count += 1
        atom = self.atom(variable)
        return atom if number > 0 else -atom

    def atom(self, variable: int) -> int:
        return variable if self.declared else self.builder.numbering.atom(variable)

    def fresh(self) -> int:
        return self.declared + self.builder.numbering.fresh()

    def count_cost(self, weight: int) -> None:
        """For the weight that was just read."""
        if abs(weight) > MAX_TOTAL_COST - self.total_cost:
            raise self.scanner.number_error("with this weight, the costs add up to 2^63 or more")
        self.total_cost += abs(weight)

    def add_cost(self, literal: int, weight: int) -> None:
        self.builder.program.priorities.add(0)
        self.builder.add_cost(0, literal, weight)

    def check_statement_count(self, what: str, warn: Callable[[str], object]) -> None:
        """clasp ignores the count, but nothing else shows that a file lacks its last lines."""
        declared, found = self.declared_statements, self.statements
        if found < declared:
            raise self.scanner.truncated(
                f"{what} {found + 1} of {declared}",
                f"; if the file is whole, change the header's count of {what}s to {found}",
            )
        if found > declared >= 0:
            warn(
                f"the header declares {declared} {what}s, but all {found} are read;"
                f" change its count to {found}, so that a truncated copy is noticed"
            )

    def finish(self, prefix: str) -> "Program":
        """`prefix` stands before the number in the name of a variable."""
        if self.variables > self.literal_count + MAX_UNUSED_VARIABLES:
            culprit = "the header declares" if self.declared else "this line implies"
            raise self.scanner.error_at(
                self.line,
                self.column,
                f"{culprit} {self.variables} variables,"
                f" but at most {MAX_UNUSED_VARIABLES} may go unused",
            )
        program = self.builder.program
        for variable in range(1, self.variables + 1):
            atom = self.atom(variable)
            self.builder.head.push(atom)
            program.shown.push(atom)
            program.shown.push(-atom)
        self.builder.add_rule(CHOICE)
        program.atom_count = self.declared + self.builder.numbering.count()
        program.shown_names = VariableNames(self.variables, prefix)
        return program
