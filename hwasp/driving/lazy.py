"""A driver's lazy constraint, as a propagator. It is in force whoever makes the choices."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from hwasp.core.constants import PERMANENT
    from hwasp.driving.changes import Changes
    from hwasp.driving.constants import (
        CHECK_ANSWER,
        GET_INFERENCES,
        INFERENCE,
        ON_UNROLL_WATCHED,
    )
    from hwasp.driving.heuristic import DriverHeuristic
    from hwasp.vectors import IntVec


class LazyConstraint(Changes):
    def __init__(self, heuristic: "DriverHeuristic", watched: Iterable[int]) -> None:
        self.heuristic = heuristic
        self.host = self.heuristic.host
        # A conflict interrupts the adding of these clauses, and the rest wait until it is resolved.
        self.lemmas = self.host.reply.lemmas
        self.added = 0
        self.clause = IntVec()
        self.started = False
        self.inferences = self.firm_clauses = self.rejections = 0
        Changes.__init__(self, self.host.assignment, watched)

    def propagate(self) -> bool:
        if self.lemmas.size:
            backjumps = self.solver.backtracks
            if not self.add_lemmas():
                return False
            trail = self.solver.trail
            if trail.propagated < trail.literals.size or self.solver.backtracks != backjumps:
                return True
        known = self.stack.size
        self.collect()
        if self.stack.size == known and self.started:
            return True
        self.started = True
        self.host.literals.size = 0
        self.host.literals.extend(self.stack, known, self.stack.size)
        self.host.request(GET_INFERENCES)
        return self.add_lemmas()

    def undo(self) -> None:
        known = self.stack.size
        self.forget()
        if self.stack.size < known:
            self.host.literals.size = 0
            self.host.literals.extend(self.stack, self.stack.size, known)
            self.host.send(ON_UNROLL_WATCHED, 0)

    def accepts(self) -> bool:
        self.heuristic.settle()
        self.host.request(CHECK_ANSWER)
        if self.host.postpones_answer():
            self.solver.backtrack(self.solver.assumptions.size)
        elif not self.lemmas.size:
            return True
        elif not self.has_false_lemma():
            raise self.host.refuse(
                CHECK_ANSWER, "no progress: the answer satisfies the clause that should reject it"
            )
        self.rejections += 1
        self.add_lemmas()
        return False

    def has_false_lemma(self) -> bool:
        start = 0
        while start < self.lemmas.size:
            end = start + 2 + self.lemmas.data[start + 1]
            start += 2
            while start < end and self.solver.trail.values.data[self.lemmas.data[start]] < 0:
                start += 1
            if start == end:
                return True
            start = end
        return False

    def add_lemmas(self) -> bool:
        """The driver can repeat an inference, so its clause may be deleted like a learnt one."""
        consistent = True
        while consistent and self.added < self.lemmas.size:
            inference = self.lemmas.data[self.added] == INFERENCE
            start = self.added + 2
            self.added = start + self.lemmas.data[self.added + 1]
            self.clause.size = 0
            self.clause.extend(self.lemmas, start, self.added)
            self.inferences += inference
            self.firm_clauses += not inference
            glue = self.clause.size if inference else PERMANENT
            consistent = self.solver.add_clause(self.clause, glue)
        if self.added == self.lemmas.size:
            self.added = self.lemmas.size = 0
        return consistent
