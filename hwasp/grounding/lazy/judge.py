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
        is_settled = self.is_settled(statement, survey)
        if is_settled and (survey.rule.head is None or self.dependencies.is_on_loop(statement)):
            raise Unfit("its body is over facts alone")
        if may_be_narrowed(survey.rule, survey.parts):
            raise DependsOnOrder("a comparison may overflow, or negate a term that is no number")
        is_owed = is_settled and self.domains.withheld.keys() & (
            statement.positive | statement.negative
        )
        if not (statement.is_marked or is_owed or survey.is_huge()):
            raise Unfit("it is not huge")
        return survey

    def is_settled(self, statement: Statement, survey: Survey) -> bool:
        """Whether all that the rule derives is a fact, so that it has no part in the search."""
        return survey.is_over_facts() and not self.dependencies.is_unstratified(statement)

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

    def work(self, statement: Statement, keeps_lazy: bool) -> int | None:
        """The instances that gringo has to make, over the atoms so far. None if that is unknown."""
        if keeps_lazy and self.would_keep(statement):
            return 0
        try:
            rules = [self.read(rule).rule for _, rule in parse([statement])]
            return sum(Survey(rule, self.domains).instances for rule in rules)
        except (Unfit, RecursionError):
            return None
