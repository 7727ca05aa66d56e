"""The bounds of the integer variables, on a trail of their own.

A variable is two numbers, however large its domain. Each rise of a bound is an event with its
cause, from which a reason is worked out only if a conflict asks for it. The events are also the
queue of propagation: each kind of constraint reads them at its own pace.

Invariants: `low[view]` is the value of `latest[view]`, or `root[view]` if there is none. Causes lie
before their events. The two bounds of a variable cross only while `failure` is set.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import TRUE
    from hwasp.integers.constants import (
        BY_RECORD,
        CAUSE,
        EVENT_SIZE,
        LISTED,
        MOST_LAPS,
        NO_EVENT,
        NO_VIEW,
        OLD_VALUE,
        PAIR,
        PARENT,
        PREVIOUS,
        STAMP,
        VALUE,
        VIEW,
    )
    from hwasp.vectors import IntVec, LongVec


class Bounds:
    def __init__(self) -> None:
        self.count = 0
        self.low = LongVec()
        self.root = LongVec()  # the bounds on level 0
        self.latest = IntVec()
        self.events = LongVec()
        self.records = LongVec()
        self.batch = 0  # the first event of the propagation at hand
        self.laps = IntVec()  # by view that has risen in this batch: how often it has done so again
        self.failure = 0  # the record of the last conflict
        self.failed_literal = TRUE  # which takes part in it

    def add_variable(self, least: int, greatest: int) -> int:
        self.count += 1
        self.low.push(least)
        self.low.push(-greatest)
        self.root.push(least)
        self.root.push(-greatest)
        self.latest.grow(2 * self.count, NO_EVENT)
        self.laps.grow(2 * self.count, 0)
        return self.count - 1

    def lowest(self, variable: int) -> int:
        return self.low.data[2 * variable]

    def highest(self, variable: int) -> int:
        return -self.low.data[2 * variable + 1]

    def lift(self, view: int, value: int, cause: int, parent: int) -> bool:
        """To a higher value. False if the bounds cross."""
        event = self.events.size
        if event + EVENT_SIZE > self.events.capacity:
            self.events.reserve(event + EVENT_SIZE)
        self.events.size = event + EVENT_SIZE
        events = self.events.data
        previous = self.latest.data[view]
        events[event + VIEW] = view
        events[event + VALUE] = value
        events[event + OLD_VALUE] = self.low.data[view]
        events[event + PREVIOUS] = previous
        events[event + CAUSE] = cause
        events[event + PARENT] = parent
        events[event + STAMP] = 0
        self.laps.data[view] = self.laps.data[view] + 1 if previous >= self.batch else 0
        self.latest.data[view] = event
        self.low.data[view] = value
        excess = value + self.low.data[view ^ 1]
        if excess > 0:
            return self.fail(self.pair(event, self.latest.data[view ^ 1], excess - 1), TRUE)
        return True

    def laps_of(self, view: int) -> int:
        return self.laps.data[view] if self.latest.data[view] >= self.batch else 0

    def is_news(self, view: int, value: int) -> bool:
        """Whether a constraint that may be creeping should lift the view to this value."""
        if value <= self.low.data[view]:
            return False
        return self.laps_of(view) < MOST_LAPS or value + self.low.data[view ^ 1] > 0

    def fail(self, record: int, lit: int) -> bool:
        self.failure = record
        self.failed_literal = lit
        return False

    def pair(self, first: int, second: int, surplus: int) -> int:
        record = self.records.size
        if record + 4 > self.records.capacity:
            self.records.reserve(record + 4)
        self.records.size = record + 4
        self.records.data[record] = PAIR
        self.records.data[record + 1] = first
        self.records.data[record + 2] = second
        self.records.data[record + 3] = surplus
        return record

    def begin_list(self) -> int:
        self.records.push(LISTED)
        self.records.push(0)
        return self.records.size - 2

    def list_bound(self, record: int, view: int, value: int) -> None:
        """Adds a bound that holds to the last record."""
        if value > self.root.data[view]:
            self.records.push(view)
            self.records.push(value)
            self.records.data[record + 1] += 1

    def list_literal(self, record: int, lit: int) -> None:
        self.records.push(NO_VIEW)
        self.records.push(lit)
        self.records.data[record + 1] += 1

    def lift_by(self, view: int, value: int, record: int) -> bool:
        return self.lift(view, value, BY_RECORD, record)

    def undo(self, first: int) -> None:
        """Takes back the events from `first` on."""
        events = self.events.data
        event = self.events.size
        while event > first:
            event -= EVENT_SIZE
            view = events[event + VIEW]
            self.low.data[view] = events[event + OLD_VALUE]
            self.latest.data[view] = events[event + PREVIOUS]
        self.events.size = first

    def make_root(self) -> None:
        """On level 0 nothing needs a reason."""
        for number in range(self.events.size // EVENT_SIZE):
            event = EVENT_SIZE * number
            view = self.events.data[event + VIEW]
            self.root.data[view] = self.low.data[view]
            self.latest.data[view] = NO_EVENT
        self.events.size = self.records.size = self.batch = 0
