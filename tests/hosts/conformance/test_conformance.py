"""Every request, response and event, in every language. puppet.py explains the facts."""

from itertools import combinations
from pathlib import Path

import pytest

from hwasp.errors import DriverError, UsageError
from hwasp.reasoning.options import Techniques
from support.driving import pigeons
from support.steered import steer

FREE = "{ x(1..4) }. #show x/1."
ALL_ANSWERS = {
    frozenset(f"x({n})" for n in chosen)
    for size in range(5)
    for chosen in combinations(range(1, 5), size)
}
# With x(1) chosen, the choice x(2) fails at once, and the solver learns that they clash.
CLASH = FREE + "{ y }. :- x(1), x(2), y. :- x(1), x(2), not y."
PIGEONS = pigeons(8, 7) + "{ x(1) }."
UNSIMPLIFIED = Techniques(sat_prepro=False)


@pytest.fixture(params=["py", "pl", "cpp", "lp"])
def puppet(request):
    return Path(__file__).with_name(f"puppet.{request.param}")


def steps(*responses):
    """Each response is parts such as `choose,1,p`, with spaces between them."""
    return "".join(
        f"step({request},{rank},{part})."
        for request, response in enumerate(responses, 1)
        for rank, part in enumerate(response.split())
    )


def test_choices_are_made_in_order_with_their_signs(puppet):
    run = steer(puppet, FREE + steps("choose,3,p choose,1,n choose,4,p", "choose,2,p"))
    assert run.decisions == ["x(3)", "not x(1)", "x(4)", "x(2)"]
    assert run.story["requests"] == 2
    assert run.answers == [{"x(2)", "x(3)", "x(4)"}]


@pytest.mark.parametrize(("sign", "decision"), [("p", "x(2)"), ("n", "not x(2)")])
def test_any_sign_leaves_the_sign_to_the_solver(puppet, sign, decision):
    run = steer(puppet, FREE + steps(f"fallback,0,1 activity,1,9 sign,2,{sign}", "choose,2,f"))
    assert run.decisions[1] == decision


@pytest.mark.parametrize("language", ["py", "pl", "cpp"])
@pytest.mark.parametrize(
    ("facts", "decision"),
    [
        ("offer(2,1..4,p).", "x(3)"),
        ("offer(2,1..2,n).", "not x(2)"),
        ("offer(2,(1;5),p).", "x(1)"),
        ("offer(2,3,f).", "not x(3)"),
        ("offer(2,1..2,f).", "x(2)"),
        ("offer(2,4,p).", "[not x(3)]"),
        ("offer(2,1..3,p). #heuristic x(1). [1,level] #heuristic x(4). [2,level]", "x(1)"),
    ],
)
def test_a_driver_can_ask_what_the_default_heuristic_would_do(language, facts, decision):
    tuning = steps("fallback,0,1 activity,4,9 activity,3,8 activity,2,7 sign,2,p sign,3,n")
    run = steer(Path(__file__).with_name(f"puppet.{language}"), FREE + "{ x(5) }." + tuning + facts)
    assert run.decisions[1] == decision


def test_assigned_choices_are_skipped(puppet):
    run = steer(puppet, FREE + ":- x(1), x(2)." + steps("choose,1,p choose,2,p choose,3,p"))
    assert run.decisions[:2] == ["x(1)", "x(3)"]


def test_a_conflict_drops_the_other_choices(puppet):
    plan = steps("choose,1,p choose,2,p choose,3,p", "choose,4,p")
    assert steer(puppet, CLASH + plan, techniques=UNSIMPLIFIED).decisions[:3] == [
        "x(1)",
        "x(2)",
        "x(4)",
    ]


def test_no_response_leaves_one_choice_to_the_solver(puppet):
    run = steer(puppet, FREE)
    assert (run.story["requests"], run.story["default_choices"]) == (4, 4)


@pytest.mark.parametrize(("count", "requests"), [(1, 4), (3, 2), (0, 1), (-1, 1)])
def test_fallback_hands_over_that_many_choices(puppet, count, requests):
    assert steer(puppet, FREE + steps(f"fallback,0,{count}")).story["requests"] == requests


def test_fallback_sets_activities_and_signs(puppet):
    tuning = "activity,3,40 activity,1,30 activity,4,20 sign,3,p sign,1,n sign,4,p sign,2,n"
    run = steer(puppet, FREE + steps(f"fallback,0,0 {tuning}"))
    assert run.decisions == ["[x(3)]", "[not x(1)]", "[x(4)]", "[not x(2)]"]


@pytest.mark.parametrize("favourite", [1, 2])
def test_fallback_sets_factors(puppet, favourite):
    first = f"fallback,0,1 activity,4,1 factor,{favourite},100"
    plan = steps(first, "choose,1,p choose,2,p", "unroll,0,0", "fallback,0,0")
    run = steer(puppet, CLASH + plan, techniques=UNSIMPLIFIED)
    assert run.decisions[1:3] == ["x(1)", "x(2)"]
    assert f"x({favourite})" in run.decisions[3]


