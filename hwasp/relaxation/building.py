"""From a program to a problem: reads it, strengthens it, and drops what is fixed."""

from typing import TYPE_CHECKING

from hwasp.core.solver import Solver
from hwasp.propagators.cost_bound import CostBound
from hwasp.relaxation.cliques import Cliques
from hwasp.relaxation.definitions import Definitions
from hwasp.relaxation.lifting import Lifting
from hwasp.relaxation.problem import Problem
from hwasp.relaxation.reading import Reading
from hwasp.vectors import ByteVec

if TYPE_CHECKING:
    from hwasp.integers.layer import Layer

LIFTING_WORK = 5_000_000
CLIQUE_WORK = 20_000_000
WORK_PER_STEP = 12
STEPS_PER_TERM = 4


def build_problem(
    definitions: Definitions,
    solver: Solver,
    level: int,
    costs: CostBound | None,
    rank: int,
    most_terms: int,
    integers: "tuple[Layer, int] | None",
) -> Problem | None:
    """With the trail up to `level` as given. None if it takes too many terms.

    The layer of `integers` comes with the number of variables whose thresholds count.
    """
    reading = Reading(definitions, solver.pulse)
    reading.take_as_given(solver.trail, level)
    if costs is not None:
        reading.demand_costs(costs, rank)
    if integers:
        from hwasp.relaxation.integer_rows import IntegerRows

        integer_rows = IntegerRows(reading, integers[0], level, integers[1])
        integer_rows.write(most_terms)
        if costs is not None:
            integer_rows.add_cost(costs, rank)
    if not reading.read(most_terms):
        return None
    problem: Problem = reading.problem
    constraints = problem.constraints
    lifting = Lifting(constraints)
    lifting.run(LIFTING_WORK)
    constraints.simplify()
    solver.pulse()
    cliques = Cliques(constraints)
    cliques.grow_all(CLIQUE_WORK, solver.pulse)
    work = lifting.work + cliques.work
    solver.charge(STEPS_PER_TERM * len(constraints.literals) + work // WORK_PER_STEP)
    del reading, lifting, cliques
    return problem.narrowed(constraints.values, ByteVec(), len(constraints.bounds))
