"""Ground programs near a phase transition: many conflicts, and few answers."""

from itertools import combinations, product

from support.fuzzing.small_ground import GroundDraws
from support.fuzzing.statements import Edge, Minimize, Rule, WeightRule, atoms_of


def signed_sample(rng, atoms, size, negation=0.5):
    return tuple(-atom if rng.random() < negation else atom for atom in rng.sample(atoms, size))


def clauses(rng, atoms, ratio, size=3):
    return [Rule((), signed_sample(rng, atoms, size)) for _ in range(int(ratio * len(atoms)))]


def guess(atoms):
    return Rule(tuple(atoms), (), choice=True)


def medium_formula(rng):
    size, ratio, most = rng.choice([(3, 4.3, 120), (4, 9.6, 50), (5, 20.5, 32)])
    return clauses(rng, range(1, rng.randint(30, most) + 1), ratio, size)


def satisfiability(rng):
    constraints = medium_formula(rng)
    return [guess(atoms_of(constraints)), *constraints]


def circuit(rng):
    """Gates over free inputs, which variable elimination and equivalences remove."""
    inputs = rng.randint(25, 45)
    size = inputs + rng.randint(30, 70)
    rules = [guess(range(1, inputs + 1))]
    for gate in range(inputs + 1, size + 1):
        left, right = signed_sample(rng, range(1, gate), 2)
        exclusive = [(left, -right), (-left, right)]
        bodies = rng.choice([exclusive] * 4 + [[(left, right)], [(left,), (right,)], [(left,)]])
        rules += [Rule((gate,), body) for body in bodies]
    return rules + clauses(rng, range(1, size + 1), 9.7 * inputs / size, 4)


def tangled_loops(rng):
    atoms = range(1, rng.randint(30, 38) + 1)
    disjunctive = rng.choice([0, 0, 0.1, 0.3])
    rules = [guess(rng.sample(atoms, rng.randint(2, 8)))]
    for _ in range(len(atoms) * rng.randint(4, 8)):
        head = tuple(rng.sample(atoms, 2 if rng.random() < disjunctive else 1))
        rules.append(Rule(head, signed_sample(rng, atoms, rng.choice([3, 3, 4]), 0.55)))
    return rules


def weighted_sum(rng, head, literals, share):
    heaviest = rng.choice([1, 3, 20])
    terms = tuple((literal, rng.randint(1, heaviest)) for literal in literals)
    return WeightRule(head, 1 + int(share * sum(weight for _, weight in terms)), terms)


def knapsacks(rng):
    atoms = range(1, rng.randint(30, 36) + 1)
    count = int(len(atoms) * rng.uniform(3.2, 4))
    sums = [signed_sample(rng, atoms, rng.randint(6, 12)) for _ in range(count)]
    return [guess(atoms), *(weighted_sum(rng, (), literals, 0.68) for literals in sums)]


def recursive_sums(rng):
    free = rng.randint(12, 20)
    atoms = range(1, 2 * free + 10)
    derived = atoms[free:]
    rules = [guess(atoms[:free])]
    for atom in derived:
        for _ in range(rng.randint(1, 2)):
            literals = signed_sample(rng, derived, 4, 0.1) + signed_sample(rng, atoms[:free], 4)
            rules.append(weighted_sum(rng, (atom,), literals, 0.45))
        if rng.random() < 0.1:
            rules.append(Rule((atom, rng.choice(derived)), signed_sample(rng, atoms, 2)))
    return rules + clauses(rng, atoms, 6.5 * free / len(atoms), 4)


def hamiltonian_cycle(rng):
    """Connectedness is asked for by reachability, or else by `#edge`."""
    nodes = range(1, rng.randint(12, 15) + 1)
    arcs = [(node, other) for node in nodes for other in rng.sample(nodes, 8) if node != other]
    atoms = range(len(nodes) + 1, len(nodes) + len(arcs) + 1)
    clashes = [tuple(rng.sample(atoms, 2)) for _ in range(int(len(atoms) * rng.uniform(6, 7.5)))]
    rules = [guess(atoms), *(Rule((), clash) for clash in clashes)]
    for node in nodes:
        for end in (0, 1):
            touching = [atom for atom, arc in zip(atoms, arcs, strict=True) if arc[end] == node]
            rules.append(WeightRule((), 2, tuple((atom, 1) for atom in touching)))
            rules.append(Rule((), tuple(-atom for atom in touching)))
    by_edges = rng.random() < 0.5
    for atom, (source, target) in zip(atoms, arcs, strict=True):
        if not by_edges:
            rules.append(Rule((target,), (atom,) if source == 1 else (atom, source)))
        elif target != 1:
            rules.append(Edge(source, target, (atom,)))
    return rules if by_edges else rules + [Rule((), (-node,)) for node in nodes]


def quantified_formula(rng):
    """Saturation: some choice of the outer atoms makes a DNF hold for all inner ones."""
    outer, inner = range(1, rng.randint(9, 14)), rng.randint(12, 22)
    holds = outer[-1] + 1
    pairs = [(holds + 2 * index + 1, holds + 2 * index + 2) for index in range(inner)]
    rules = [guess(outer), Rule((), (-holds,)), *clauses(rng, outer, 1)]
    for pair in pairs:
        rules += [Rule(pair, ()), *(Rule((atom,), (holds,)) for atom in pair)]
    for _ in range(int(inner * rng.uniform(11, 16))):
        term = tuple(rng.choice(pair) for pair in rng.sample(pairs, 3))
        rules.append(Rule((holds,), term + signed_sample(rng, outer, 2)))
    return rules


def random_relations(rng):
    """Variables with several values and forbidden pairs of values: mostly binary clauses."""
    count = rng.randint(12, 15)
    variables = [range(8 * index + 1, 8 * index + 9) for index in range(count)]
    rules = [Rule(tuple(values), ()) for values in variables]
    for one, other in combinations(variables, 2):
        rules += [Rule((), pair) for pair in rng.sample(list(product(one, other)), 225 // count)]
    return rules


def costly_choices(rng):
    """Too many answers to list, and a long way down to the best."""
    atoms = range(1, rng.randint(30, 45) + 1)
    draws = GroundDraws(rng, len(atoms))
    weights = rng.choice([[1], [1, 2, 3], range(-5, 30)])
    levels = [Minimize(rng.randrange(2), draws.terms(weights, len(atoms))) for _ in range(3)]
    return [guess(atoms), *clauses(rng, atoms, rng.uniform(5, 7.5), 4), *levels]


FAMILIES = [
    costly_choices,
    satisfiability,
    circuit,
    tangled_loops,
    knapsacks,
    recursive_sums,
    hamiltonian_cycle,
    quantified_formula,
    random_relations,
]


def medium_program(rng):
    rules = rng.choice(FAMILIES)(rng)
    draws = GroundDraws(rng, atoms_of(rules)[-1])
    if rng.random() < 0.3:
        rules.append(Minimize(0, draws.terms(range(1, rng.choice([2, 9])), draws.size)))
    return rules + draws.directives()
