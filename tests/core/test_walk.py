from random import Random

import pytest

from hwasp.core.solver import Solver
from hwasp.core.walk import Walk
from hwasp.pulse import idle
from hwasp.vectors import ByteVec, IntVec

VARIABLES = 40


def walked(clauses, ticks):
    """How many clauses the walk says are false, and those that are."""
    solver, phases = Solver(), ByteVec()
    solver.grow(VARIABLES + 1)
    for clause in clauses:
        solver.add_clause(IntVec(clause))
    assert solver.propagate()
    phases.grow(VARIABLES + 1, -1)
    left = Walk(solver.clauses, 2.8, 1).improve(phases, ticks, idle)
    fixed = set(solver.trail.literals)
    true = {2 * v + (phases[v] < 0) for v in range(VARIABLES + 1)} - {lit ^ 1 for lit in fixed}
    return left, [clause for clause in clauses if (true | fixed).isdisjoint(clause)]


def planted(rng):
    hidden = [2 * v + rng.randrange(2) for v in range(1, VARIABLES + 1)]
    for size in [1, *[2, 3, 3, 5] * 30]:
        first, *others = rng.sample(hidden, size)
        yield [first, *(lit ^ rng.randrange(2) for lit in others)]


@pytest.mark.parametrize("seed", range(5))
def test_a_walk_finds_a_planted_answer(seed):
    assert walked(list(planted(Random(seed))), 100_000) == (0, [])


@pytest.mark.parametrize("ticks", [0, 30, 2000])
def test_a_walk_leaves_its_best_assignment(ticks):
    core = [[2 + a, 4 + b, 6 + c] for a in (0, 1) for b in (0, 1) for c in (0, 1)]
    others = [clause for clause in planted(Random(1)) if min(clause) > 7]
    left, false = walked(core + others, ticks)
    assert left == len(false) > 0
