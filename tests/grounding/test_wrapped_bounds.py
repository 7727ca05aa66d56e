"""Aggregates whose sums can pass 32 bits are answered rightly, or refused."""

import operator
from collections import Counter
from itertools import product
from random import Random

import pytest

import hwasp
from support.controls import answers

COUNT = 150
RELATIONS = {"<": "lt", "<=": "le", "=": "eq", "!=": "ne", ">": "gt", ">=": "ge"}


def by_run(text):
    return sorted(" ".join(sorted(answer.atoms)) for answer in hwasp.solve(text=text, models=0))


def by_control(text):
    control = hwasp.Control(["0"])
    control.add(text)
    control.ground()
    return answers(control)


def draw(rng):
    """A program, and its answers."""
    signs = rng.choice([[1], [1], [1, -1], [-1]])
    terms = [
        (
            rng.choice(signs) * rng.choice([5, 2**30, 1_500_000_000, 2_000_000_000]),
            rng.random() < 0.2,
        )
        for _ in range(rng.randint(2, 5))
    ]
    relation, bound = (
        rng.choice(list(RELATIONS)),
        rng.choice([0, 5, 2**30, 2_000_000_005, -(2**30)]),
    )
    elements = "; ".join(f"{w},{i} : {'not ' * sign}p({i})" for i, (w, sign) in enumerate(terms))
    is_wanted, aggregate = rng.random() < 0.5, f"#sum {{ {elements} }} {relation} {bound}"
    test = rng.choice([f":- {'not ' * is_wanted}{aggregate}.", None])
    test = test or f"ok :- {aggregate}. :- {'not ' * is_wanted}ok."
    right = []
    for truths in product([False, True], repeat=len(terms)):
        total = sum(w for (w, sign), truth in zip(terms, truths, strict=True) if truth != sign)
        if getattr(operator, RELATIONS[relation])(total, bound) == is_wanted:
            right.append(" ".join(f"p({i})" for i, truth in enumerate(truths) if truth))
    return f"{{ p(0..{len(terms) - 1}) }}. {test} #show p/1.", sorted(right)


@pytest.mark.parametrize("solve", [by_run, by_control])
def test_no_answer_is_wrong(solve):
    results = Counter()
    for text, right in (draw(Random(seed)) for seed in range(COUNT)):
        try:
            assert solve(text) == right, text
            results["right"] += 1
        except hwasp.InputError as error:
            assert "integer overflow" in str(error)
            results["refused"] += 1
    assert results["right"] > results["refused"] > 0


@pytest.mark.parametrize("solve", [by_run, by_control])
def test_a_budget_holds_however_much_there_is_to_buy(solve):
    text = "{a; b; c}. :- not #sum {2000000000,1 : a; 2000000000,2 : b; 5 : c} <= 2000000000."
    assert solve(text) == ["", "a", "b", "c"]
