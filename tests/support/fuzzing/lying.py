"""A simplex method that tells lies on purpose, none of which may change a result."""

from contextlib import contextmanager
from math import inf, nan
from random import Random
from unittest.mock import patch

from hwasp.relaxation import simplex
from hwasp.relaxation.constants import CUT_OFF, FAILED, INFEASIBLE, OPTIMAL, UNFINISHED

ENDINGS = (OPTIMAL, INFEASIBLE, CUT_OFF, UNFINISHED, FAILED)
ODD_NUMBERS = (0.0, 0.5, 1.0, -1.0, 1e-10, 1e9, -1e9, 1e18, 1e29, 1e300, inf, -inf, nan)


def spoilt(numbers, rng):
    factor = rng.choice([-1, 0.5, 1 + 1e-9, 1.001, 2, 1e6, 1e15])
    spoil = rng.choice(
        [
            lambda number: number * factor,
            lambda number: number + rng.gauss(0, 1) * factor,
            lambda _: rng.choice(ODD_NUMBERS),
        ]
    )
    share = rng.choice([0.2, 1])
    numbers = [spoil(number) if rng.random() < share else number for number in numbers]
    return rng.choice([numbers] * 8 + [numbers[1:], [*numbers, 1.0]])


@contextmanager
def lying_simplex(seed):
    rng, solve = Random(seed), simplex.Simplex.solve
    share = rng.choice([0.2, 0.5, 0.9])

    def lie(self, pivots, cutoff):
        ending = solve(self, pivots, cutoff)
        if rng.random() < share:
            self.duals = spoilt(self.duals, rng)
        if rng.random() < share / 2:
            self.values = spoilt(self.values, rng)
        return rng.choice(ENDINGS) if rng.random() < share / 2 else ending

    with patch.object(simplex.Simplex, "solve", lie):
        yield
