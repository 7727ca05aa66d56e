"""Grounds a step of a `Control`, with as little as may be."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from hwasp.control.journal import Ground
from hwasp.grounding.laziness import UNWATCHED_RULES, Laziness
from hwasp.text.lexing import LAZY_MARK

if TYPE_CHECKING:
    from hwasp.control.grounding import Grounding
    from hwasp.control.lazy.base import LazyBase
    from hwasp.control.lazy.constraints import LazyConstraints
    from hwasp.grounding.source_pieces import SourcePieces


class LazySteps:
    def __init__(self, laziness: Laziness) -> None:
        self._laziness = laziness
        self._constraints: LazyConstraints | None = None
        self._base: LazyBase | None = None
        self._is_first = True

    def prepared(self, text: str, source: SourcePieces, keeps_base: bool = False) -> str:
        """The text that the grounder gets for that of the source."""
        if self._laziness.mode == "no" or LAZY_MARK not in text:
            return text
        from hwasp.control.lazy.constraints import LazyConstraints

        self._constraints = self._constraints or LazyConstraints()
        return self._constraints.set_aside(text, source, keeps_base)

    def _prepared_anew(self, text: str, source: SourcePieces) -> str:
        self._constraints = None
        return self.prepared(text, source, keeps_base=True)

    def ground(self, grounding: Grounding, step: Ground) -> None:
        is_first, self._is_first = self._is_first, False
        if not is_first:
            parts = self._base.later_parts(step.parts) if self._base else step.parts
            grounding.grounder.ground(parts, step.context)
        elif self._laziness.keeps_totals or (self._constraints and self._constraints.needs_gates):
            self._lazy_base(grounding, step).ground_anew(self._prepared_anew)
        else:
            self._ground_watched(grounding, step)
        if self._constraints:
            self._constraints.follow(grounding, step)

    def _ground_watched(self, grounding: Grounding, step: Ground) -> None:
        if not (self._constraints or grounding.journal.has_parts or grounding.why_not_again(step)):
            grounding.grounder.cut_off_solver()
        if self._laziness.mode == "auto":
            sample = partial(self._sample, grounding, step)
            grounding.grounder.sheet.offer_samples(sample, UNWATCHED_RULES)
        try:
            grounding.grounder.ground(step.parts, step.context)
        except Exception:
            if not (self._base and self._base.wants_to_start_again()):
                raise
            self._base.ground_anew(self._prepared_anew)
        finally:
            if self._base:
                self._base.release()

    def _sample(
        self, grounding: Grounding, step: Ground, head: Sequence[int], body: Sequence[int]
    ) -> int:
        return (self._base or self._lazy_base(grounding, step)).sample(head, body)

    def _lazy_base(self, grounding: Grounding, step: Ground) -> LazyBase:
        from hwasp.control.lazy.base import LazyBase

        self._base = LazyBase(grounding, step, self._laziness)
        return self._base
