"""From a record of bounds to the literals that brought them about.

Each bound is traced back through its causes, until a threshold says enough or level 0 is reached.
Most inferences hold with room to spare. That *surplus* is spent on going back to earlier and weaker
events, or on leaving a term out, so that the learnt clause fits more situations.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, NO_LITERAL, TRUE
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import (
        BY_ROW,
        CAUSE,
        NO_EVENT,
        NO_VIEW,
        OLD_VALUE,
        PAIR,
        PARENT,
        PREVIOUS,
        ROW,
        SHOWN,
        STAMP,
        VALUE,
        VIEW,
    )
    from hwasp.integers.rows import Rows
    from hwasp.integers.thresholds import Thresholds
    from hwasp.vectors import IntVec, LongVec

NO_TERM = -1


class Reasons:
    def __init__(self, trail: Trail, bounds: Bounds, thresholds: Thresholds, rows: Rows) -> None:
        self.trail = trail
        self.bounds = bounds
        self.thresholds = thresholds
        self.rows = rows
        self.clause = IntVec()
        self.before = 0  # the position on the trail that all its literals must precede
        self.stamp = 0
        self.pending = LongVec()  # (event, surplus)...
        self.work = 0

    def explain(self, record: int, before: int, clause: IntVec) -> None:
        """Appends false literals."""
        self.clause = clause
        self.before = before
        self.stamp += 1
        records = self.bounds.records.data
        if records[record] == PAIR:
            later = max(records[record + 1], records[record + 2])
            earlier = min(records[record + 1], records[record + 2])
            self.trace(earlier, self.trace(later, records[record + 3]))
        elif records[record] == ROW:
            self.open_row(records[record + 1], NO_TERM, 0, records[record + 2])
        else:
            self.open_list(record)
        while self.pending.size:
            self.pending.size -= 2
            top = self.pending.size
            self.trace(self.pending.data[top], self.pending.data[top + 1])

    def mention(self, lit: int) -> None:
        if lit != TRUE:
            self.clause.push(lit ^ 1)

    def trace(self, event: int, surplus: int) -> int:
        """Shows the bound of an event, less the surplus. Returns what is left of that."""
        events = self.bounds.events.data
        ladders = self.thresholds.ladders.heads.data
        is_lent = True
        while event != NO_EVENT:
            self.work += 1
            need = events[event + VALUE] - surplus
            if events[event + OLD_VALUE] >= need:
                surplus = events[event + OLD_VALUE] - need
                event = events[event + PREVIOUS]
                continue
            if ladders[LIST_HEADER * (events[event + VIEW] >> 1) + LIST_SIZE]:
                lit = self.threshold_for(events[event + VIEW], need)
                if lit != NO_LITERAL:
                    self.mention(lit)
                    return self.thresholds.amounts.data[lit] - need if is_lent else 0
            if events[event + STAMP] == self.stamp:
                if events[event + SHOWN] >= need:
                    return events[event + SHOWN] - need if is_lent else 0
                need = events[event + VALUE]  # so that there is no third visit
                surplus = 0
                is_lent = False
            events[event + STAMP] = self.stamp
            events[event + SHOWN] = need
            cause = events[event + CAUSE]
            parent = events[event + PARENT]
            if cause < 0:
                if cause == BY_ROW:
                    self.mention(self.rows.literals.data[self.rows.owners.data[parent]])
                    self.open_row(self.rows.owners.data[parent], parent, need, event)
                else:
                    self.open_list(parent)
                return 0
            self.mention(cause)
            event = parent
        return surplus if is_lent else 0

    def threshold_for(self, view: int, need: int) -> int:
        lit = self.thresholds.weakest(view, need)
        if lit != NO_LITERAL and self.trail.values.data[lit] > 0:
            if self.trail.positions.data[lit >> 1] < self.before:
                return lit
        return NO_LITERAL

    def open_list(self, record: int) -> None:
        records = self.bounds.records.data
        for item in range(record + 2, record + 2 + 2 * records[record + 1], 2):
            view = records[item]
            if view == NO_VIEW:
                self.mention(records[item + 1])
            else:
                self.pending.push(self.bounds.latest.data[view])
                self.pending.push(self.bounds.low.data[view] - records[item + 1])

    def open_row(self, row: int, spared: int, need: int, end: int) -> None:
        """Why the events before `end` exceed a row, if its spared term does not keep to `need`."""
        events = self.bounds.events.data
        coefficients = self.rows.coefficients.data
        root = self.bounds.root.data
        surplus = -self.rows.limits.data[row] - 1
        first = self.pending.size
        self.work += self.rows.starts.data[row + 1] - self.rows.starts.data[row]
        for term in range(self.rows.starts.data[row], self.rows.starts.data[row + 1]):
            view = self.rows.views.data[term]
            event = self.bounds.latest.data[view]
            while event >= end:
                event = events[event + PREVIOUS]
            if term == spared:
                surplus += coefficients[term] * (1 - need)
            elif event == NO_EVENT:
                surplus += coefficients[term] * root[view]
            else:
                surplus += coefficients[term] * events[event + VALUE]
                self.pending.push(event)
                self.pending.push(coefficients[term])
        pending = self.pending.data
        for item in range(self.pending.size - 2, first - 2, -2):
            event = pending[item]
            gain = pending[item + 1] * (events[event + VALUE] - root[events[event + VIEW]])
            if gain <= surplus:
                surplus -= gain
                pending[item] = NO_EVENT
        for item in range(first, self.pending.size, 2):
            if pending[item] != NO_EVENT:
                coefficient = pending[item + 1]
                pending[item + 1] = surplus // coefficient
                surplus %= coefficient
