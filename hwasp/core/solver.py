"""The search loop, and the operations by which others change its state."""

import cython

from hwasp.core.policy import Policy
from hwasp.pulse import Pulse, idle

if not cython.compiled:
    from hwasp.core.analysis import Analysis
    from hwasp.core.budget import Budget
    from hwasp.core.clauses import Clauses
    from hwasp.core.constants import (
        ASSUMED,
        ASSUMPTION_FAILED,
        BY_PROPAGATOR,
        CHOSEN_BY_DEFAULT,
        CHOSEN_BY_DRIVER,
        DECIDED,
        DEFAULT_CHOICE,
        DISCOUNTING,
        FALSE,
        IMPROVING,
        INCONSISTENT,
        LIMIT_REACHED,
        NO_CLAUSE,
        NO_LITERAL,
        ONE_USE,
        PAUSED,
        PERMANENT,
        SATISFIED,
        USES,
        WALKING,
    )
    from hwasp.core.incoming import Incoming
    from hwasp.core.interfaces import Heuristic, Listener, Propagator
    from hwasp.core.order import Order
    from hwasp.core.phases import Phases
    from hwasp.core.reduction import Reduction
    from hwasp.core.restarts import Restarts
    from hwasp.core.trail import Trail
    from hwasp.core.vivification import Vivification
    from hwasp.core.walk import Walk
    from hwasp.vectors import IntVec

PULSE_TICKS = 100_000 if cython.compiled else 1000  # a few milliseconds
REQUEST_TICKS = 16  # what a quick driver takes for a choice
DEEP_LEVELS = 100  # a restart from this deep has too much to lose by forgetting the signs
REPHASE_CONFLICTS = 1000  # times the number of rephasings so far, as in CaDiCaL
HOPEFUL_CONFLICTS = 10_000  # after an answer, for which another is expected
WALK_DIVISOR = 10  # of the propagation since the last walk
WALK_BASES = (5.5, 2.8)  # in turn: the best for mostly binary clauses, and for ternary ones
USUAL = Policy()


