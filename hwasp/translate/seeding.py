"""The activities and phases with which the search begins."""

import cython

if not cython.compiled:
    from hwasp.core.noise import next_noise
    from hwasp.core.solver import Solver
    from hwasp.translate.cnf import Cnf
    from hwasp.vectors import RealVec


def seed_heuristic(solver: Solver, cnf: Cnf, seed: int) -> None:
    """Prefer variables that have both signs in many short clauses; make bodies true, atoms false.

    All activities stay below one bump. A `seed` other than 0 blurs them.
    """
    scores = RealVec()
    scores.grow(2 * cnf.variable_count, 0.0)
    start = 0
    while start < cnf.clauses.size:
        size = cnf.clauses.data[start]
        score = 4.0 / size / size
        for position in range(start + 1, start + 1 + size):
            scores.data[cnf.clauses.data[position]] += score
        start += 1 + size
    highest = 1.0
    noise = seed
    for lit in range(0, scores.size, 2):
        score = (scores.data[lit] + 0.1) * (scores.data[lit + 1] + 0.1)
        if seed:
            noise = next_noise(noise)
            score *= 0.5 + (noise >> 15) / 65536.0
        scores.data[lit] = score
        highest = max(highest, score)
    for variable in range(1, cnf.variable_count):
        solver.order.set_activity(variable, scores.data[2 * variable] / highest)
        if cnf.is_body.data[variable]:
            solver.phases.prefer(2 * variable)
