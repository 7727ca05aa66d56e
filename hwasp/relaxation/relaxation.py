"""The linear program of a problem: solves it under the trail's bounds, and adds rows and cuts.

Each variable of the problem is a column. It holds while its `premises` do. All work is charged to
the solver as steps.
"""

import cython

from hwasp.relaxation.simplex import Simplex

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.solver import Solver
    from hwasp.relaxation.certificate import Certificate
    from hwasp.relaxation.cliques import Cliques
    from hwasp.relaxation.constants import FAILED, INFEASIBLE, OPTIMAL, UNFINISHED
    from hwasp.relaxation.covers import Covers
    from hwasp.relaxation.matrix import Matrix
    from hwasp.relaxation.pool import Pool
    from hwasp.relaxation.problem import Problem
    from hwasp.vectors import ByteVec, IntVec

# The method's time in steps, fitted to its runs. A line is a row or a column.
SETUP_STEPS = 10_000
SOLVE_STEPS = 2000
SOLVE_LINE_STEPS = 4
SOLVE_TERMS_PER_STEP = 4
PIVOT_STEPS = 150
PIVOT_LINES_PER_STEP = 8
PIVOT_TERMS_PER_STEP = 10
WORK_PER_STEP = 12  # of our own loops
STRETCH_STEPS = 8_000_000  # between two pulses, each of which costs a new factorisation
LEAST_PIVOTS = 50
# Rows and cuts.
LEAST_NEW_ROWS = 50  # in one round
NEW_ROWS_DIVISOR = 3  # of the rows so far
NODE_ROUNDS = 2  # below the root, propagation enforces the waiting constraints anyway
IDLE_SOLVES = 30
CUT_ROUNDS = 40
STALLED_ROUNDS = 3
LEAST_GAIN = 0.02  # of what the cuts have gained so far
CLIQUE_WORK = 3_000_000  # in one round


