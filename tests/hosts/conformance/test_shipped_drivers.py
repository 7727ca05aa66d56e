"""The shipped drivers that exist in several languages behave alike."""

import subprocess
import sys
from pathlib import Path

import pytest

from hwasp import shipped
from support.shipped import script
from support.steered import steer

INSTANCES = Path(__file__).parents[3] / "instances"
PIGEONHOLE = shipped.find("pigeonhole.lp", "encodings")


@pytest.fixture(scope="module")
def rooms():
    command = [sys.executable, INSTANCES / "generate_pup.py", "double", "20"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("encoding", "params"),
    [("pup-e2.lp", {}), ("pup-e1.lp", {"start": "5", "patience": "10", "firm": "true"})],
)
def test_pred_makes_the_same_choices_in_each_language(rooms, encoding, params):
    python, perl, cpp = (
        steer(f"pred.{suffix}", rooms, encoding, params=params) for suffix in ("py", "pl", "cpp")
    )
    assert python.status == "SATISFIABLE"
    assert python.story["clauses_added"] > 0
    assert (python.story["unrolls"] > 0) == bool(params)
    assert python.decisions == perl.decisions == cpp.decisions
    assert python.answers == perl.answers == cpp.answers


def test_pred_returns_to_the_same_zones_in_each_language():
    rooms = script("instances/generate_pup.py")["generate"]("grid", 30, partners=2)
    python, perl, cpp = (
        steer(f"pred.{suffix}", rooms, "pup-e2.lp", params={"patience": "1"})
        for suffix in ("py", "pl", "cpp")
    )
    assert python.story["unrolls"] > 6
    assert python.decisions == perl.decisions == cpp.decisions


@pytest.mark.parametrize("suffix", ["py", "pl", "lp"])
@pytest.mark.parametrize(("holes", "status"), [(19, "UNSATISFIABLE"), (20, "SATISFIABLE")])
def test_pigeonhole_counts(suffix, holes, status):
    run = steer(f"pigeonhole.{suffix}", f"pigeon(1..20). hole(1..{holes}).", PIGEONHOLE)
    assert (run.status, run.conflicts, run.story["requests"]) == (status, 0, 1)


@pytest.mark.parametrize(
    "rules",
    [
        "{ at(P,H) : hole(H) } >= 1 :- pigeon(P). :- at(P,H), at(Q,H), P < Q.",
        "{ in(P,H) : hole(H) } = 1 :- pigeon(P). { in(P,H) : pigeon(P) } = 1 :- hole(H).",
        "in(P,H) : hole(H) :- pigeon(P). :- hole(H), 2 { in(P,H) }. #minimize { H,P : in(P,H) }.",
    ],
)
def test_the_solver_counts_pigeons_in_other_encodings(rules):
    run = steer("pigeonhole.py", f"pigeon(1..20). hole(1..19). {rules}", conflict_limit=100)
    assert (run.status, run.story["clauses_withdrawn"]) == ("UNSATISFIABLE", 0)


def test_dsatur_takes_the_most_constrained_vertex():
    # 3 has the most neighbours. Of these, 4 has the most, and then 5 has the fewest colours left.
    graph = "vertex(1..7). colour(1..4). edge(3,(1;2;4;5)). edge(4,(5;6)). edge(6,7)."
    run = steer("dsatur.lp", graph, "colouring.lp")
    order = [(3, 1), (4, 2), (5, 3), (6, 1), (1, 2), (2, 2), (7, 2)]
    assert run.decisions == [f"coloured({vertex},{colour})" for vertex, colour in order]
