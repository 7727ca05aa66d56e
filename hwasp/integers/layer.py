"""The one propagator of all integer constraints.

True literals lift bounds, the constraints pass those on, the cheapest first, and bounds make
literals true or false. When all literals are assigned, each variable takes its lowest value. That
satisfies the differences. If another constraint objects, one of its variables gets a new
threshold for the search to decide. Where values tell answers apart, so does every open variable.

On a long chain each choice can move all later bounds, which takes quadratic time and memory. So
once events crowd, the layer rests after a long propagation, and then reads many choices at once.

Invariant: all that happens here on a decision level is undone with that level.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE, TRUE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import EVENT_SIZE, NO_EVENT, NO_VIEW, PAIR, VIEW, ZERO
    from hwasp.integers.differences import Differences
    from hwasp.integers.distinct import Distinct
    from hwasp.integers.machines import Machines
    from hwasp.integers.products import Products
    from hwasp.integers.reasons import Reasons
    from hwasp.integers.rows import Rows
    from hwasp.integers.thresholds import Thresholds
    from hwasp.vectors import ByteVec, IntVec, RealVec

MARK_SIZE = 4
SWEEP_LAPS = 4  # events for each variable, before the edges are swept
CROWDED_LAPS = 32  # events for each variable, from which on the layer rests
EVENTS_PER_REST = 64  # that earn a rest of one literal


def has_items(lists: Lists, index: int) -> bool:
    head = LIST_HEADER * index
    return head < lists.heads.size and lists.heads.data[head + LIST_SIZE] > 0


class Layer(Propagator):
    @cython.locals(solver=Solver)
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.trail: Trail = solver.trail
        self.bounds = Bounds()
        self.thresholds = Thresholds(solver, self.bounds)
        self.differences = Differences(self.trail, self.bounds)
        self.rows = Rows(self.trail, self.bounds)
        self.products = Products(self.bounds)
        self.distinct = Distinct(self.trail, self.bounds)
        self.machines = Machines(self.trail, self.bounds)
        self.reasons = Reasons(self.trail, self.bounds, self.thresholds, self.rows)
        self.seen = 0  # literals of the trail
        self.spread = 0  # events
        self.introduced = 0  # edges
        self.rest_end = 0  # a size of the trail
        self.marks = IntVec()  # (level, and the literals, events and records before it)...
        self.rising = IntVec()  # the variables that a cost wants to be high
        self.is_rising = ByteVec()
        self.prices = RealVec()  # by variable: what a unit of it costs
        self.fixes_values = False
        self.accepted_size = -1  # of the trail
        self.open_cursor = self.row_cursor = 0  # where the last look for a split ended
        self.add_variable(0, 0)

    def add_variable(self, least: int, greatest: int) -> int:
        variable = self.bounds.add_variable(least, greatest)
        self.thresholds.ladders.grow(variable + 1)
        self.differences.grow()
        self.rows.uses.grow(2 * variable + 2)
        self.products.uses.grow(variable + 1)
        self.distinct.uses.grow(variable + 1)
        self.machines.uses.grow(variable + 1)
        self.is_rising.grow(variable + 1, 0)
        self.prices.grow(variable + 1, 0.0)
        return variable

    def restrict(self, view: int, value: int) -> None:
        """For good. The solver is on level 0."""
        if value + self.bounds.low.data[view ^ 1] > 0:
            self.solver.add_clause(IntVec())
        elif value > self.bounds.low.data[view]:
            self.bounds.lift(view, value, TRUE, NO_EVENT)
            self.bounds.root.data[view] = value

    def add_difference(self, lit: int, left: int, right: int, bound: int) -> None:
        """If the literal is true, `left - right <= bound`. The solver is on level 0."""
        if self.trail.values.data[lit] >= 0:
            self.differences.add(lit, 2 * left, 2 * right, -bound)

    def set_price(self, variable: int, price: float) -> None:
        self.prices.data[variable] = price
        if price < 0 and not self.is_rising.data[variable]:
            self.rising.push(variable)
            self.is_rising.data[variable] = 1

    def fix_values(self) -> None:
        """Until the call ends, the literals of an answer determine all values."""
        self.fixes_values = True

    def propagate(self) -> bool:
        level = self.trail.level
        self.accepted_size = -1
        if self.trail.literals.size < self.rest_end and not self.trail.is_total():
            return True
        if level:
            self.bounds.batch = self.bounds.events.size
            if self.marks.size == 0 or self.marks.data[self.marks.size - MARK_SIZE] < level:
                self.marks.push(level)
                self.marks.push(self.seen)
                self.marks.push(self.bounds.events.size)
                self.marks.push(self.bounds.records.size)
        is_consistent = self.read_literals() and self.follow_events()
        if not is_consistent:
            self.report_conflict()
        elif level == 0:
            self.machines.count_events()
            self.bounds.make_root()
            self.spread = self.rows.counted = self.products.counted = self.machines.counted = 0
            self.distinct.counted = 0
        elif self.is_crowded():
            events = (self.bounds.events.size - self.bounds.batch) // EVENT_SIZE
            self.rest_end = self.trail.literals.size + events // EVENTS_PER_REST
        work = self.differences.work + self.rows.work + self.machines.work + self.reasons.work
        self.differences.work = self.rows.work = self.machines.work = self.reasons.work = 0
        self.solver.charge_propagation((work + self.distinct.work) >> 2)
        self.distinct.work = 0
        return is_consistent

    def is_crowded(self) -> bool:
        """Never under a driver's choices, which may rest on the bounds."""
        return (
            self.bounds.events.size // EVENT_SIZE > CROWDED_LAPS * (self.bounds.count + 8192)
            and self.trail.level > self.solver.assumptions.size
            and self.solver.heuristic is None
        )

    def read_literals(self) -> bool:
        while self.introduced < self.differences.edges.size:
            self.introduced += 4
            if not self.differences.introduce(self.introduced - 4, self.reason):
                return False
        while self.seen < self.trail.literals.size:
            lit = self.trail.literals.data[self.seen]
            self.seen += 1
            if lit < self.thresholds.views.size and self.thresholds.views.data[lit] != NO_VIEW:
                view = self.thresholds.views.data[lit]
                value = self.thresholds.amounts.data[lit]
                if value > self.bounds.low.data[view]:
                    if not self.bounds.lift(view, value, lit, NO_EVENT):
                        return False
            if has_items(self.rows.by_literal, lit):
                self.rows.activate(lit)
            if has_items(self.distinct.by_literal, lit):
                self.distinct.activate(lit)
            if has_items(self.differences.by_literal, lit):
                if not self.differences.activate(lit):
                    return False
        return True

    def follow_events(self) -> bool:
        patience = SWEEP_LAPS * EVENT_SIZE * (self.bounds.count + 64)
        next_sweep = self.spread + patience
        self.rows.next_cut = 0
        while True:
            while self.spread < self.bounds.events.size:
                if self.spread > next_sweep:
                    if not self.differences.sweep(self.spread, self.reason):
                        return False
                    next_sweep = self.bounds.events.size + patience
                event = self.spread
                self.spread += EVENT_SIZE
                view = self.bounds.events.data[event + VIEW]
                if has_items(self.thresholds.ladders, view >> 1):
                    self.thresholds.climb(event, self.reason)
                if self.bounds.latest.data[view] == event:
                    if not self.differences.spread(event, self.reason):
                        return False
            self.rows.count_events()
            if self.rows.queue.size:
                if not self.rows.propagate_next(self.reason):
                    return False
            elif not (self.products.propagate() and self.distinct.propagate()):
                return False
            elif self.spread == self.bounds.events.size:
                if not self.follow_machines():
                    return False
                if self.spread == self.bounds.events.size:
                    return True

    def follow_machines(self) -> bool:
        """They are dear, so the clauses go first."""
        if self.machines.count == 0 or self.trail.propagated < self.trail.literals.size:
            return True
        depth = self.trail.level - self.solver.assumptions.size
        return self.machines.propagate(self.reason, depth <= 0 and self.solver.sealed.size == 0)

    def report_conflict(self) -> None:
        self.trail.start_conflict()
        if self.trail.level:
            records = self.bounds.records.data
            if records[self.bounds.failure] == PAIR:  # a cycle may meet a bound on its first lap
                self.differences.is_acyclic(records[self.bounds.failure + 1])
            self.trail.conflict.push(self.bounds.failed_literal ^ 1)
            self.reasons.explain(self.bounds.failure, self.trail.literals.size, self.trail.conflict)

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        if self.trail.levels.data[lit >> 1]:
            self.reasons.explain(detail, self.trail.positions.data[lit >> 1], clause)

    def undo(self) -> None:
        self.accepted_size = -1
        self.rest_end = 0
        marks = self.marks.data
        top = self.marks.size
        while top and marks[top - MARK_SIZE] > self.trail.level:
            top -= MARK_SIZE
        if top < self.marks.size:
            self.marks.size = top
            self.seen = marks[top + 1]
            first = marks[top + 2]
            self.rows.undo(first)
            self.machines.undo(first)
            self.bounds.undo(first)
            self.bounds.records.size = marks[top + 3]
            self.bounds.batch = self.spread = self.products.counted = self.distinct.counted = first
        self.seen = min(self.seen, self.trail.literals.size)

    def roll_back(self) -> None:
        self.thresholds.shrink()
        self.fixes_values = False

    def accepts(self) -> bool:
        variable = self.open_variable()
        if variable != ZERO:
            self.split(variable)
        self.accepted_size = self.trail.literals.size if variable == ZERO else -1
        return variable == ZERO

    def holds_answer(self) -> bool:
        """Whether the lowest values have been accepted, and nothing has happened since."""
        return self.accepted_size == self.trail.literals.size

    def catch_up(self, lit: int) -> None:
        """Assigns a threshold that was made after the bounds had decided it."""
        if self.trail.values.data[lit] == 0:
            for sign in range(2):
                view = self.thresholds.views.data[lit ^ sign]
                surplus = self.bounds.low.data[view] - self.thresholds.amounts.data[lit ^ sign]
                if surplus >= 0:
                    record = self.bounds.pair(self.bounds.latest.data[view], NO_EVENT, surplus)
                    self.trail.assign(lit ^ sign, self.reason, record)

    def is_fixed(self, variable: int) -> bool:
        return self.span(variable) == 0

    def span(self, variable: int) -> int:
        return -self.bounds.low.data[2 * variable] - self.bounds.low.data[2 * variable + 1]

    def open_variable(self) -> int:
        """One that cannot simply take its lowest value, or ZERO."""
        for index in range(self.rising.size):
            if not self.is_fixed(self.rising.data[index]):
                return self.rising.data[index]
        if self.fixes_values:
            for _ in range(self.bounds.count):
                if not self.is_fixed(self.open_cursor):
                    return self.open_cursor
                self.open_cursor = (self.open_cursor + 1) % self.bounds.count
            return ZERO
        factors = self.products.variables
        for offset in range(0, factors.size, 3):
            if self.products.is_violated(offset):
                variable = self.narrower(factors.data[offset + 1], factors.data[offset + 2])
                return factors.data[offset] if self.is_fixed(variable) else variable
        for _ in range(self.rows.literals.size):
            row = self.row_cursor
            if self.rows.is_violated(row):
                return self.dearest(row)
            self.row_cursor = (row + 1) % self.rows.literals.size
        return self.distinct.clashing_variable()

    def dearest(self, row: int) -> int:
        """The open variable that would mend the row at the highest cost. It is kept low first,
        which leaves the work to the cheap ones. In a balance, such as that of a stock, prices
        mislead, since the cheap term has to be filled elsewhere."""
        is_demand = True
        for term in range(self.rows.starts.data[row], self.rows.starts.data[row + 1]):
            if not self.rows.views.data[term] & 1:
                is_demand = False
        found = ZERO
        highest = 0.0
        for term in range(self.rows.starts.data[row], self.rows.starts.data[row + 1]):
            variable = self.rows.views.data[term] >> 1
            price = self.prices.data[variable] / self.rows.coefficients.data[term]
            if price == highest or not is_demand:
                found = self.narrower(found, variable)
            elif (price > highest or found == ZERO) and not self.is_fixed(variable):
                found = variable
                highest = price
        return found

    def narrower(self, first: int, second: int) -> int:
        """Of two variables, if both are open. Otherwise the one that is."""
        span = self.span(first)
        return second if span == 0 or 0 < self.span(second) < span else first

    def split(self, variable: int) -> None:
        """First at the wanted end of the domain. From then on, halving takes fewer steps."""
        view = 2 * variable + self.is_rising.data[variable]
        value = self.bounds.low.data[view]
        if self.thresholds.rung_count(variable):
            value += (-self.bounds.low.data[view ^ 1] - value) >> 1
        self.solver.phases.prefer(self.thresholds.literal(view ^ 1, -value))
