"""Lazy rules and totals in a `Control`."""

from collections import Counter

import clingo
import pytest
from clingo import Function, Number, parse_term

import hwasp
from support.controls import answers, step
from support.fuzzing import lazy_steps

HUGE = """
n(1..size). {p(X,Y) : n(Y)} = 1 :- n(X).
:- p(A,B), p(B,C), p(C,D), A < C, B > D.
bad(1/0).
#program late. odd(1/0).
"""
SHOP = """
price(I,1000+I*I*I*37) :- I = 1..30. {buy(I)} :- price(I,_). #external thrifty.
total(T) :- T = #sum {P,I : buy(I), price(I,P)}.
:- thrifty, total(T), T > 2400.
:- not 2 {buy(I)}.
#show total/1.
"""


def lazy_lines(control):
    lazy = control._hwasp_session.program.lazy
    return [(rule.origin.file, rule.origin.line) for rule in lazy.rules] if lazy else []


def test_random_programs_agree_with_clingo():
    results = Counter(map(lazy_steps.check, [*range(60), 65, 11221]))
    assert results["agreed with lazy rules"] > 20 and results["agreed with totals"] > 3


def test_a_huge_rule_of_the_first_step_is_lazy_and_messages_keep_their_places(tmp_path):
    (tmp_path / "huge.lp").write_text(HUGE)
    said = []
    control = hwasp.Control(["-c", "size=80"], lambda _, message: said.append(message))
    atoms = control.symbolic_atoms
    control.add("first.")
    control.load(str(tmp_path / "huge.lp"))
    control.ground()
    assert lazy_lines(control) == [(str(tmp_path / "huge.lp"), 3)]
    assert control.get_const("size") == Number(80) and Function("first") in atoms
    wishes = [(parse_term(atom), True) for atom in ("p(1,9)", "p(9,5)", "p(5,2)")]
    assert control.solve(wishes).unsatisfiable and control.solve(wishes[:2]).satisfiable
    control.ground([("late", [])])
    step(control, "\nworse(1/0).")
    places = [message.split(": ")[0].removeprefix(f"{tmp_path}/") for message in said]
    assert places == ["huge.lp:4:5-8", "huge.lp:5:20-23", "<block>:2:7-10"]


def test_a_base_part_that_is_grounded_again_has_its_lazy_rules_anew():
    control = hwasp.Control(["0"])
    control.add("{p(1)}.\n%@lazy\nq(X) :- p(X).\n#show q/1.")
    control.ground()
    control.add("{p(2)}.")
    control.ground()
    assert lazy_lines(control) == [("<block>", 3)]
    assert answers(control) == ["", "q(1)", "q(1) q(2)", "q(2)"]


def test_a_marked_constraint_is_lazy_in_each_step_and_a_rule_says_why_not():
    said = []
    control = hwasp.Control(["0"], lambda _, message: said.append(message))
    text = "{p(t)}.\n%@lazy\n:- p(t), p(X), X < t.\n%@lazy\nq(t) :- p(t).\n#show p/1."
    control.add("step", ["t"], text)
    for time in (1, 2, 3):
        control.ground([("step", [Number(time)])])
        assert len(answers(control)) == time + 1
    assert [line for _, line in lazy_lines(control)] == [3, 3, 3]
    assert [message[:60] for message in said] == [
        "<block>:5:1: warning: this rule cannot be lazy: only a const"
    ]


def test_an_observer_gets_every_rule():
    class Constraints:
        def rule(self, choice, head, body):
            seen.extend([body] * (not head))

    control, seen = hwasp.Control(["-Wnone"]), []
    control.register_observer(Constraints())
    control.add("{p(1..3)}.\n%@lazy\n:- p(X), p(Y), X < Y.")
    control.ground()
    assert len(seen) == 3 and not lazy_lines(control)


def test_an_explanation_names_a_lazy_constraint():
    control = hwasp.Control()
    control.add("{p(1..3)}.\n%@lazy\n:- p(X), p(Y), X < Y.")
    control.ground()
    assert [each.line for each in control.explain(["p(1)", "p(3)"]).constraints] == [3]