@pytest.mark.parametrize(
    ("target", "values"), [(2, "true free free"), (3, "true false free"), (0, "free free free")]
)
def test_unroll_frees_the_literal_and_all_later_ones(puppet, target, values):
    plan = steps("choose,1,p choose,2,n choose,3,p", f"unroll,{target},0")
    expected = "".join(f"expect(3,{n},{value})." for n, value in enumerate(values.split(), 1))
    run = steer(puppet, FREE + plan + expected)
    assert (run.status, run.story["unrolls"]) == ("SATISFIABLE", 1)


@pytest.mark.parametrize(
    ("expectation", "status"),
    [
        ("expect(1,4,true). expect(1,1,free). expect(2,1,true). expect(2,2,false).", "SATISFIABLE"),
        ("expect(2,1,free).", "UNSATISFIABLE"),
        ("expect(2,2,true).", "UNSATISFIABLE"),
        ("expect(2,3,false).", "UNSATISFIABLE"),
    ],
)
def test_the_assignment_shows_facts_choices_and_consequences(puppet, expectation, status):
    program = FREE + "x(4). :- x(1), x(2)." + steps("choose,1,p")
    assert steer(puppet, program + expectation).status == status


def test_a_firm_clause_removes_answers(puppet):
    run = steer(puppet, FREE + steps("clause,1,p clause,2,n", "fallback,0,0"), models=0)
    assert set(run.answers) == {
        each for each in ALL_ANSWERS if "x(1)" in each or "x(2)" not in each
    }


def test_the_empty_clause_ends_the_search(puppet):
    assert steer(puppet, FREE + steps("clause,0,p")).status == "UNSATISFIABLE"


def test_a_tentative_clause_only_delays_answers(puppet):
    run = steer(puppet, FREE + steps("tentative,1,p", "fallback,0,0"), models=0)
    assert ["x(1)" in answer for answer in run.answers] == [True] * 8 + [False] * 8
    assert set(run.answers) == ALL_ANSWERS


@pytest.mark.parametrize(
    ("event", "heard", "unheard"),
    [
        ("on_inco_choice", "2,p", "1,p"),
        ("on_conflict", "2,p", "2,n"),
        ("on_lit_in_conflict", "2,n", "3,n"),
        ("on_learn_clause", "1,n", "1,p"),
        ("on_unroll_lit", "3,p", "1,p"),
        ("on_unroll_watched", "3,p", "2,p"),
    ],
)
def test_events_of_a_conflict_carry_their_literals(puppet, event, heard, unheard):
    program = CLASH + "implies(3,4)." + steps("choose,1,p choose,3,p choose,2,p", "fallback,0,0")
    for subject, status in [(heard, "UNSATISFIABLE"), (unheard, "SATISFIABLE")]:
        run = steer(puppet, f"{program} await({event},{subject}).", techniques=UNSIMPLIFIED)
        assert run.status == status


def test_on_search_comes_before_the_first_request(puppet):
    run = steer(puppet, FREE + "await(on_search,0,p).")
    assert (run.status, run.decisions) == ("UNSATISFIABLE", [])


@pytest.mark.parametrize(("target", "status"), [(0, "UNSATISFIABLE"), (1, "SATISFIABLE")])
def test_on_restart_follows_a_restart_alone(puppet, target, status):
    plan = steps("choose,1,p", f"unroll,{target},0")
    assert steer(puppet, FREE + plan + "await(on_restart,0,p).").status == status


def test_on_answer_follows_each_answer(puppet):
    run = steer(puppet, FREE + "await(on_answer,0,p).", models=0)
    assert 1 <= len(run.answers) <= 2  # the second may need no choice
    assert run.story["methods"]["on_answer"]["calls"] == len(run.answers)


@pytest.mark.parametrize(("reduction", "status"), [(20, "UNSATISFIABLE"), (2000, "UNKNOWN")])
def test_on_deletion_follows_a_reduction(puppet, reduction, status):
    program = PIGEONS + "await(on_deletion,0,p)."
    techniques = Techniques(first_reduction=reduction)
    assert steer(puppet, program, techniques=techniques, conflict_limit=80).status == status


def test_lazy_constraints_infer_and_reject(puppet):
    run = steer(puppet, FREE + "implies(1,2). forbid(2,3)." + steps("choose,1,p"), models=0)
    allowed = {each for each in ALL_ANSWERS if "x(1)" not in each or "x(2)" in each}
    assert sorted(map(sorted, run.answers)) == sorted(
        sorted(each) for each in allowed if not {"x(2)", "x(3)"} <= each
    )
    assert run.story["inferences"] > 0
    assert run.story["rejected_answers"] > 0


def test_the_freeze_request_comes_once(puppet):
    assert steer(puppet, FREE).story["methods"]["get_atoms_to_be_frozen"]["calls"] == 1


def test_a_parameter_reaches_the_driver(puppet):
    run = steer(puppet, FREE + steps("choose,1,p", "choose,2,p"), params={"first": "2"})
    assert run.decisions[0] == "x(2)"


def test_an_unknown_parameter_is_refused(puppet):
    with pytest.raises(UsageError, match="has no parameter frist; did you mean first"):
        steer(puppet, FREE, params={"frist": "2"})


def test_a_missing_predicate_is_named(puppet):
    with pytest.raises(DriverError, match=r"puppet\.\w+.*no predicate x/1; did you mean x/2"):
        steer(puppet, "{ x(1,1) }.")
