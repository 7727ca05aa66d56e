"""No driver can crash the core, and one that keeps to the protocol gets exactly its answers.

PYTHONPATH=tests python -m support.unruly.campaign [INPUTS [FIRST_SEED]]
"""

import os
import sys
from collections import Counter
from itertools import count
from pathlib import Path
from random import Random

from hwasp import DriverError
from hwasp.reasoning.options import Techniques
from support.driving import answers_of, drive
from support.unruly.driver import Unruly

ATOMS = 7
NAMES = [f"{sign}p({atom})" for sign in ("", "not ") for atom in range(1, ATOMS + 1)]
PROGRAMS = [
    "{ p(1..7) }. :- p(X), p(X+1).",
    "p(1). 2 { p(2..7) } 3. q(X) :- p(X), not p(X+1). :- q(2), q(4).",
    "{ p(1..4) }. p(5) :- p(6). p(6) :- p(5), p(1). p(5) :- p(2), p(3). p(7) :- not p(4).",
    "p(1); p(2); p(3). p(1) :- p(2). p(2) :- p(1). { p(4..7) }. :- #sum { X : p(X) } > 12.",
    "1 { q(P,1..4) } 1 :- P = 1..4. :- q(P,H), q(Q,H), P < Q. p(P+H-1) :- q(P,H).",
]


def holds(name, answer):
    return name[4:] not in answer if name.startswith("not ") else name in answer


def trial(seed, tally):
    rng = Random(seed)
    source = rng.choice(PROGRAMS)
    clauses = []
    if in_c := seed % 8 == 0:
        driver = Path(__file__).with_name("driver.c")
        params = {"seed": str(seed), "rudeness": rng.choice(["0", "5", "100"])}
    else:
        clauses = [rng.choices(NAMES, k=rng.randint(1, 4)) for _ in range(rng.randrange(5))]
        driver, params = Unruly(rng, clauses), {}
    expected = [
        answer
        for answer in answers_of(source)
        if all(any(holds(name, answer) for name in clause) for clause in clauses)
    ]
    techniques = Techniques(
        sat_prepro=rng.random() < 0.5, first_reduction=rng.choice([1, 2000]), first_turn=1
    )
    strategy = rng.choice([None, None, "bb", "usc", "auto", "auto", "auto"])
    options = {"opt_mode": "optN", "opt_strategy": strategy} if strategy else {}
    goal = "#minimize { 1,X : p(X) }." if strategy else ""
    outcome = None
    try:
        outcome = drive(source + goal, driver, params, models=0, techniques=techniques, **options)
    except DriverError as error:
        refusal = error
        assert "IndexError" not in str(error), f"seed {seed}: a bounds check failed"
    tally["runs"] += 1
    tally["runs in C"] += in_c
    tally["inputs"] += 0 if in_c else driver.inputs
    tally["rounds in C" if in_c else "rounds"] += outcome.story["rounds"] if outcome else 0
    if params["rudeness"] != "0" if in_c else driver.offended:
        tally["refused"] += outcome is None
        return
    assert outcome, refusal
    found = outcome.answers
    if strategy:
        least = min(map(cost, expected), default=0)
        expected = [answer for answer in expected if cost(answer) == least]
        found = found[-len(expected) :]
    assert sorted(found) == expected, f"seed {seed}"
    tally["compared"] += 1


def cost(answer):
    return sum(name.startswith("p(") for name in answer)


def campaign(inputs, first_seed=0):
    """An input is one response or query of the Python driver."""
    tally = Counter()
    for seed in count(first_seed):
        if tally["inputs"] >= inputs:
            return tally
        trial(seed, tally)


def abort(unraisable):
    """A bounds check that fails inside a `noexcept` function can only be noticed this way."""
    sys.__unraisablehook__(unraisable)
    os.abort()


if __name__ == "__main__":
    sys.unraisablehook = abort
    print(dict(campaign(*map(int, sys.argv[1:] or [1_000_000]))))
