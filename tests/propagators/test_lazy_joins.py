"""Lazy rules propagate as their ground instances would."""

import pytest

from hwasp.cli.command import COMPILED
from support.solving import answers, run


@pytest.mark.parametrize(
    ("rule", "rest", "answer"),
    [
        (":- p(X), p(Y), X < Y.", ":- not p(1).", "p(1)"),
        (":- p(X), not p(X+1), X < 3.", ":- not p(1).", "p(1) p(2) p(3)"),
        (":- p(X), p(Y).", "", ""),
        (":- not p(1..3).", "", "p(1) p(2) p(3)"),
        ("h :- p(X), p(Y), X < Y.", ":- h. :- not p(2).", "p(2)"),
        ("h(X) :- p(X), p(X+1).", ":- p(2). :- not p(1). :- not p(3).", "p(1) p(3)"),
        ("h :- p(X), not p(X+1).", ":- not p(1). :- not p(2). :- not p(3).", "h p(1) p(2) p(3)"),
        (":- not q(_).", "q(X) :- p(X), X = 2. :- p(1). :- p(3).", "p(2) q(2)"),
    ],
)
def test_no_choice_is_needed(rule, rest, answer):
    text = f"{{ p(1..3) }}.\n%@lazy\n{rule} {rest}"
    solved = run(text, techniques={"sat_prepro": False}).finish()
    assert solved.statistics()["program"]["lazy_rules"]
    assert solved.statistics()["search"]["choices"] == 0
    assert answers(text) == [answer]


def test_a_lazy_head_may_lie_on_a_loop_through_other_rules():
    text = "{ p(1..2) }.\n%@lazy\nh :- p(X), p(Y), X < Y.\nh :- g. g :- h. :- not g."
    assert answers(text) == ["g h p(1) p(2)"]


def test_queens_are_counted():
    text = """{ q(X,1..6) } = 1 :- X = 1..6.
%@lazy
:- q(X,Y), q(Z,Y), X < Z.
%@lazy
:- q(X,Y), q(Z,W), X < Z, X+Y = Z+W.
%@lazy
:- q(X,Y), q(Z,W), (X,Y) != (Z,W), X-Y = Z-W."""
    assert len(answers(text)) == 4


def test_a_rule_whose_joins_cost_too_much_becomes_clauses():
    text = """{ q(X,1..7) } = 1 :- X = 1..7. :- q(X,Y), q(Z,Y), X < Z.
%@lazy
:- q(X,Y), q(Z,W), X < Z, |X-Z| = |Y-W|."""
    solved = run(text, models=0).finish()
    [rule] = solved.statistics()["program"]["lazy_rules"]
    assert solved.answer_count == 40
    assert 0 < rule["used"] < rule["instances"] / 2  # joins alone would come to use them all


def test_used_instances_are_counted_once():
    count = 300 if COMPILED else 30
    text = f"{{ p(1..{count}) }}. :- not p(X), X = 1..{count}. {{ q(X,Y) }} :- p(X), p(Y)."
    solved = run(text + "\n%@lazy\n:- p(X), q(X,Y).", models=0).finish()
    [rule] = solved.statistics()["program"]["lazy_rules"]
    assert rule["used"] == pytest.approx(count * count, rel=0.03)
