"""Grounds a program in one go, and decides about each rule when gringo comes to it."""

import pickle
import re
from collections.abc import Callable, Sequence

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from hwasp.grounding.callbacks import LANGUAGE
from hwasp.grounding.lazy.derived_facts import DerivedFacts
from hwasp.grounding.lazy.judge import DependsOnOrder, Judge
from hwasp.grounding.lazy.kept import Kept
from hwasp.grounding.lazy.outline import Statement
from hwasp.grounding.lazy.reading import Reader, Unfit, parse
from hwasp.grounding.lazy.rewriting import NEVER, Rewriting
from hwasp.grounding.lazy.survey import Survey
from hwasp.grounding.lazy.withholding import Withholding
from hwasp.grounding.symbols import SymbolTable
from hwasp.joins.rules import Signature

DERIVED = "#derived", "#groups", "#lasts"
QUESTIONS = "#gate", "#heads", "#facts", *DERIVED


class Candidate:
    def __init__(self, statement: Statement, rule: AST) -> None:
        self.statement = statement
        self.rule = rule
        self.marker = 0
        self.reader: Reader
        self.is_decided = False
        self.survey: Survey | None = None  # if it is kept lazy
        self.is_settled = False  # its body is over facts, and our joins have listed its heads
        self.derived: DerivedFacts | None = None  # those, for gringo


class Gating:
    """Takes the marked rules, and with `every` all that may be huge.

    `spared` has the starts of the statements that must get no gate, and grows as it finds them.
    Likewise `published`, for `Withholding`; it is None if every atom needs a name.
    """

    def __init__(
        self,
        control: clingo.Control,
        text: str,
        every: bool,
        obstacle: str | None,
        spared: set[int],
        published: set[Signature] | None,
        warn: Callable[[clingo.MessageCode, str], object],
    ) -> None:
        self.control = control
        self.text = text
        self.warn = warn
        self.spared = spared
        self.judge = Judge(control, text)
        self.statements = []
        self.lazy_rules: list[tuple[Statement, AST]] = []
        for statement in self.judge.statements:
            if statement.is_marked or (every and statement.may_be_huge_join()):
                if reason := obstacle or self.judge.dependencies.obstacle(statement):
                    self.decline(statement, reason)
                elif statement.start not in spared:
                    self.statements.append(statement)
        self.candidates = [Candidate(*pair) for pair in parse(self.statements)]
        self.withholding = (
            None if published is None else Withholding(self.judge, self.statements, published)
        )

    def decline(self, statement: Statement, reason: str) -> None:
        if statement.is_marked:
            message = f"{statement.place()}: warning: this rule cannot be lazy: {reason}"
            self.warn(clingo.MessageCode.Other, message)

    def add_program(self, part: str) -> None:
        """The gated rules go to this part."""
        if not self.candidates:
            self.control.add("base", [], self.text)
            return
        # First, since a backend has gringo check all that it has read.
        with self.control.backend() as backend:
            for number, candidate in enumerate(self.candidates):
                candidate.marker = backend.add_atom(clingo.Function(f"#marker{number}"))
        self.control.add("base", [], self.other_text())
        location = self.candidates[0].rule.location
        with ast.ProgramBuilder(self.control) as builder:
            builder.add(ast.Program(location, part, []))
            builder.add(ast.Script(location, LANGUAGE, ""))
            builder.add(ast.Defined(location, NEVER, 1, True))
            for number, candidate in enumerate(self.candidates):
                try:
                    candidate.reader = self.judge.read(candidate.rule)
                except Unfit as reason:
                    self.decline(candidate.statement, str(reason))
                    builder.add(candidate.rule)
                else:
                    for rule in Rewriting(candidate.rule, candidate.reader, number).rules():
                        builder.add(rule)

    def other_text(self) -> str:
        """All else stays at its line and column."""
        parts: list[str] = []
        position = 0
        for statement in self.statements:
            blank = re.sub(rb"[^\n]", b" ", statement.text.encode()).decode()
            parts += self.text[position : statement.start], blank
            position = statement.start + len(statement.text)
        return "".join([*parts, self.text[position:]])

    def answer(self, question: str, number: int, *more: clingo.Symbol) -> Sequence[clingo.Symbol]:
        candidate = self.candidates[number]
        if not candidate.is_decided:
            self.decide(candidate)
        survey = candidate.survey
        if question == "#gate":
            return [] if survey or candidate.is_settled else [clingo.Tuple_([])]
        if question in DERIVED:
            return candidate.derived.answer(question, *more) if candidate.derived else []
        if survey is None:
            return []
        names = list(candidate.reader.names)
        table = survey.heads if question == "#heads" else survey.fact_instances(names)
        return [] if table is None else self.judge.domains.tuples(table)

    def decide(self, candidate: Candidate) -> None:
        candidate.is_decided = True
        try:
            candidate.survey = self.judge.survey(candidate.statement, candidate.reader)
        except Unfit as reason:
            self.decline(candidate.statement, str(reason))
            if isinstance(reason, DependsOnOrder):
                self.spared.add(candidate.statement.start)
            return
        for site in candidate.survey.undefined_sites():
            term = candidate.reader.sites[site - 1]
            (_, line, column), (_, last_line, end) = term.location
            place = f"<block>:{line}:{column}-{f'{last_line}:' * (last_line != line)}{end}"
            kind, text = "operation", str(term)
            if term.ast_type == ASTType.Interval:
                kind, text = "interval", text[1:-1]
            message = f"{place}: info: {kind} undefined:\n  {text}\n"
            self.warn(clingo.MessageCode.OperationUndefined, message)
        survey = candidate.survey
        survey.list_heads()
        if self.judge.is_settled(candidate.statement, survey):
            candidate.is_settled, candidate.survey = True, None
            if not (self.withholding and self.withholding.takes(candidate.statement, survey)):
                assert survey.heads is not None
                candidate.derived = DerivedFacts(survey.heads, self.judge.domains)

    def must_repeat(self) -> bool:
        """Once all is ground: whether a gate or a withheld predicate has turned out to be wrong."""
        unsettled = [each.statement for each in self.candidates if not each.is_settled]
        is_right = not self.withholding or self.withholding.was_right(unsettled)
        return not is_right or any(each.start in self.spared for each in self.statements)

    def reground(self, symbols: SymbolTable, true_numbers: list[int]) -> list[dict[int, str]]:
        from hwasp.grounding.lazy.regrounding import reground

        return reground(symbols, self.lazy_rules, self.judge.dependencies.constants, true_numbers)

    def finish(self) -> bool:
        """Once all is ground. Returns False if a rule was surveyed too early for it to count."""
        try:
            self.result = self.lazy_part()
        except (Unfit, RecursionError):
            for candidate in self.candidates:
                self.decline(candidate.statement, "its atoms were not all known in time")
            return False
        return True

    def lazy_part(self) -> bytes | None:
        kept = Kept([], {}, self.judge.domains.terms)
        for candidate in self.candidates:
            if (survey := candidate.survey) is not None:
                kept.add(survey, candidate.statement, candidate.marker)
                if survey.rule.head and survey.is_outdated(kept.tables):
                    raise Unfit
                candidate.survey = None  # its indexes take much memory
                self.lazy_rules.append((candidate.statement, candidate.rule))
        return pickle.dumps(kept) if kept.rules else None
