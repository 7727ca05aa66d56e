"""`Control.explain` gives a minimal core, and the constraints that it breaks."""

import clingo
import pytest
from clingo import Function, Number

import hwasp

SHOP = """{ a; b; c; d }.
#external closed.
:- a, b.
:- c, closed.
#program day(t).
:- d, t > 1.
"""


@pytest.fixture
def shop():
    control = hwasp.Control()
    control.add(SHOP)
    control.ground()
    return control


def lines(explanation):
    return [(constraint.line, constraint.values) for constraint in explanation.constraints]


def test_wishes_that_can_hold_have_no_explanation(shop):
    assert shop.explain(["a", "not b", "c", "not unknown"]) is None


def test_the_core_is_minimal_and_as_it_was_given(shop):
    b = shop.symbolic_atoms[Function("b")].literal
    explanation = shop.explain(["c", (Function("a"), True), "d", b])
    assert explanation.core == ((Function("a"), True), b)
    assert (lines(explanation), explanation.is_minimal) == ([(3, {})], True)
    assert shop.solve([b]).satisfiable


def test_externals_count_as_they_are_set_without_another_grounding(shop, monkeypatch):
    shop.assign_external(Function("closed"), True)
    assert lines(shop.explain(["a", "c"])) == [(4, {})]
    monkeypatch.setattr(hwasp.Control, "ground", lambda *_: 1 / 0)
    assert lines(shop.explain(["a", "b"])) == [(3, {})]
    shop.assign_external(Function("closed"), None)
    assert shop.explain(["a", "c"]) is None
    shop.release_external(Function("closed"))
    assert shop.explain(["closed"]).constraints == ()


def test_a_constraint_of_a_later_part_comes_with_its_parameter(shop):
    for day in (1, 2):
        assert shop.explain(["d"]) is None
        shop.ground([("day", [Number(day)])])
    assert lines(shop.explain(["a", "d"])) == [(6, {"t": 2})]


def test_a_wish_that_no_rule_can_derive_is_named(shop):
    assert str(shop.explain(["a", "e"])) == "No rule can derive e, which is assumed."
    run = hwasp.solve(text="{a}.", assumptions=["a", "e"], explain=True).finish()
    assert str(run.explanation) == "No rule can derive e, which is assumed."


def test_with_rules_that_have_no_text_there_is_only_a_core(shop):
    with shop.backend() as backend:
        backend.add_rule([], [backend.add_atom(Function("d"))])
    explanation = shop.explain(["a", "d"])
    assert explanation.core == ("d",) and "through the backend" in str(explanation)


def test_a_propagator_has_its_part_in_the_core(shop):
    class NoD(clingo.Propagator):
        def init(self, init):
            self.d = init.solver_literal(init.symbolic_atoms[Function("d")].literal)

        def check(self, control):
            if control.assignment.is_true(self.d):
                control.add_clause([-self.d])

    shop.register_propagator(NoD())
    explanation = shop.explain(["a", "d"])
    assert explanation.core == ("d",) and "propagator" in str(explanation)


def test_a_constraint_on_integers_can_be_to_blame():
    control = hwasp.Control()
    control.add("{late}.\n&dom{0..5} = x.\n:- late, &sum{x} < 9.")
    control.ground()
    assert lines(control.explain(["late"])) == [(3, {})]


def test_an_atom_that_a_cleanup_has_deleted_is_still_explained():
    control = hwasp.Control()
    control.add("{a}.\n:- a.")
    control.ground()
    number = control.symbolic_atoms[Function("a")].literal
    control.solve()
    control.cleanup()
    assert len(control.symbolic_atoms) == 0
    found = control.explain(["a"])
    assert [each.line for each in found.constraints] == [2] and not found.underivable
    assert control.explain(["b"]).underivable == "b"
    assert "assume its symbol" in control.explain([number]).obstacle
