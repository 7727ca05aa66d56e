"""Marked constraints, in any part and step.

Each stands in a part of its own, where gringo checks it. Nothing depends on a constraint, so it can
be decided after the rest of a step: either our joins take it, or its part is grounded too.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import clingo

from hwasp.control.grounding import Grounding
from hwasp.control.journal import Ground
from hwasp.engine.growing_session import GrowingSession
from hwasp.grounding.laziness import PREFIX, never_asked
from hwasp.grounding.lazy.assembly import assemble
from hwasp.grounding.lazy.domains import Domains
from hwasp.grounding.lazy.inferred_ranges import may_be_narrowed
from hwasp.grounding.lazy.kept import Kept
from hwasp.grounding.lazy.outline import Statement, outline
from hwasp.grounding.lazy.reading import Reader, Unfit, parse
from hwasp.grounding.lazy.survey import Survey
from hwasp.grounding.source_pieces import BASE, PART, SourcePieces
from hwasp.pulse import idle
from hwasp.text.lexing import LAZY_MARK

HAS_HEAD = "only a constraint can be, unless the first step is the base part of a text"


class Marked(NamedTuple):
    statement: Statement
    source: SourcePieces
    part: str
    parameters: Sequence[str]
    own_part: str | None  # None if it is no constraint
    constants: dict[str, clingo.Symbol | None]  # as at the first grounding after it has come


class LazyConstraints:
    def __init__(self) -> None:
        self._marked: list[Marked] = []
        self._declined: set[int] = set()  # places in that list
        self.needs_gates = False  # the base part has a marked rule with a head

    def set_aside(self, text: str, source: SourcePieces, keeps_base: bool) -> str:
        """No line moves."""
        if not all(re.fullmatch(PART, piece.part) for piece in source.pieces):
            return text
        pieces: list[str] = []
        position, header = 0, [BASE]
        for statement in outline(text):
            if statement.tokens[0] == "#program":
                header = [token for token in statement.tokens[1:] if token not in "(,)"]
            elif statement.is_marked and header and not (keeps_base and statement.is_grounded):
                part, *parameters = header
                own = f"{part}{PREFIX}{len(self._marked)}" if statement.tokens[0] == ":-" else None
                self._marked.append(Marked(statement, source, part, parameters, own, {}))
                self.needs_gates |= statement.is_grounded and not own
                start = text.rindex(LAZY_MARK, 0, statement.start)
                end = statement.start + len(statement.text) if own else start + len(LAZY_MARK)
                pieces.append(text[position:start])
                if own:
                    listed, rest = ",".join(parameters), text[start + len(LAZY_MARK) : end]
                    pieces.append(f"#program {own}({listed}).{rest} #program {part}({listed}).")
                position = end
        return "".join([*pieces, text[position:]])

    def follow(self, grounding: Grounding, step: Ground) -> None:
        """The other statements of the step have just been grounded."""
        grounding.take()
        session = grounding.session
        grounded: list[tuple[str, Sequence[clingo.Symbol]]] = []
        for place, marked in enumerate(self._marked):
            for token in () if marked.constants else marked.statement.tokens:
                marked.constants[token] = grounding.grounder.get_const(token)
            for name, arguments in step.parts:
                if (name, len(arguments)) != (marked.part, len(marked.parameters)):
                    continue
                try:
                    add_rules(session, _kept(grounding, marked, arguments), marked.source.relocate)
                except Unfit as reason:
                    grounded += [(marked.own_part, arguments)] if marked.own_part else ()
                    self._decline(grounding, place, str(reason))
        if grounded:
            grounding.grounder.ground(grounded, step.context)

    def _decline(self, grounding: Grounding, place: int, reason: str) -> None:
        statement, source, *_ = self._marked[place]
        reader = grounding.grounder.reader
        if place not in self._declined and reason and "other" in reader.warnings():
            self._declined.add(place)
            message = f"{statement.place()}: warning: this rule cannot be lazy: {reason}"
            reader.say(clingo.MessageCode.Other, source.relocate(message))


def _kept(grounding: Grounding, marked: Marked, arguments: Sequence[clingo.Symbol]) -> Kept:
    """Raises Unfit, with no reason where the user need not hear of it."""
    if not marked.own_part:
        raise Unfit(HAS_HEAD)
    if grounding.cleanup.is_observed:
        raise Unfit("an observer wants every rule")
    if grounding.journal.has_called_constants:
        raise Unfit("a constant may come from an @ function")
    grounder, lazy = grounding.grounder, grounding.session.program.lazy
    domains = Domains(grounder, lazy.terms if lazy else None)
    values = {name: value for name, value in marked.constants.items() if value is not None}
    if not set(marked.parameters).isdisjoint(
        re.findall(r"[\w']+", " ".join(map(str, values.values())))
    ):
        raise Unfit("the value of a constant has a parameter of the part in it")
    constant = partial(_constant, dict(zip(marked.parameters, arguments, strict=True)) | values)
    kept = Kept([], {}, domains.terms)
    for _, rule in parse([marked.statement]):
        try:
            survey = Survey(Reader(rule, domains, constant).rule, domains)
        except RecursionError:
            raise Unfit("a term is nested too deeply") from None
        if may_be_narrowed(survey.rule, survey.parts):
            raise Unfit("a comparison may overflow, or negate a term that is no number")
        if survey.is_over_facts() or survey.undefined_sites():  # which gringo reports
            raise Unfit
        kept.add(survey, marked.statement)
    return kept


def _constant(values: dict[str, clingo.Symbol], symbol: clingo.Symbol) -> clingo.Symbol:
    return values.get(symbol.name, symbol) if symbol.type == clingo.SymbolType.Function else symbol


def add_rules(session: GrowingSession, kept: Kept, relocate: Callable[[str], str]) -> None:
    """To the open step."""
    program = session.program
    new, old = assemble(program, kept, session.numbering, relocate, never_asked, idle), program.lazy
    program.lazy = old._replace(rules=[*old.rules, *new.rules]) if old else new
    session.number_new_atoms()
    session.reopen_step()
