"""A driver's lazy constraint, as a propagator. It is in force whoever makes the choices."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from hwasp.driving.changes import Changes
    from hwasp.driving.constants import CHECK_ANSWER, GET_INFERENCES, ON_UNROLL_WATCHED
    from hwasp.driving.heuristic import DriverHeuristic
    from hwasp.driving.lemmas import Lemmas


class LazyConstraint(Changes):
    def __init__(self, heuristic: "DriverHeuristic", watched: Iterable[int]) -> None:
        self.heuristic = heuristic
        self.host = self.heuristic.host
        self.started = False
        self.rejections = 0
        Changes.__init__(self, self.host.assignment, watched)
        self.lemmas = Lemmas(self.solver, self.host.reply.lemmas)

    def propagate(self) -> bool:
        if not self.lemmas.catch_up():
            return not self.solver.trail.conflicting
        known = self.stack.size
        self.collect()
        if self.stack.size == known and self.started:
            return True
        self.started = True
        self.host.literals.size = 0
        self.host.literals.extend(self.stack, known, self.stack.size)
        self.host.request(GET_INFERENCES)
        return self.lemmas.add_all()

    def undo(self) -> None:
        known = self.stack.size
        self.forget()
        self.report_unrolled(known)

    def leave(self) -> None:
        """The next search tells of level 0 again, so that goes too."""
        known = self.stack.size
        self.forget_from(0)
        self.report_unrolled(known)

    @cython.locals(known=cython.int)
    def report_unrolled(self, known: int) -> None:
        if self.stack.size < known:
            self.host.literals.size = 0
            self.host.literals.extend(self.stack, self.stack.size, known)
            self.host.send(ON_UNROLL_WATCHED, 0)

    def accepts(self) -> bool:
        self.heuristic.settle()
        integers = self.host.assignment._literals.integers
        known = len(integers.literals) if integers else 0
        self.host.request(CHECK_ANSWER)
        is_refined = integers and len(integers.literals) > known  # by bounds that had no literal
        if self.host.postpones_answer():
            self.solver.backtrack(self.solver.assumptions.size)
        elif not self.lemmas.queue.size:
            return True
        elif not (is_refined or self.lemmas.has_false_one()):
            raise self.host.refuse(
                CHECK_ANSWER, "no progress: the answer satisfies the clause that should reject it"
            )
        self.rejections += 1
        self.lemmas.add_all()
        return False
