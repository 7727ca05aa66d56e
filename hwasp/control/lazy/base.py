"""The first step of a `Control`, grounded in attempts as in a plain run.

To start again, the grounder is emptied and gets all that it had as one text. The session sees only
the last attempt. The gated rules are in a part of their own, which is never grounded again.
"""

import pickle
import threading
from collections import Counter
from collections.abc import Callable, Sequence

import clingo

from hwasp.control.grounding import Grounding
from hwasp.control.journal import Ground
from hwasp.control.lazy.constraints import add_rules
from hwasp.errors import ControlError
from hwasp.grounding.aspif_writer import Sample
from hwasp.grounding.attempts import Attempts
from hwasp.grounding.laziness import PREFIX, Laziness
from hwasp.grounding.replies import Parts, StartAgain
from hwasp.grounding.source_pieces import BASE, SourcePieces
from hwasp.translate.excerpt import extent_of

GATED, UNGATED = f"{PREFIX}gated", f"{PREFIX}ungated"
# gringo calls back through one script for the whole process.
CALLBACKS = threading.Lock()


class LazyBase:
    def __init__(self, grounding: Grounding, step: Ground, laziness: Laziness) -> None:
        self._laziness = laziness
        self._grounder, self._step = grounding.grounder, step
        self._reader, self._grounding = grounding.grounder.reader, grounding
        self._obstacle = grounding.why_not_again(step)
        self._attempts: Attempts | None = None
        self._said = Counter(self._reader.said)
        self._has_gates = self._has_edits = False

    def sample(self, head: Sequence[int], body: Sequence[int]) -> int:
        """Of the grounding that is under way. Returns after how many rules it wants the next."""
        if self._obstacle or self._grounding.session.drivers:  # which may read the formula
            return -1
        if self._attempts is None:
            self._source = self._reader.as_one()
            self._attempts = self._attempts_at(self._source.plain_text())
            self._attempts.join(self._grounder)
        rules: int = self._attempts.guarded(self._attempts.sample, head, body)
        return rules

    def wants_to_start_again(self) -> bool:
        failure = self._attempts and self._attempts.failure
        if failure and not isinstance(failure, StartAgain):
            raise failure from None
        return failure is not None

    def release(self) -> None:
        """Of what only the grounding needed."""
        self._attempts = self._reader.redirect = None

    def ground_anew(self, prepared: Callable[[str, SourcePieces], str]) -> None:
        if self._obstacle:
            if self._laziness.keeps_totals:
                self._grounding.session.warn(
                    f"only marked constraints are lazy, since {self._obstacle}"
                )
            self._grounder.ground(*self._step)
            return
        has_huge_rule = self._attempts is not None
        self._source, self._said = self._reader.as_one(), Counter(self._reader.said)
        text = self._source.plain_text()
        self._attempts = attempts = self._attempts_at(prepared(text, self._source))
        if has_huge_rule:
            attempts.gates_every, attempts.seeks_huge_rule = True, False
        try:
            with CALLBACKS:
                parts = self._last_attempt(attempts)
            self._take(attempts, *parts)
        finally:
            self.release()

    def _attempts_at(self, text: str) -> Attempts:
        laziness = self._laziness._replace(warnings=sorted(self._reader.warnings()))
        if laziness.keeps_totals:
            from hwasp.control.lazy.totals import for_totals

            laziness = for_totals(laziness, text, self._grounding.session)
        attempts = Attempts(self._tell, None, text, laziness, GATED)
        attempts.seeks_huge_rule &= not self._grounding.session.drivers
        return attempts

    def _tell(self, code: clingo.MessageCode, message: str) -> None:
        message = self._source.relocate(message)
        self._said[message] -= 1
        if self._said[message] < 0:
            self._reader.say(code, message)

    def _new_control(self, log: clingo.Logger, sample: Sample, rules: int) -> clingo.Control:
        self._reader.block, self._reader.redirect = self._source, log
        self._grounder.start_again(keeps_constants=False)
        self._grounder.sheet.offer_samples(sample, rules)
        return self._grounder

    def _last_attempt(self, attempts: Attempts) -> Parts:
        while True:
            try:
                lazy_part, totals_part = attempts.ground(self._new_control)
            except StartAgain:
                continue
            if not totals_part:
                return lazy_part, None
            from hwasp.control.lazy.totals import unfit_totals

            assert attempts.totals
            relocate, shows_atoms = self._source.relocate, self._laziness.shows_atoms
            if not (unfit := unfit_totals(self._grounder, totals_part, relocate, shows_atoms)):
                return lazy_part, totals_part
            attempts.totals.leave(unfit)

    def _take(self, attempts: Attempts, lazy_part: bytes | None, totals_part: bytes | None) -> None:
        grounding, relocate = self._grounding, self._source.relocate
        grounding.take()
        self._has_edits = bool(attempts.totals and attempts.totals.has_edits())
        if lazy_part:
            add_rules(grounding.session, pickle.loads(lazy_part), relocate)
            self._free_heads()
        if attempts.gating and attempts.gating.candidates:
            self._has_gates = True
            texts = (statement.text for statement in attempts.gating.statements)
            self._grounder.add(UNGATED, [], "\n".join(texts))
        if totals_part:
            from hwasp.control.lazy.totals import keep_totals

            assert attempts.totals and attempts.totals.plan
            keep_totals(grounding, totals_part, relocate, attempts.totals.plan.has_costs)
        if lazy_part or totals_part:
            grounding.session.lazy_end = extent_of(grounding.session.program)

    def _free_heads(self) -> None:
        """For clingo's solver alone, which knows no rule for them and would have them deleted."""
        session = self._grounding.session
        assert session.program.lazy
        heads = [
            session.number_of(head) for rule in session.program.lazy.rules for head in rule.heads
        ]
        with self._grounder.backend() as backend:
            self._grounding.take()  # a backend has gringo renew the atoms for `not p(_)`
            backend.add_rule(heads, choice=True)
            self._grounder.sheet.take()
        self._grounding.take()

    def later_parts(
        self, parts: Sequence[tuple[str, Sequence[clingo.Symbol]]]
    ) -> Sequence[tuple[str, Sequence[clingo.Symbol]]]:
        if (BASE, []) not in parts:
            return parts
        if self._has_edits:
            raise ControlError("with --lazy, a base part that assigns aggregates is grounded once")
        return [*parts, (UNGATED, [])] if self._has_gates else parts
