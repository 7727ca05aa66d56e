"""The parts that must be exact, each against Python's own integers or against brute force."""

from itertools import product
from random import Random

from hwasp.relaxation.certificate import Certificate
from hwasp.relaxation.constraints import Constraints
from hwasp.relaxation.covers import Covers
from hwasp.relaxation.matrix import Matrix
from hwasp.vectors import RealVec
from support.fuzzing.lying import ODD_NUMBERS

UNBOUNDED = 2**62


def dot(coefficients, point):
    return sum(coefficient * value for coefficient, value in zip(coefficients, point, strict=True))


def test_any_duals_prove_only_what_holds_at_every_feasible_point():
    proofs = 0
    for seed in range(400):
        rng = Random(seed)
        matrix, points = Matrix(None), list(product(range(-1, 2), repeat=4))
        costs = [rng.randint(-(2 ** rng.choice([3, 30, 55])), 2**20) for _ in range(4)]
        for cost in costs:
            matrix.add_column(-1, 1, cost)
        for _ in range(3):
            size = 2 ** rng.choice([2, 31, 57, 61])
            row = [rng.randint(-size, size) for _ in range(4)]
            for column, coefficient in enumerate(row):
                matrix.add_term(column, coefficient)
            lower = rng.randint(-size, size)
            if matrix.end_row(lower, UNBOUNDED, -1):
                points = [point for point in points if dot(row, point) >= lower]
        certificate, is_ray = Certificate(matrix), rng.random() < 0.3
        duals = [
            rng.choice([*ODD_NUMBERS, *(rng.expovariate(1) for _ in range(20))]) for _ in "123"
        ]
        certificate.derive(duals, is_ray)
        proofs += bool(points)
        for point in points:
            distances = (
                abs(cost) + cost * x for cost, x in zip(certificate.reduced, point, strict=True)
            )
            assert certificate.scale * dot(costs, point) >= certificate.bound + sum(distances), seed
    assert proofs > 200


def holds(constraints, constraint, values):
    terms = range(constraints.starts[constraint], constraints.starts[constraint + 1])
    true = (term for term in terms if values[constraints.literals[term]])
    return sum(constraints.weights[term] for term in true) >= constraints.bounds[constraint]


def test_a_lifted_cover_cuts_off_its_point_and_no_solution():
    cuts = 0
    for seed in range(300):
        rng, constraints = Random(seed), Constraints(8)
        weights = [
            rng.randint(1, rng.choice([9, 9, 30])) << rng.choice([0, 0, 50]) % 51 for _ in range(7)
        ]
        constraints.terms.start(sum(weights) // 2)
        for variable, weight in enumerate(weights, 1):
            constraints.terms.add(2 * variable, weight)
        if constraints.add() != 0 or len(constraints.fixed) > 1:
            continue
        point = RealVec()
        point.grow(16, 0.0)
        for variable in range(8):
            point[2 * variable] = rng.choice([0, 0, 1, rng.random(), rng.random()])
            point[2 * variable + 1] = 1 - point[2 * variable]
        Covers(constraints).separate(0, point)
        if len(constraints.bounds) > 1:
            cuts += 1
            for bits in product((0, 1), repeat=7):
                values = [value for bit in (1, *bits) for value in (bit, 1 - bit)]
                assert holds(constraints, 1, values) or not holds(constraints, 0, values), seed
            missing = zip(constraints.literals, constraints.weights, strict=True)
            value = sum(
                weight * point[lit] for lit, weight in list(missing)[constraints.starts[1] :]
            )
            assert value < constraints.bounds[1], seed
    assert cuts > 30
