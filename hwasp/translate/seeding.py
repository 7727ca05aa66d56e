"""The activities and phases with which the search begins.

Until conflicts tell which variables matter, occurrences are the best guess. Short clauses are the
nearest to propagating, and the product of both signs' scores favours a variable that propagates
whichever value it takes. A true body fixes all its literals, and most atoms are false in an answer.

Invariant: no activity exceeds one bump, so the first conflicts overrule the guess.
"""

import cython

if not cython.compiled:
    from hwasp.core.noise import next_noise
    from hwasp.core.solver import Solver
    from hwasp.translate.cnf import Cnf
    from hwasp.vectors import IntVec, RealVec

CLAUSE_SCORE = 4.0  # divided by the square of the size, so that a binary clause counts 1
BASE_SCORE = 0.1  # of each sign, or all variables that lack one sign would tie at 0
# A seed scales each score by 0.5 to 1.5: that reorders near ties and keeps the clear favourites.
LEAST_BLUR = 0.5


def seed_heuristic(solver: Solver, cnf: Cnf, seed: int, places: IntVec | None) -> None:
    """Prefer variables that have both signs in many short clauses; make bodies true, atoms false.

    A `seed` other than 0 blurs the activities. `places` has the solver's variable for each of the
    formula's, if they differ; 0 leaves one out.
    """
    scores = RealVec()
    scores.grow(2 * cnf.variable_count, 0.0)
    start = 0
    while start < cnf.clauses.size:
        size = cnf.clauses.data[start]
        score = CLAUSE_SCORE / size / size
        for position in range(start + 1, start + 1 + size):
            scores.data[cnf.clauses.data[position]] += score
        start += 1 + size
    highest = 1.0
    noise = seed
    for lit in range(0, scores.size, 2):
        score = (scores.data[lit] + BASE_SCORE) * (scores.data[lit + 1] + BASE_SCORE)
        if seed:
            noise = next_noise(noise)
            score *= LEAST_BLUR + (noise >> 15) / 65536.0  # the top 16 bits, as a fraction
        scores.data[lit] = score
        highest = max(highest, score)
    for variable in range(1, cnf.variable_count):
        place = variable if places is None else places.data[variable]
        if place:
            solver.order.set_activity(place, scores.data[2 * variable] / highest)
            if cnf.is_body.data[variable]:
                solver.phases.prefer(2 * place)
