"""Runs a plan: nested loops over buckets of rows, with the variables' values in registers."""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.joins.constants import (
        ABORTED,
        AT_MOST,
        EQUAL,
        EXHAUSTED,
        HAS_FUNCTOR,
        HOLDS,
        INSTRUCTION_SIZE,
        LESS,
        NO_KEY,
        UNEQUAL,
    )
    from hwasp.joins.ranges import first_reaching
    from hwasp.joins.tables import Index, Table
    from hwasp.joins.terms import FIRST_NODE, UNDEFINED, Terms
    from hwasp.vectors import ByteVec, IntVec, LongVec

PULSE_WORK = 500_000 if cython.compiled else 2000  # a few milliseconds
WORK_PER_TICK = 4  # in the solver's measure of effort
LOOKUP_WORK = 4  # beside the 1 of looking at a row


class Step:
    """One loop: over the rows of a bucket or, with no index, over the numbers of an interval."""

    def __init__(self, depth: int) -> None:
        self.depth = depth
        self.index: Index | None = None
        self.key = IntVec()  # registers: the bucket's key, or the two ends of the interval
        self.bindings = IntVec()  # (column, register)...
        self.place = 0  # of the row's literal in `Join.chosen`
        self.least = 0  # the value that the literal must have at least
        self.is_negative = False  # it holds if there is no row
        # If the rows are sorted by a column: the registers between which its values must lie, or 0.
        self.sorted_column = self.floor = self.ceiling = 0
        self.code = IntVec()  # what to test and calculate for each row
        self.following: Step | None = None


class Plan:
    """The first step is no loop: it takes its row from `trigger`, if there is one."""

    def __init__(self, places: int, sites: int) -> None:
        self.first = Step(0)
        self.trigger: Table | None = None
        self.registers = LongVec([0])  # the first is free for any use
        self.chosen = IntVec([HOLDS] * places)
        self.cut = EXHAUSTED  # below this depth, one instance is as good as another
        self.undefined = ByteVec()  # by site: whether its operation ever was
        self.undefined.grow(sites + 1, 0)
        self.rule = 0  # its number
        self.allowance = 0.0  # the work that the rule's clauses would take in place of one run


