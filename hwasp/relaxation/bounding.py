"""The relaxation as a propagator: it refutes what costs too much, and fixes by reduced costs.

It runs only while it is awake, once all assumptions are made, and when the last solution no longer
fits the trail. A reason has the literals whose bounds the certificate uses, less the lightest that
it can spare, the condition of the cost's limit, and the relaxation's premises.

Where the last assumption settles most columns, it narrows the relaxation to the rest. That one is
quicker to solve, has stronger cuts, and gives shorter reasons, since the assumption stands for all.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL, TRUE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.solver import Solver
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.propagators.cost_bound import CostBound, Limit
    from hwasp.propagators.reasons import StoredReasons
    from hwasp.relaxation.relaxation import Relaxation
    from hwasp.relaxation.speakers import Speakers
    from hwasp.vectors import IntVec, LongVec, RealVec

STALE = -1
NEVER = 2**30
NO_VALUE = -1.0
NARROWING_SHARE = 0.5  # of the columns
NEARLY_ONE = 1 - 1e-6
RANKS = 1e9  # to which the shares of a surplus are rounded for sorting
ENDLESS_SURPLUS = 2**62


class Bounding(Propagator):
    def __init__(self, solver: Solver, costs: CostBound | None, speakers: Speakers) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.costs = costs
        self.speakers = speakers
        self.relaxation: Relaxation | None = None  # while awake
        self.end = 0  # the effort at which a solve gives up
        self.least_narrowed = 0  # columns; 0 if the last assumption does not stand for the others
        self.solved_size = STALE  # of the trail, at the latest solve
        self.seen = 0
        self.room = self.judged_room = 0
        self.condition = TRUE
        self.reasons = StoredReasons(self.trail)
        self.clause, self.implied, self.keys = IntVec(), IntVec(), LongVec()
        self.values = RealVec()  # by the solver's variable: in the latest solution that has it
        self.has_solved = False
        self.resting_level = NEVER  # above it, the search goes on alone
        self.least_cost = 0  # the best bound under the assumptions alone, since waking
        self.nodes = self.pivots = self.conflicts = self.fixings = 0

    def wake(self, relaxation: Relaxation, end: int, least_narrowed: int) -> None:
        self.relaxation = relaxation
        self.end = end
        self.least_narrowed = least_narrowed
        self.solved_size = STALE
        self.least_cost = 0
        self.resting_level = NEVER

    def sleep(self) -> None:
        self.relaxation = None

    def is_settled(self) -> bool:
        """Whether the latest solve was finished, and still fits the trail."""
        return self.relaxation is not None and self.fits_trail(self.relaxation)

    @cython.locals(relaxation=Relaxation)
    def propagate(self) -> bool:
        relaxation = self.relaxation
        if relaxation is None or self.trail.level < self.solver.assumptions.size:
            return True
        if self.trail.level > self.resting_level:
            return True
        is_root = self.trail.level == self.solver.assumptions.size
        if is_root and 0 < self.least_narrowed <= relaxation.linked_count:
            if relaxation.fixed_share(self.trail.level) > NARROWING_SHARE:
                relaxation = self.relaxation = self.narrowed(relaxation)
        if relaxation.constraints.is_refuted:
            self.clause.size = 0
            return self.fail(relaxation)
        self.read_limits(relaxation)
        if not self.fits_trail(relaxation):
            if self.solver.effort() >= self.end:
                return True
            is_done = self.solve(relaxation, self.trail.level, is_root, self.end)
            self.seen = self.trail.literals.size
            self.solved_size = self.seen if is_done else STALE
        elif self.room == self.judged_room:
            return True
        self.judged_room = self.room
        if not relaxation.has_certificate:
            return True
        if is_root:
            cost = min(relaxation.certificate.least_cost(), max(0, self.room))
            self.least_cost = max(self.least_cost, cost << relaxation.problem.shift)
        return self.conclude(relaxation)

    def narrowed(self, relaxation: Relaxation) -> Relaxation:
        """The first assumption is the guard, for which no other can stand."""
        assumptions = self.solver.assumptions
        premises = {
            *relaxation.premises,
            assumptions.data[0],
            assumptions.data[assumptions.size - 1],
        }
        self.values.grow(self.trail.variable_count, NO_VALUE)
        for column in range(relaxation.links.size):
            lit = relaxation.links.data[column]
            if lit != NO_LITERAL and self.trail.values.data[lit]:
                self.values.data[lit >> 1] = 1.0 if self.trail.values.data[lit] > 0 else 0.0
        self.solved_size = STALE
        return relaxation.narrowed(self.trail.level, IntVec(sorted(premises - {TRUE})))

    def solve(self, relaxation: Relaxation, level: int, is_root: bool, end: int) -> bool:
        pivots = relaxation.pivots
        self.values.grow(self.trail.variable_count, NO_VALUE)
        is_done = relaxation.solve(level, self.room, is_root, end)
        self.nodes += 1
        self.has_solved |= relaxation.has_point
        self.pivots += relaxation.pivots - pivots
        for column in range(relaxation.links.size if relaxation.has_point else 0):
            lit = relaxation.links.data[column]
            if lit != NO_LITERAL:
                self.values.data[lit >> 1] = relaxation.pool.point.data[2 * column]
        return is_done

    def is_refuted_up_to(self, relaxation: Relaxation, level: int, is_root: bool, end: int) -> bool:
        """Asks without waking, so that the search goes on as if nothing had been."""
        if relaxation.constraints.is_refuted:
            return True
        self.read_limits(relaxation)
        self.solve(relaxation, level, is_root, end)
        return relaxation.has_certificate and relaxation.certificate.slack(self.room) < 0

    def fixed_literals(self) -> IntVec:
        """Those on the trail that it has inferred."""
        fixed = IntVec()
        for position in range(self.trail.fixed_count(), self.trail.literals.size):
            if self.trail.reasons.data[self.trail.literals.data[position] >> 1] == self.reason:
                fixed.push(self.trail.literals.data[position])
        return fixed

    def relaxed(self, lit: int) -> float | None:
        """For drivers. What is fixed for good has its value too, once there is any solution."""
        if not (self.has_solved and self.speakers.is_searched(lit >> 1)):
            return None
        if self.trail.is_fixed(lit) or self.trail.is_fixed(lit ^ 1):
            return 1.0 if self.trail.is_fixed(lit) else 0.0
        value = self.value(self.speakers.of(lit))
        return None if value == NO_VALUE else value

    def value(self, lit: int) -> float:
        """In the latest solution, or NO_VALUE."""
        if lit >> 1 >= self.values.size or self.values.data[lit >> 1] == NO_VALUE:
            return NO_VALUE
        return 1 - self.values.data[lit >> 1] if lit & 1 else self.values.data[lit >> 1]

    def read_limits(self, relaxation: Relaxation) -> None:
        self.room = relaxation.matrix.cost_norm
        self.condition = TRUE
        if self.costs is not None:
            self.read_limit(relaxation, self.costs.ceiling)
            self.read_limit(relaxation, self.costs.aim)

    def read_limit(self, relaxation: Relaxation, limit: Limit) -> None:
        rank, shift = relaxation.problem.rank, relaxation.problem.shift
        if self.trail.values.data[limit.condition] > 0 and rank <= limit.apart:
            if rank < limit.rooms.size and limit.rooms.data[rank] >> shift < self.room:
                self.room = limit.rooms.data[rank] >> shift
                self.condition = limit.condition

    def fits_trail(self, relaxation: Relaxation) -> bool:
        """Without a solution, it is enough that nothing has happened since."""
        if self.solved_size == STALE:
            return False
        while self.seen < self.trail.literals.size:
            value = self.value(self.trail.literals.data[self.seen])
            if not relaxation.has_point or NO_VALUE < value < NEARLY_ONE:
                return False
            self.seen += 1
        return True

    def conclude(self, relaxation: Relaxation) -> bool:
        """The certificate's bounds are on the trail, which may have grown since."""
        slack = relaxation.certificate.slack(self.room)
        if slack < 0:
            self.collect(relaxation, -slack - 1)
            return self.fail(relaxation)
        surplus = ENDLESS_SURPLUS
        self.implied.size = 0
        for column in range(relaxation.links.size):
            cost = relaxation.certificate.reduced.data[column]
            lit = relaxation.links.data[column]
            if abs(cost) > slack and lit != NO_LITERAL and self.trail.values.data[lit] == 0:
                if relaxation.matrix.lowers.data[column] < relaxation.matrix.uppers.data[column]:
                    self.implied.push(lit ^ 1 if cost > 0 else lit)
                    surplus = min(surplus, abs(cost) - slack - 1)
        if self.implied.size:
            self.collect(relaxation, surplus)
            self.add_premises(relaxation)
            detail = self.reasons.store(self.clause)
            self.fixings += self.implied.size
            for index in range(self.implied.size):
                self.trail.assign(self.implied.data[index], self.reason, detail)
        return True

    def collect(self, relaxation: Relaxation, surplus: int) -> None:
        """The false literals behind the certificate, leaving out up to `surplus` of its bound."""
        reduced = relaxation.certificate.reduced.data
        self.clause.size = self.keys.size = 0
        if relaxation.certificate.scale and self.condition != TRUE:
            self.clause.push(self.condition ^ 1)
        for column in range(relaxation.links.size):
            cost = reduced[column]
            if cost > 0:
                is_used = relaxation.matrix.lowers.data[column] == 1
            else:
                is_used = cost < 0 and relaxation.matrix.uppers.data[column] == 0
            lit = relaxation.links.data[column]
            if is_used and lit != NO_LITERAL and self.trail.levels.data[lit >> 1]:
                if abs(cost) > surplus:
                    self.clause.push(lit ^ 1 if cost > 0 else lit)
                else:
                    self.keys.push(
                        pack(cython.cast(cython.int, RANKS * abs(cost) / surplus), column)
                    )
        sort_keys(self.keys)
        for index in range(self.keys.size):
            column = unpack(self.keys.data[index])
            if abs(reduced[column]) <= surplus:
                surplus -= abs(reduced[column])
            else:
                lit = relaxation.links.data[column]
                self.clause.push(lit ^ 1 if reduced[column] > 0 else lit)

    def add_premises(self, relaxation: Relaxation) -> None:
        for index in range(relaxation.premises.size):
            self.clause.push(relaxation.premises.data[index] ^ 1)

    def fail(self, relaxation: Relaxation) -> bool:
        self.add_premises(relaxation)
        self.conflicts += 1
        self.solved_size = STALE
        self.trail.start_conflict()
        self.trail.conflict.assign(self.clause)
        return False

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        self.reasons.explain(detail, clause)

    def undo(self) -> None:
        self.reasons.undo()
        if self.trail.level < self.resting_level:
            self.resting_level = NEVER
        self.seen = min(self.seen, self.trail.literals.size)
        self.judged_room = ENDLESS_SURPLUS
        if self.solved_size > self.trail.literals.size:
            self.solved_size = STALE
