"""The paper's three examples: MiniSat, pigeonhole and Rintanen."""

import re
from types import SimpleNamespace

import pytest

import hwasp
from hwasp.errors import DriverError
from support.shipped import INSTANCES, driver_class, responses

SCHEMES = ["VSIDS", "EVSIDS", "VMTF", "ACIDS", "INC", "SUM"]
ALL_FREE = SimpleNamespace(first_free=lambda literals: literals[0])


def minisat_after(scoring, clauses):
    driver = driver_class("minisat.py")(scoring)
    driver.on_search(SimpleNamespace(variables=range(1, 7)))
    for clause in clauses:
        driver.on_learn_clause(clause)
    return driver


@pytest.mark.parametrize(
    ("scoring", "often", "late", "choice"),
    [
        ("VSIDS", 3, 1, -2),
        ("EVSIDS", 0.95**-1 + 0.95**-2 + 0.95**-3, 0.95**-4, -2),
        ("VMTF", 3, 4, -5),
        ("ACIDS", 2.125, 2, -2),
        ("INC", 3, 1, -2),
        ("SUM", 6, 4, -2),
    ],
)
def test_minisat_scores_the_variables_of_learnt_clauses(scoring, often, late, choice):
    assert minisat_after(scoring, []).get_choice(ALL_FREE) == -1
    driver = minisat_after(scoring, [[2], [-2, 3], [2], [-5]])
    assert (driver.score[2], driver.score[5]) == pytest.approx((often, late))
    assert driver.get_choice(ALL_FREE) == choice


@pytest.mark.parametrize(("scoring", "choice"), [("VSIDS", -3), ("INC", -2)])
def test_only_vsids_forgets_old_conflicts(scoring, choice):
    assert minisat_after(scoring, [[2]] * 255 + [[3]] * 200).get_choice(ALL_FREE) == choice


def test_evsids_outlasts_the_range_of_floats():
    driver = minisat_after("EVSIDS", [[2], [6]] + [[4]] * 20_000 + [[6]] * 20)
    assert driver.ranking[:2] == [6, 4]


@pytest.mark.parametrize("scoring", SCHEMES)
@pytest.mark.parametrize(("colours", "status"), [(4, "UNSATISFIABLE"), (5, "SATISFIABLE")])
def test_minisat_colours_the_queen_graph(scoring, colours, status):
    run = hwasp.solve(
        "colouring.lp",
        INSTANCES / "queen-graph.lp",
        constants={"side": 5, "colours": colours},
        heuristic="minisat.py",
        params={"scoring": scoring},
    )
    assert run.finish().status == status
    assert run.statistics()["driver"]["choices"] == run.statistics()["search"]["choices"] > 0


def test_an_unknown_scoring_scheme_is_an_error():
    with pytest.raises(DriverError, match="scoring=LRB is none of VSIDS, EVSIDS"):
        hwasp.solve(text="{a}.", heuristic="minisat.py", params={"scoring": "LRB"}).finish()


def test_100_pigeons_do_not_fit_99_holes_and_it_takes_no_conflict():
    run = hwasp.solve("pigeonhole.lp", INSTANCES / "pigeons.lp", heuristic="pigeonhole.py")
    assert run.finish().status == "UNSATISFIABLE"
    assert run.statistics()["search"]["conflicts"] == 0


def test_pigeons_that_fit_keep_all_their_answers():
    text = "pigeon(1..3). hole(1..3)."
    run = hwasp.solve("pigeonhole.lp", text=text, heuristic="pigeonhole.py", models=0)
    assert run.finish().answer_count == 6


ERRAND = """
horizon(3). init(home). goal(fed).
action(walk; drive; buy; sing).
pre(walk,home).  add(walk,shop).
pre(drive,home). add(drive,shop).
pre(buy,shop).   add(buy,fed).
add(sing,happy).
"""


def test_rintanen_supports_the_goal_then_its_precondition_and_adds_nothing():
    # `fed` is last false in state 1, so `buy` comes at step 1 and needs `shop` from step 0.
    found = responses("rintanen.py", "strips.lp", text=ERRAND)
    assert found[0] == "occurs(buy,1)"
    assert found[1] in ("occurs(walk,0)", "occurs(drive,0)")
    assert found[2] == "not holds(happy,1)"
    run = hwasp.solve("strips.lp", text=ERRAND, heuristic="rintanen.py", models=1)
    assert set(run.finish().last.atoms) == set(found[:2])


def plan(domain, **constants):
    files = "strips.lp", INSTANCES / domain
    last = hwasp.solve(*files, constants=constants, heuristic="rintanen.py", models=1).finish().last
    found = [re.fullmatch(r"occurs\((.*),(\d+)\)", atom) for atom in last.atoms] if last else []
    return [each[1] for each in sorted(found, key=lambda each: int(each[2]))]


def test_rintanen_reverses_a_tower():
    assert plan("blocks.lp", blocks=3) == [
        *("unstack(3,2)", "put_down(3)"),
        *("unstack(2,1)", "stack(2,3)"),
        *("pick_up(1)", "stack(1,2)"),
    ]
    assert plan("blocks.lp", blocks=3, steps=5) == []


def test_rintanen_carries_two_balls_at_a_time():
    trip = ["pick", "pick", "move", "drop", "drop"]
    assert [action[:4] for action in plan("gripper.lp", balls=4)] == [*trip, "move", *trip]
    assert plan("gripper.lp", balls=4, steps=6) == []
