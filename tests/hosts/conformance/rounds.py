"""Logs all that it is told of an optimisation. Its namesakes in other languages do the same.

It makes each x true while it can. Round I keeps each x whose number is no multiple of I + 1 as it
is in the best answer. Every fourth round is the solver's, and every third has no conflict.
"""

from hwasp import Driver, Keep


class Rounds(Driver):
    def __init__(self, log: str = ""):
        self.file, self.round = log, 0

    def log(self, *words):
        with open(self.file, "a") as file:
            print(*words, file=file)

    def log_costs(self, event, of):
        self.log(event, *of.costs, "upper", *of.upper_bound, "lower", *of.lower_bound)

    def on_atoms(self, atoms):
        self.x = [lit for _, lit in sorted(atoms["x/1"].items())]
        for priority, weights in atoms.objective.items():
            for lit in sorted(weights):
                self.log("weight", priority, atoms.name(lit), weights[lit])

    def get_choice(self, assignment):
        self.log_costs("choice", assignment)
        return assignment.first_free(self.x)

    def on_answer(self, assignment):
        self.log_costs("answer", assignment)

    def get_neighbourhood(self, best):
        self.round += 1
        self.log_costs("best", best)
        values = "".join("1" if best.is_true(lit) else "0" for lit in self.x)
        self.log(
            "values", values, best.level, best.level_of(self.x[0]), best.first_free(self.x) or 0
        )
        if self.round % 4 == 0:
            return None
        held = [lit for number, lit in enumerate(self.x, 1) if number % (self.round + 1)]
        kept = [-lit if best.is_false(lit) else lit for lit in held]
        return Keep(kept) if self.round % 3 else Keep(kept, conflicts=0)

    def on_neighbourhood(self, outcome):
        self.log("outcome", int(outcome.improved), int(outcome.exhausted))
