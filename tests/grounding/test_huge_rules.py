"""Huge rules over facts, and the rule that is blamed when grounding does not end."""

import os

import clingo
import pytest

import hwasp
from hwasp.grounding.aspif_writer import attach_writer
from hwasp.grounding.attempts import Attempts
from hwasp.grounding.laziness import Laziness
from support.solving import answers

SUCCESSOR = """station(7*I+3) :- I = 1..{count}.
{mark}between(A,C) :- station(A), station(B), station(C), A < B, B < C.
{mark}next(A,C) :- station(A), station(C), A < C, not between(A,C).
links(N) :- N = #count {{ A : next(A,_) }}.
"""


def test_a_huge_rule_over_facts_stops_at_the_first_witness():
    run = hwasp.solve(text=SUCCESSOR.format(count=700, mark="") + "#show links/1.", time_limit=20)
    assert run.finish().last.atoms == ("links(699)",)
    assert run.statistics()["program"]["rules"] < 5000


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "#show next/2.",
        "#show between/2.",
        "#show next/2. between(10,17).",
        "#show next/2. -between(10,24).",
        '#show next/2. station(a;"s";f(1);#inf;-a).',
        "#show p/1. { p(10;17) }.\n%@lazy\n:- p(A), station(C), between(A,C), C < 30.",
    ],
)
def test_the_facts_are_gringos(rest):
    text = SUCCESSOR.format(count=70, mark="%@lazy\n") + rest
    assert answers(text) == answers(text, lazy="no")


def test_the_rule_with_the_most_work_to_come_is_blamed():
    text = """n(1..300). { p(X,Y) } :- n(X), n(Y).
q(X,Z) :- p(X,Y), n(Z), Z < 200.
:- q(1,1), p(A,B), p(B,C), p(C,D), A < D.
"""
    blamed = []

    def hear(quote):
        blamed.append(quote)
        if quote.startswith("<block>:3:1") or len(blamed) > 100:
            raise InterruptedError

    def new_control(log, sample, rules):
        control = clingo.Control(logger=log)
        attach_writer(control, sink.fileno(), sample, rules)
        return control

    with open(os.devnull, "wb") as sink, pytest.raises(InterruptedError):
        Attempts(print, hear, text, Laziness()).ground(new_control)
    assert blamed[-2].startswith("<block>:2:1")  # gringo is still at this one
    assert blamed[-1].startswith("<block>:3:1")
