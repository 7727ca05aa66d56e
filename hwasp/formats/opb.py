"""Linear OPB and WBO, the formats of the pseudo-Boolean competitions.

    * #variable= 2 #constraint= 2      the header, which may be missing
    min: +3 x1 -5 ~x2 ;                or `max:`; or in WBO `soft: 8 ;`, which costs must stay below
    +1 x1 +2 x2 >= 1 ;
    [4] -1 x1 = 0 ;                    a soft constraint, and what it costs to violate

Statements may share or span lines. A `*` begins a comment at the start of a line or of a statement.
"""

from collections.abc import Callable

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.formats.formula_builder import FormulaBuilder
    from hwasp.formats.linear_sum import LinearSum
    from hwasp.formats.scanner import LARGEST_NUMBER, NINE, ZERO, Scanner
    from hwasp.program.program import Program

STAR = 42
SEMICOLON = 59
LESS = 60
EQUALS = 61
GREATER = 62
OPENING_BRACKET = 91
CLOSING_BRACKET = 93
VARIABLE = 120  # x
TILDE = 126


def read(scanner: "Scanner", warn: Callable[[str], object], pulse: Pulse) -> "Program":
    return OpbParser(scanner).parse(warn)


class OpbParser:
    def __init__(self, scanner: "Scanner") -> None:
        self.scanner = scanner
        self.scanner.delimiters = b";]<=>*~x+-"
        self.formula = FormulaBuilder(scanner)
        self.left_side = LinearSum(self.formula)
        self.violations = LinearSum(self.formula)

    def parse(self, warn: Callable[[str], object]) -> "Program":
        self.header()
        if not self.more() and self.formula.declared_statements < 0:
            raise self.scanner.truncated("the header or a first statement of OPB")
        top = None
        if self.scanner.skip_word(b"min:"):
            self.objective(1)
        elif self.scanner.skip_word(b"max:"):
            self.objective(-1)  # as clingo has it for #maximize
        elif self.scanner.skip_word(b"soft:"):
            if self.peek() != SEMICOLON:
                top = self.number(0, "the top cost")
            self.expect(SEMICOLON, "';'")
        while self.more():
            self.constraint()
        self.formula.check_statement_count("constraint", warn)
        if top is not None:
            self.violations.derive_if_above(0, top - 1)
        return self.formula.finish("x")

    def header(self) -> None:
        """Its further fields, such as `#soft=` and `intsize=`, tell nothing that is needed."""
        if self.scanner.more() and self.scanner.skip_word(b"*"):
            if self.scanner.skip_word(b"#variable="):
                self.formula.read_variable_count()
                if not self.scanner.skip_word(b"#constraint="):
                    raise self.scanner.unexpected("'#constraint='")
                self.formula.read_statement_count("constraint")
            self.scanner.skip_line()

    def more(self) -> bool:
        """Move over comments to the next token."""
        while self.scanner.more():
            if self.scanner.peek() != STAR:
                return True
            self.scanner.skip_line()
        return False

    def peek(self) -> int:
        """The first byte of the next token, within a statement."""
        if self.scanner.at_line_end() and not self.more():
            raise self.scanner.truncated("the ';' that closes the last statement")
        return self.scanner.peek()

    def number(self, low: int, what: str) -> int:
        self.peek()
        return self.scanner.number(low, LARGEST_NUMBER, what)

    def expect(self, character: int, what: str) -> None:
        if self.peek() != character:
            raise self.scanner.unexpected(what)
        self.scanner.skip(1)

    def objective(self, sign: int) -> None:
        while self.peek() != SEMICOLON:
            weight = sign * self.number(-LARGEST_NUMBER, "a coefficient or ';'")
            self.formula.count_cost(weight)
            self.formula.add_cost(self.literal(), weight)
        self.scanner.skip(1)

    def constraint(self) -> None:
        """Its rules derive that it is violated."""
        head = 0
        if self.peek() == OPENING_BRACKET:
            self.scanner.skip(1)
            cost = self.number(0, "a cost")
            self.formula.count_cost(cost)
            self.expect(CLOSING_BRACKET, "']'")
            head = self.formula.fresh()
            self.formula.add_cost(head, cost)
            self.violations.add(head, cost)
        self.left_side.clear()
        relation = self.peek()
        while not LESS <= relation <= GREATER:
            coefficient = self.number(-LARGEST_NUMBER, "a coefficient or a relation")
            if abs(coefficient) > LARGEST_NUMBER - self.left_side.total:
                raise self.scanner.number_error("with this one, the coefficients exceed 63 bits")
            self.left_side.add(self.literal(), coefficient)
            relation = self.peek()
        self.scanner.skip(1)
        strict = relation != EQUALS
        if strict and self.scanner.peek() == EQUALS:
            self.scanner.skip(1)
            strict = False
        bound = self.number(-LARGEST_NUMBER, "a bound")
        self.expect(SEMICOLON, "';'")
        if relation != LESS:
            self.left_side.derive_if_below(head, bound + strict)
        if relation != GREATER:
            self.left_side.derive_if_above(head, bound - strict)
        self.formula.statements += 1

    def literal(self) -> int:
        if self.peek() == STAR:  # the competition of 2005 wrote 3*x1
            self.scanner.skip(1)
        negated = self.peek() == TILDE
        if negated:
            self.scanner.skip(1)
        if self.peek() != VARIABLE or not ZERO <= self.scanner.peek_second() <= NINE:
            raise self.scanner.unexpected("a variable such as x1")
        self.scanner.skip(1)
        variable = self.scanner.number(1, self.formula.limit, "the number of a variable")
        literal = self.formula.literal(-variable if negated else variable)
        character = self.peek()
        if character == VARIABLE or character == TILDE or character == STAR:
            raise self.scanner.error("non-linear OPB, with products of variables, is not supported")
        return literal
