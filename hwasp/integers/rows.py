"""Linear sums: while its literal is true, a row says `sum of coefficient * view <= limit`.

Coefficients are positive, so the lower bounds give the least sum, and the *slack* is what that
leaves of the limit. No term can rise by more than the slack, and a negative slack makes the literal
false. Slacks follow the events, so a long row costs nothing until it is tight.

Invariant: the terms of a row stand in the order of how far they could rise at first, the furthest
ahead.
"""

import cython

from hwasp.integers.cycles import cut_cycle

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, LIST_START
    from hwasp.core.lists import Lists
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import BY_ROW, EVENT_SIZE, OLD_VALUE, ROW, VALUE, VIEW
    from hwasp.vectors import ByteVec, IntVec, LongVec

CREEPING_LAPS = 16  # a view that rises so often in one propagation is likely to lie on a cycle


class Rows:
    def __init__(self, trail: Trail, bounds: Bounds) -> None:
        self.trail = trail
        self.bounds = bounds
        self.literals = IntVec()
        self.limits = LongVec()
        self.slacks = LongVec()
        self.starts = IntVec([0])  # the terms of row r are starts[r] up to starts[r + 1]
        self.views = IntVec()
        self.coefficients = LongVec()
        self.spans = LongVec()
        self.owners = IntVec()
        self.uses = Lists()  # by view: its terms
        self.by_literal = Lists()
        self.counted = 0  # the events that the slacks reflect
        self.queue = IntVec()
        self.front = 0
        self.is_queued = ByteVec()
        self.next_cut = 0  # an event; each look for a cycle waits until the batch has doubled
        self.work = 0

    def add(self, lit: int, views: IntVec, coefficients: LongVec, limit: int) -> None:
        """Of distinct variables, in the order of the invariant. The solver is on level 0."""
        self.count_events()
        row = self.literals.size
        low = self.bounds.low.data
        slack = limit
        for index in range(views.size):
            view = views.data[index]
            coefficient = coefficients.data[index]
            slack -= coefficient * low[view]
            self.uses.push(view, self.views.size)
            self.views.push(view)
            self.coefficients.push(coefficient)
            self.spans.push(coefficient * (-low[view ^ 1] - low[view]))
            self.owners.push(row)
        self.starts.push(self.views.size)
        self.literals.push(lit)
        self.limits.push(limit)
        self.slacks.push(slack)
        self.is_queued.grow(row + 1, 0)
        self.by_literal.grow(2 * self.trail.variable_count)
        self.by_literal.push(lit, row)
        self.wake(row)

    def activate(self, lit: int) -> None:
        for place in range(self.by_literal.start(lit), self.by_literal.end(lit)):
            self.wake(self.by_literal.pool.data[place])

    def wake(self, row: int) -> None:
        slack = self.slacks.data[row]
        if slack < self.spans.data[self.starts.data[row]] and not self.is_queued.data[row]:
            holds = self.trail.values.data[self.literals.data[row]]
            if holds > 0 or (holds == 0 and slack < 0):
                self.is_queued.data[row] = 1
                self.queue.push(row)

    def count_events(self) -> None:
        heads = self.uses.heads.data
        events = self.bounds.events.data
        if self.literals.size:
            for number in range(self.counted // EVENT_SIZE, self.bounds.events.size // EVENT_SIZE):
                event = EVENT_SIZE * number
                view = events[event + VIEW]
                gain = events[event + VALUE] - events[event + OLD_VALUE]
                start = heads[LIST_HEADER * view + LIST_START]
                end = start + heads[LIST_HEADER * view + LIST_SIZE]
                self.work += 2 * (end - start)
                for place in range(start, end):
                    term = self.uses.pool.data[place]
                    self.slacks.data[self.owners.data[term]] -= gain * self.coefficients.data[term]
                    self.wake(self.owners.data[term])
        self.counted = self.bounds.events.size

    def undo(self, first: int) -> None:
        """The events from `first` on are about to go."""
        heads = self.uses.heads.data
        events = self.bounds.events.data
        if self.literals.size:
            for number in range(first // EVENT_SIZE, self.counted // EVENT_SIZE):
                event = EVENT_SIZE * number
                view = events[event + VIEW]
                gain = events[event + VALUE] - events[event + OLD_VALUE]
                start = heads[LIST_HEADER * view + LIST_START]
                for place in range(start, start + heads[LIST_HEADER * view + LIST_SIZE]):
                    term = self.uses.pool.data[place]
                    self.slacks.data[self.owners.data[term]] += gain * self.coefficients.data[term]
            for place in range(self.front, self.queue.size):
                self.is_queued.data[self.queue.data[place]] = 0
            self.queue.size = self.front = 0
        self.counted = min(self.counted, first)

    def propagate_next(self, reason: int) -> bool:
        """The first row of the queue. All events are counted."""
        row = self.queue.data[self.front]
        self.is_queued.data[row] = 0
        self.front += 1
        if self.front == self.queue.size:
            self.queue.size = self.front = 0
        lit = self.literals.data[row]
        slack = self.slacks.data[row]
        holds = self.trail.values.data[lit]
        if slack >= 0 or holds < 0:
            return holds <= 0 or self.tighten(row, slack)
        record = self.bounds.records.size
        self.bounds.records.push(ROW)
        self.bounds.records.push(row)
        self.bounds.records.push(self.bounds.events.size)
        if holds > 0:
            return self.bounds.fail(record, lit)
        self.trail.assign(lit ^ 1, reason, record)
        return True

    def tighten(self, row: int, slack: int) -> bool:
        low = self.bounds.low.data
        for term in range(self.starts.data[row], self.starts.data[row + 1]):
            if self.spans.data[term] <= slack:
                break
            self.work += 1
            view = self.views.data[term]
            coefficient = self.coefficients.data[term]
            if coefficient * (-low[view ^ 1] - low[view]) > slack:
                value = -low[view] - slack // coefficient
                if self.bounds.is_news(view ^ 1, value):
                    self.bounds.lift(view ^ 1, value, BY_ROW, term)
                    laps = self.bounds.laps.data[view ^ 1]
                    if laps >= CREEPING_LAPS and self.bounds.events.size >= self.next_cut:
                        self.next_cut = 2 * self.bounds.events.size - self.bounds.batch
                        self.wake(row)
                        return cut_cycle(self.bounds, self, view ^ 1)
        return True

    def is_violated(self, row: int) -> bool:
        """If each variable takes its lowest value."""
        if self.trail.values.data[self.literals.data[row]] <= 0:
            return False
        slack = self.limits.data[row]
        for term in range(self.starts.data[row], self.starts.data[row + 1]):
            view = self.views.data[term]
            value = self.bounds.low.data[view & ~1]
            slack -= self.coefficients.data[term] * (-value if view & 1 else value)
        self.work += self.starts.data[row + 1] - self.starts.data[row]
        return slack < 0
