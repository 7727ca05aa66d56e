"""A driver that mixes sound responses with rubbish, and passes anything to the queries."""

import copy
from contextlib import suppress

from hwasp import AddClause, AnySign, Choice, Driver, Fallback, Infer, Keep, Unroll
from hwasp.driving.driver import METHODS
from hwasp.driving.faults import Misuse

QUERIES = """is_true is_false is_free level_of first_true first_false first_free true false free
best_free default_sign count_true count_free first_true_key first_free_key
true_keys free_keys""".split()
EVENTS = [
    name for name in METHODS if name.startswith("on_") and name not in ("on_atoms", "on_search")
]
EDGES = [s * (2**bits + d) for s in (1, -1) for bits in (30, 31, 32, 63, 64) for d in (-1, 0, 1)]
ODDITIES = [0, None, True, 1.0, float("nan"), float("inf"), -1e300, "p", b"\1", object(), ..., int]


class Shrinking:
    """Empties the container that it is in, while that is being read."""

    def __init__(self, container):
        self.container = container

    def __index__(self):
        self.container.clear()
        return 1


class Unruly(Driver):
    """Enforces `clauses`, over the names of atoms, in all the ways that there are."""

    def __init__(self, rng, clauses):
        self.rng, self.named_clauses = rng, clauses
        self.rudeness = rng.choice([0, 0, 0.02, 0.3])
        self.restarts = rng.random() < 0.5
        self.inputs = 0
        self.best = None
        self.offended = False  # it has responded with rubbish, so the result means nothing
        self.disruptions = 30
        for event in rng.sample(EVENTS, rng.randint(0, len(EVENTS))):
            setattr(self, event, self.probe)
        if rng.random() < 0.5:
            self.get_inferences = self.infer
        self.get_choice = self.generate if rng.random() < 0.3 else self.respond

    def on_atoms(self, atoms):
        self.atoms = atoms
        self.known = {atoms.name(s * p): s * p for p in atoms["p/1"].values() for s in (1, -1)}
        self.literals = list(self.known.values())
        self.clauses = [[self.known[name] for name in clause] for clause in self.named_clauses]

    def get_watched_literals(self, atoms):
        return self.rng.sample(self.literals, self.rng.randint(0, len(self.literals)))

    def on_search(self, formula):
        self.formula, self.assignment = formula, formula.assignment
        self.literals += formula.variables

    def rubbish(self, depth=0):
        rng = self.rng
        kind = rng.randrange(4 if depth > 1 else 9)
        if kind < 4:
            return rng.choice([self.literals, range(-99, 99), EDGES, ODDITIES][kind])
        items = [self.rubbish(depth + 1) for _ in range(rng.randrange(4))]
        if kind == 4:
            items.insert(0, Shrinking(items))
            return items
        if kind == 5:
            table = dict(enumerate(items, 1))
            table[-1] = Shrinking(table)
            table[-2] = 1
            return table
        return rng.choice([list, tuple, iter])(items)

    def probe(self, *_):
        rng = self.rng
        view = rng.choice([self.assignment, self.best or self.assignment])
        for _ in range(rng.randrange(3)):
            self.inputs += 1
            with suppress(Misuse, TypeError, AttributeError, RuntimeError):
                target = view if rng.random() < 0.95 else type(view).__new__(type(view))
                if rng.random() < 0.1:
                    getattr(target, rng.choice(["costs", "upper_bound", "lower_bound"]))
                elif rng.random() < 0.9:
                    getattr(target, rng.choice(QUERIES))(self.rubbish())
                elif rng.random() < 0.5:
                    self.atoms.name(self.rubbish())
                else:
                    formula = type(self.formula)(rng.choice([target, None]))
                    copy.copy([target.level, formula.variables, formula.clauses, target][-1])

    def offend(self):
        self.offended = True
        first, second = self.rubbish(), self.rubbish()
        makers = [
            lambda: first,
            lambda: Choice([AnySign(first), second]),
            lambda: Unroll(first),
            lambda: AddClause(first, tentative=second),
            lambda: Infer(first, second),
            lambda: Keep(first, second),
            lambda: Keep(self.literals, second),
            lambda: Fallback(first, second),
            lambda: Fallback(1, *({self.rubbish(2): self.rubbish(2)} for _ in range(3))),
        ]
        return self.rng.choice(makers)()

    def is_rude(self):
        self.inputs += 1
        self.probe()
        return self.rng.random() < self.rudeness

    def respond(self, assignment):
        rng = self.rng
        if self.is_rude():
            return self.offend()
        some = rng.choices(self.literals, k=rng.randrange(5))
        if self.disruptions and rng.random() < 0.3:
            self.disruptions -= 1
            firm = [AddClause(clause) for clause in self.clauses]
            tentative = AddClause(some + some[:1] or self.literals, tentative=True)
            return rng.choice([Unroll(), *map(Unroll, some), tentative, *firm[:2]])
        scores = {lit: rng.choice([0, -5, 3, 1e100]) for lit in some}
        fallback = Fallback(rng.randrange(20), scores, scores, dict.fromkeys(some, True))
        return rng.choice([None, fallback, Choice(some), *some, *map(AnySign, some)])

    def get_neighbourhood(self, best):
        self.best = best
        if self.is_rude():
            return self.offend()
        some = self.rng.choices(self.literals, k=self.rng.randrange(8))
        kept = self.rng.choice([some, best.true(some)])
        return self.rng.choice([None, *(Keep(kept, limit) for limit in (None, 0, 3, 2**64))])

    def generate(self, assignment):
        while self.rng.random() < 0.9:
            yield self.respond(assignment)

    def infer(self, assignment, changes):
        if self.is_rude():
            yield self.offend()
        for clause in self.clauses:
            open_literals = [lit for lit in clause if not assignment.is_false(lit)]
            if len(open_literals) < 2 and self.rng.random() < 0.8:
                lit = self.rng.choice(open_literals or clause)
                yield Infer(lit, [-other for other in clause if other != lit])
            elif self.rng.random() < 0.05:
                yield AddClause(clause)

    def check_answer(self, assignment):
        if self.is_rude():
            return self.offend()
        if not all(map(assignment.first_true, self.clauses)):
            return map(AddClause, self.rng.sample(self.clauses, len(self.clauses)))
        return None
