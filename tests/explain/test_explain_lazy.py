"""An explanation keeps huge rules lazy, and a long core takes about linear work."""

import hwasp

RISING = """n(1..60). { p(X,Y) : n(Y) } = 1 :- n(X).
%@lazy
:- p(X,Y), p(X2,Y2), X < X2, Y >= Y2.
:- not p(3,9).
:- not p(7,2).
"""


def test_one_instance_of_millions_is_named_without_grounding_them():
    explanation = hwasp.solve(text=RISING, explain=True).finish().explanation
    blamed = [(constraint.line, constraint.values) for constraint in explanation.constraints]
    assert explanation.is_minimal
    assert blamed[0][0] == 3 and set(blamed[0][1]) == {"X", "Y", "X2", "Y2"}
    assert len(blamed) < 70


def test_a_long_core_is_minimal():
    wishes = [f"a({n})" for n in range(1, 3001)]
    run = hwasp.solve(text="{a(1..3000)}. :- 2000 {a(X)}.", assumptions=wishes).finish()
    assert (len(run.core), run.core_is_minimal) == (2000, True)