class Solver:
    """Assumption i opens level i + 1, so backtrack to level i before changing it."""

    def __init__(self, pulse: Pulse = idle, policy: Policy = USUAL) -> None:
        self.pulse = pulse
        self.propagators: list[Propagator] = []
        self.listeners: list[Listener] = []
        self.heuristic: Heuristic | None = None
        self.trail = Trail()
        self.clauses = Clauses(self.trail)
        self.order = Order(self.trail)
        self.phases = Phases(self.trail)
        self.analysis = Analysis(self.trail, self.clauses, self.propagators)
        self.restarts = Restarts(policy.dynamic_restarts, policy.alternating)
        self.reduction = Reduction(self.trail, self.clauses, self.listeners, policy.first_reduction)
        self.vivification = Vivification(self.trail, self.clauses, self.analysis)
        self.assumptions = IntVec()
        self.sealed = IntVec()
        self.inconsistent = False
        self.vivifying = policy.vivifying
        self.targeting = policy.targeting
        self.bumping_reasons = policy.bumping_reasons
        self.forgetting = policy.forgetting
        self.long_jump = policy.long_jump
        self.wasteful_choices = policy.wasteful_choices
        self.mode = 0  # of the latest search
        self.walked_ticks = self.hopeful_until = 0
        self.side_ticks = 0  # work beside propagation
        self.conflicts = self.choices = self.restart_count = self.backtracks = 0
        self.next_pulse = self.next_rephase = self.vivified_round = 0
        self.chooser = CHOSEN_BY_DEFAULT  # of the latest choice
        self.incoming = Incoming(self.trail)
        self.grow(1)

    def grow(self, variable_count: int) -> None:
        self.trail.grow(variable_count)
        self.clauses.grow(variable_count)
        self.order.grow(variable_count)
        self.phases.grow(variable_count)
        self.analysis.grow(variable_count)

    def add_variable(self) -> int:
        """Returns the positive literal of a new variable."""
        self.grow(self.trail.variable_count + 1)
        return 2 * self.trail.variable_count - 2

    def load(self, formula: IntVec) -> None:
        """The first clauses, in bulk: each is a size of at least 2 and that many free literals."""
        self.clauses.load(formula, self.pulse)

    def add_units(self, literals: IntVec) -> None:
        """Fix literals that are free or true. The solver is on level 0."""
        for index in range(literals.size):
            if self.trail.values.data[literals.data[index]] == 0:
                self.trail.assign(literals.data[index], FALSE, FALSE)

    def add_propagator(self, propagator: Propagator) -> None:
        propagator.reason = BY_PROPAGATOR - len(self.propagators)
        self.propagators.append(propagator)

    def replace_propagators(self, propagators: list[Propagator]) -> None:
        """On level 0, since a propagator's place is part of its reasons."""
        self.propagators.clear()
        for propagator in propagators:
            self.add_propagator(propagator)

    def add_listener(self, listener: Listener) -> None:
        self.listeners.append(listener)

    def steer(self, heuristic: Heuristic | None) -> None:
        self.heuristic = heuristic

    def unplug(self, propagator_count: int) -> None:
        """Lets go of the assumptions, the listeners, the heuristic and the later propagators."""
        del self.propagators[propagator_count:]
        self.listeners.clear()
        self.heuristic = None
        self.assumptions.size = self.sealed.size = 0
        self.analysis.seal = NO_LITERAL
        self.restarts.pause(False)

    def keep_assumptions(self, count: int) -> None:
        self.backtrack(count)
        self.assumptions.size = count

    def settle(self) -> None:
        """Draws all conclusions on level 0."""
        self.backtrack(0)
        if not (self.inconsistent or self.propagate()):
            self.add_clause(IntVec())

    def charge(self, ticks: int) -> None:
        self.side_ticks += ticks

    def charge_propagation(self, ticks: int) -> None:
        """Unlike other work, it brings the next pulse and the next change of mode closer."""
        self.clauses.ticks += ticks

    def pulse_soon(self) -> None:
        """After something that may have taken any time."""
        self.next_pulse = 0

    def effort(self) -> int:
        """A measure of the time spent so far that is the same in every run."""
        return self.clauses.ticks + self.side_ticks

    def solve(self, budget: Budget, mode: int) -> int:
        """Search on from the current state, and leave the trail as it is at the end.

        After ASSUMPTION_FAILED, the false assumption is `assumptions[trail.level]`; under a seal,
        it may be one that leads to a conflict.
        """
        self.mode = mode
        while not self.inconsistent:
            self.clauses.ticks += 1
            if self.clauses.ticks >= self.next_pulse:
                self.next_pulse = self.clauses.ticks + PULSE_TICKS
                self.pulse()
            elif not self.propagate():
                if not self.resolve_conflict():
                    return ASSUMPTION_FAILED
            elif (
                self.conflicts >= budget.conflict_limit
                or self.restart_count >= budget.restart_limit
            ):
                return LIMIT_REACHED
            elif self.effort() >= budget.effort:
                return PAUSED
            elif self.trail.level == 0 and self.tidying():
                self.tidy()
            elif self.trail.level < self.assumptions.size:
                if not self.assume_next():
                    return ASSUMPTION_FAILED
            elif self.trail.is_total():
                if self.accepted():
                    self.hopeful_until = self.conflicts + (
                        0 if mode & IMPROVING else HOPEFUL_CONFLICTS
                    )
                    return SATISFIED
            elif self.conflicts >= budget.conflicts:
                return PAUSED
            elif self.restarts.due(self.chooser == CHOSEN_BY_DRIVER) and (
                self.restarts.conflicts >= self.trail.level >> 6  # which repay so deep a descent
            ):
                self.restart(False)
            elif self.reduction.due(self.conflicts):
                self.reduction.reduce(self.conflicts)
            else:
                self.choose()
        return INCONSISTENT

    def seal(self, lit: int) -> None:
        """Assume a literal that occurs nowhere, and let it stand for all that is assumed.

        The literals in `sealed` hold with it, on its level, so propagators run once for them all.
        """
        self.assumptions.push(lit)
        self.analysis.seal = lit
        self.reduction.recent = self.clauses.arena.size

    def unseal(self) -> None:
        """Forget what was learnt about the seal. It can serve again, unless it is fixed."""
        self.backtrack(0)
        self.assumptions.size -= 1
        if self.trail.values.data[self.analysis.seal] == 0:
            self.reduction.drop_recent_with(self.analysis.seal ^ 1)
        self.analysis.seal = NO_LITERAL
        self.sealed.size = 0

    def propagate(self) -> bool:
        """Run all inferences to their common fixpoint, the cheapest first. False on a conflict."""
        trail = self.trail
        while not trail.conflicting and self.clauses.propagate():
            backtracks = self.backtracks
            for propagator in self.propagators:
                if not propagator.propagate() or trail.conflicting:
                    return False
                if trail.propagated < trail.literals.size or self.backtracks != backtracks:
                    break
            else:
                return True
        return False

    def resolve_conflict(self) -> bool:
        """False if it refutes sealed assumptions, which leaves nothing worth learning."""
        trail = self.trail
        level = 0
        for index in range(trail.conflict.size):
            level = max(level, trail.levels.data[trail.conflict.data[index] >> 1])
        if level == 0:
            self.inconsistent = True
            return True
        self.conflicts += 1
        if self.analysis.seal != NO_LITERAL and level == self.assumptions.size:
            self.backtrack(level - 1)
            return False
        for listener in self.listeners:
            listener.on_conflict()
        self.backtrack(level)  # propagators may notice a conflict late
        self.phases.note_consistent(trail.level_starts.data[level - 1])
        self.learn()
        return True

    def learn(self) -> None:
        analysis = self.analysis
        analysis.assumed_levels = self.assumptions.size if self.mode & DISCOUNTING else 0
        analysis.analyse()
        for listener in self.listeners:
            listener.on_learn(analysis.learnt, analysis.involved)
        if self.bumping_reasons and self.is_refuting():
            analysis.involve_reasons()
        self.side_ticks += analysis.involved.size + analysis.held.size // 4
        self.next_pulse -= analysis.involved.size
        self.order.bump_all(analysis.involved)
        self.restarts.note_conflict(analysis.glue)
        self.backtrack(self.trail.level - 1 if self.stays_deep() else analysis.jump_level)
        clause = NO_CLAUSE
        if analysis.learnt.size > 1:
            clause = self.clauses.attach(analysis.learnt, 0, analysis.learnt.size, analysis.glue)
        if clause != NO_CLAUSE:
            self.clauses.arena.data[clause + USES] = ONE_USE
        self.clauses.imply_first(analysis.learnt, clause)

    def is_refuting(self) -> bool:
        """A search that keeps finding answers, as under many requests, is not."""
        return (
            not self.restarts.stable
            and self.chooser != CHOSEN_BY_DRIVER
            and self.conflicts >= self.hopeful_until
        )

    def stays_deep(self) -> bool:
        """A later backjump may then free the literal and keep its reason. Its watch stays, so the
        clause still objects to the complement. A unit has none, and must not outlast a seal."""
        return (
            self.trail.level - max(self.analysis.jump_level, self.assumptions.size) > self.long_jump
            and self.choices >= self.wasteful_choices * self.conflicts
            and (self.analysis.learnt.size > 1 or self.analysis.seal == NO_LITERAL)
            and self.heuristic is None
        )

    def accepted(self) -> bool:
        for propagator in self.propagators:
            if not propagator.accepts():
                return False
        return True

    def assume_next(self) -> bool:
        lit = self.assumptions.data[self.trail.level]
        if self.trail.values.data[lit] < 0:
            return False
        if self.trail.values.data[lit] > 0:
            self.trail.open_level()
        else:
            self.decide(lit, ASSUMED)
        return lit != self.analysis.seal or self.assume_sealed()

    def assume_sealed(self) -> bool:
        trail = self.trail
        for index in range(self.sealed.size):
            lit = self.sealed.data[index]
            if trail.values.data[lit] < 0:
                self.backtrack(trail.level - 1)
                return False
            if trail.values.data[lit] == 0:
                trail.assign(lit, self.analysis.seal ^ 1, FALSE)
        self.order.is_crowded = self.sealed.size > 0
        return True

    def choose(self) -> None:
        lit = DEFAULT_CHOICE
        if self.heuristic is not None:
            self.next_pulse -= REQUEST_TICKS
            self.side_ticks += REQUEST_TICKS
            lit = self.heuristic.choose()
        if lit >= 0:
            self.decide(lit, CHOSEN_BY_DRIVER)
        elif lit == DEFAULT_CHOICE and self.trail.propagated == self.trail.literals.size:
            # Otherwise the driver has named a bound that held already, perhaps the last literal.
            self.decide(self.phases.literal(self.order.pick()), CHOSEN_BY_DEFAULT)

    def decide(self, lit: int, chooser: int) -> None:
        if chooser != ASSUMED:
            self.choices += 1
            self.chooser = chooser
        self.trail.open_level()
        self.trail.assign(lit, DECIDED, 0)
        for listener in self.listeners:
            listener.on_decision(lit, chooser)

    def backtrack(self, level: int) -> None:
        if level >= self.trail.level:
            return
        for listener in self.listeners:
            listener.on_backtrack(level)
        self.backtracks += 1
        start = self.trail.level_starts.data[level]
        self.side_ticks += self.trail.literals.size - start
        self.phases.save(start)
        self.order.restore(start)
        self.trail.undo(level)
        for propagator in self.propagators:
            propagator.undo()

    def restart(self, thorough: bool = True) -> None:
        """Undo the choices; unless `thorough`, keep those that would be made again."""
        restarts = self.restarts
        level = self.assumptions.size
        is_deep = self.trail.level >= level + DEEP_LEVELS
        if self.tidying():
            level = 0
        elif not thorough and self.heuristic is None:
            level = self.reusable_level()
        self.backtrack(level)
        restarts.note_restart()
        if restarts.switching(self.clauses.ticks):
            restarts.switch(self.clauses.ticks)
            self.phases.targeting = self.targeting and restarts.stable
        # A shallow search refutes sooner with fixed signs; a deep one has too much to lose.
        self.phases.repeating = restarts.stable or is_deep
        if self.phases.targeting and self.conflicts >= self.next_rephase:
            self.rephase()
        self.restart_count += 1
        for listener in self.listeners:
            listener.on_restart()

    def rephase(self) -> None:
        self.backtrack(self.assumptions.size)
        from_best = self.phases.rephase()
        self.next_rephase = self.conflicts + REPHASE_CONFLICTS * self.phases.rephases
        if self.heuristic is None:
            if from_best:
                if self.mode & WALKING:
                    self.walk()
            elif self.forgetting:
                self.order.forget()

    def walk(self) -> None:
        ticks = (self.clauses.ticks - self.walked_ticks) // WALK_DIVISOR
        if ticks > self.clauses.watches.pool.size:  # or copying the clauses would take longer
            self.walked_ticks = self.clauses.ticks
            self.phases.fill_saved()
            base = WALK_BASES[self.phases.rephases // 2 % len(WALK_BASES)]
            Walk(self.clauses, base, self.conflicts).improve(self.phases.saved, ticks, self.pulse)

    def reusable_level(self) -> int:
        best = self.order.best()
        level = self.assumptions.size
        while level < self.trail.level:
            if not self.order.precedes(self.trail.decision(level + 1) >> 1, best):
                break
            level += 1
        return level

    def tidying(self) -> bool:
        """Whether work on level 0 is due: once after each reduction."""
        return self.vivified_round < self.reduction.rounds and self.analysis.seal == NO_LITERAL

    def tidy(self) -> None:
        self.vivified_round = self.reduction.rounds
        if self.reduction.sweep_due():
            self.reduction.sweep()
        if self.vivifying and not self.vivification.run(self.pulse):
            self.inconsistent = True

    def add_clause(self, literals: IntVec, glue: int = PERMANENT) -> bool:
        """Add a clause at any time, backtracking as needed. With a glue it may be deleted later.

        Returns False if the clause is false; the search then goes on by resolving that conflict.
        """
        if not self.inconsistent and self.incoming.read(literals):
            self.integrate(glue)
        return not self.trail.conflicting

    def replace_clause(self, literals: IntVec) -> bool:
        """Add a clause that implies the one from the previous call, which is dropped."""
        if self.clauses.replaceable != NO_CLAUSE:
            self.clauses.discard(self.clauses.replaceable)
            self.clauses.replaceable = NO_CLAUSE
        if 2 * self.clauses.garbage > self.clauses.arena.size:
            self.backtrack(0)
            self.reduction.collect(self.clauses.loaded_end)
        if not self.inconsistent and self.incoming.read(literals):
            self.clauses.replaceable = self.integrate(PERMANENT)
        return not self.trail.conflicting

    def integrate(self, glue: int) -> int:
        trail = self.trail
        added = self.incoming.literals
        if added.size < 2:
            self.backtrack(0)
            if added.size:
                self.clauses.imply_first(added, NO_CLAUSE)
            else:
                trail.start_conflict()
                self.inconsistent = True
            return NO_CLAUSE
        self.incoming.choose_watch(0)
        self.incoming.choose_watch(1)
        clause = self.clauses.attach(added, 0, added.size, glue)
        if trail.values.data[added.data[0]] < 0:
            self.backtrack(trail.levels.data[added.data[0] >> 1])
            trail.start_conflict()
            trail.conflict.assign(added)
        elif trail.values.data[added.data[0]] == 0 and trail.values.data[added.data[1]] < 0:
            self.backtrack(trail.levels.data[added.data[1] >> 1])
            self.clauses.imply_first(added, clause)
        return clause
