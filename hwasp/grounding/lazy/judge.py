"""Decides whether a rule is kept lazy."""

from collections.abc import Sequence

import clingo
from clingo.ast import AST

from hwasp.grounding.lazy.dependencies import Dependencies
from hwasp.grounding.lazy.domains import Domains
from hwasp.grounding.lazy.inferred_ranges import may_be_narrowed
from hwasp.grounding.lazy.outline import Statement, outline
from hwasp.grounding.lazy.reading import Reader, Unfit, parse
from hwasp.grounding.lazy.survey import Survey


class DependsOnOrder(Unfit):
    """Its instances depend on the order of gringo's join, which even a gate may change."""


class Judge:
    """`Unfit` says why a rule is grounded."""

    def __init__(self, control: clingo.Control, text: str) -> None:
        self.control = control
        self.statements: Sequence[Statement] = outline(text)
        self.dependencies = Dependencies(self.statements)
        self.domains = Domains(control)

    def constant(self, symbol: clingo.Symbol) -> clingo.Symbol:
        if symbol.type != clingo.SymbolType.Function:
            return symbol
        if symbol.name not in self.dependencies.constants:
            return symbol
        if (value := self.control.get_const(symbol.name)) is None:
            raise Unfit(f"the constant {symbol.name} is undefined")
        return value

    def read(self, rule: AST) -> Reader:
        try:
            return Reader(rule, self.domains, self.constant)
        except RecursionError:
            raise Unfit("a term is nested too deeply") from None

    def survey(self, statement: Statement, reader: Reader) -> Survey:
        """When gringo has all the atoms of the positive body."""
        try:
            survey = Survey(reader.rule, self.domains)
        except RecursionError:
            raise Unfit("a term is nested too deeply") from None
        if survey.is_over_facts() and not self.dependencies.is_unstratified(statement):
            raise Unfit("its body is over facts alone")
        if may_be_narrowed(survey.rule, survey.parts):
            raise DependsOnOrder("a comparison may overflow, or negate a term that is no number")
        if not (survey.list_heads() if statement.is_marked else survey.is_huge()):
            raise Unfit("it is not huge")
        return survey

    def would_keep(self, statement: Statement) -> bool:
        """For the rule that gringo is at."""
        if self.dependencies.obstacle(statement):
            return False
        for _, rule in parse([statement]):
            try:
                self.survey(statement, self.read(rule))
            except Unfit:
                continue
            return True
        return False
