"""Small ground programs, full of the corners that gringo would simplify away."""

from support.fuzzing.statements import (
    Assume,
    Edge,
    External,
    Heuristic,
    Minimize,
    Project,
    Rule,
    Show,
    WeightRule,
)

LARGEST_WEIGHT = 2**31 - 1


class GroundDraws:
    """Random parts over the atoms 1..size. Literals repeat and clash as chance has it."""

    def __init__(self, rng, size):
        self.rng = rng
        self.size = size
        self.negation = rng.choice([0.1, 0.3, 0.5])

    def atom(self):
        return self.rng.randint(1, self.size)

    def atoms(self, *sizes):
        return tuple(self.atom() for _ in range(self.rng.choice(sizes)))

    def literals(self, *sizes):
        atoms = self.atoms(*sizes)
        return tuple(-atom if self.rng.random() < self.negation else atom for atom in atoms)

    def terms(self, weights, *sizes):
        return tuple((literal, self.rng.choice(weights)) for literal in self.literals(*sizes))

    def normal_rule(self):
        return Rule(self.atoms(1), self.literals(0, *[1, 1, 2, 2, 3] * 4, 5))

    def choice_rule(self):
        return Rule(self.atoms(0, 1, 1, 2, 2, 3, 4), self.literals(0, 0, 1, 1, 2), choice=True)

    def constraint(self):
        return Rule((), self.literals(0, *[1, 2, 2, 3, 3, 3, 4] * 20))

    def disjunction(self):
        return Rule(self.atoms(2, 2, 2, 3, 4), self.literals(0, 0, 1, 1, 2))

    def alike_disjunctions(self):
        head = self.atoms(2, 2, 3)
        return [Rule(head, self.literals(1, 2, 2, 3)) for _ in range(3)]

    def weight_rule(self, head_sizes=(0, 1, 1, 1, 1, 1)):
        weights = self.rng.choice([[1], [1], [0, 1, 2, 3], [1, 2, 5, 9], [1, 10**8, 2 * 10**8]])
        terms = self.terms(weights, 0, 1, 2, 3, 3, 4, 4, 5, 6, 8)
        bound = sum(weight for _, weight in terms if self.rng.random() < 0.55)
        return WeightRule(self.atoms(*head_sizes), bound + self.rng.randint(-1, 1), terms)

    def weight_rule_with_any_head(self):
        rule = self.weight_rule((0, 1, 2, 2, 3))
        return WeightRule(rule.head, rule.bound, rule.terms, choice=self.rng.random() < 0.6)

    def minimize(self):
        huge = [LARGEST_WEIGHT, LARGEST_WEIGHT - 1, 1, -LARGEST_WEIGHT]
        weights = self.rng.choice([[1], range(6), range(-3, 4), [1, 10, 100], huge])
        terms = self.terms(weights, 0, 1, 2, 3, 4, 6, self.size)
        return Minimize(self.rng.choice([0, 0, 1, 2, -1]), terms)

    def external(self):
        return External(self.atom(), self.rng.choice([0, 0, 1, 1, 2, 3]))

    def assumption(self):
        return Assume(self.literals(0, 1, 1, 2))

    def edge(self):
        return Edge(self.rng.randrange(4), self.rng.randrange(4), self.literals(0, *[1] * 8, 2, 2))

    def projection(self):
        return Project(self.atoms(0, 1, 2, 3, self.size // 2))

    def heuristic(self):
        modifier, bias = self.rng.randrange(6), self.rng.randint(-3, 3)
        return Heuristic(modifier, self.atom(), bias, self.rng.randrange(3), self.literals(0, 1, 2))

    def shown_term(self):
        return Show(f"t({self.rng.randrange(4)})", self.literals(0, 1, 1, 2, 3))

    def shown_atoms(self):
        share = self.rng.choice([1, 1, 1, 1, 0.6, 0.6, 0.3, 0])
        atoms = range(1, self.size + 1)
        return [Show(f"a({atom})", (atom,)) for atom in atoms if self.rng.random() < share]

    def sometimes(self, chance, draw, most):
        count = self.rng.randint(1, most) if self.rng.random() < chance else 0
        return [draw() for _ in range(count)]

    def directives(self):
        """Statements that leave the answer sets as they are."""
        return [
            *self.sometimes(0.45, self.minimize, 4),
            *self.sometimes(0.2, self.projection, 2),
            *self.sometimes(0.2, self.heuristic, 6),
            *self.sometimes(0.2, self.shown_term, 4),
            *self.shown_atoms(),
        ]


def small_program(rng):
    size = rng.randint(1, 10)
    draws = GroundDraws(rng, size)
    statements = [
        *draws.sometimes(0.9, draws.normal_rule, 2 * size),
        *draws.sometimes(0.85, draws.choice_rule, 1 + size // 2),
        *draws.sometimes(0.4, draws.constraint, 1 + size // 3),
        *draws.sometimes(0.4, draws.disjunction, size),
        *(draws.alike_disjunctions() if rng.random() < 0.15 else ()),
        *draws.sometimes(0.5, draws.weight_rule, 1 + size // 2),
        *draws.sometimes(0.2, draws.weight_rule_with_any_head, 3),
        *draws.sometimes(0.15, draws.external, 3),
        *draws.sometimes(0.1, draws.assumption, 2),
        *draws.sometimes(0.15, draws.edge, 6),
        *draws.directives(),
    ]
    if rng.random() < 0.4:
        statements.append(Rule(draws.atoms(size), (), choice=True))
    rng.shuffle(statements)
    return statements


def small_formula(rng):
    draws = GroundDraws(rng, rng.randint(1, 8))
    draws.negation = 0.5
    return draws.sometimes(0.98, draws.constraint, 3 * draws.size)
