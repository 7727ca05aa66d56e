"""What a propagator asks of the solver during the search."""

from collections.abc import Iterable
from typing import Any, Protocol

import cython

if not cython.compiled:
    from hwasp.hosts.clingo.hosted import Hosted
    from hwasp.hosts.clingo.view import outward
    from hwasp.propagators.weights import Weights
    from hwasp.vectors import IntVec


class Frame(Protocol):
    """The assumptions of a call. The first is the guard, then comes the scope."""

    guard: int
    scope: int
    base: int

    @property
    def tentative(self) -> bool:
        """Whether any clause holds the guard's complement."""


class Requests:
    """Its public members are those of `clingo.PropagateControl`. It serves one call."""

    def __init__(
        self, hosted: "Hosted", weights: "Weights", frame: Frame, lasting_variables: int
    ) -> None:
        """A clause with a later variable ends with the call, as a tagged one does."""
        self._hosted = hosted
        self._weights = weights
        self._frame = frame
        self._guard = frame.guard
        self._scope = frame.scope
        self._lasting_variables = lasting_variables
        self._clause = IntVec()

    @property
    def assignment(self) -> Any:
        return self._hosted.view

    @property
    def thread_id(self) -> int:
        return 0

    def _running(self) -> "Hosted":
        if not self._hosted.is_running or self._hosted.control is not self:
            raise RuntimeError("a PropagateControl works only within propagate and check")
        return self._hosted

    def _add(self, literals: Any, sign: int, tag: bool, lock: bool) -> bool:
        hosted = self._running()
        literals = list(literals)  # an iterator could add clauses itself
        self._clause.size = 0
        trail = hosted.solver.trail
        # As in clasp, a clause that nothing can satisfy ends only this call, once that has begun.
        is_hopeless = not lock and trail.level > 0
        for literal in literals:
            lit = hosted.view._inward(literal)
            tag = tag or lit >> 1 >= self._lasting_variables
            is_hopeless = is_hopeless and trail.is_fixed(lit ^ sign ^ 1)
            # The guard is among the decisions, but the optimiser expects it in no other clauses.
            if lit ^ sign != self._guard ^ 1 or self._frame.tentative:
                self._clause.push(lit ^ sign)
        if tag or is_hopeless:
            self._clause.push(self._scope ^ 1)
        return hosted.offer(self._clause, lock)

    def add_clause(self, clause: Iterable[int], tag: bool = False, lock: bool = False) -> bool:
        return self._add(clause, 0, tag, lock)

    def add_nogood(self, clause: Iterable[int], tag: bool = False, lock: bool = False) -> bool:
        return self._add(clause, 1, tag, lock)

    def add_literal(self) -> int:
        return outward(self._running().solver.add_variable())

    def add_watch(self, literal: int) -> None:
        self._running().set_watch(self._hosted.view._inward(literal), True)

    def remove_watch(self, literal: int) -> None:
        if self._hosted.view.has_literal(literal):
            self._running().set_watch(self._hosted.view._inward(literal), False)

    def has_watch(self, literal: int) -> bool:
        view = self._hosted.view
        return view.has_literal(literal) and self._hosted.is_watched(view._inward(literal))

    def propagate(self) -> bool:
        """Clauses and weight constraints. Other inferences may backjump, so they wait."""
        hosted = self._running()
        trail = hosted.solver.trail
        if trail.conflicting or hosted.lemmas.queue.size:
            return False
        while trail.propagated < trail.literals.size:
            if not hosted.solver.clauses.propagate():
                return False
            if self._weights.count and not self._weights.propagate():
                return False
        return True
