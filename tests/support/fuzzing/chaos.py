"""A driver that responds at random, and so must never change a result."""

from random import Random

from hwasp.driving import AddClause, AnySign, Choice, Driver, Fallback, Infer, Keep, Unroll
from support.fuzzing.judging import require


class Chaos(Driver):
    is_racing = False

    def __init__(self, seed):
        self.rng = Random(seed)
        self.responses = [self.choice, self.choice, self.literal, self.fallback]
        # These undo work, so the run only ends if they are rationed.
        self.disruptions = self.rng.sample([self.unroll, self.clause], self.rng.randint(0, 2))
        self.disruptions_left = self.rng.choice([3, 20, 200])
        self.literals = []
        self.objective = None
        self.kept = None  # while the round of a Keep lasts

    def on_atoms(self, atoms):
        signatures = [signature for signature in atoms if self.rng.random() < 0.8]
        self.literals = [lit for name in signatures for lit in atoms[name].values()]
        # Not always, since this freezes its literals even if the costs are ignored.
        self.objective = atoms.objective if self.rng.random() < 0.8 else None

    def get_choice(self, assignment):
        self.check_costs(assignment)
        require(not assignment.first_false(self.kept or ()), "a round does not keep its literals")
        if not self.literals:
            return self.rng.choice([None, Fallback()])
        if self.disruptions and self.disruptions_left and self.rng.random() < 0.3:
            self.disruptions_left -= 1
            return self.rng.choice(self.disruptions)()
        return self.rng.choice(self.responses)()

    def on_answer(self, assignment):
        require(not any(map(assignment.is_free, self.literals)), "an answer is not total")
        self.check_costs(assignment)
        require(assignment.lower_bound <= assignment.costs, "an answer is below the lower bound")
        require(assignment.upper_bound <= assignment.costs, "an answer is below the upper bound")
        if self.kept is not None:
            require(not assignment.first_false(self.kept), "an answer lacks what its round keeps")
            self.answered = True

    def check_costs(self, assignment):
        """Exact for an answer. Before that, what is paid lies between the two extremes."""
        if self.objective is None or not assignment.costs:
            return
        for cost, weights in zip(assignment.costs, self.objective.values(), strict=True):
            paid = sum(weights[lit] for lit in assignment.true(weights))
            free = [weights[lit] for lit in assignment.free(weights)]
            least, most = (paid + sum(pick(0, each) for each in free) for pick in (min, max))
            require(least <= cost <= most, "the costs are not those of the assignment")

    def get_neighbourhood(self, best):
        rng = self.rng
        require(self.kept is None, "a round has not ended")
        require(not best.free(self.literals), "the best answer is not total")
        self.check_costs(best)
        require(best.lower_bound <= best.upper_bound <= best.costs, "the bounds are out of order")
        # Only in a race can an answer be known, and not be found again.
        require(self.is_racing or best.costs == best.upper_bound, "this is not the best answer")
        if rng.random() < 0.15:
            return None
        share = rng.choice([0, 0.2, 0.5, 0.8, 1])
        holding = [lit if best.is_true(lit) else -lit for lit in self.literals]
        kept = [lit for lit in holding if rng.random() < share]
        if self.literals and rng.random() < 0.3:
            kept += self.some_literals(1, 1, 2, 8)
        if kept and rng.random() < 0.1:
            kept.append(rng.choice(kept) * rng.choice([1, -1]))
        self.kept, self.answered, self.best, self.bound = kept, False, best, best.upper_bound
        return Keep(kept, conflicts=rng.choice([None, None, 0, 0, 1, 5, 1000, 2**70]))

    def on_neighbourhood(self, outcome):
        require(self.kept is not None, "a round has ended that never began")
        require(outcome.improved == (self.best.upper_bound < self.bound), "a wrong outcome")
        require(outcome.improved or not self.answered, "an answer did not count as an improvement")
        self.kept = None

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

    def on_search(self, formula):
        self.assignment = formula.assignment

    def hear(self, *_):
        if self.rng.random() < 0.3:
            self.check_costs(self.assignment)

    on_inco_choice = on_conflict = on_learn_clause = hear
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
