"""Runs drivers on the reasoner itself, and gives clingo's answers to compare with."""

from functools import cache
from typing import NamedTuple

import clingo

from hwasp.driving import Driver
from hwasp.hosts.loading import load_driver
from hwasp.loading import load
from hwasp.reasoning.options import Options
from hwasp.text.sources import Text
from support.reasoners import reasoner_for


def pigeons(count, holes):
    return f"1 {{ in(P,1..{holes}) }} 1 :- P = 1..{count}. :- in(P,H), in(Q,H), P < Q."


class Outcome(NamedTuple):
    answers: list
    story: dict
    search: dict
    warnings: list


class Aspif(clingo.Observer):
    """The few statements that these tests need. Ground text loads much faster than source."""

    def __init__(self):
        self.lines = ["asp 1 0 0"]

    def write(self, *words):
        self.lines.append(" ".join(map(str, words)))

    def rule(self, choice, head, body):
        self.write(1, int(choice), len(head), *head, 0, len(body), *body)

    def weight_rule(self, choice, head, bound, body):
        self.write(1, int(choice), len(head), *head, 1, bound, len(body), *sum(body, ()))

    def minimize(self, priority, literals):
        self.write(2, priority, len(literals), *sum(literals, ()))

    def output_atom(self, symbol, atom):
        self.write(4, len(str(symbol).encode()), symbol, *((1, atom) if atom else (0,)))


@cache
def ground(source):
    control, aspif = clingo.Control(["--warn=none"]), Aspif()
    control.register_observer(aspif, replace=True)
    control.add(source)
    control.ground()
    control.solve()
    return "\n".join([*aspif.lines, "0\n"])


@cache
def answers_of(source):
    """By clingo."""
    control = clingo.Control(["0", "--warn=none"])
    control.add(source)
    control.ground()
    with control.solve(yield_=True) as models:
        return sorted(sorted(map(str, model.symbols(shown=True))) for model in models)


def drive(source, driver, params=None, *, grounded=True, timed=False, **options):
    loaded = load_driver(driver, params or {}, timed=timed)
    try:
        program = load([Text(ground(source) if grounded else source)])
        reasoner = reasoner_for(program, Options(**options), driver=loaded)
        answers = [sorted(program.shown_names[i] for i in m.shown) for m in reasoner.models()]
        return Outcome(answers, loaded.statistics(), reasoner.statistics(), loaded.warnings())
    finally:
        loaded.close()


class Named(Driver):
    """Freezes every atom, and knows each literal by its name: `self["a"]`, `self["not a"]`."""

    def on_atoms(self, atoms):
        self.atoms = atoms
        positive = [lit for table in atoms.values() for lit in table.values()]
        self.literals = {atoms.name(s * lit): s * lit for lit in positive for s in (1, -1)}
        self.log = []

    def __getitem__(self, name):
        return self.literals[name]

    def true_names(self, assignment):
        return sorted(name for name, lit in self.literals.items() if assignment.is_true(lit))


class Scripted(Named):
    """Gives its responses in turn, each made by a function of the driver, and then None."""

    def __init__(self, *responses):
        self.responses = iter(responses)

    def get_choice(self, assignment):
        self.log.append(self.true_names(assignment))
        return next(self.responses, lambda _: None)(self)
