"""The fast half of the C host: calls and responses pass through shared memory."""

import signal
from collections.abc import Callable

import cython

from hwasp.driving.faults import Misuse

if not cython.compiled:
    from hwasp.driving.assignment import Assignment
    from hwasp.driving.constants import (
        ANY_SIGN,
        CHECK_ANSWER,
        CHOICE,
        FALLBACK,
        FIRM_CLAUSE,
        GET_ATOMS_TO_BE_FROZEN,
        GET_CHOICE,
        GET_INFERENCES,
        GET_NEIGHBOURHOOD,
        GET_WATCHED_LITERALS,
        INFERENCE,
        KEEP,
        TENTATIVE_CLAUSE,
        UNROLL,
    )
    from hwasp.driving.host import Host
    from hwasp.hosts.c.constants import (
        ARGUMENT_COUNT,
        ARGUMENTS,
        ASSUMPTIONS,
        BACKJUMPS,
        CONFLICTS,
        FAILED,
        LEVEL,
        LEVELS,
        LISTED,
        OUTPUT,
        OUTPUT_CAPACITY,
        OUTPUT_SIZE,
        RECORD_SIZE,
        SLOT_COUNT,
        TABLE,
        TABLE_SIZE,
        VALUES,
    )
    from hwasp.hosts.c.native import address_of, enter, truncate
    from hwasp.vectors import LongVec, RealVec


class FrameHost(Host):
    def __init__(self, label: str, entry: int) -> None:
        Host.__init__(self, label, ())
        self.entry = entry
        self.frame = LongVec([0] * SLOT_COUNT)
        self.output = RealVec()
        self.failure: BaseException | None = None
        self.searching = False
        self.busy = False

    def fail(self, error: BaseException) -> None:
        """Keep the first error until the driver, which cannot carry it, has returned."""
        if self.failure is None:
            self.failure = error
        self.frame.data[FAILED] = 1

    def grow_output(self) -> None:
        self.output.grow(2 * self.output.size + 256, 0.0)
        self.frame.data[OUTPUT] = address_of(self.output.store)
        self.frame.data[OUTPUT_CAPACITY] = self.output.size

    def reject_literal(self, lit: int) -> None:
        self.insist_on_search()
        self.assignment._literals.existing(lit)

    def insist_on_search(self) -> None:
        if not self.searching:
            raise Misuse("there is no assignment before on_search")

    def shown_assignment(self) -> "Assignment":
        self.insist_on_search()
        return self.shown

    def answer_query(self, query: Callable[[Assignment, list[int]], int], size: int) -> None:
        """The other half of `hwasp__query`."""
        start = self.frame.data[OUTPUT_SIZE]
        literals = [truncate(self.output.data[start + 1 + index]) for index in range(size)]
        self.output.data[start] = query(self.shown_assignment(), literals)

    def deliver(self, method: int, lit: int) -> None:
        frame = self.frame.data
        frame[ARGUMENTS] = address_of(self.literals.store)
        frame[ARGUMENT_COUNT] = self.literals.size
        frame[OUTPUT_SIZE] = 0
        if self.searching:
            self.share_assignment(method)
        self.busy = True
        crash = enter(self.entry, address_of(self.frame.store), method, lit)
        self.busy = False
        if crash:
            self.fail(Misuse(f"the driver crashed: {signal.strsignal(crash)}"))
        if self.failure is not None:
            raise self.failure
        position = 0
        while position < frame[OUTPUT_SIZE]:
            position = self.read_record(method, position)

    def call(self, method: int) -> None:
        self.deliver(method, 0)

    def share_assignment(self, method: int) -> None:
        self.shown = self.assignment
        if method == GET_NEIGHBOURHOOD and self.best is not None:
            self.shown = self.best
        frame = self.frame.data
        solver = self.assignment._solver
        table = self.assignment._literals.table
        frame[TABLE] = address_of(table.store)
        frame[TABLE_SIZE] = table.size
        frame[VALUES] = address_of(self.shown._values.store)
        frame[LEVELS] = address_of(solver.trail.levels.store)
        frame[LEVEL] = solver.trail.level
        # In the best answer, every level counts as one of assumptions.
        frame[ASSUMPTIONS] = solver.assumptions.size if self.shown is self.assignment else 1 << 30
        frame[CONFLICTS] = solver.conflicts
        frame[BACKJUMPS] = solver.backtracks

    def read_record(self, method: int, position: int) -> int:
        """Returns where the next one starts."""
        kind = truncate(self.output.data[position])
        lit = truncate(self.output.data[position + 1])
        value = self.output.data[position + 2]
        position += RECORD_SIZE
        if kind == LISTED:
            if method != GET_ATOMS_TO_BE_FROZEN and method != GET_WATCHED_LITERALS:
                raise Misuse("only get_atoms_to_be_frozen and get_watched_literals list literals")
            self.literals.push(lit)
        elif method == GET_NEIGHBOURHOOD and kind != KEEP:
            raise Misuse("get_neighbourhood can only keep literals")
        elif kind == KEEP and method != GET_NEIGHBOURHOOD:
            raise Misuse("only get_neighbourhood can keep literals")
        elif (
            kind != KEEP
            and method != GET_CHOICE
            and method != GET_INFERENCES
            and method != CHECK_ANSWER
        ):
            raise Misuse("responses come from get_choice, get_inferences and check_answer")
        elif kind == CHOICE or kind == ANY_SIGN:
            self.reply.choose(lit, kind == ANY_SIGN)
        elif kind == UNROLL:
            self.reply.unroll(lit)
        elif kind == FALLBACK:
            self.reply.fall_back(truncate(max(0.0, min(value, 2e9))))
        elif kind < FIRM_CLAUSE:
            self.reply.tune(kind, lit, value)
        else:
            self.literals.size = 0
            for _ in range(truncate(value)):
                self.literals.push(truncate(self.output.data[position]))
                position += 1
            if kind == INFERENCE:
                self.reply.infer(lit, self.literals)
            elif kind == KEEP:
                self.reply.keep(self.literals, lit)
            else:
                self.reply.add_clause(self.literals, kind == TENTATIVE_CLAUSE)
        return position
