"""Lazy rules and totals in a `Control`: `python -m support.fuzzing.lazy_steps FIRST COUNT`.

The programs are those of plain runs. Calls under assumptions come between steps that build on them.
"""

from random import Random

import clingo

import hwasp
from hwasp.control.settings import Settings
from hwasp.text.lexing import LAZY_MARK
from support.fuzzing.cases import random_techniques
from support.fuzzing.lazy_source import lazy_program, lazy_puzzle
from support.fuzzing.reference import PLAIN_CLINGO
from support.fuzzing.seed_range import check_seeds
from support.fuzzing.totals_source import totals_program

MOST_ANSWERS = 300
ENUMERATION = [f"--models={MOST_ANSWERS}", "--opt-mode=enum,99999999999", "-Wnone"]
SKIPPED, OVERRULED = "skipped", "agreed with clingo only without its preprocessing"
LATER_CONSTRAINTS = [
    ":- s(X,t), s(Y,t), X < Y, p(X).",
    ":- s(X,t), h(X), not s(X,t-1).",
    ":- s(X,t), q(X,Y), s(Y,t-1), X+t != n.",
    ":- s(X,t), not g(X,_), not k, t > 1.",
    ":- q(X,Y), q(Y,Z), X != Z, not s(Z,t;X,t).",
    ":- s(t,t), d(X), not p(X).",
]


def draw(rng):
    """Flags, the text, and the predicates of the assumptions."""
    if rng.random() < 0.4:
        text = totals_program(rng).replace("{ x }.", "#external x. [free]")
        text += "#program step(t). { z(t) } :- in(t,1). :- z(t), not z(t-1), in(1,2)."
        return [f"--lazy={rng.choice(['auto', 'marked'])}"], text, [("in", 2), ("z", 1)]
    lines = rng.choice([lazy_program, lazy_puzzle])(rng)
    lines += ["#program step(t).", "{ s(X,t) : d(X) } 1."]
    lines += [f"{LAZY_MARK}\n{each}" for each in rng.sample(LATER_CONSTRAINTS, rng.randint(0, 3))]
    return [], "\n".join(lines), [("p", 1), ("q", 2), ("h", 1), ("g", 2), ("s", 2)]


def answers(control, assumptions):
    found = []
    with control.solve(assumptions, yield_=True) as models:
        found += ((sorted(map(str, m.symbols(shown=True))), m.cost) for m in models)
    return sorted(found) if len(found) < MOST_ANSWERS else None


def play(control, seed, text, choices):
    """`choices` keeps the assumptions of the first control that plays."""
    rng, results = Random(seed), []
    control.add(text[1])
    steps = [[("base", [])], *([("step", [clingo.Number(t)])] for t in (1, 2))]
    if rng.random() < 0.2:
        steps[:2] = [steps[0] + steps[1]]
    for number, parts in enumerate(steps):
        control.ground(parts)
        for call in range(rng.choice([0, 1, 2, 3]) + (parts is steps[-1])):
            if (number, call) not in choices:
                atoms = [a for each in text[2] for a in control.symbolic_atoms.by_signature(*each)]
                atoms = sorted(atom.symbol for atom in atoms if atom.literal)
                own = Random(seed + call)
                chosen = own.sample(atoms, min(len(atoms), own.choice([0, 1, 2, 4])))
                choices[number, call] = [(atom, own.random() < 0.4) for atom in chosen]
            results.append(answers(control, choices[number, call]))
    return results


def check(seed):
    """Raises AssertionError unless hwasp gives clingo's answers."""
    rng, choices = Random(seed), {}
    program = draw(rng)
    try:
        expected = play(clingo.Control(ENUMERATION, lambda *_: None), seed, program, choices)
    except RuntimeError:
        return SKIPPED
    settings = Settings.of_arguments([*ENUMERATION, *program[0]])
    settings.options = settings.options._replace(techniques=random_techniques(rng))
    control = hwasp.Control(settings, lambda *_: None)
    if (found := play(control, seed, program, choices)) != expected:
        plain = clingo.Control([*ENUMERATION, *PLAIN_CLINGO], lambda *_: None)
        assert found == play(plain, seed, program, choices), program[1]
        return OVERRULED
    ground = control._hwasp_session.program
    return f"agreed with {'totals' if ground.totals else 'lazy rules' if ground.lazy else 'none'}"


if __name__ == "__main__":
    check_seeds(check)