class Relaxation:
    @cython.locals(solver=Solver, problem=Problem)
    def __init__(self, solver: Solver, problem: Problem, premises: IntVec) -> None:
        self.solver = solver
        self.trail = solver.trail
        self.problem = problem
        self.constraints = problem.constraints
        self.links = problem.links
        self.premises = premises
        self.first_cut = self.constraints.bounds.size
        self.matrix = Matrix(Simplex())
        self.matrix.add_constant(problem.constant)
        self.linked_count = 0
        for column in range(self.links.size):
            value = self.constraints.values.data[2 * column]
            cost = problem.costs.data[column]
            self.matrix.add_column(1 if value > 0 else 0, 0 if value < 0 else 1, cost)
            if value:
                self.links.data[column] = NO_LITERAL
            elif self.links.data[column] != NO_LITERAL:
                self.linked_count += 1
        self.pool = Pool(self.constraints, self.matrix)
        self.pool.fill(problem.tight_count)
        self.cliques = Cliques(self.constraints)
        self.covers = Covers(self.constraints)
        self.certificate = Certificate(self.matrix)
        self.has_point = False  # the pool's point is the optimum of the latest solve
        self.has_certificate = False  # for the latest solve's bounds
        self.is_cut = False  # the root has all the cuts that it will get
        self.cut_rounds = self.stalled_rounds = 0
        self.uncut_value = self.cut_value = self.value = 0.0
        self.next_drop = IDLE_SOLVES
        self.pivots = self.charged_work = 0
        solver.charge(SETUP_STEPS + 4 * self.constraints.literals.size)

    def fixed_share(self, level: int) -> float:
        """Of the columns that the solver has, those that it has assigned up to a level."""
        count = 0
        for column in range(self.links.size):
            if self.value_up_to(column, level):
                count += 1
        return count / max(1.0, self.linked_count)

    def value_up_to(self, column: int, level: int) -> int:
        lit = self.links.data[column]
        if lit == NO_LITERAL or self.trail.levels.data[lit >> 1] > level:
            return 0
        return self.trail.values.data[lit]

    def narrowed(self, level: int, premises: IntVec) -> "Relaxation":
        """Without what is assigned up to a level. The `premises` imply that, and this one's."""
        values = ByteVec()
        values.grow(2 * self.links.size, 0)
        for column in range(self.links.size):
            value = self.constraints.values.data[2 * column] or self.value_up_to(column, level)
            values.data[2 * column] = value
            values.data[2 * column + 1] = -value
        self.solver.charge(self.constraints.literals.size >> 2)
        problem = self.problem.narrowed(values, self.pool.is_row, self.first_cut)
        narrow: Relaxation = Relaxation(self.solver, problem, premises)
        return narrow

    def follow_trail(self, level: int) -> None:
        for column in range(self.links.size):
            if self.links.data[column] != NO_LITERAL:
                value = self.value_up_to(column, level)
                if self.matrix.lowers.data[column] + self.matrix.uppers.data[column] != value + 1:
                    self.matrix.set_bounds(column, 1 if value > 0 else 0, 0 if value < 0 else 1)

    def solve(self, level: int, room: int, is_root: bool, end: int) -> bool:
        """With the trail up to `level`, and for a cost of at most `room`, which is shifted.

        Returns False if the solver's effort has reached `end` first.
        """
        self.has_point = self.has_certificate = False
        self.follow_trail(level)
        rounds = 0
        while (ending := self.pivot(room, end)) == OPTIMAL:
            rounds += 1
            if (not is_root and rounds > NODE_ROUNDS) or self.certificate.slack(room) < 0:
                return True
            self.drop_idle()
            if not (self.add_violated(0) or (is_root and self.add_cuts())):
                return True
            if self.solver.effort() >= end:
                return False
        return ending != UNFINISHED

    def pivot(self, room: int, end: int) -> int:
        matrix = self.matrix
        lines = matrix.norms.size + matrix.costs.size
        terms = matrix.columns.size
        fixed = SOLVE_STEPS + SOLVE_LINE_STEPS * lines + terms // SOLVE_TERMS_PER_STEP
        each = PIVOT_STEPS + lines // PIVOT_LINES_PER_STEP + terms // PIVOT_TERMS_PER_STEP
        while True:
            ending = matrix.solve(max(LEAST_PIVOTS, STRETCH_STEPS // each), room)
            pivots = matrix.simplex.pivots
            self.pivots += pivots
            self.solver.charge(fixed + pivots * each)
            self.solver.pulse()
            if ending != UNFINISHED or self.solver.effort() >= end:
                break
        self.has_certificate = ending != FAILED
        self.has_point = ending == OPTIMAL
        if self.has_certificate:
            certificate = self.certificate
            certificate.derive(matrix.simplex.duals, ending == INFEASIBLE)
            if certificate.scale:
                self.value = certificate.bound / cython.cast(cython.double, certificate.scale)
        if self.has_point:
            self.pool.take_point(matrix.simplex.values)
        return ending

    def add_violated(self, first: int) -> bool:
        most = max(LEAST_NEW_ROWS, self.matrix.norms.size // NEW_ROWS_DIVISOR)
        count: int = self.pool.add_violated(first, most)
        work = self.pool.work + self.cliques.work + self.covers.work
        self.solver.charge((work - self.charged_work) // WORK_PER_STEP)
        self.charged_work = work
        return count > 0

    def drop_idle(self) -> None:
        matrix = self.matrix
        if matrix.solves >= self.next_drop:
            self.next_drop = matrix.solves + IDLE_SOLVES // 2
            if 5 * matrix.count_idle(IDLE_SOLVES) > matrix.norms.size:
                self.pool.drop_idle(IDLE_SOLVES)

    def add_cuts(self) -> bool:
        """For as long as they raise the bound."""
        if self.is_cut:
            return False
        if self.cut_rounds == 0:
            self.uncut_value = self.cut_value = self.value
        self.cut_rounds += 1
        if self.value - self.cut_value > 1e-4 + LEAST_GAIN * (self.value - self.uncut_value):
            self.cut_value = self.value
            self.stalled_rounds = 0
        else:
            self.stalled_rounds += 1
        is_stalled = self.cut_rounds > CUT_ROUNDS or self.stalled_rounds > STALLED_ROUNDS
        self.is_cut = is_stalled or not self.separate()
        return not self.is_cut

    def separate(self) -> bool:
        constraints = self.constraints
        first = constraints.bounds.size
        self.cliques.separate(self.pool.point, CLIQUE_WORK)
        for constraint in range(self.first_cut):
            if self.pool.is_row.data[constraint] and not constraints.is_clique(constraint):
                self.covers.separate(constraint, self.pool.point)
        return self.add_violated(first)
