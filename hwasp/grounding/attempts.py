"""Grounds one program in the grounder's process, starting again if a rule is better kept lazy."""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from time import process_time
from typing import TYPE_CHECKING, Any

import clingo

from hwasp.errors import is_out_of_memory
from hwasp.grounding.aspif_writer import attach_writer
from hwasp.grounding.own_control import ClingoControl
from hwasp.grounding.replies import ERROR, MESSAGE, SUSPECT
from hwasp.text.lexing import LAZY_MARK

if TYPE_CHECKING:
    from hwasp.grounding.lazy.gating import Gating
    from hwasp.grounding.lazy.judge import Judge
    from hwasp.grounding.lazy.outline import Statement
    from hwasp.grounding.lazy.watch import Watch

# Ground rules before the first sample, which has the watch imported, and at least between two.
UNWATCHED_RULES = 40_000
SAMPLED_RULES = 10_000
# A join may yield its rules slowly, so the clock calls for glances between the samples. These only
# notice sooner what the samples would, and so the same rules are lazy in each run.
CLOCKED_RULES = 500  # between two looks at the clock
SECONDS_BETWEEN_GLANCES = 0.5
MOST_SUSPECTS = 4  # rules over the same predicates, which their ground rules do not tell apart
# Reading the outline of a longer text is not worth it while gringo is only at its facts.
LONG_TEXT = 1 << 20
WARNING_KINDS = {
    clingo.MessageCode.Other: "other",
    clingo.MessageCode.OperationUndefined: "operation-undefined",
}


class StartAgain(Exception):
    """What has been written is void, and the next attempt is prepared."""


class Attempts:
    """`obstacle` says why no rule can be lazy, and `warnings` has the kinds that are wanted."""

    def __init__(
        self,
        send: Callable[[str, str], object],
        options: list[str],
        text: str,
        mode: str,
        obstacle: str | None,
        warnings: Sequence[str],
    ) -> None:
        self.send = send
        self.options = options
        self.text = text
        self.obstacle = obstacle
        self.warnings = warnings
        self.gates_marked = mode != "no" and LAZY_MARK in text
        self.gates_every = False
        self.spared: set[int] = set()
        self.seeks_huge_rule = mode == "auto" and not obstacle
        self.can_repeat: Callable[[], bool] = lambda: True
        self.sent: Counter[str] = Counter()  # messages, by all attempts

    def ground(self, pipe: int, prepare: Callable[[clingo.Control], object]) -> bytes | None:
        """Returns the lazy rules. Raises StartAgain, or clingo's RuntimeError."""
        self.gating: Gating | None = None
        self.watch: Watch | None = None
        self.judge: Judge | None = None
        self.failure: Exception | None = None
        self.logged: Counter[str] = Counter()
        self.rules = self.sampled_rules = 0
        self.next_sample, self.next_glance = UNWATCHED_RULES, 0.0
        self.control = control = ClingoControl(self.options, logger=self.log)
        attach_writer(control, pipe, partial(self.guarded, self.sample), CLOCKED_RULES)
        prepare(control)
        try:
            if self.gates_marked or self.gates_every:
                self.add_gated_program()
            else:
                control.add("base", [], self.text)
            control.ground([("base", [])])
            control.solve()  # only ends the step: the writer has replaced the solver
        except Exception as error:
            if self.failure:
                raise self.failure from None
            is_gated = self.gates_marked or self.gates_every
            if is_gated and isinstance(error, RuntimeError) and not is_out_of_memory(error):
                raise self.without_gates() from None  # to give the errors of the text as it is
            raise
        if self.gating and any(each.start in self.spared for each in self.gating.statements):
            raise StartAgain
        if self.gating and not self.gating.finish():
            raise self.without_gates()
        return self.gating.result if self.gating else None

    def add_gated_program(self) -> None:
        from hwasp.grounding.lazy.gating import Gating, callbacks

        self.gating = Gating(
            self.control, self.text, self.gates_every, self.obstacle, self.spared, self.warn
        )
        callbacks().answer = partial(self.guarded, self.gating.answer)
        self.gating.add_program()

    def without_gates(self) -> StartAgain:
        self.gates_marked = self.gates_every = self.seeks_huge_rule = False
        return StartAgain()

    def guarded(self, callback: Callable[..., Any], *arguments: object) -> Any:
        """clingo would turn an exception into text."""
        try:
            return callback(*arguments)
        except Exception as error:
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
        if self.next_glance and (body or (rules and len(self.text) < LONG_TEXT)):
            from hwasp.grounding.lazy.watch import Watch

            self.watch = self.watch or Watch(self.control, self.text)
            suspects = self.watch.sample(head, body)
            is_telling = len(suspects) <= MOST_SUSPECTS
            self.send(SUSPECT, "\n".join(each.quote() for each in suspects if is_telling))
            if self.seeks_huge_rule and self.can_repeat():
                if self.watch.finds_huge_rule(rules, self.would_keep):
                    self.gates_every, self.seeks_huge_rule = True, False
                    raise StartAgain
        self.next_glance = process_time() + SECONDS_BETWEEN_GLANCES

    def would_keep(self, statement: Statement) -> bool:
        from hwasp.grounding.lazy.judge import Judge

        self.judge = self.judge or Judge(self.control, self.text)
        return self.judge.would_keep(statement)

    def warn(self, code: clingo.MessageCode, message: str) -> None:
        if WARNING_KINDS[code] in self.warnings:
            self.log(code, message)

    def log(self, code: clingo.MessageCode, message: str) -> None:
        """Passes on what no earlier attempt has said."""
        is_error = code == clingo.MessageCode.RuntimeError
        if is_error and (self.gates_marked or self.gates_every):
            return
        if message.startswith("<string>:"):  # about a gated rule, of which there are copies
            message = message.replace("<string>:", "<block>:", 1)
            self.logged[message] = 1
        else:
            self.logged[message] += 1
        if self.logged[message] > self.sent[message]:
            self.sent[message] += 1
            with contextlib.suppress(OSError):
                self.send(ERROR if is_error else MESSAGE, message)
