"""Differences: while its literal is true, an edge says `target >= source + weight`.

Lower bounds flow along the edges, and upper bounds along their mirrors. So the lower bounds are
always the least solution, and the variables need no choices at all. An edge that no longer fits
between the bounds of its ends has its literal made false.

A cycle of positive weight would lift its bounds for ever. So when a view keeps rising in one
propagation, its causes are followed back. If they lead through one view twice, the edges in between
are such a cycle, and their literals alone are the conflict.

Events are followed in their order, which on a long chain can lift each view once for each link.
So a propagation that goes on for long sweeps the graph in topological order, as Goldberg and Radzik
do.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, LIST_START, TRUE
    from hwasp.core.lists import Lists
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import CAUSE, EVENT_SIZE, NO_EVENT, PARENT, VIEW
    from hwasp.vectors import IntVec, LongVec

# Upper bounds from here on are only defaults. Passing them on would lower each by a little, at the
# cost of as much work as all else.
VAST = 2**30 - 1
MOST_CREDIT = 64


class Differences:
    def __init__(self, trail: Trail, bounds: Bounds) -> None:
        self.trail = trail
        self.bounds = bounds
        self.edges = IntVec()  # (literal, source, target, weight)...
        self.leaving = Lists()  # by view: (literal, target, weight)..., with the mirrors
        self.by_literal = Lists()  # offsets into `edges`
        self.work = 0
        self.credit = 0  # for walking back, so that it takes no longer than propagation
        self.stack = IntVec()  # (view, place among its edges)...
        self.finished = IntVec()
        self.stamp = 0
        self.stamps = LongVec()  # by view
        self.met = IntVec()  # by view with the stamp: its event on the walk

    def add(self, lit: int, source: int, target: int, weight: int) -> None:
        """Between the views of two variables, or of one and zero."""
        self.by_literal.grow(2 * self.trail.variable_count)
        self.by_literal.push(lit, self.edges.size)
        self.edges.push(lit)
        self.edges.push(source)
        self.edges.push(target)
        self.edges.push(weight)
        self.leaving.push(source, lit)
        self.leaving.push_pair(source, target, weight)
        self.leaving.push(target ^ 1, lit)
        self.leaving.push_pair(target ^ 1, source ^ 1, weight)

    def introduce(self, edge: int, reason: int) -> bool:
        """For the first time, on level 0."""
        lit = self.edges.data[edge]
        source = self.edges.data[edge + 1]
        target = self.edges.data[edge + 2]
        value = self.bounds.low.data[source] + self.edges.data[edge + 3]
        if self.trail.values.data[lit] == 0 and value + self.bounds.low.data[target ^ 1] > 0:
            self.trail.assign(lit ^ 1, reason, self.bounds.pair(NO_EVENT, NO_EVENT, 0))
        return self.trail.values.data[lit] <= 0 or self.cross(edge)

    def activate(self, lit: int) -> bool:
        heads = self.by_literal.heads.data
        start = heads[LIST_HEADER * lit + LIST_START]
        for place in range(start, start + heads[LIST_HEADER * lit + LIST_SIZE]):
            if not self.cross(self.by_literal.pool.data[place]):
                return False
        return True

    def cross(self, edge: int) -> bool:
        """Takes both bounds across an edge that holds."""
        low = self.bounds.low.data
        latest = self.bounds.latest.data
        lit = self.edges.data[edge]
        source = self.edges.data[edge + 1]
        target = self.edges.data[edge + 2]
        weight = self.edges.data[edge + 3]
        self.work += 2
        if low[source] + weight > low[target]:
            if not self.bounds.lift(target, low[source] + weight, lit, latest[source]):
                return False
        if low[target ^ 1] + weight > low[source ^ 1] and low[target ^ 1] > -VAST:
            return self.bounds.lift(source ^ 1, low[target ^ 1] + weight, lit, latest[target ^ 1])
        return True

    def spread(self, event: int, reason: int) -> bool:
        """Follows the latest event of a view."""
        low = self.bounds.low.data
        values = self.trail.values.data
        pool = self.leaving.pool.data
        view = self.bounds.events.data[event + VIEW]
        self.credit = min(self.credit + 2, MOST_CREDIT)
        if self.bounds.laps.data[view] > 1 and self.credit > 0 and not self.is_acyclic(event):
            return False
        place = self.leaving.heads.data[LIST_HEADER * view + LIST_START]
        end = place + self.leaving.heads.data[LIST_HEADER * view + LIST_SIZE]
        self.work += 4 + ((end - place) >> 2)
        base = low[view]
        while place < end:
            lit = pool[place]
            target = pool[place + 1]
            value = base + pool[place + 2]
            place += 3
            if value > low[target]:
                if values[lit] > 0:
                    if not self.bounds.lift(target, value, lit, event):
                        return False
                elif values[lit] == 0 and value + low[target ^ 1] > 0:
                    other = self.bounds.latest.data[target ^ 1]
                    record = self.bounds.pair(event, other, value + low[target ^ 1] - 1)
                    self.trail.assign(lit ^ 1, reason, record)
        return True

    def sweep(self, first: int, reason: int) -> bool:
        """Follows the events from `first` on, and all that they lead to, in one pass if it can."""
        self.stamp += 1
        self.finished.size = 0
        for number in range(first // EVENT_SIZE, self.bounds.events.size // EVENT_SIZE):
            event = EVENT_SIZE * number
            self.enter(self.bounds.events.data[event + VIEW])
            while self.stack.size:
                self.descend()
        while self.finished.size:
            event = self.bounds.latest.data[self.finished.pop()]
            if event >= first and not self.spread(event, reason):
                return False
        return True

    def enter(self, view: int) -> None:
        if self.stamps.data[view] != self.stamp and view >> 1:
            self.stamps.data[view] = self.stamp
            self.stack.push(view)
            self.stack.push(self.leaving.start(view))

    def descend(self) -> None:
        """One step of a depth-first search along the edges that leave no room."""
        low = self.bounds.low.data
        pool = self.leaving.pool.data
        view = self.stack.data[self.stack.size - 2]
        place = self.stack.data[self.stack.size - 1]
        if place == self.leaving.end(view):
            self.stack.size -= 2
            self.finished.push(view)
        else:
            self.stack.data[self.stack.size - 1] += 3
            if self.trail.values.data[pool[place]] > 0:
                if low[view] + pool[place + 2] >= low[pool[place + 1]]:
                    self.enter(pool[place + 1])

    def is_acyclic(self, event: int) -> bool:
        """Whether the edges that led to an event pass no view twice. If not, that is a conflict."""
        events = self.bounds.events.data
        self.stamp += 1
        while event != NO_EVENT:
            view = events[event + VIEW]
            self.credit -= 1
            if self.stamps.data[view] == self.stamp:
                record = self.bounds.begin_list()
                later = self.met.data[view]
                while later != event:
                    self.bounds.list_literal(record, events[later + CAUSE])
                    later = events[later + PARENT]
                return self.bounds.fail(record, TRUE)
            if event < self.bounds.batch or events[event + CAUSE] < 0:
                break
            self.stamps.data[view] = self.stamp
            self.met.data[view] = event
            event = events[event + PARENT]
        return True

    def grow(self) -> None:
        self.leaving.grow(2 * self.bounds.count)
        self.stamps.grow(2 * self.bounds.count, 0)
        self.met.grow(2 * self.bounds.count, 0)
