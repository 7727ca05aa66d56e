"""Makes the private head of a lazy rule false once none of its instances can hold.

Each head watches the literals of one instance, its source. When one of them turns false, a join
looks for another. The reason for finding none is the same join again, run only if analysis asks.

Invariant: a source has no false literal, unless its head is queued, or has been false for as long.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, TRUE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.joins.join import Join, Plan
    from hwasp.joins.terms import Terms
    from hwasp.vectors import ByteVec, IntVec

NO_WATCH = -1


class SourceSearch(Join):
    """It starts anywhere, or all heads would watch the same few atoms and lose them together."""

    def __init__(self, solver: "Solver", terms: "Terms") -> None:
        Join.__init__(self, terms, solver.trail.values, solver.pulse)
        self.noise = 1

    def found(self) -> bool:
        return False


class Refutation(Join):
    """Collects a false literal of each instance, from before a position of the trail."""

    def __init__(self, solver: "Solver", terms: "Terms") -> None:
        Join.__init__(self, terms, solver.trail.values, solver.pulse)
        self.judges_rows = True
        self.trail = solver.trail
        self.position = 0
        self.literals = IntVec()
        self.is_collected = ByteVec()
        self.is_collected.grow(self.trail.variable_count, 0)

    def collect(self, plan: "Plan", row: int, position: int, clause: "IntVec") -> None:
        self.position = position
        while self.literals.size:  # only now, since a pulse may have ended the last run
            self.is_collected.data[self.literals.pop() >> 1] = 0
        self.run(plan, row)
        clause.extend(self.literals, 0, self.literals.size)

    def blocks(self, lit: int) -> bool:
        variable = lit >> 1
        if self.trail.positions.data[variable] >= self.position:
            return False
        if self.trail.levels.data[variable] and not self.is_collected.data[variable]:
            self.is_collected.data[variable] = 1
            self.literals.push(lit)
        return True

    def found(self) -> bool:
        raise AssertionError("a head was made false although an instance could hold")


class LazyHeads(Propagator):
    def __init__(self, solver: "Solver", terms: "Terms", plans: "list[Plan]", width: int) -> None:
        """Each plan starts from the rows `not l` of a rule, and has up to `width` open literals."""
        self.solver = solver
        self.trail = solver.trail
        self.plans = plans
        self.search = SourceSearch(solver, terms)
        self.refutation = Refutation(solver, terms)
        self.seen = 0
        self.literals, self.head_plans, self.head_rows = IntVec(), IntVec(), IntVec()
        self.list_heads()
        self.queue = IntVec(range(self.literals.size))
        self.is_queued = ByteVec()
        self.is_queued.grow(self.literals.size, 1)
        # Head h has `width` watches from h * width on. Those of one literal form a linked list.
        self.width = max(width, 1)
        self.watched, self.nexts, self.previous = IntVec(), IntVec(), IntVec()
        self.watched.grow(self.literals.size * self.width, FALSE)
        self.nexts.grow(self.watched.size, NO_WATCH)
        self.previous.grow(self.watched.size, NO_WATCH)
        self.firsts = IntVec()
        self.firsts.grow(2 * self.trail.variable_count, NO_WATCH)

    def list_heads(self) -> None:
        for number, plan in enumerate(self.plans):
            assert plan.trigger is not None
            for row in range(plan.trigger.literals.size):
                self.literals.push(plan.trigger.literals.data[row] ^ 1)
                self.head_plans.push(number)
                self.head_rows.push(row)

    def propagate(self) -> bool:
        trail = self.trail
        while self.seen < trail.literals.size:
            lit = trail.literals.data[self.seen] ^ 1
            self.seen += 1
            watch = self.firsts.data[lit] if lit < self.firsts.size else NO_WATCH
            while watch != NO_WATCH:
                head = watch // self.width
                if trail.values.data[self.literals.data[head]] >= 0:
                    if not self.is_queued.data[head]:
                        self.is_queued.data[head] = 1
                        self.queue.push(head)
                watch = self.nexts.data[watch]
        while self.queue.size and not trail.conflicting:
            head = self.queue.data[self.queue.size - 1]  # it stays there if a pulse ends the call
            if trail.values.data[self.literals.data[head]] >= 0 and self.lacks_source(head):
                self.renew(head)
            self.is_queued.data[self.queue.pop()] = 0
        self.solver.charge(self.search.new_ticks() + self.refutation.new_ticks())
        return not trail.conflicting

    def lacks_source(self, head: int) -> bool:
        for watch in range(head * self.width, (head + 1) * self.width):
            if self.trail.values.data[self.watched.data[watch]] < 0:
                return True
        return False

    def renew(self, head: int) -> None:
        trail = self.trail
        plan = self.plans[self.head_plans.data[head]]
        lit = self.literals.data[head]
        if not self.search.run(plan, self.head_rows.data[head]):
            self.adopt(head, plan)
        elif trail.values.data[lit] == 0:
            trail.assign(lit ^ 1, self.reason, head)
        else:
            trail.start_conflict()
            trail.conflict.push(lit ^ 1)
            row = self.head_rows.data[head]
            self.refutation.collect(plan, row, trail.literals.size, trail.conflict)

    def adopt(self, head: int, plan: "Plan") -> None:
        watch = head * self.width
        for place in range(plan.first.place):  # the head's own place is the last
            if not self.trail.is_fixed(plan.chosen.data[place]):
                self.move(watch, plan.chosen.data[place])
                watch += 1
        while watch < (head + 1) * self.width:
            self.move(watch, TRUE)
            watch += 1

    def move(self, watch: int, lit: int) -> None:
        nexts, previous = self.nexts.data, self.previous.data
        old = self.watched.data[watch]
        if old == lit:
            return
        if old > FALSE:
            if previous[watch] == NO_WATCH:
                self.firsts.data[old] = nexts[watch]
            else:
                nexts[previous[watch]] = nexts[watch]
            if nexts[watch] != NO_WATCH:
                previous[nexts[watch]] = previous[watch]
        self.watched.data[watch] = lit
        if lit > FALSE:
            nexts[watch] = self.firsts.data[lit]
            previous[watch] = NO_WATCH
            if nexts[watch] != NO_WATCH:
                previous[nexts[watch]] = watch
            self.firsts.data[lit] = watch

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        plan = self.plans[self.head_plans.data[detail]]
        position = self.trail.positions.data[lit >> 1]
        self.refutation.collect(plan, self.head_rows.data[detail], position, clause)

    def undo(self) -> None:
        self.seen = min(self.seen, self.trail.literals.size)
