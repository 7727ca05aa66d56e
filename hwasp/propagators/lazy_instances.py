"""Unit propagation over the instances of lazy rules, found by joins when their atoms are assigned.

An instance is a set of literals that must not all hold; `not l` for its head is one of them. For
each literal of a rule that has just become true, and each other one as the target, a plan joins the
true rows of all the rest. A target that it then finds free is made false. Only the true rows are
indexed for this, and they are far fewer than all.

Invariant: the true indexes hold the rows of the first `entered` literals of the trail. So an
instance is found once, when the last of its true literals is seen.
"""

from math import log

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.joins.join import Join, Plan
    from hwasp.joins.tables import Index, Table
    from hwasp.joins.terms import Terms
    from hwasp.propagators.lazy_expansion import Expansion
    from hwasp.propagators.reasons import StoredReasons
    from hwasp.vectors import ByteVec, IntVec, RealVec

SKETCH_BITS = 14
SKETCH_SIZE = 1 << SKETCH_BITS
MAX_RANK = 30
MIXER = 0x9E3779B97F4A7C15
LOW_63_BITS = 0x7FFFFFFFFFFFFFFF


class Trigger:
    """What a row of one table sets off when its literal becomes true."""

    def __init__(self, table: "Table", plans: "list[Plan]") -> None:
        self.table = table
        self.indexes: list[Index] = list(table.true_indexes.values())
        self.plans = plans


class Inference(Join):
    def __init__(self, solver: "Solver", terms: "Terms", rule_count: int) -> None:
        Join.__init__(self, terms, solver.trail.values, solver.pulse)
        self.trail = solver.trail
        self.reason = 0
        self.reasons = StoredReasons(self.trail)
        self.causes = IntVec()
        # For each rule, a HyperLogLog sketch of the instances that have been used.
        self.sketches = ByteVec()
        self.sketches.grow(rule_count * SKETCH_SIZE, 0)
        self.empty_slots = IntVec([SKETCH_SIZE] * rule_count)
        self.sums = RealVec()  # of two to the minus rank
        self.sums.grow(rule_count, SKETCH_SIZE)

    def found(self) -> bool:
        trail = self.trail
        causes = self.causes
        causes.size = 0
        implied = FALSE
        mixed = 0
        for place in range(self.chosen.size):
            lit = self.chosen.data[place]
            mixed = (mixed + lit + 1) * MIXER & LOW_63_BITS
            mixed ^= mixed >> 32
            if trail.values.data[lit] == 0:
                implied = lit ^ 1
            elif trail.levels.data[lit >> 1]:
                causes.push(lit ^ 1)
        self.note_use(mixed * MIXER & LOW_63_BITS)
        if implied == FALSE:
            trail.start_conflict()
            trail.conflict.assign(causes)
            return False
        if causes.size > 2:
            trail.assign(implied, self.reason, self.reasons.store(causes))
        else:  # the trail has room for two
            causes.grow(2, FALSE)
            trail.assign(implied, causes.data[0], causes.data[1])
        return True

    def note_use(self, mixed: int) -> None:
        slot = self.plan.rule * SKETCH_SIZE + (mixed >> (63 - SKETCH_BITS))
        known = self.sketches.data[slot]
        # The rank is the place of the first 1 in the other bits, and seldom beats the known one.
        rest = mixed << SKETCH_BITS & LOW_63_BITS
        if rest >> (63 - known) or known == MAX_RANK:
            return
        rank = known + 1
        while rank < MAX_RANK and not rest >> (63 - rank):
            rank += 1
        self.sketches.data[slot] = rank
        self.sums.data[self.plan.rule] += 1.0 / (1 << rank) - 1.0 / (1 << known)
        if known == 0:
            self.empty_slots.data[self.plan.rule] -= 1

    def used(self, rule: int) -> int:
        """How many different instances have propagated or failed, to about one percent."""
        empty = self.empty_slots.data[rule]
        if empty > SKETCH_SIZE // 20:
            return round(SKETCH_SIZE * log(SKETCH_SIZE / float(empty)))
        return round(0.7213 * SKETCH_SIZE * SKETCH_SIZE / self.sums.data[rule])


