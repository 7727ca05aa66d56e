from itertools import groupby

import pytest

import hwasp
from hwasp import Fallback, Unroll
from hwasp.errors import DriverError
from support.driving import answers_of, drive, ground, pigeons
from support.shipped import INSTANCES, ROOT, Checker, driver_class, responses, script

checker = Checker("ccp")
generate = script("instances/generate_ccp.py")["generate"]

ENCODING = (ROOT / "encodings" / "ccp.lp").read_text()
FIGURE = (INSTANCES / "figure2-layout.lp").read_text()
DRIVERS = ["a1.py", "a2.py", "a1a2.py", "a2f.py", "a2fo.py", "a2afo.py", "ccp.py"]

# Nothing like the shipped one: it guesses slots, connects pairs and orders colours and bins.
FOREIGN = """
1 { slot(V,1..C,1..B) } 1 :- size(V,_), nrofcolors(C), nrofbins(B).
vertex_color(V,C) :- slot(V,C,_).
vertex_bin(V,B) :- slot(V,_,B).
:- slot(_,C,B), maxbinsize(K), K+1 #sum { S,V : slot(V,C,B), size(V,S) }.
:- vertex_color(V,C), C > 1, not vertex_color(W,C-1) : size(W,_), W < V.
:- slot(V,C,B), B > 1, not slot(W,C,B-1) : size(W,_), W < V.
same(V,W) :- vertex_color(V,C), vertex_color(W,C).
:- path1(V), path2(W), same(V,W).
{ edge_matching_selected(A,V) } :- edge_matching(A,V).
:- edge_matching(_,V), not 1 { edge_matching_selected(A,V) } 1.
:- edge_matching(A,_), maxborder(M), M+1 { edge_matching_selected(A,V) }.
:- edge_matching_selected(A,V), edge_matching_selected(A,W), not same(V,W).
joined(V,V) :- size(V,_).
joined(U,W) :- joined(U,V), same(V,W), edge(V,W; W,V).
:- same(V,W), not joined(V,W).
"""

# Guesses alone, so that propagation makes none of a heuristic's choices for it.
CHAIN = """
edge(V,V+1) :- V = 1..4.
size(1,2). size(2,3). size(3,1). size(4,3). size(5,2). maxbinsize(4). maxborder(2).
{ vertex_color(V,1..3) } = 1 :- V = 1..5.
{ vertex_bin(V,1..2) } = 1 :- V = 1..5.
"""
AREAS = "{ edge_matching_selected(1..2,V) } = 1 :- V = 1..3."


def placed(*triples):
    return [
        name
        for vertex, colour, bin_number in triples
        for name in (f"vertex_color({vertex},{colour})", f"vertex_bin({vertex},{bin_number})")
    ]


MATCHED = [f"edge_matching_selected({pair})" for pair in ("1,1", "2,2", "1,3")]
# Vertex 3 fills the second bin, where first fit would take the first. Then 4 needs a new colour.
FROM_THE_FIRST = placed("111", "212", "312", "421", "522")
# The sink on a path scores 3. The source scores 2, so it starts the second colour.
FROM_THE_SINK = placed("511", "412", "312", "121", "222")


def choices(driver, text, **options):
    return [given for given in responses(driver, text=text, **options) if isinstance(given, str)]


def solved(driver, instance, rules=ENCODING, **params):
    """The outcome of a run whose answer passes the checker."""
    outcome = drive(instance + rules, driver_class(driver)(**params), models=1)
    assert checker.complaint(instance, f"Answer: 1\n{' '.join(outcome.answers[0])}") is None
    return outcome


@pytest.mark.parametrize(
    ("driver", "expected"),
    [
        ("a1.py", MATCHED),
        ("a2.py", FROM_THE_FIRST),
        ("a1a2.py", MATCHED + FROM_THE_FIRST),
        ("a2f.py", FROM_THE_FIRST),
        ("a2fo.py", FROM_THE_SINK),
        ("a2afo.py", FROM_THE_SINK),
    ],
)
def test_choices_follow_the_definition(driver, expected):
    assert choices(driver, ground(CHAIN + AREAS + "path1(5).")) == expected


