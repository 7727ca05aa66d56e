"""A cheap look for a fractional point, which shows that a relaxation is not worth solving.

Importing HiGHS and solving the root take longer than many a whole run, and mostly show only that
halves or even shares satisfy everything. Such a point is soon found by Motzkin's method: move
towards each violated constraint in turn, and a little beyond it. Where there is none, the
violations stop falling. No result depends on the verdict.
"""

from math import inf

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.solver import Solver
    from hwasp.relaxation.problem import Problem
    from hwasp.vectors import RealVec

OVERSHOOT = 1.5
TOLERANCE = 0.1  # of all violations together; whole numbers that cannot be met mostly miss by 1
SWEEPS_PER_CHECK = 8
LEAST_CHECKS = 6
# Of the violations, from one check to the next. A cost that is out of reach gives way only slowly.
LEAST_FALL, LEAST_FALL_WITH_COST = 0.01, 0.2
TERMS_PER_STEP = 6


class Screening:
    @cython.locals(problem=Problem)
    def __init__(self, solver: Solver, problem: Problem) -> None:
        self.solver = solver
        self.problem = problem
        self.constraints = problem.constraints
        self.point = RealVec()  # by literal
        self.point.grow(2 * problem.links.size, 0.5)
        self.freedom = RealVec()  # by variable: 1, or 0 if it is fixed
        self.freedom.grow(problem.links.size, 1.0)

    def stalls(self, level: int, room: float, margin: float, effort: int) -> bool:
        """With the trail up to `level`, and a cost of at most `room`. It aims `margin` lower.

        A large problem stalls late, so it takes up to `effort`. A later look goes on from there.
        """
        self.follow_trail(level)
        least_fall = LEAST_FALL if room == inf else LEAST_FALL_WITH_COST
        before = inf
        end, checks = self.solver.effort() + effort, 0
        while checks < LEAST_CHECKS or self.solver.effort() < end:
            checks += 1
            violation = 0.0
            for _sweep in range(SWEEPS_PER_CHECK):
                excess = self.lower_cost(room - margin) - margin
                violation = self.sweep() + max(0.0, excess) / max(1.0, margin)
                if violation < TOLERANCE:
                    return self.constraints.is_refuted
            if violation > (1 - least_fall) * before:
                return True
            before = violation
            self.solver.pulse()
        return self.constraints.is_refuted

    def follow_trail(self, level: int) -> None:
        trail = self.solver.trail
        for variable in range(self.freedom.size):
            lit = self.problem.links.data[variable]
            value = self.constraints.values.data[2 * variable]
            if value == 0 and lit != NO_LITERAL and trail.levels.data[lit >> 1] <= level:
                value = trail.values.data[lit]
            self.freedom.data[variable] = 0.0 if value else 1.0
            if value:
                self.move(2 * variable, value)

    def move(self, lit: int, change: float) -> None:
        value = max(0.0, min(1.0, self.point.data[lit] + change))
        self.point.data[lit] = value
        self.point.data[lit ^ 1] = 1 - value

    def lower_cost(self, room: float) -> float:
        """Returns by how much it exceeded the room."""
        costs = self.problem.costs.data
        excess = self.problem.constant - room
        squares = 0.0
        for variable in range(self.freedom.size):
            cost = cython.cast(cython.double, costs[variable])
            excess += cost * self.point.data[2 * variable]
            if self.point.data[2 * variable + (cost < 0)] > 0:
                squares += cost * cost * self.freedom.data[variable]
        for variable in range(self.freedom.size if excess > 0 and squares > 0 else 0):
            change = costs[variable] * self.freedom.data[variable] * excess / squares
            self.move(2 * variable, -change)
        return excess

    def sweep(self) -> float:
        """Returns the sum of the violations that it met."""
        constraints = self.constraints
        literals = constraints.literals.data
        weights = constraints.weights.data
        point = self.point.data
        freedom = self.freedom.data
        violation = 0.0
        for constraint in range(constraints.bounds.size):
            start = constraints.starts.data[constraint]
            end = constraints.starts.data[constraint + 1]
            if constraints.is_dropped.data[constraint]:
                continue
            missing = cython.cast(cython.double, constraints.bounds.data[constraint])
            squares = 0.0
            for term in range(start, end):
                weight = cython.cast(cython.double, weights[term])
                missing -= weight * point[literals[term]]
                if point[literals[term]] < 1:
                    squares += weight * weight * freedom[literals[term] >> 1]
            if missing > 0:
                violation += missing
                for term in range(start, end if squares else start):
                    change = weights[term] * freedom[literals[term] >> 1] * missing / squares
                    self.move(literals[term], OVERSHOOT * change)
        self.solver.charge((constraints.literals.size + self.freedom.size) // TERMS_PER_STEP)
        return violation
