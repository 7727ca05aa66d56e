"""A driver that responds at random, and so must never change a result."""

from random import Random

from hwasp.driving import AddClause, AnySign, Choice, Driver, Fallback, Infer, Unroll
from support.fuzzing.judging import require


class Chaos(Driver):
    def __init__(self, seed):
        self.rng = Random(seed)
        self.responses = [self.choice, self.choice, self.literal, self.fallback]
        # These undo work, so the run only ends if they are rationed.
        self.disruptions = self.rng.sample([self.unroll, self.clause], self.rng.randint(0, 2))
        self.disruptions_left = self.rng.choice([3, 20, 200])
        self.literals = []

    def on_atoms(self, atoms):
        signatures = [signature for signature in atoms if self.rng.random() < 0.8]
        self.literals = [lit for name in signatures for lit in atoms[name].values()]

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


class ConstrainingChaos(Chaos):
    """Enforces constraints that were taken out of the program, as early or late as it pleases."""

    def __init__(self, seed, constraints):
        super().__init__(seed)
        self.constraints = constraints
        self.eagerness = self.rng.choice([0, 0.3, 1])

    def get_watched_literals(self, atoms):
        named = atoms.get("a/1", {})
        self.bodies = [
            [named[abs(lit),] * (1 if lit > 0 else -1) for lit in constraint.body]
            for constraint in self.constraints
        ]
        return [lit for body in self.bodies for lit in body]

    def get_inferences(self, assignment, changes):
        inferences = []
        for body in self.bodies:
            true = assignment.true(body)
            if body and len(true) >= len(body) - 1 and self.rng.random() < self.eagerness:
                last = min(body, key=true.__contains__)
                inference = Infer(-last, reason=[lit for lit in true if lit != last])
                inferences.append(self.rng.choice([inference, inference, negation_of(body)]))
        return inferences

    def check_answer(self, assignment):
        violated = (body for body in self.bodies if assignment.count_true(body) == len(body))
        return next(map(negation_of, violated), None)


def negation_of(body):
    return AddClause([-lit for lit in body])


def chaos_driver(seed, constraints):
    if constraints:
        return ConstrainingChaos(seed, constraints)
    return [Chaos, ListeningChaos, GeneratingChaos][seed % 3](seed)
