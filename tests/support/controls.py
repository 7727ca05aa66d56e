"""For tests that hold of clingo's `Control` and of ours alike."""

from itertools import count

import clingo
import pytest

import hwasp

PART_NUMBERS = count()


def both(test):
    """The test gets a `control` of each kind, which lists all answers."""

    def run(kind):
        test(kind(["0", "--warn=none"]))

    run.__name__ = test.__name__
    return each_kind(run)


each_kind = pytest.mark.parametrize(
    "kind", [clingo.Control, hwasp.Control], ids=["clingo", "hwasp"]
)


def step(control, text):
    name = f"part{next(PART_NUMBERS)}"
    control.add(name, [], text)
    control.ground([(name, [])])


def described(model):
    text = " ".join(sorted(map(str, model.symbols(shown=True))))
    return f"{text} {model.cost}" if model.cost else text


def answers(control, assumptions=()):
    found = []
    control.solve(assumptions, on_model=lambda model: found.append(described(model)))
    return sorted(found)