def test_a2f_heeds_propagation_and_a2_does_not():
    program = ground(CHAIN + ":- vertex_color(1,C), vertex_color(2,C).")
    assert choices("a2f.py", program)[:4] == placed("111", "221")
    assert choices("a2.py", program)[:4] == [*placed("111"), "vertex_bin(2,2)", "vertex_color(3,1)"]


def test_a2afo_alternates_until_its_orderings_run_out():
    program = ground(CHAIN + "path1(5)." + pigeons(7, 6))
    given = responses("a2afo.py", text=program, params={"conflicts": 3})
    assert [response for response, _ in groupby(given)] == [
        *(*FROM_THE_SINK, Fallback(1), Unroll()),
        *(*placed("111", "212", "312", "521", "422"), Fallback(1), Unroll()),
        Fallback(),
    ]


def test_a2f_gives_way_when_its_time_is_up():
    assert responses("a2f.py", text=ground(CHAIN), params={"seconds": 1e-300}) == [Fallback()]


@pytest.mark.parametrize(
    ("driver", "params"), [("a2f.py", {"seconds": "0"}), ("ccp.py", {"conflicts": "-1"})]
)
def test_a_turn_must_have_a_length(driver, params):
    with pytest.raises(DriverError, match="positive"):
        hwasp.solve(text=ground(CHAIN), heuristic=driver, params=params).finish()


def test_the_plan_keeps_the_paths_apart_and_starts_at_the_least_vertex():
    found = choices("ccp.py", ground(CHAIN + "path1(2). path2(3)."))
    assert set(found[:2]) == {"vertex_color(1,1)", "vertex_color(2,1)"}
    assert set(found[2:5]) == {"vertex_color(3,2)", "vertex_color(4,2)", "vertex_color(5,2)"}


@pytest.mark.parametrize("rules", [ENCODING, FOREIGN], ids=["shipped", "foreign"])
@pytest.mark.parametrize("driver", DRIVERS)
def test_drivers_solve_a_grid_and_lose_no_answer(driver, rules):
    assert solved(driver, generate(5, seed=1), rules).story["choices"] > 0
    every = drive(FIGURE + rules, driver_class(driver)(), models=0).answers
    assert sorted(every) == answers_of(FIGURE + rules)


@pytest.mark.parametrize(
    ("instance", "rules"),
    [
        (generate(10, seed=1, fill=0.96), ENCODING),
        (generate(6, seed=2), FOREIGN),
        (FIGURE, ENCODING),
        (generate(6), ENCODING + ":- not vertex_color(s36,1)."),
        (generate(6), ENCODING + ":- vertex_color(V,1..2), path1(V)."),
        (FIGURE, ENCODING.replace("#show maxborder/1.", "")),
    ],
    ids=["tight", "ordered colours", "shared areas", "fixed", "barred", "maxborder hidden"],
)
def test_the_plan_needs_no_search(instance, rules):
    assert solved("ccp.py", instance, rules).search["conflicts"] == 0


def test_a_refused_plan_is_mended():
    rules = ENCODING + ":- color(C), #count { V : vertex_color(V,C) } > 5."
    assert solved("ccp.py", generate(5), rules, conflicts=1).story["unrolls"] > 0


@pytest.mark.parametrize("driver", DRIVERS)
def test_too_few_colours_are_refuted(driver):
    program = FIGURE.replace("nrofcolors(3)", "nrofcolors(2)") + ENCODING
    assert drive(program, driver_class(driver)()).answers == []


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("edges", ["edge(a,b). edge(b,a).", "edge(a,b). edge(a,b). edge(b,b)."])
def test_paths_areas_and_sources_are_optional(driver, edges):
    instance = (
        f"size(a,1). size(b,1). size(7,2). {edges} nrofcolors(3). nrofbins(1). maxbinsize(2)."
    )
    assert len(solved(driver, instance).answers) == 1