class LazyInstances(Propagator):
    def __init__(
        self,
        solver: "Solver",
        inference: Inference,
        expansion: "Expansion",
        triggers: list[Trigger],
        first: "list[Plan]",
    ) -> None:
        """The `first` plans have no trigger. They find what follows from level 0."""
        self.solver = solver
        self.trail = solver.trail
        self.inference = inference
        self.expansion = expansion
        self.triggers = triggers
        self.first_plans = first
        self.seen = self.entered = 0
        self.literal_count = 2 * self.trail.variable_count
        self.starts = IntVec()  # by literal, in `rows`
        self.rows = IntVec()  # (trigger, row)...
        self.list_rows()
        solver.add_propagator(self)

    def list_rows(self) -> None:
        self.starts.grow(self.literal_count + 1, 0)
        starts = self.starts.data
        for trigger in self.triggers:
            for row in range(trigger.table.literals.size):
                starts[trigger.table.literals.data[row]] += 2
        for lit in range(self.literal_count):
            starts[lit + 1] += starts[lit]
        self.rows.grow(starts[self.literal_count], 0)
        for number, trigger in enumerate(self.triggers):
            for row in range(trigger.table.literals.size):
                lit = trigger.table.literals.data[row]
                starts[lit] -= 2
                self.rows.data[starts[lit]] = number
                self.rows.data[starts[lit] + 1] = row

    def propagate(self) -> bool:
        """Stops after a literal that led to more, since clauses are quicker to draw on those."""
        trail = self.trail
        self.inference.reason = self.reason  # a later step may have moved the propagators
        if self.expansion.is_due():
            self.drop_plans(self.expansion.expand())
            if trail.conflicting:
                return False
        size = trail.literals.size
        consistent = self.start() if self.first_plans else True
        while consistent and self.seen < size and trail.literals.size == size:
            lit = trail.literals.data[self.seen]
            if self.entered == self.seen:
                self.enter(lit)
            consistent = self.join(lit)
            if consistent:
                self.seen += 1
        self.solver.charge(self.inference.new_ticks())
        return consistent

    def start(self) -> bool:
        while self.entered < self.trail.literals.size:
            self.enter(self.trail.literals.data[self.entered])
        self.seen = self.entered
        plans, self.first_plans = self.first_plans, []
        for plan in plans:
            if not self.inference.run(plan, 0):
                return False
        return True

    def drop_plans(self, rule: int) -> None:
        for trigger in self.triggers:
            trigger.plans = [plan for plan in trigger.plans if plan.rule != rule]

    def enter(self, lit: int) -> None:
        self.entered += 1
        if lit < self.literal_count:
            for position in range(self.starts.data[lit], self.starts.data[lit + 1], 2):
                trigger = self.triggers[self.rows.data[position]]
                for index in trigger.indexes:
                    index.enter(self.rows.data[position + 1], lit)

    def join(self, lit: int) -> bool:
        if lit < self.literal_count:
            for position in range(self.starts.data[lit], self.starts.data[lit + 1], 2):
                trigger = self.triggers[self.rows.data[position]]
                for plan in trigger.plans:
                    work = self.inference.work
                    consistent = self.inference.run(plan, self.rows.data[position + 1])
                    self.expansion.charge(plan, self.inference.work - work)
                    if not consistent:
                        return False
        return True

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        self.inference.reasons.explain(detail, clause)

    def undo(self) -> None:
        self.inference.reasons.undo()
        self.seen = min(self.seen, self.trail.literals.size)
        while self.entered > self.trail.literals.size:
            self.entered -= 1
            lit = self.trail.literals.data[self.entered]
            if lit < self.literal_count:
                for position in range(self.starts.data[lit], self.starts.data[lit + 1], 2):
                    trigger = self.triggers[self.rows.data[position]]
                    for index in trigger.indexes:
                        index.leave(self.rows.data[position + 1])
