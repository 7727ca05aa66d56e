"""The activities and phases of one kind of search, kept while others have the solver.

A hard search gets somewhere only by staying with its variables and signs, and each kind of
search has other ones.
"""

import cython

if not cython.compiled:
    from hwasp.core.noise import next_noise
    from hwasp.core.solver import Solver
    from hwasp.vectors import ByteVec, IntVec, RealVec


def scatter(solver: Solver, first: IntVec, random_signs: bool, noise: int) -> None:
    """Random habits, in which the variables of some literals come first. On level 0."""
    order = solver.order
    phases = solver.phases
    for variable in range(solver.trail.variable_count):
        noise = next_noise(noise)
        order.activities.data[variable] = order.increment * noise / 2147483648.0
        phases.saved.data[variable] = phases.target.data[variable] = 0
        phases.guide.data[variable] = 1 - 2 * (noise >> 15 & 1)
    for index in range(first.size):
        order.activities.data[first.data[index] >> 1] += order.increment
    phases.guided = random_signs
    order.rebuild()
    solver.charge(solver.trail.variable_count >> 1)


class Habits:
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.activities = RealVec()  # in bumps of the next conflict
        self.saved = ByteVec()
        self.target = ByteVec()
        self.target_size = 0

    def put_aside(self) -> None:
        order = self.solver.order
        phases = self.solver.phases
        count = self.solver.trail.variable_count
        self.activities.grow(count, 0.0)
        self.saved.grow(count, 0)
        self.target.grow(count, 0)
        self.target_size = phases.target_size
        for variable in range(count):
            self.activities.data[variable] = order.activities.data[variable] / order.increment
            self.saved.data[variable] = phases.saved.data[variable]
            self.target.data[variable] = phases.target.data[variable]

    def resume(self) -> None:
        """The solver is on level 0."""
        order = self.solver.order
        phases = self.solver.phases
        phases.target_size = self.target_size
        for variable in range(self.saved.size):
            order.activities.data[variable] = self.activities.data[variable] * order.increment
            phases.saved.data[variable] = self.saved.data[variable]
            phases.target.data[variable] = self.target.data[variable]
        order.rebuild()
        self.solver.charge(self.saved.size >> 2)
