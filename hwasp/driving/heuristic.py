"""Ask a driver for choices, and carry its responses out."""

from collections.abc import Callable

import cython

from hwasp.driving.progress import Progress

if not cython.compiled:
    from hwasp.core.constants import DEFAULT_CHOICE, NO_LITERAL, RECONSIDER
    from hwasp.core.interfaces import Heuristic
    from hwasp.driving.constants import (
        CHOICE,
        FALLBACK,
        GET_CHOICE,
        NO_RESPONSE,
        TENTATIVE_CLAUSE,
        UNROLL,
    )
    from hwasp.driving.events import Events
    from hwasp.vectors import IntVec

NEVER = -1
PATH_MASK = 2**43 - 1  # keeps the hash of the choices within 64 bits
# Unrolls that no conflict backs teach the solver nothing. After so many with no better answer, the
# default heuristic gets a spell of choices, twice as long each time, so that an optimisation ends.
STALL_UNROLLS = 2000
UNROLLS_PER_CONFLICT = 10
RELIEF_CHOICES = 2000
MAX_DOUBLINGS = 40


class DriverHeuristic(Heuristic):
    def __init__(self, events: "Events") -> None:
        self.events = events
        self.host = self.events.host
        self.solver = self.events.solver
        self.progress = Progress()
        self.note: Callable[..., object] | None = None  # for a trace
        self.on_tentative: Callable[[IntVec], object] | None = None  # before it is added
        self.others: list[DriverHeuristic] = []  # those of the search's other drivers
        self.plan = IntVec()  # the choices of the last response, coded as in `Reply`
        self.planned = 0  # how many of them are dealt with
        self.plan_backjumps = 0
        self.default_turns = 0
        self.conflicts_at_choice = NEVER  # while the driver's last choice has not been judged
        self.answers = self.choices = self.failed_choices = self.skipped_choices = 0
        self.unrolls = self.fallbacks = self.firm_clauses = self.tentative_clauses = 0
        self.stalls = 0
        self.is_racing = False  # then no clause is firm, or the result would depend on the winner
        self.mark()

    def choose(self) -> int:
        self.settle()
        if self.default_turns:
            self.default_turns -= 1
            return DEFAULT_CHOICE
        lit = self.next_planned()
        return lit if lit >= 0 else self.ask()

    def settle(self) -> None:
        """Propagation is at a fixpoint; a conflict since the last choice was that choice's."""
        self.judge_choice()
        for other in self.others:
            other.judge_choice()

    def judge_choice(self) -> None:
        self.failed_choices = self.count_failures()
        self.conflicts_at_choice = NEVER
        self.events.settle()

    def count_failures(self) -> int:
        return self.failed_choices + (NEVER < self.conflicts_at_choice < self.solver.conflicts)

    def next_planned(self) -> int:
        solver = self.solver
        if solver.backtracks != self.plan_backjumps:
            return NO_LITERAL
        while self.planned < self.plan.size:
            step = self.plan.data[self.planned]
            self.planned += 1
            if solver.trail.values.data[step >> 1] == 0:
                self.choices += 1
                self.conflicts_at_choice = solver.conflicts
                return solver.phases.literal(step >> 2) if step & 1 else step >> 1
            self.skipped_choices += 1
        return NO_LITERAL

    def ask(self) -> int:
        reply = self.host.request(GET_CHOICE)
        self.solver.restarts.pause(not self.host.restarts)
        if reply.kind == CHOICE:
            self.plan.assign(reply.literals)
            self.planned = 0
            self.plan_backjumps = self.solver.backtracks
            lit = self.next_planned()
            return lit if lit >= 0 else DEFAULT_CHOICE
        if reply.kind == FALLBACK or reply.kind == NO_RESPONSE:
            self.fall_back(reply.number if reply.kind == FALLBACK else 1)
            return DEFAULT_CHOICE
        if reply.kind == UNROLL:
            self.unroll(reply.number)
        else:
            self.add_clause(reply.literals, self.is_racing or reply.kind == TENTATIVE_CLAUSE)
        return RECONSIDER

    def fall_back(self, choices: int) -> None:
        self.fallbacks += 1
        if self.note is not None:
            self.note("fallback", choices=max(choices, 0))
        self.solver.restarts.pause(False)
        if choices > 0:
            self.default_turns = choices - 1
        else:
            self.leave()

    def leave(self) -> None:
        self.settle()
        self.solver.restarts.pause(False)
        self.solver.steer(None)

    def unroll(self, lit: int) -> None:
        solver = self.solver
        self.unrolls += 1
        if self.note is not None:
            self.note("unroll")
        if not self.host.assignment.upper_bound:
            self.insist_on_progress(lit, "unrolling")
        elif self.is_stalling():
            self.default_turns = RELIEF_CHOICES << min(self.stalls, MAX_DOUBLINGS)
            self.stalls += 1
            solver.restarts.pause(False)
            self.mark()
        if lit == NO_LITERAL:
            solver.restart(True)
        elif solver.trail.values.data[lit]:
            solver.backtrack(max(solver.trail.levels.data[lit >> 1] - 1, solver.assumptions.size))

    def is_stalling(self) -> bool:
        backed = UNROLLS_PER_CONFLICT * (self.solver.conflicts - self.conflicts_at_mark)
        idle = self.unrolls - self.unrolls_at_mark - backed
        if idle > 0 and self.answers == self.answers_at_mark:
            return idle >= STALL_UNROLLS
        self.mark()
        return False

    def mark(self) -> None:
        self.answers_at_mark = self.answers
        self.unrolls_at_mark = self.unrolls
        self.conflicts_at_mark = self.solver.conflicts

    def add_clause(self, clause: "IntVec", tentative: bool) -> None:
        if tentative:
            clause.push(self.events.guard ^ 1)
        literals = tuple(clause.tolist())
        if not self.progress.is_new(literals):
            self.insist_on_progress(literals, "adding a clause that it has already added")
            if self.is_idle(clause):
                return
        elif tentative:
            self.tentative_clauses += 1
            if self.on_tentative is not None:
                self.on_tentative(clause)
        else:
            self.firm_clauses += 1
        self.solver.add_clause(clause)

    def is_idle(self, clause: "IntVec") -> bool:
        """Whether a second copy would change nothing. The first can miss a late implication."""
        free = NO_LITERAL + 0
        for index in range(clause.size):
            lit = clause.data[index]
            value = self.solver.trail.values.data[lit]
            if value > 0 or (value == 0 and free != NO_LITERAL and free != lit):
                return True
            if value == 0:
                free = lit
        return False

    def insist_on_progress(self, response: object, doing: str) -> None:
        trail = self.solver.trail
        path = 0
        for level in range(1, trail.level + 1):
            path = (path * 1_000_003 + trail.decision(level) + 2) & PATH_MASK
        if self.progress.is_stuck(self.solver.conflicts + self.answers, (path, response)):
            raise self.host.refuse(GET_CHOICE, f"no progress: the driver keeps {doing}")
