import pytest

import hwasp
from hwasp import AddClause, Unroll
from hwasp.errors import DriverError
from support.shipped import INSTANCES, Checker, responses, script

checker = Checker("pup")
generate = script("instances/generate_pup.py")["generate"]

STATION = INSTANCES / "figure1-station.lp"
DRIVERS = ["pred.py", "quickpup.py", "quickpup_star.py"]

# Nothing like the shipped ones: it guesses the partners, and places by even loops.
FOREIGN = """
element(zone,Z; sensor,S) :- zone2sensor(Z,S).
on(U,K,X) :- comUnit(U), element(K,X), not off(U,K,X).
off(U,K,X) :- comUnit(U), element(K,X), not on(U,K,X).
:- element(K,X), #count { U : on(U,K,X) } != 1.
:- comUnit(U), element(K,_), maxElements(M), M+1 { on(U,K,X) }.
{ wire(U,P) : comUnit(P), P != U } M :- comUnit(U), maxPU(M).
:- wire(U,P), not wire(P,U).
:- zone2sensor(Z,S), on(U,zone,Z), on(P,sensor,S), U != P, not wire(U,P).
unit2zone(U,Z) :- on(U,zone,Z).
unit2sensor(U,S) :- on(U,sensor,S).
"""

# Breadth-first from a, the order is a 1 2 3 4 b c d. Only the room on a unit constrains it.
STAR = "zone2sensor(a,1..4; b,1; c,2; d,3). comUnit(1..4). maxElements(2). maxPU(4)."


def solved(driver, instance, *files, rules="", **options):
    """The statistics of a run whose answer passes the checker."""
    run = hwasp.solve(*files, text=instance + rules, heuristic=driver, models=1, **options)
    assert checker.complaint(instance, f"Answer: 1\n{' '.join(run.finish().last.atoms)}") is None
    return run.statistics()


def placements(names, units):
    return [
        f"unit2{'sensor' if name.isdigit() else 'zone'}({unit},{name})"
        for name, unit in zip(names, units, strict=True)
    ]


@pytest.mark.parametrize(
    ("driver", "units"),
    [
        # 4 joins 3, which is two relations away; c opens a unit although the second has room.
        ("pred.py", "11122132"),
        ("quickpup.py", "12344443"),
        ("quickpup_star.py", "11122221"),
    ],
)
def test_choices_follow_the_definition(driver, units):
    assert responses(driver, "pup-e1.lp", text=STAR) == placements("a1234bcd", units)


def test_the_start_zone_is_a_parameter():
    found = responses("pred.py", "pup-e1.lp", text=STAR, params={"start": "d"})
    assert found == placements("d3a124bc", "11112232")


def test_an_unknown_start_zone_is_an_error():
    with pytest.raises(DriverError, match="start=z9 is not a zone"):
        hwasp.solve("pup-e1.lp", STATION, heuristic="pred.py", params={"start": "z9"}).finish()


def test_unconnected_parts_are_placed_one_after_another():
    text = "zone2sensor(a,2; b,1). comUnit(1..3). maxElements(2). maxPU(2)."
    assert responses("pred.py", "pup-e2.lp", text=text) == placements("a2b1", "1122")


def test_a_unit_that_the_encoding_fills_is_not_taken_for_an_empty_one():
    found = responses("pred.py", "pup-e1.lp", text=STAR + "unit2zone(1,(c; d)).")
    assert found[0] == "unit2zone(2,a)"


def test_a_stalled_search_moves_to_the_farthest_zone():
    ladder = generate("double", 12)
    found = responses("pred.py", "pup-e2.lp", text=ladder, params={"patience": 20})
    assert found[0] == "unit2zone(1,1)"
    assert found[found.index(Unroll()) + 1] == "unit2zone(1,12)"
    assert Unroll() not in responses("pred.py", "pup-e2.lp", text=ladder, params={"patience": 0})


def test_pred_recovers_where_units_and_partners_are_both_scarce():
    # With patience=0 this takes more than 10,000 conflicts.
    solved("pred.py", generate("triple", 60, partners=2), "pup-e2.lp", conflict_limit=8000)


@pytest.mark.parametrize("firm", [False, True])
def test_dead_ends_are_tentative_unless_firm(firm):
    found = responses("pred.py", "pup-e2.lp", text=generate("double", 12), params={"firm": firm})
    assert {each.tentative for each in found if isinstance(each, AddClause)} == {not firm}


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize("encoding", ["pup-e1.lp", "pup-e2.lp"])
def test_the_station_is_solved(driver, encoding):
    assert solved(driver, STATION.read_text(), encoding)["driver"]["choices"] > 0


@pytest.mark.parametrize("driver", DRIVERS)
def test_an_unseen_encoding_is_solved(driver):
    assert solved(driver, generate("double", 8, seed=1), rules=FOREIGN)["driver"]["choices"] > 0


@pytest.mark.parametrize("family", ["double", "double-variant", "triple", "grid"])
def test_pred_solves_each_family_with_few_conflicts(family):
    solved("pred.py", generate(family, 36, seed=2), "pup-e2.lp", conflict_limit=5000)


def test_a_rule_that_tells_units_apart_costs_no_answer():
    solved("pred.py", STAR, "pup-e2.lp", rules=":- unit2zone(1..3,a).")


@pytest.mark.parametrize("driver", [None, *DRIVERS])
def test_encodings_and_drivers_agree_on_all_answers(driver):
    # One unit has two sensors, one the third: 3 * 2 ways. Likewise for the zones. The third unit
    # must stay empty or all three are connected, so there are 3 pairs of units to choose from.
    text = "zone2sensor(a,1..3; b,1; c,2). comUnit(1..3). maxElements(2). maxPU(1)."
    first, second = (
        sorted(sorted(answer.atoms) for answer in hwasp.solve(name, text=text, **options))
        for name, options in [
            ("pup-e1.lp", {"models": 0}),
            ("pup-e2.lp", {"models": 0, "heuristic": driver}),
        ]
    )
    assert first == second
    assert len(first) == 6 * 6 * 3


def test_firm_dead_ends_refute_an_instance():
    text = "zone2sensor(a,1..7). comUnit(1..30). maxElements(2). maxPU(2)."
    options = {"heuristic": "pred.py", "params": {"firm": True}, "conflict_limit": 2000}
    assert hwasp.solve("pup-e2.lp", text=text, **options).finish().status == "UNSATISFIABLE"


@pytest.mark.parametrize("rules", ["", "#minimize { 1,U : unit2zone(U,_) }."])
@pytest.mark.parametrize("encoding", ["pup-e1.lp", "pup-e2.lp"])
def test_checked_dead_ends_refute_an_instance(encoding, rules):
    text = "zone2sensor(a,1..7). comUnit(1..30). maxElements(2). maxPU(2)." + rules
    run = hwasp.solve(encoding, text=text, heuristic="pred.py", conflict_limit=2000).finish()
    assert run.status == "UNSATISFIABLE"
    assert run.statistics()["driver"]["clauses_withdrawn"] == 0
