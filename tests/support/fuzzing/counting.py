"""Small problems with prices and capacities, in the shapes that the linear relaxation looks for."""

from support.fuzzing.small_ground import LARGEST_WEIGHT, GroundDraws
from support.fuzzing.statements import Minimize, Rule, Show, WeightRule


class Shapes:
    """Things go into places, which may have to be open."""

    def __init__(self, rng):
        self.rng = rng
        things, places = rng.choice(
            [(2, 3), (3, 2), (3, 3), (4, 3), (5, 3), (6, 3), (7, 2), (7, 1), (14, 1)]
        )
        self.top = 0
        self.opens = [self.atom() for _ in range(places)]
        self.grid = [[self.atom() for _ in range(places)] for _ in range(things)]
        self.guesses = [atom for row in self.grid for atom in row]
        self.statements = []
        self.costly = [*self.guesses, *self.opens]

    def atom(self):
        self.top += 1
        return self.top

    def define(self, *bodies):
        head = self.atom()
        self.statements += [Rule((head,), body) for body in bodies]
        return head

    def weighted(self, literals):
        """A sum must fit 32 bits for clingo, with its bound."""
        largest = LARGEST_WEIGHT // (2 * len(literals) + 2)
        weights = self.rng.choice([[1], range(1, 6), range(3, 40), range(largest - 9, largest)])
        return tuple((literal, self.rng.choice(weights)) for literal in literals)

    def bound_for(self, terms):
        return sum(weight for _, weight in terms if self.rng.random() < 0.5) + terms[0][1] + 1

    def guess(self):
        for opened, column in zip(self.opens, zip(*self.grid, strict=True), strict=True):
            style = self.rng.choice(["used", "needed", "condition"])
            self.statements.append(Rule(column, (opened,) * (style == "condition"), choice=True))
            if style == "used":
                self.statements += [Rule((opened,), (atom,)) for atom in column]
            else:
                self.statements.append(Rule((opened,), (), choice=True))
                self.statements += [
                    Rule((), (atom, -opened)) for atom in column if style == "needed"
                ]

    def assign(self):
        for row in self.grid if len(self.opens) > 1 else ():
            if self.rng.random() < 0.3:
                row = [self.define(pair) for pair in zip(row, self.opens, strict=True)]
            if self.rng.random() < 0.8:
                self.statements.append(Rule((), (-self.define(*zip(row)),)))
            if self.rng.random() < 0.9:
                self.statements.append(WeightRule((), 2, tuple((atom, 1) for atom in row)))

    def limit(self):
        columns = list(zip(*self.grid, strict=True))
        for column in columns * (3 if len(columns) == 1 else 1):
            terms = self.weighted(column)
            if self.rng.random() < 0.7:
                self.statements.append(WeightRule((), self.bound_for(terms), terms))
                continue
            for _ in range(self.rng.randint(1, 5)):
                self.statements.append(WeightRule((self.atom(),), self.bound_for(terms), terms))
                self.costly.append(self.top)
        for _ in range(self.rng.choice([0, 1, 2, len(self.grid)])):
            first, second = self.rng.sample(self.grid, 2)
            self.statements += [Rule((), pair) for pair in zip(first, second, strict=True)]

    def charge(self):
        huge = range(LARGEST_WEIGHT - 3, LARGEST_WEIGHT + 1)
        for priority in range(self.rng.choice([0, 1, 1, 1, 1, 2, 3])):
            weights = self.rng.choice([[1], range(1, 50), range(-50, 0), range(-6, 30, 3), huge])
            atoms = self.rng.sample(self.costly, self.rng.choice([3, *[len(self.costly)] * 3]))
            signs = self.rng.choice([[1], [1], [-1], [1, -1]])
            terms = [(atom * self.rng.choice(signs), self.rng.choice(weights)) for atom in atoms]
            self.statements.append(Minimize(priority, tuple(terms)))


def counting_program(rng):
    shapes = Shapes(rng)
    for add in (shapes.guess, shapes.assign, shapes.limit, shapes.charge):
        add()
    draws = GroundDraws(rng, shapes.top)
    noise = [Rule((), draws.literals(2, 3)) for _ in range(rng.randint(0, 2))]
    noise += draws.sometimes(0.15, draws.normal_rule, 2) + draws.sometimes(
        0.1, draws.disjunction, 1
    )
    return shapes.statements + noise + [Show(f"a({atom})", (atom,)) for atom in shapes.guesses]
