"""What each attempt at grounding does about the totals, in the grounder's process."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, NoReturn

import clingo

from hwasp.grounding.callbacks import LANGUAGE, callbacks
from hwasp.grounding.laziness import Laziness
from hwasp.grounding.lazy.outline import Statement
from hwasp.grounding.replies import StartAgain
from hwasp.grounding.totals.alarms import ALARM, FEW, HUGE, Source, add_alarm, sources_among
from hwasp.grounding.totals.candidates import Candidates
from hwasp.grounding.totals.edited_text import EditedText
from hwasp.grounding.totals.sites import HELPER_VARIABLE, NUMBERED, PREFIX, Unfit

if TYPE_CHECKING:
    from hwasp.grounding.totals.plan import Plan
    from hwasp.grounding.totals.recheck import Recheck
    from hwasp.grounding.totals.statements import Statements

THEORY = re.compile(r"#theory\s+\w+\s*\{")
TOO_DEEP = "a term of the program is nested too deeply"


def stage_for(
    text: str, candidates: Candidates, laziness: Laziness, warn: Callable[[str], object]
) -> Stage | None:
    """None if the program has no total."""
    found = {} if PREFIX in text else sources_among(candidates, text)
    sources = {
        n: each for n, each in found.items() if laziness.mode == "auto" or each.statement.is_marked
    }
    return Stage(text, sources, laziness, warn) if sources else None


class Stage:
    """`edited` is the text for the next attempt. A source that is left to gringo has a `reason`."""

    def __init__(
        self,
        text: str,
        sources: dict[int, Source],
        laziness: Laziness,
        warn: Callable[[str], object],
    ) -> None:
        self.source_text, self.needed = text, laziness.needed
        self.warn = warn if "other" in laziness.warnings else lambda message: None
        self.sources, obstacle = sources, laziness.obstacle
        if THEORY.search(text):
            obstacle = "the program has integer constraints or a #theory; write it as a &sum"
        self.result: bytes | None = None
        self.reasons: dict[int, Unfit] = {}
        self.reported: set[int] = set()
        self.plan: Plan | None = None
        self.recheck: Recheck | None = None
        self.is_armed = not obstacle
        self.edited = EditedText(text)
        if obstacle:
            self.leave(Unfit(frozenset(self.sources), "", obstacle))
            return
        for source in self.sources.values():
            add_alarm(self.edited, source, None if source.statement.is_marked else FEW)
            self.edited.unmark(source.statement)

    @cached_property
    def statements(self) -> Statements:
        from hwasp.grounding.totals.statements import Statements

        return Statements(self.source_text, self.sources)

    def has_edits(self) -> bool:
        return bool(self.edited.edits)

    def begin(self, guarded: Callable[..., Sequence[clingo.Symbol]]) -> str:
        """Returns the text of the attempt. `guarded` calls what gringo calls back."""
        callbacks().functions[ALARM] = partial(guarded, self.hear_alarm)
        callbacks().functions[NUMBERED] = partial(guarded, self.number)
        return (
            self.edited.text() + f"\n#program base. #script ({LANGUAGE}) #end." * self.has_edits()
        )

    def original(self, statement: Statement) -> Statement:
        """The user's, for one of the text that is watched."""
        if self.plan is None:
            return statement
        found = self.edited.locate(statement.line, statement.column)
        return statement._replace(column=found) if isinstance(found, int) else found

    def restored(self, message: str, sent: Iterable[str]) -> str:
        """A message of gringo's in the user's terms. Empty if it is of no use to them."""
        if not self.edited.is_about_addition(message):
            return self.edited.restore(message)
        if self.plan is None or PREFIX in message or HELPER_VARIABLE in message:
            return ""
        message = self.edited.restore(message)
        gist = message.partition(" ")[2]
        return "" if any(each.endswith(gist) for each in sent) else message

    def hear_alarm(self, number: int) -> NoReturn:
        if number in self.reasons:
            self.report(number)
        self.replan()
        raise StartAgain

    def number(self, site: int, term: clingo.Symbol) -> list[clingo.Symbol]:
        assert self.plan
        try:
            return self.plan.numbered_terms.number(self.plan.sites[site], term)
        except Unfit as unfit:
            self.leave(unfit)
            raise StartAgain from None

    def multiplies(self, statement: Statement) -> bool:
        """Whether a statement may join the values of several totals, however few each has."""
        names = {name for source in self.sources.values() for name, _, _ in source.statement.heads}
        body = (
            statement.tokens[statement.tokens.index(":-") :]
            if statement.is_rule()
            else statement.tokens
        )
        is_source = statement.start in self.sources
        return self.is_armed and sum(t in names or (is_source and t == "{") for t in body) > 1

    def leave(self, unfit: Unfit) -> None:
        self.reasons = dict.fromkeys(unfit.sources, unfit) | self.reasons
        self.replan()

    def need(self, names: Iterable[str]) -> None:
        self.needed = [*self.needed, *names]
        self.replan()

    def give_up(self) -> bool:
        """After an error. Returns False if it is that of the user's own text."""
        if self.plan:
            reason = "gringo finds the rewritten rules unsafe; bind each variable by an atom"
            self.leave(Unfit(frozenset(self.sources), "", reason))
            return True
        had_edits, self.is_armed = self.has_edits(), False
        self.edited = EditedText(self.source_text)
        return had_edits

    def replan(self) -> None:
        self.is_armed, self.plan, self.edited = False, None, EditedText(self.source_text)
        while chosen := {n: each for n, each in self.sources.items() if n not in self.reasons}:
            from hwasp.grounding.totals.plan import Plan

            try:
                self.plan = Plan(self.statements, chosen, self.needed)
            except RecursionError:
                self.reasons = (
                    dict.fromkeys(chosen, Unfit(frozenset(chosen), "", TOO_DEEP)) | self.reasons
                )
            except Unfit as unfit:
                assert unfit.sources & chosen.keys()
                self.reasons = dict.fromkeys(unfit.sources, unfit) | self.reasons
            else:
                self.edited = self.plan.edited
                break
        for number in self.reasons.keys() - (self.plan.rewritten if self.plan else ()):
            source = self.sources[number]
            if source.statement.is_marked:
                self.report(number)
                self.edited.unmark(source.statement)
            elif number not in self.reported:
                add_alarm(self.edited, source, HUGE)

    def report(self, number: int) -> None:
        if number not in self.reported:
            self.reported.add(number)
            unfit, (place, text) = (
                self.reasons[number],
                self.sources[number].statement.quote().split("\n"),
            )
            what = "every possible value of this total has to be grounded"
            self.warn(
                f"{place}: warning: {what}:\n  {text}\n{unfit.place or place}: note: {unfit.reason}"
            )

    def finish(self, control: clingo.Control) -> bool:
        """Leaves the `result` for `assembly`. Returns False if there must be another attempt."""
        self.result = None
        if self.plan and self.plan.sites:
            from hwasp.grounding.lazy.domains import Domains
            from hwasp.grounding.totals.recheck import Recheck
            from hwasp.grounding.totals.tables import tables_for

            domains = Domains(control)
            self.recheck = Recheck(self.plan, control, domains)
            try:
                self.result = tables_for(self.plan, domains, self.recheck)
            except Unfit as unfit:
                self.leave(unfit)
                return False
        return True