class Join:
    """Calls `found` with each instance in `registers`, and its literals in `chosen`."""

    def __init__(self, terms: "Terms", values: "ByteVec", pulse: Pulse) -> None:
        self.terms = terms
        self.values = values
        self.pulse = pulse
        self.work = self.next_check = self.ticks = 0
        self.work_limit = 2**62
        self.noise = 0  # unless it is 0, each bucket is entered at a random row
        self.judges_rows = False

    def found(self) -> bool:
        """Returns whether to go on."""
        raise NotImplementedError

    def is_known(self) -> bool:
        """At the cut: whether the loops below can be skipped."""
        return False

    def blocks(self, lit: int) -> bool:
        """If `judges_rows`: whether a literal of too low a value rules its row out."""
        return True

    def new_ticks(self) -> int:
        """The effort since the last call."""
        known, self.ticks = self.ticks, self.work // WORK_PER_TICK
        return self.ticks - known

    def run(self, plan: Plan, row: int) -> bool:
        """Returns False if `found` or the limit of work ended it."""
        if not self.start(plan, row):
            return True
        return self.descend(plan.first.following) != ABORTED

    def start(self, plan: Plan, row: int) -> bool:
        self.plan = plan
        self.registers = plan.registers
        self.chosen = plan.chosen
        if plan.trigger is not None:
            self.chosen.data[plan.first.place] = plan.trigger.literals.data[row]
            self.bind(plan.first, plan.trigger.cells, row * plan.trigger.width)
        return self.passes(plan.first.code)

    def descend(self, step: Step | None) -> int:
        if step is None:
            return self.plan.cut if self.found() else ABORTED
        self.work += LOOKUP_WORK
        if self.work >= self.next_check:
            if self.work >= self.work_limit:
                return ABORTED
            self.next_check = min(self.work + PULSE_WORK, self.work_limit)
            self.pulse()
        if step.index is None:
            return self.count_up(step)
        bucket = step.index.bucket(self.registers, 0, step.key)
        if bucket != NO_KEY:
            start = step.index.starts.data[bucket]
            end = step.index.ends.data[bucket]
            if step.floor:
                low = self.registers.data[step.floor]
                start = first_reaching(
                    step.index, step.sorted_column, start, end, low, 0, self.terms
                )
            if step.ceiling:
                high = self.registers.data[step.ceiling]
                end = first_reaching(
                    step.index, step.sorted_column, start, end, high, 1, self.terms
                )
            if self.noise and end - start > 1:
                middle = start + self.draw(end - start)
                resume = self.scan(step, step.index, middle, end)
                if resume < step.depth:
                    return resume
                return self.scan(step, step.index, start, middle)
            if start < end:
                return self.scan(step, step.index, start, end)
        if step.is_negative:
            self.chosen.data[step.place] = HOLDS
            if self.passes(step.code):
                return self.descend(step.following)
        return EXHAUSTED

    def scan(self, step: Step, index: "Index", start: int, end: int) -> int:
        literals = index.literals.data
        values = self.values.data
        least = -1 if self.judges_rows else step.least
        for position in range(start, end):
            lit = literals[position]
            if values[lit] < least:
                continue
            self.work += 1
            if step.bindings.size:
                self.bind(step, index.cells, index.rows.data[position] * index.width)
            if step.code.size and not self.passes(step.code):
                continue
            if values[lit] < step.least and self.blocks(lit):
                continue
            if step.depth == self.plan.cut and self.is_known():
                continue
            self.chosen.data[step.place] = lit
            resume = self.descend(step.following)
            if resume < step.depth:
                self.work += (position - start) >> 2
                return resume
        self.work += (end - start) >> 2
        return EXHAUSTED

    def count_up(self, step: Step) -> int:
        low = self.registers.data[step.key.data[0]]
        for number in range(low, self.registers.data[step.key.data[1]] + 1):
            self.work += 1
            self.registers.data[step.bindings.data[1]] = number
            if self.passes(step.code) and not (step.depth == self.plan.cut and self.is_known()):
                resume = self.descend(step.following)
                if resume < step.depth:
                    return resume
        return EXHAUSTED

    def draw(self, count: int) -> int:
        """A pseudo-random number below `count`, which is below 2^32."""
        self.noise = ((self.noise * 1664525 + 1013904223) & 0x7FFFFFFF) or 1
        return self.noise * count >> 31

    def bind(self, step: Step, cells: "LongVec", offset: int) -> None:
        bindings = step.bindings.data
        for at in range(0, step.bindings.size, 2):
            self.registers.data[bindings[at + 1]] = cells.data[offset + bindings[at]]

    def passes(self, code: "IntVec") -> bool:
        registers = self.registers.data
        at = 0
        while at < code.size:
            operation = code.data[at]
            left = registers[code.data[at + 2]]
            right = registers[code.data[at + 3]]
            if operation == EQUAL:
                if left != right:
                    return False
            elif operation == UNEQUAL:
                if left == right:
                    return False
            elif operation == LESS or operation == AT_MOST:
                if left >= FIRST_NODE or right >= FIRST_NODE:
                    left, right = self.terms.order(left, right), 0
                if left > right or (left == right and operation == LESS):
                    return False
            elif operation == HAS_FUNCTOR:
                if not self.terms.has_functor(left, right):
                    return False
            else:
                result = self.terms.calculate(operation, left, right)
                if result == UNDEFINED:
                    self.plan.undefined.data[code.data[at + 4]] = 1
                    return False
                registers[code.data[at + 1]] = result
            at += INSTRUCTION_SIZE
        return True
