"""One reply of a driver, checked and translated as a host spells it out piece by piece."""

import cython

from hwasp.driving.faults import Misuse

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.driving.assignment import Assignment
    from hwasp.driving.constants import (
        ACTIVITY,
        ANY_CONFLICTS,
        ANY_SIGN,
        CHECK_ANSWER,
        CHOICE,
        FALLBACK,
        FIRM_CLAUSE,
        GET_CHOICE,
        GET_INFERENCES,
        GET_NEIGHBOURHOOD,
        INFERENCE,
        KEEP,
        NO_RESPONSE,
        SIGN,
        TENTATIVE_CLAUSE,
        UNROLL,
    )
    from hwasp.vectors import IntVec

# Larger scores could overflow once the solver has multiplied them by its own increment.
MAX_SCORE = 1e100


class Reply:
    def __init__(self, assignment: "Assignment") -> None:
        self.assignment = assignment
        self.solver = self.assignment._solver
        self.map = self.assignment._literals
        self.literals = IntVec()  # a clause, or twice each choice plus 1 for any sign
        self.lemmas = IntVec()  # a lazy constraint's clauses: kind, size, literals...
        self.inferred: set[int] = set()
        self.tunings = 0
        self.kind_name = ""  # of the latest neighbourhood
        # For `hwasp.testing`: each piece's kind, literal, value and list, as the driver gave it.
        self.transcript: list[tuple[int, int, float, list[int]]] | None = None
        self.begin(GET_CHOICE)

    def begin(self, method: int) -> None:
        self.method = method
        self.kind = NO_RESPONSE
        self.number = 0  # the literal to unroll, or how many choices fall back
        self.literals.size = 0
        if method != GET_CHOICE:
            self.inferred.clear()
            self.neighbourhood: tuple[IntVec, int | None] | None = None

    def note(self, kind: int, lit: int, value: float, literals: "IntVec | None") -> None:
        if self.transcript is not None:
            self.transcript.append(
                (kind, lit, value, [] if literals is None else literals.tolist())
            )

    def respond(self, kind: int) -> None:
        if self.method != GET_CHOICE:
            raise Misuse("only get_choice can choose, unroll, fall back or add a tentative clause")
        if self.kind != NO_RESPONSE and not self.kind == kind == CHOICE:
            raise Misuse("get_choice gave more than one response")
        self.kind = kind

    def choose(self, lit: int, any_sign: bool) -> None:
        self.note(ANY_SIGN if any_sign else CHOICE, lit, 0, None)
        self.respond(CHOICE)
        self.literals.push(2 * self.map.inward(lit) + any_sign)

    def unroll(self, lit: int) -> None:
        """0 asks for a restart."""
        self.note(UNROLL, lit, 0, None)
        self.respond(UNROLL)
        self.number = self.map.inward(lit) if lit else NO_LITERAL

    def fall_back(self, choices: int) -> None:
        self.note(FALLBACK, 0, choices, None)
        self.respond(FALLBACK)
        self.number = choices

    def tune(self, kind: int, lit: int, value: float) -> None:
        """Set an ACTIVITY, FACTOR or SIGN of the default heuristic."""
        self.note(kind, lit, value, None)
        solver_lit = self.map.inward(lit)
        variable = solver_lit >> 1
        if not abs(value) <= MAX_SCORE:
            raise Misuse(f"the value {value} for {self.map.describe(lit)} is out of range")
        self.tunings += 1
        if kind == SIGN:
            self.solver.phases.force(variable, 1 if (value > 0) ^ (solver_lit & 1) else -1)
        elif kind == ACTIVITY:
            self.solver.order.set_activity(variable, value)
        else:
            self.solver.order.set_factor(variable, value)

    def add_clause(self, literals: "IntVec", tentative: bool) -> None:
        self.note(TENTATIVE_CLAUSE if tentative else FIRM_CLAUSE, 0, 0, literals)
        if tentative or self.method == GET_CHOICE:
            self.respond(TENTATIVE_CLAUSE if tentative else FIRM_CLAUSE)
            target = self.literals
        else:
            target = self.open_lemma(FIRM_CLAUSE, literals.size)
        for index in range(literals.size):
            target.push(self.map.inward(literals.data[index]))

    def infer(self, lit: int, reason: "IntVec") -> None:
        self.note(INFERENCE, lit, 0, reason)
        values = self.solver.trail.values
        inferred = self.map.inward(lit)
        start = self.lemmas.size
        self.open_lemma(INFERENCE, reason.size + 1).push(inferred)
        for index in range(reason.size):
            cause = self.map.inward(reason.data[index])
            if values.data[cause] <= 0 and cause not in self.inferred:
                raise Misuse(
                    f"{self.map.describe(reason.data[index])} is given as a reason for"
                    f" {self.map.describe(lit)}, but it is not true"
                )
            self.lemmas.push(cause ^ 1)
        if values.data[inferred] > 0:
            self.lemmas.size = start
        else:
            self.inferred.add(inferred)

    def keep(self, literals: "IntVec", conflicts: int) -> None:
        self.note(KEEP, 0, conflicts, literals)
        if self.method != GET_NEIGHBOURHOOD:
            raise Misuse("only get_neighbourhood can keep literals")
        if self.neighbourhood is not None:
            raise Misuse("get_neighbourhood gave more than one response")
        if conflicts < ANY_CONFLICTS:
            raise Misuse(f"a round cannot have {conflicts} conflicts")
        kept = IntVec()
        for index in range(literals.size):
            kept.push(self.map.inward(literals.data[index]))
        self.neighbourhood = kept, None if conflicts == ANY_CONFLICTS else conflicts

    def open_lemma(self, kind: int, size: int) -> "IntVec":
        if self.method != GET_INFERENCES and self.method != CHECK_ANSWER:
            raise Misuse("only get_inferences and check_answer can infer")
        self.lemmas.push(kind)
        self.lemmas.push(size)
        return self.lemmas
