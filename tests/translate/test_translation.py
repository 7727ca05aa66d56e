from math import comb

import pytest

from support.solving import answers, counts

PLAIN = {"sat_prepro": False}


def test_constraints_and_single_rules_need_no_variable():
    text = "{a;b;c}. d :- a. e :- not d. :- a, b, c."
    assert counts(text, techniques=PLAIN)["variables"] == 3


def test_equal_bodies_share_a_variable():
    text = "{a;b}. c :- a, b. d :- b, a."
    assert counts(text, techniques=PLAIN)["variables"] == 3
    assert counts(text, techniques={**PLAIN, "equivalences": False})["variables"] == 5


def test_the_false_atom_of_smodels_makes_constraints():
    text = "3 3 2 3 4 0 0\n1 1 2 0 2 3\n1 1 2 0 3 4\n0\n0\nB+\n0\nB-\n1\n0\n1\n"
    assert counts(text, techniques=PLAIN)["variables"] == 3


@pytest.mark.parametrize(("constraint", "wide"), [(":- hit, big.", True), (":- not hit.", False)])
def test_bodies_get_variables_only_where_their_atom_is_wanted(constraint, wide):
    text = "{a(1..50); b(1..50); big}. hit :- a(X), b(Y)." + constraint
    assert (counts(text, techniques=PLAIN)["variables"] < 200) == wide


def test_a_wide_atom_is_true_only_with_support():
    text = "{a(1..2); b}. hit :- a(X), b. :- not hit."
    wanted = ["a(1) a(2) b hit", "a(1) b hit", "a(2) b hit"]
    for rules in (0, 1):
        assert answers(text, techniques={"wide_atom_rules": rules}) == wanted


def test_eliminated_atoms_are_restored():
    text = "{p(1..30)}. :- p(X), not p(X+1), X < 30. q(X) :- p(X), p(X+1). :- not p(1), not p(7)."
    assert counts(text)["eliminated_variables"] > 20
    assert "q(29)" in answers(text, models=1)[0].split()


@pytest.mark.parametrize("clausal", [True, False])
@pytest.mark.parametrize(("size", "bound"), [(4, 2), (12, 2), (12, 4)])
def test_clauses_counters_and_the_propagator_count_alike(clausal, size, bound):
    text = f"{{p(1..{size})}} = {bound}."
    techniques = {"clausal_weights": clausal}
    assert len(set(answers(text, techniques=techniques))) == comb(size, bound)
    uses_propagator = counts(text, techniques=techniques)["weight_constraints"] > 0
    assert uses_propagator == (not clausal or (size, bound) == (12, 2))


def test_a_long_disjunction_takes_linear_room():
    text = "p(X) : X = 1..300."
    assert counts(text, techniques=PLAIN)["clauses"] < 20 * 300
    assert answers(text) == sorted(f"p({x})" for x in range(1, 301))


def test_disjunctions_with_the_same_heads_are_shifted_together():
    text = "{ b(1..40) } 1. " + "; ".join(f"p({x})" for x in range(12)) + " :- b(Y)."
    assert counts(text, techniques=PLAIN)["variables"] < 40 + 2 * 4 * 12
    assert len(answers(text)) == 1 + 40 * 12


@pytest.mark.parametrize(("rest", "wanted"), [("", []), (", x", [""]), (", x, y", ["", "x", "y"])])
def test_a_chain_of_units_shortens_a_long_clause(rest, wanted):
    chain = "".join(f":- a({i}), not a({i + 1})." for i in range(59, 0, -1))
    body = ", ".join(f"a({i})" for i in range(1, 61))
    text = f"{{a(1..60); x; y}}. {chain} :- not a(1). :- {body}{rest}. #show x/0. #show y/0."
    assert answers(text + (":- y." if rest == ", x" else "")) == wanted
