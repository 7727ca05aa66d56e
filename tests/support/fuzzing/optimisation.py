"""Small problems whose optimum takes cores, counters and several rounds to find and prove."""

from support.fuzzing.small_ground import GroundDraws
from support.fuzzing.statements import Minimize, Rule, WeightRule


def optimisation_program(rng):
    size = rng.randint(6, 16)
    draws = GroundDraws(rng, size)
    draws.negation = rng.choice([0.2, 0.5, 0.9])
    guessed = rng.randint(size // 2, size)
    statements = [Rule(tuple(range(1, guessed + 1)), (), choice=True)]
    for atom in range(guessed + 1, size + 1):
        statements += [Rule((atom,), draws.literals(1, 2, 2)) for _ in range(rng.randint(1, 2))]
    statements += [Rule((), draws.literals(2, 3, 3, 4)) for _ in range(rng.randint(2, size))]
    for _ in range(rng.randint(0, 2)):
        terms = draws.terms([1, 1, 2], 4, 6, 8)
        statements.append(WeightRule((), len(terms) * 2 // 3 + 1, terms))
    if rng.random() < 0.3:  # one sum under several bounds
        terms = draws.terms([1, 2, 3], 3, 5)
        statements += [WeightRule(draws.atoms(1), rng.randint(0, 8), terms) for _ in range(4)]
    for priority in range(rng.choice([1, 1, 2, 3])):
        weights = rng.choice([[1], [1, 2, 3], range(1, 40), [-2, 2, 4, 6]])
        atoms = rng.sample(range(1, size + 1), rng.randint(size // 2, size))
        terms = tuple((atom * rng.choice([1, 1, -1]), rng.choice(weights)) for atom in atoms)
        statements.append(Minimize(priority, terms))
    return statements + draws.sometimes(0.2, draws.heuristic, 4) + draws.shown_atoms()
