"""The chaos driver, which here also chooses, keeps and restricts the bounds of integers."""

from hwasp.driving import AddClause, AtLeast, AtMost, Choice, Keep
from support.fuzzing.chaos import Chaos
from support.fuzzing.judging import require


class IntegerChaos(Chaos):
    def on_atoms(self, atoms):
        super().on_atoms(atoms)
        self.integers = [x for table in atoms.integers.values() for x in table.values()]
        self.bounds_left = self.rng.choice([0, 3, 30])

    def some_bound(self, assignment):
        self.bounds_left -= 1
        x = self.rng.choice(self.integers)
        lowest, highest = assignment.lowest(x), assignment.highest(x)
        require(lowest <= highest, "the bounds have crossed")
        value = max(-9999, min(self.rng.choice([lowest, highest, 0]), 9999))
        return self.rng.choice([AtLeast, AtMost])(x, value + self.rng.randint(-2, 2))

    def get_choice(self, assignment):
        if not (self.integers and self.bounds_left > 0 and self.rng.random() < 0.5):
            return super().get_choice(assignment)
        bounds = [self.some_bound(assignment), self.some_bound(assignment)]
        clauses = [AddClause(bounds, tentative=True), AddClause([*bounds, -bounds[0]])]
        return self.rng.choice([bounds[0], bounds[0], Choice(bounds), *clauses])

    def get_neighbourhood(self, best):
        keep = super().get_neighbourhood(best)
        if keep and self.integers and self.bounds_left > 0:
            return Keep([*keep.literals, self.some_bound(best)], keep.conflicts)
        return keep

    def on_answer(self, assignment):
        super().on_answer(assignment)
        is_fixed = all(assignment.lowest(x) == assignment.highest(x) for x in self.integers)
        require(is_fixed, "an answer leaves a value open")

    def check_costs(self, assignment):
        """The weights of literals are only a part of them."""
