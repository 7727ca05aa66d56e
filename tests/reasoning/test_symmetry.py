"""Interchangeable things are found unaided, shorten proofs, and cost no answer."""

import json

import clingo
import pytest

import hwasp
from hwasp.output.statistics import text_rows
from hwasp.reasoning.options import Techniques
from hwasp.report.digest import digest_of
from hwasp.report.page import render
from support import solving

AT_ONCE = {"first_look": 0}
PLACING = "1 { in(I,B) : box(B) } 1 :- item(I). :- in(I,B), in(J,B), I < J."
PIGEONS = "item(1..13). box(b(1..12))." + PLACING
ROOMY = "item(1..2). box(1..4)." + PLACING


def found(text, **options):
    run = solving.run(text, techniques=AT_ONCE, **options).finish()
    sets = run.statistics()["program"].get("symmetries")
    return sets and [" ".join(things["terms"]) or things["size"] for things in sets]


@pytest.mark.parametrize("options", [{}, {"models": 0}, {"enum_mode": "brave"}, {"best": 3}])
@pytest.mark.parametrize("costs", ["", ":~ in(I,B). [1,B]"])
def test_a_proof_needs_only_one_order(costs, options):
    run = solving.run(PIGEONS + costs, techniques=AT_ONCE, conflict_limit=20_000, **options)
    assert run.finish().status == "UNSATISFIABLE"


def test_no_does_not_look():
    run = solving.run(PIGEONS, techniques=AT_ONCE, conflict_limit=1000, symmetry="no").finish()
    assert run.status == "UNKNOWN"
    assert "symmetries" not in run.statistics()["program"]


def test_a_short_search_does_not_look():
    assert "symmetries" not in solving.run(ROOMY).finish().statistics()["program"]


@pytest.mark.parametrize(
    ("rules", "sets"),
    [
        ("", ["1 2 3 4", "1 2"]),
        ("#show.", [4, 2]),
        (":- in(1,2).", ["1 3 4"]),
        (":~ in(I,B). [B/3,I]", ["1 2", "3 4", "1 2"]),
        (":~ in(1,B). [1@B]", []),
        ("#edge (A,B) : in(1,A), in(2,B).", ["1 2 3 4"]),
        ("\n%@lazy\n:- in(1,A), in(2,B), A+B = 3, A < B.", ["3 4", "1 2"]),
        ("#heuristic in(1,B) : box(B). [1,true]", None),
    ],
)
def test_what_is_found(rules, sets):
    assert sorted(found(ROOMY + rules) or (), key=str) == sorted(sets or (), key=str)


def test_nested_things_and_pairs_are_found():
    slots = "1 { in(I,r(1..3),s(1..2)) } 1 :- I = 1..3. :- in(1,R,S), in(2,R,S)."
    slots += ":- in(3,R,S), in(2,R,_)."
    assert found(slots + ":- in(1,R,S), in(3,R,S).") == ["r(1) r(2) r(3)", *["s(1) s(2)"] * 3]
    graph = "{ e(X,Y) } :- X = 1..6, Y = X+1..6. :- e(X,Y), e(Y,Z), e(X,Z)."
    assert found(graph) == ["1 2 3 4 5 6"]


def test_assumptions_tell_things_apart():
    text = ROOMY + ":~ in(I,B). [1,B]"
    assert found(text, assumptions=["in(1,4)"]) == ["1 2 3"]


def control_for(text, *arguments):
    control = hwasp.Control(arguments)
    settings = control._hwasp_settings
    settings.options = settings.options._replace(techniques=Techniques(**AT_ONCE))
    control.add(text)
    control.ground()
    return control


@pytest.mark.parametrize("box", [1, 4])
def test_a_clause_from_an_answer_ends_the_order(box):
    text = "1 { in(1..4) } 1. { paid }. :~ not paid. [1]"
    control, costs = control_for(text, "--opt-strategy=bb"), []

    def demand(model):
        model.context.add_clause([(clingo.Function("in", [clingo.Number(box)]), True)])
        costs.extend(model.cost)

    control.solve(on_model=demand)
    assert costs == [1, 0]


@pytest.mark.parametrize("box", [1, 4])
@pytest.mark.parametrize("costs", ["", "{ paid }. :~ paid. [1]"])
def test_a_propagator_may_tell_things_apart(box, costs):
    class Demand:
        def init(self, init):
            atom = init.symbolic_atoms[clingo.parse_term(f"in({box})")]
            self.lit = init.solver_literal(atom.literal)

        def check(self, control):
            control.add_clause([self.lit], tag=True)

    control = control_for("1 { in(1..4) } 1." + costs)
    control.register_propagator(Demand())
    assert control.solve().satisfiable


@pytest.mark.parametrize(
    ("rules", "sets"),
    [
        ("&sum { I : in(I,B) } = load(B) :- box(B). &sum { load(B) } <= 2 :- box(B).", ["1 2 3 4"]),
        (
            "&sum { I : in(I,B) } = load(B) :- box(B). &dom { 0..B/3+1 } = load(B) :- box(B).",
            ["1 2", "3 4"],
        ),
        ("&sum { I : in(I,B) } = load(B) :- box(B). &minimize { B*load(B) : box(B) }.", []),
        ("&diff { s(B) - 0 } <= B/4 :- in(1,B).", ["1 2 3"]),
        ("&distinct { x(B) : in(1,B), B < 4; y }.", ["1 2 3"]),
        ("&disjoint { x(B)@B : in(1,B); y@1 }.", []),
    ],
)
def test_integers_tell_things_apart(rules, sets):
    assert sorted(found(ROOMY + rules)) == sets


def test_the_statistics_and_the_report_name_the_things(tmp_path):
    trace = tmp_path / "trace.jsonl"
    solving.run(PIGEONS, techniques=AT_ONCE, trace=trace).finish()
    assert json.loads(trace.read_text().splitlines()[-1])["symmetries"][1]["size"] == 12
    assert "b(1), b(2), b(3)" in render(digest_of(trace))
    rows = dict(text_rows(solving.run(PIGEONS, techniques=AT_ONCE).finish().statistics()))
    assert (rows["Symmetries"], rows["  12 alike"][:10]) == ("2", "b(1), b(2)")
