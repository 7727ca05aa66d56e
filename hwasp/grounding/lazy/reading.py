"""From `clingo.ast` to the normal form of a lazy rule."""

from collections.abc import Callable, Iterable, Iterator

import clingo
from clingo import ast
from clingo.ast import AST, ASTType, BinaryOperator, ComparisonOperator, Sign, UnaryOperator

from hwasp.grounding.lazy.domains import Domains
from hwasp.grounding.lazy.outline import Statement
from hwasp.joins import constants as codes
from hwasp.joins.planning import is_safe
from hwasp.joins.rules import (
    CALCULATED,
    WILDCARD,
    Atom,
    Condition,
    Function,
    Interval,
    Operation,
    Rule,
    Term,
    variables_in,
)
from hwasp.joins.terms import FUNCTION, is_number

UNARY = {
    UnaryOperator.Minus: codes.NEGATE,
    UnaryOperator.Negation: codes.BIT_NOT,
    UnaryOperator.Absolute: codes.ABSOLUTE,
}
BINARY = {
    BinaryOperator.Plus: codes.ADD,
    BinaryOperator.Minus: codes.SUBTRACT,
    BinaryOperator.Multiplication: codes.MULTIPLY,
    BinaryOperator.Division: codes.DIVIDE,
    BinaryOperator.Modulo: codes.MODULO,
    BinaryOperator.Power: codes.POWER,
    BinaryOperator.And: codes.BIT_AND,
    BinaryOperator.Or: codes.BIT_OR,
    BinaryOperator.XOr: codes.BIT_XOR,
}
# Each relation's test, and whether the sides are swapped for it.
TESTS = {
    ComparisonOperator.Equal: (codes.EQUAL, False),
    ComparisonOperator.NotEqual: (codes.UNEQUAL, False),
    ComparisonOperator.LessThan: (codes.LESS, False),
    ComparisonOperator.LessEqual: (codes.AT_MOST, False),
    ComparisonOperator.GreaterThan: (codes.LESS, True),
    ComparisonOperator.GreaterEqual: (codes.AT_MOST, True),
}
# With the sides swapped.
OPPOSITES = {
    codes.EQUAL: codes.UNEQUAL,
    codes.UNEQUAL: codes.EQUAL,
    codes.LESS: codes.AT_MOST,
    codes.AT_MOST: codes.LESS,
}


class Unfit(Exception):
    """Says why a rule cannot be lazy."""


def parse(statements: Iterable[Statement]) -> Iterator[tuple[Statement, AST]]:
    """Each rule at its own line and column, and once for each choice from its pools."""
    for statement in statements:
        parsed: list[AST] = []
        padding = "\n" * (statement.line - 1) + " " * (statement.column - 1)
        ast.parse_string(padding + statement.text, parsed.append, logger=lambda *_: None)
        for node in parsed:
            if node.ast_type == ASTType.Rule:
                for rule in node.unpool() if ";" in statement.tokens else [node]:
                    yield statement, rule


