"""What the theory terms in integer constraints mean: numbers, names of variables, and sums."""

import re
from typing import TypeAlias

from hwasp.program.constants import MAX_INT, MIN_INT
from hwasp.program.ground_terms import (
    CONSTANT,
    NUMBER,
    STRING,
    GroundTerm,
    function,
    negated,
    text_of,
)
from hwasp.program.integers import DL, IntegerModel
from hwasp.program.theory import TUPLE, TermRecord

# From each product of variables to its coefficient. The empty product has the constant.
Polynomial: TypeAlias = dict[tuple[int, ...], int]
OPERATORS = frozenset(["+", "-", "*", "/", "\\", "**", "..", "@"])
DECIMAL = r'"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?"'
MOST_DEPTH = 300
MOST_PRODUCTS = 1_000_000  # from multiplying two sums out


class Malformed(Exception):
    """Says what is wrong with a constraint, but not where."""


def calculate(operator: str, left: int, right: int) -> int:
    """As gringo does, but an overflow is an error."""
    if operator in ("/", "\\"):
        if right == 0:
            raise Malformed("division by zero")
        quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
        return fitting(quotient if operator == "/" else left - right * quotient)
    if operator == "**":
        if right < 0 and left == 0:
            raise Malformed("division by zero")
        if abs(left) <= 1:
            return int(left ** abs(right))
        return fitting(left ** min(right, 64)) if right >= 0 else 0
    if operator == "*":
        return fitting(left * right)
    if operator in ("+", "-"):
        return fitting(left + right if operator == "+" else left - right)
    raise Malformed(f"'{operator}' cannot stand here")


def fitting(number: int) -> int:
    if not MIN_INT <= number <= MAX_INT:
        raise Malformed("integer overflow: a number in this constraint does not fit 32 bits")
    return number


class Arithmetic:
    """Reads the terms of one step, each at most once."""

    def __init__(self, terms: dict[int, TermRecord], model: IntegerModel) -> None:
        self.terms = terms
        self.model = model
        self.place = ""  # of the constraint at hand
        self.depth = 0
        self.symbols: dict[int, GroundTerm] = {}
        self.factors: dict[int, Polynomial] = {}

    def operands(self, term: int, operator: str) -> tuple[int, ...]:
        """The two of this binary operator, or none if the term is something else."""
        record = self.terms[term]
        if isinstance(record, tuple) and len(record[1]) == 2:
            if self.terms.get(record[0]) == operator:
                return record[1]
        return ()

    def descend(self) -> None:
        """Compiled code would run out of stack without a word."""
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise RecursionError

    def number(self, term: int) -> int:
        symbol = self.symbol(term)
        if symbol[0] != NUMBER:
            raise Malformed(f"expected a number, found {text_of(symbol)}")
        return int(symbol[1])

    def symbol(self, term: int) -> GroundTerm:
        symbol = self.symbols.get(term)
        if symbol is None:
            self.descend()
            symbol = self.symbols[term] = self.evaluate(self.terms[term])
            self.depth -= 1
        return symbol

    def evaluate(self, record: TermRecord) -> GroundTerm:
        if isinstance(record, int):
            return NUMBER, record
        if isinstance(record, str):
            return (STRING if record.startswith('"') else CONSTANT), record
        head, arguments = record
        if head < TUPLE:
            raise Malformed("a set or a list cannot stand in an integer constraint")
        name = "" if head == TUPLE else str(self.terms[head])
        if name not in OPERATORS:
            return function(name, tuple([self.symbol(each) for each in arguments]))
        if len(arguments) == 2:
            return NUMBER, calculate(name, self.number(arguments[0]), self.number(arguments[1]))
        if len(arguments) != 1 or name not in "+-" or self.symbol(arguments[0])[0] == STRING:
            raise Malformed(f"'{name}' cannot stand here")
        return negated(self.symbol(arguments[0])) if name == "-" else self.symbol(arguments[0])

    def add(self, total: Polynomial, term: int, sign: int) -> None:
        """Without recursion over `+` and `-`, since a sum is nested as deeply as it is long."""
        pending, factors, records = [(term, sign)], self.factors, self.terms
        while pending:
            term, sign = pending.pop()
            factor = factors.get(term)
            if factor is None:
                record = records[term]
                if isinstance(record, tuple) and 1 <= len(record[1]) <= 2:
                    operator = records.get(record[0])
                    if operator == "+" or operator == "-":
                        *first, last = record[1]
                        pending.append((last, sign if operator == "+" else -sign))
                        if first:
                            pending.append((first[0], sign))
                        continue
                factor = self.factors[term] = self.factor(term)
            for variables, coefficient in factor.items():
                total[variables] = total.get(variables, 0) + sign * coefficient

    def polynomial(self, term: int) -> Polynomial:
        total: Polynomial = {}
        self.add(total, term, 1)
        return total

    def factor(self, term: int) -> Polynomial:
        record = self.terms[term]
        if isinstance(record, int):
            return {(): record}
        if operands := self.operands(term, "*"):
            self.descend()
            product = multiplied(self.polynomial(operands[0]), self.polynomial(operands[1]))
            self.depth -= 1
            return product
        symbol = self.symbol(term)
        if symbol[0] == NUMBER:
            return {(): symbol[1]}
        name = text_of(symbol)
        if symbol[0] == STRING and self.model.language == DL and re.fullmatch(DECIMAL, name):
            if (number := float(name.strip('"'))).is_integer():
                return {(): fitting(int(number))}
            raise Malformed(f"{name} is a real number, and those (--rdl) are not supported")
        return {(self.model.variable(symbol, name, self.place),): 1}


def multiplied(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > MOST_PRODUCTS:
        raise Malformed(f"this product has more than {MOST_PRODUCTS} terms")
    product: Polynomial = {}
    for first, a in left.items():
        for second, b in right.items():
            variables = tuple(sorted(first + second))
            product[variables] = fitting(product.get(variables, 0) + a * b)
    return product