@pytest.fixture
def shop():
    control = hwasp.Control(["0", "--lazy=auto"])
    control.add(SHOP)
    control.ground()
    control.assign_external(Function("thrifty"), True)
    return control


def test_a_total_is_shown_and_binds_later_calls_and_steps(shop):
    assert answers(shop) == ["total(2333)"]
    step(shop, "cheap :- buy(1). :- cheap.")
    assert answers(shop) == []
    assert {atom.symbol.name for atom in shop.symbolic_atoms} <= {
        "price",
        "buy",
        "thrifty",
        "cheap",
    }


@pytest.mark.parametrize(
    "need",
    [
        lambda shop: shop.solve([(parse_term("total(2333)"), True)]),
        lambda shop: shop.symbolic_atoms.by_signature("total", 1),
        lambda shop: shop.solve(on_model=lambda model: model.contains(parse_term("total(2333)"))),
        lambda shop: shop.solve(on_model=lambda model: model.symbols(atoms=True)),
        lambda shop: shop.solve(repair=["total(2333)"]),
        lambda shop: shop.add(":- total(7)."),
        lambda shop: shop.backend(),
        lambda shop: shop.ground(),
    ],
)
def test_what_would_need_the_atoms_of_a_total_is_refused(shop, need):
    with pytest.raises(RuntimeError, match="--lazy"):
        need(shop)


def test_a_total_that_another_part_mentions_is_grounded():
    control = hwasp.Control(["0", "--lazy=marked", "-Wnone"])
    control.add("{p(1..2)}.\n%@lazy\nt(T) :- T = #sum {X : p(X)}. #show p/1.")
    control.add("later", [], ":- not t(2).")
    control.ground()
    control.ground([("later", [])])
    assert answers(control) == ["p(2)"]


@pytest.mark.parametrize("has_call", [False, True])
def test_a_later_step_cannot_close_a_loop_through_a_lazy_rule(has_call):
    control = hwasp.Control(["0"])
    control.add("{p}. #external e. #external f.\n%@lazy\nq :- p, e.")
    control.ground()
    step(control, "f :- q.")
    assert not has_call or answers(control) == ["", "p"]
    step(control, "e :- f.")
    with pytest.raises(RuntimeError, match="puts q, the head of a lazy rule, on a positive loop"):
        control.solve()


def test_a_rule_that_another_part_puts_on_a_loop_is_grounded():
    control = hwasp.Control(["0", "-Wnone"])
    control.add("{p}. #external e.\n%@lazy\nq :- p, e. #program later. e :- q.")
    control.ground()
    control.ground([("later", [])])
    assert answers(control) == ["", "p"]


def test_no_later_rule_defines_what_a_total_may_depend_on(shop):
    step(shop, "thrifty :- buy(3).")
    with pytest.raises(RuntimeError, match=r"defines thrifty.*--lazy"):
        shop.solve()


@pytest.mark.parametrize(
    ("constant", "later"),
    [("t=5", ""), ("k=t", ""), ("u=0", "#const k=1."), ("k=f(t)", "")],
)
def test_a_lazy_constraint_has_the_constants_that_gringo_gives_it(constant, later):
    found = []
    for kind in (clingo.Control, hwasp.Control):
        control = kind(["0", "-Wnone", "-c", constant])
        control.add("#program s(t). {p(1..2)}.\n%@lazy\n:- p(X), X >= t, X <= k.")
        control.ground()
        control.add(later)
        control.ground([("s", [Number(1)])])
        found.append(answers(control))
    assert found[0] == found[1]


def test_a_part_with_any_name_may_have_a_mark():
    control = hwasp.Control(["0"])
    control.add("my-part", [], "{p(1..2)}.\n%@lazy\n:- p(X), X > 1.")
    control.ground([("my-part", [])])
    assert answers(control) == ["", "p(1)"]
