"""Reasons on a *machine* as a whole: a set of tasks of which each pair has a literal for its order.

The edges see two tasks at a time. Together the tasks also need the sum of their lengths, which
gives three more inferences, each also with time running backwards:

- Tasks that must lie in a window, and are longer than it, are a conflict.
- A task that does not fit into a window beside those, and cannot start before it, follows them all.
  This is Carlier and Pinson's edge finding.
- A task starts after all its predecessors can have ended, whatever their order.

None of this is needed for a right answer. The last rule is cheap, and takes four fifths of the
conflicts out of a job shop's proof. The other two repay their time only before the first choice.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, LIST_START, TRUE
    from hwasp.core.lists import Lists
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import EVENT_SIZE, VIEW
    from hwasp.vectors import ByteVec, IntVec, LongVec


class Machines:
    def __init__(self, trail: Trail, bounds: Bounds) -> None:
        self.trail = trail
        self.bounds = bounds
        self.count = 0
        self.starts = IntVec([0])  # the tasks of machine m are starts[m] up to starts[m + 1]
        self.variables = IntVec()
        self.lengths = LongVec()
        self.matrices = IntVec()  # by machine: its offset in `orders`
        self.orders = IntVec()  # by pair of its tasks: that the first comes before the second
        self.ranking = (
            IntVec()
        )  # for each direction, the tasks as they last stood by earliest start
        self.uses = Lists()  # by variable: its machines
        self.counted = 0  # events
        self.queue = IntVec()  # twice a machine, plus 1 for backwards
        self.is_queued = ByteVec()
        self.work = 0
        # The machine at hand, in one direction, by rising earliest start.
        self.size = 0
        self.tasks = IntVec()
        self.views = IntVec()
        self.heads = LongVec()
        self.deadlines = LongVec()
        self.spans = LongVec()
        self.finishes = LongVec()  # when the tasks up to each can all have ended

    def add(self, variables: IntVec, lengths: LongVec, orders: IntVec) -> None:
        self.matrices.push(self.orders.size)
        self.orders.extend(orders, 0, orders.size)
        for index in range(variables.size):
            self.uses.push(variables.data[index], self.count)
            self.variables.push(variables.data[index])
            self.lengths.push(lengths.data[index])
        for index in range(2 * variables.size):
            self.ranking.push(index % variables.size)
        self.starts.push(self.variables.size)
        self.is_queued.grow(2 * self.count + 2, 1)
        self.queue.push(2 * self.count)
        self.queue.push(2 * self.count + 1)
        self.count += 1
        self.tasks.grow(variables.size, 0)
        self.views.grow(variables.size, 0)
        self.heads.grow(variables.size, 0)
        self.deadlines.grow(variables.size, 0)
        self.spans.grow(variables.size, 0)
        self.finishes.grow(variables.size, 0)

    def count_events(self) -> None:
        for number in range(self.counted // EVENT_SIZE, self.bounds.events.size // EVENT_SIZE):
            event = EVENT_SIZE * number
            view = self.bounds.events.data[event + VIEW]
            head = LIST_HEADER * (view >> 1)
            start = self.uses.heads.data[head + LIST_START]
            for place in range(start, start + self.uses.heads.data[head + LIST_SIZE]):
                entry = 2 * self.uses.pool.data[place] + (view & 1)
                if not self.is_queued.data[entry]:
                    self.is_queued.data[entry] = 1
                    self.queue.push(entry)
        self.counted = self.bounds.events.size

    def undo(self, first: int) -> None:
        self.counted = first
        while self.queue.size:
            self.is_queued.data[self.queue.pop()] = 0

    def propagate(self, reason: int, is_thorough: bool) -> bool:
        """Until a machine has made a literal true."""
        self.count_events()
        known = self.trail.literals.size
        while self.queue.size and known == self.trail.literals.size:
            entry = self.queue.pop()
            self.is_queued.data[entry] = 0
            self.load(entry >> 1, entry & 1)
            if not self.follow_predecessors(entry >> 1, entry & 1):
                return False
            for direction in range(2 if is_thorough else 0):
                self.load(entry >> 1, direction)
                if not self.find_edges(entry >> 1, direction, reason):
                    return False
        return True

    def load(self, machine: int, direction: int) -> None:
        """Backwards, a task starts at the negation of its end."""
        low = self.bounds.low.data
        heads = self.heads.data
        ranking = self.ranking.data
        first = self.starts.data[machine]
        size = self.starts.data[machine + 1] - first
        base = 2 * first + direction * size
        for index in range(size):
            task = ranking[base + index]
            head = low[2 * self.variables.data[first + task] + direction]
            head -= direction * self.lengths.data[first + task]
            place = index
            while place and heads[place - 1] > head:
                heads[place] = heads[place - 1]
                ranking[base + place] = ranking[base + place - 1]
                place -= 1
            heads[place] = head
            ranking[base + place] = task
        end_time = heads[0]
        for index in range(size):
            task = ranking[base + index]
            view = 2 * self.variables.data[first + task] + direction
            self.tasks.data[index] = task
            self.views.data[index] = view
            self.spans.data[index] = self.lengths.data[first + task]
            self.deadlines.data[index] = (1 - direction) * self.spans.data[index] - low[view ^ 1]
            end_time = max(end_time, heads[index]) + self.spans.data[index]
            self.finishes.data[index] = end_time
        self.size = size
        self.work += 2 * size

    def order(self, machine: int, direction: int, earlier: int, later: int) -> int:
        first = self.tasks.data[later if direction else earlier]
        second = self.tasks.data[earlier if direction else later]
        return self.orders.data[self.matrices.data[machine] + first * self.size + second]

    def find_edges(self, machine: int, direction: int, reason: int) -> bool:
        """For each deadline, goes through the windows that end there, from the shortest on."""
        heads = self.heads.data
        deadlines = self.deadlines.data
        spans = self.spans.data
        self.work += self.size * self.size >> 1
        for last in range(self.size):
            end_time = deadlines[last]
            load = 0
            longest = 0  # of the tasks that start in the window, and may end after it
            outsider = 0
            for index in range(self.size - 1, -1, -1):
                if deadlines[index] <= end_time:
                    load += spans[index]
                    if heads[index] + load > end_time:
                        return self.bounds.fail(self.window(index, end_time, load), TRUE)
                elif spans[index] > longest and heads[index] < end_time:
                    longest = spans[index]
                    outsider = index
                if load and longest and heads[index] + load + longest > end_time:
                    self.put_last(machine, direction, outsider, index, end_time, load, reason)
                    longest = 0
        return True

    def window(self, first: int, end_time: int, load: int) -> int:
        """A record of the tasks in a window, which is made as long as `load` still overfills it."""
        record = self.bounds.begin_list()
        start_time = self.heads.data[first]
        for index in range(first, self.size):
            if self.deadlines.data[index] <= end_time:
                self.list_head(record, index, start_time)
                view = self.views.data[index]
                shift = 0 if view & 1 else self.spans.data[index]
                self.bounds.list_bound(record, view ^ 1, shift - (start_time + load - 1))
        return record

    def list_head(self, record: int, index: int, start_time: int) -> None:
        view = self.views.data[index]
        self.bounds.list_bound(record, view, start_time + (view & 1) * self.spans.data[index])

    def put_last(
        self,
        machine: int,
        direction: int,
        task: int,
        first: int,
        end_time: int,
        load: int,
        reason: int,
    ) -> None:
        record = -1
        for index in range(first, self.size):
            if self.deadlines.data[index] <= end_time:
                lit = self.order(machine, direction, index, task)
                if self.trail.values.data[lit] == 0:
                    if record < 0:
                        record = self.window(first, end_time, load + self.spans.data[task])
                        self.list_head(record, task, self.heads.data[first])
                    self.trail.assign(lit, reason, record)

    def follow_predecessors(self, machine: int, direction: int) -> bool:
        values = self.trail.values.data
        heads = self.heads.data
        for task in range(self.size):
            load = 0
            end_time = heads[task]
            first = -1
            index = task
            while index and self.finishes.data[index - 1] + load > end_time:
                index -= 1
                self.work += 1
                if values[self.order(machine, direction, index, task)] > 0:
                    load += self.spans.data[index]
                    if heads[index] + load > end_time:
                        end_time = heads[index] + load
                        first = index
            view = self.views.data[task]
            value = end_time + direction * self.spans.data[task]
            if first >= 0 and self.bounds.is_news(view, value):
                record = self.bounds.begin_list()
                for index in range(first, task):
                    lit = self.order(machine, direction, index, task)
                    if values[lit] > 0:
                        self.bounds.list_literal(record, lit)
                        self.list_head(record, index, heads[first])
                if not self.bounds.lift_by(view, value, record):
                    return False
        return True