class Reader:
    """Reads one rule. `constant` gives what a name stands for."""

    def __init__(
        self, rule: AST, domains: Domains, constant: Callable[[clingo.Symbol], clingo.Symbol]
    ) -> None:
        self.domains = domains
        self.constant = constant
        self.sites: list[AST] = []  # from site 1 on
        self.conditions: list[Condition] = []
        self.intervals: list[Interval] = []
        self.body: list[Atom] = []
        self.names: dict[str, None] = {}  # of the user's variables
        self.fresh_count = 0
        self.scalable: list[int] = []  # the conditions that come from positive atoms
        for literal in rule.body:
            self.read_literal(literal)
        head = self.head(rule.head)
        self.rule = Rule(
            head, tuple(self.body), tuple(self.conditions), tuple(self.intervals), len(self.sites)
        )
        if not is_safe(self.rule):
            # gringo solves `p(2*X)` for X.
            for place in self.scalable:
                test, name, term = self.conditions[place]
                self.conditions[place] = Condition(test, name, _scaled(term))
            self.rule = self.rule._replace(conditions=tuple(self.conditions))
            if not is_safe(self.rule):
                raise Unfit("no atom, interval or equation binds one of its variables")

    def head(self, head: AST) -> Atom | None:
        if head.ast_type == ASTType.Literal and head.sign == Sign.NoSign:
            if head.atom.ast_type == ASTType.SymbolicAtom:
                return self.atom(head.atom.symbol, False)
            if head.atom.ast_type == ASTType.BooleanConstant and not head.atom.value:
                return None
        raise Unfit("its head is not a single atom")

    def read_literal(self, literal: AST) -> None:
        kind = literal.atom.ast_type if literal.ast_type == ASTType.Literal else None
        is_negative = kind is not None and literal.sign == Sign.Negation
        if kind == ASTType.SymbolicAtom:
            known = len(self.conditions)
            # Off a positive loop, `not not p` is the same as `p`.
            self.body.append(self.atom(literal.atom.symbol, is_negative))
            self.scalable += () if is_negative else range(known, len(self.conditions))
        elif kind == ASTType.Comparison:
            self.read_comparison(literal.atom, is_negative)
        elif kind == ASTType.BooleanConstant:
            self.conditions.append(
                Condition(codes.UNEQUAL, int(literal.atom.value), int(is_negative))
            )
        else:
            raise Unfit("its body has an aggregate or a conditional literal")

    def read_comparison(self, comparison: AST, is_negative: bool) -> None:
        guards = list(comparison.guards)
        known = len(self.intervals)
        left = self.term(comparison.term)
        for guard in guards:
            right = self.term(guard.term)
            test, swapped = TESTS[ComparisonOperator(guard.comparison)]
            sides = (right, left) if swapped != is_negative else (left, right)
            self.conditions.append(Condition(OPPOSITES[test] if is_negative else test, *sides))
            left = right
        if len(guards) > 1 and (is_negative or len(self.intervals) > known):
            raise Unfit("it has a chain of comparisons under `not`, or with an interval")

    def atom(self, term: AST, is_negative: bool) -> Atom:
        is_classical = term.ast_type == ASTType.UnaryOperation
        term = term.argument if is_classical else term
        pattern = tuple(self.pattern(self.term(each, in_atom=True)) for each in term.arguments)
        return Atom((term.name, len(pattern), not is_classical), pattern, is_negative)

    def pattern(self, term: Term) -> Term:
        if isinstance(term, Function):
            return Function(term.functor, tuple(map(self.pattern, term.operands)))
        if isinstance(term, Operation):
            name = self.fresh()
            self.conditions.append(Condition(codes.EQUAL, name, term))
            return name
        return term

    def fresh(self) -> str:
        self.fresh_count += 1
        return f"{CALCULATED}{self.fresh_count}"

    def term(self, term: AST, in_atom: bool = False) -> Term:
        kind = term.ast_type
        if kind == ASTType.Variable:
            name: str = term.name
            if name == WILDCARD:
                return name if in_atom else self.fresh()
            self.names[name] = None
            return name
        if kind == ASTType.SymbolicTerm:
            return self.domains.value_of(self.constant(term.symbol))
        if kind == ASTType.UnaryOperation:
            return self.operation(UNARY[UnaryOperator(term.operator_type)], term, term.argument)
        if kind == ASTType.BinaryOperation:
            operation = BINARY[BinaryOperator(term.operator_type)]
            return self.operation(operation, term, term.left, term.right)
        if kind == ASTType.Interval:
            ends = [self.operation(codes.AS_NUMBER, term, end) for end in (term.left, term.right)]
            self.intervals.append(Interval(self.fresh(), *ends))
            return self.intervals[-1].variable
        if term.external:
            raise Unfit("it calls an @ function")
        operands = tuple(self.term(argument, in_atom) for argument in term.arguments)
        if not operands:
            return self.domains.value_of(self.constant(clingo.Function(term.name)))
        values = _values(operands)
        value = self.domains.terms.make((FUNCTION, False, len(operands), term.name), values)
        return value if values else Function(value, operands)

    def operation(self, operation: int, site: AST, *parts: AST) -> Term:
        operands = tuple(map(self.term, parts))
        if values := _values(operands):
            if (result := self.domains.terms.result(operation, values[0], values[-1])) is not None:
                return result
        elif operation == codes.NEGATE or all(map(_may_be_number, operands)):
            self.sites.append(site)
            return Operation(operation, operands, len(self.sites))
        raise Unfit("one of its operations is always undefined")


def _values(terms: tuple[Term, ...]) -> list[int]:
    """Empty unless all are ground."""
    return [] if variables_in(*terms) else [term for term in terms if isinstance(term, int)]


def _may_be_number(term: Term) -> bool:
    return is_number(term) if isinstance(term, int) else not isinstance(term, Function)


def _scaled(term: Term) -> Term:
    if not isinstance(term, Operation):
        return term
    has_factor = any(isinstance(operand, int) and operand for operand in term.operands)
    operation = codes.SCALE if term.operation == codes.MULTIPLY and has_factor else term.operation
    is_linear = operation in (codes.SCALE, codes.ADD, codes.SUBTRACT, codes.NEGATE)
    return (
        Operation(operation, tuple(map(_scaled, term.operands)), term.site) if is_linear else term
    )
