"""A driver that responds at random, and so must never change a result."""

from random import Random

from hwasp.driving import AddClause, AnySign, Choice, Driver, Fallback, Unroll
from support.fuzzing.judging import require


class Chaos(Driver):
    def __init__(self, seed, signatures):
        self.rng = Random(seed)
        self.signatures = [signature for signature in signatures if self.rng.random() < 0.8]
        self.responses = [self.choice, self.choice, self.literal, self.fallback]
        # These undo work, so the run only ends if they are rationed.
        self.disruptions = self.rng.sample([self.unroll, self.clause], self.rng.randint(0, 2))
        self.disruptions_left = self.rng.choice([3, 20, 200])
        self.literals = []

    def on_atoms(self, atoms):
        self.literals = [lit for name in self.signatures for lit in atoms[name].values()]

    def get_choice(self, assignment):
        if not self.literals:
            return self.rng.choice([None, Fallback()])
        if self.disruptions and self.disruptions_left and self.rng.random() < 0.3:
            self.disruptions_left -= 1
            return self.rng.choice(self.disruptions)()
        return self.rng.choice(self.responses)()

    def on_answer(self, assignment):
        require(not any(map(assignment.is_free, self.literals)), "an answer is not total")

    def literal(self):
        return self.rng.choice(self.literals) * self.rng.choice([1, -1])

    def some_literals(self, *sizes):
        return [self.literal() for _ in range(self.rng.choice(sizes))]

    def choice(self):
        literals = self.some_literals(0, 1, 2, 3, 8)
        return Choice([AnySign(lit) if self.rng.random() < 0.2 else lit for lit in literals])

    def unroll(self):
        return Unroll(self.literal()) if self.rng.random() < 0.7 else Unroll()

    def clause(self):
        return AddClause(self.some_literals(0, *[1, 2, 2, 3, 3, 4, 6] * 3), tentative=True)

    def some_map(self, values):
        return {abs(lit): self.rng.choice(values) for lit in self.some_literals(0, 1, 4)}

    def fallback(self):
        if self.rng.random() < 0.3:
            return None
        return Fallback(
            self.rng.choice([0, *[1, 1, 2, 5, 30] * 8]),
            activity=self.some_map([0, 1, 7, 1000]),
            factor=self.some_map([1, 2, 50]),
            sign=self.some_map([True, False]),
        )


class ListeningChaos(Chaos):
    """Hears every event too, since the solver takes other paths for a driver that does."""

    def hear(self, *_):
        self.rng.random()

    on_search = on_inco_choice = on_conflict = on_learn_clause = hear
    on_lit_in_conflict = on_deletion = on_restart = on_unroll_lit = hear


class GeneratingChaos(Chaos):
    def get_choice(self, assignment):
        for _ in range(self.rng.randint(1, 6)):
            yield super().get_choice(assignment)


def chaos_driver(seed, signatures):
    return [Chaos, ListeningChaos, GeneratingChaos][seed % 3](seed, signatures)
