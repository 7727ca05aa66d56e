"""Grounds one program, starting again if a part is better left out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from time import process_time
from typing import TYPE_CHECKING, Any, TypeAlias

import clingo

from hwasp.errors import is_out_of_memory
from hwasp.grounding.laziness import UNWATCHED_RULES, Laziness
from hwasp.grounding.replies import Parts, StartAgain
from hwasp.text.lexing import LAZY_MARK

if TYPE_CHECKING:
    from hwasp.grounding.aspif_writer import Sample
    from hwasp.grounding.lazy.gating import Gating
    from hwasp.grounding.lazy.judge import Judge
    from hwasp.grounding.lazy.outline import Statement
    from hwasp.grounding.lazy.watch import Watch
    from hwasp.grounding.totals.stage import Stage
    from hwasp.joins import Signature

SAMPLED_RULES = 10_000  # at least, between two samples
# A join may yield its rules slowly, so the clock calls for glances between the samples. These only
# notice sooner what the samples would, and so the same rules are lazy in each run.
CLOCKED_RULES = 500  # between two looks at the clock
SECONDS_BETWEEN_GLANCES = 0.5
FIRST_OUTLOOK = 0.4  # seconds until the rules to come are first forecast; then the wait doubles
MOST_SUSPECTS = 4  # rules over the same predicates, which their ground rules do not tell apart
# Reading the outline of a longer text is not worth it while gringo is only at its facts.
LONG_TEXT = 1 << 20
# Only a text with one of these in it can assign an aggregate. `= 1` and a head's `= N :-` cannot.
ASSIGNMENTS = (
    r"=(?<![<>!]=)(?<!\W\d=)(?<!\W\d =)\s*(?:#(?:sum|count|min|max)|\{)",
    r"\}\s*==?[\s(]*[_']*[A-Z](?![\w']*\s*:-)",
)
WARNING_KINDS = {
    clingo.MessageCode.Other: "other",
    clingo.MessageCode.OperationUndefined: "operation-undefined",
}
# Makes an empty control that logs there, and offers a sample after so many rules.
NewControl: TypeAlias = "Callable[[clingo.Logger, Sample, int], clingo.Control]"


class Attempts:
    def __init__(
        self,
        tell: clingo.Logger,
        suspect: Callable[[str], object] | None,
        text: str,
        laziness: Laziness,
        gated_part: str = "base",
    ) -> None:
        """`suspect` hears which rule to name if grounding is stopped now."""
        mode, obstacle = laziness.mode, laziness.obstacle
        self.tell, self.suspect = tell, suspect
        self.gated_part = gated_part
        self.text = text
        self.obstacle = obstacle
        self.warnings = laziness.warnings
        self.gates_marked = mode != "no" and LAZY_MARK in text
        self.gates_every = False
        self.spared: set[int] = set()
        self.published: set[Signature] | None = None if laziness.keeps_names else set()
        self.is_automatic = self.seeks_huge_rule = mode == "auto" and not obstacle
        self.can_repeat: Callable[[], bool] = lambda: True
        self.sent: Counter[str] = Counter()  # messages, by all attempts
        self.totals: Stage | None = None
        keeps_totals = mode != "no" and laziness.keeps_totals
        if keeps_totals and any(re.search(pattern, text) for pattern in ASSIGNMENTS):
            from hwasp.grounding.totals.candidates import Candidates

            if (candidates := Candidates(text)).statements:
                from hwasp.grounding.totals.stage import stage_for

                warn = partial(tell, clingo.MessageCode.Other)
                self.totals = stage_for(text, candidates, laziness, warn)

    def begin(self) -> None:
        self.gating: Gating | None = None
        self.watch: Watch | None = None
        self.judge: Judge | None = None
        self.failure: BaseException | None = None
        self.logged: Counter[str] = Counter()
        self.rules = self.sampled_rules = 0
        self.next_sample, self.next_glance = UNWATCHED_RULES, 0.0
        self.began = process_time()
        self.next_outlook = self.began + FIRST_OUTLOOK

    def join(self, control: clingo.Control) -> None:
        """As the first attempt, which is at its first sample and has nothing left out."""
        self.begin()
        self.control, self.rules, self.next_glance = control, UNWATCHED_RULES, self.began

    def ground(self, new_control: NewControl) -> Parts:
        """Raises StartAgain, or clingo's RuntimeError."""
        if self.totals:
            self.text = self.totals.begin(self.guarded)
        self.begin()
        sample = partial(self.guarded, self.sample)
        self.control = control = new_control(self.log, sample, CLOCKED_RULES)
        try:
            if self.gates_marked or self.gates_every:
                self.add_gated_program()
            else:
                control.add("base", [], self.text)
            control.ground([(part, []) for part in sorted({"base", self.gated_part})])
        except Exception as error:
            if self.failure:
                raise self.failure from None
            is_gated = self.gates_marked or self.gates_every
            if isinstance(error, RuntimeError) and not is_out_of_memory(error):
                # To give the errors of the text as it is.
                if self.totals and self.totals.give_up():
                    raise StartAgain from None
                if is_gated:
                    raise self.without_gates() from None
            raise
        if self.gating and self.gating.must_repeat():
            raise StartAgain
        if self.gating and not self.gating.finish():
            raise self.without_gates()
        if self.totals and not self.totals.finish(control):
            raise StartAgain
        lazy_part = self.gating.result if self.gating else None
        return lazy_part, self.totals.result if self.totals else None

    def add_gated_program(self) -> None:
        from hwasp.grounding.callbacks import callbacks
        from hwasp.grounding.lazy.gating import QUESTIONS, Gating

        self.gating = Gating(
            self.control,
            self.text,
            self.gates_every,
            self.obstacle,
            self.spared,
            self.published,
            self.warn,
        )
        for question in QUESTIONS:
            callbacks().functions[question] = partial(self.guarded, self.gating.answer, question)
        self.gating.add_program(self.gated_part)

    def without_gates(self) -> StartAgain:
        self.gates_marked = self.gates_every = self.seeks_huge_rule = False
        return StartAgain()

    def guarded(self, callback: Callable[..., Any], *arguments: object) -> Any:
        """clingo would turn an exception into text."""
        try:
            return callback(*arguments)
        except BaseException as error:
            self.failure = error
            raise

    def sample(self, head: Sequence[int], body: Sequence[int]) -> int:
        """Gets one of the ground rules, and returns after how many it wants the next."""
        self.rules += CLOCKED_RULES
        if self.rules >= self.next_sample:
            self.next_sample = self.rules + max(SAMPLED_RULES, self.rules // 8)
            earlier, self.sampled_rules = self.sampled_rules, self.rules
            self.look(head, body, self.rules - earlier)
        elif process_time() >= self.next_glance:
            self.look(head, body, 0)
        return CLOCKED_RULES

    def look(self, head: Sequence[int], body: Sequence[int], rules: int) -> None:
        """At a ground rule that stands for so many, which is none at a glance."""
        if self.next_glance and (body or len(self.text) < LONG_TEXT):
            from hwasp.grounding.lazy.watch import Watch

            self.watch = self.watch or Watch(self.control, self.watched_text())
            suspects = self.watch.sample(head, body)
            if self.totals:
                if rules and any(map(self.totals.multiplies, suspects)):
                    self.totals.hear_alarm(-1)
            if self.seeks_huge_rule and self.can_repeat():
                if self.watch.finds_huge_rule(rules, self.would_keep):
                    self.gates_every, self.seeks_huge_rule = True, False
                    raise StartAgain
            if self.suspect:
                self.suspect(self.blamed(self.watch, suspects))
        self.next_glance = process_time() + SECONDS_BETWEEN_GLANCES / (1 if self.next_glance else 2)

    def blamed(self, watch: Watch, suspects: list[Statement]) -> str:
        if process_time() >= self.next_outlook:
            self.next_outlook = 2 * process_time() - self.began
            watch.look_ahead(
                self.rules, lambda each: self.the_judge().work(each, self.is_automatic)
            )
        suspects = watch.ahead or suspects
        if self.totals:
            suspects = list(dict.fromkeys(map(self.totals.original, suspects)))
        is_telling = len(suspects) <= MOST_SUSPECTS
        return "\n".join(each.quote() for each in suspects if is_telling)

    def watched_text(self) -> str:
        return self.totals.source_text if self.totals and not self.totals.plan else self.text

    def would_keep(self, statement: Statement) -> bool:
        return self.the_judge().would_keep(statement)

    def the_judge(self) -> Judge:
        from hwasp.grounding.lazy.judge import Judge

        self.judge = self.judge or Judge(self.control, self.watched_text())
        return self.judge

    def warn(self, code: clingo.MessageCode, message: str) -> None:
        if WARNING_KINDS[code] in self.warnings:
            self.log(code, message)

    def log(self, code: clingo.MessageCode, message: str) -> None:
        """Passes on what no earlier attempt has said."""
        is_error = code == clingo.MessageCode.RuntimeError
        is_edited = self.totals is not None and self.totals.has_edits()
        if is_error and (self.gates_marked or self.gates_every or is_edited):
            return
        if self.totals and not (message := self.totals.restored(message, self.sent)):
            return
        if message.startswith("<string>:"):  # about a gated rule, of which there are copies
            message = message.replace("<string>:", "<block>:", 1)
            self.logged[message] = 1
        else:
            self.logged[message] += 1
        if self.logged[message] > self.sent[message]:
            self.sent[message] += 1
            self.tell(code, message)
