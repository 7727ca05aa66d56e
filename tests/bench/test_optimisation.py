import io
import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from hwasp.bench.costs import cost_rows, descents
from hwasp.bench.output import read_output
from hwasp.bench.results import read_results
from hwasp.bench.suite import Overrides, Suite
from hwasp.bench.summary import Comparison
from support.batches import SAT, SCRIPTED, Batch, outcome
from support.command import ENDLESS_OPTIMISATION

CHECKED = SCRIPTED + 'checker = "grep -q right"\n'
TEXT = b"""Answer: 1 (Time: 0.501s)
Optimization: 2 9
Answer: 2 (Time: 0.502s)
Optimization: 2 8
Answer: 3 (Time: 1.250s)
Optimization: 1 -3
Answer: 3 (Time: 4.000s)
a
Optimization: 1 -3
SATISFIABLE
Optimization : 1 -3
Bounds       : 1 [-7;-3]
"""
WITNESSES = [(0.501, [2, 9]), (0.502, [2, 8]), (1.25, [1, -3])]
JSON = {
    "Call": [{"Witnesses": [{"Lower": [1]}, *({"Time": t, "Costs": c} for t, c in WITNESSES)]}],
    "Result": "SATISFIABLE",
    "Models": {"Costs": [1, -3]},
    "Bounds": {"Lower": [1, -7], "Upper": [1, -3]},
}


def when_stopped(action):
    """A script that runs in a pipe, whose shell ends first."""
    return f"(trap 'sleep 0.05; {action}; exit' TERM; sleep 60 & wait) & wait"


@pytest.mark.parametrize("text", [TEXT, json.dumps(JSON).encode()], ids=["text", "JSON"])
def test_costs_over_time_and_the_lower_bound_are_read(text):
    printed = read_output(io.BytesIO(text))
    assert (printed.verdict, printed.costs, printed.lower) == ("FEASIBLE", [1, -3], [1, -7])
    assert printed.progress(5) == WITNESSES[1:]


def test_costs_with_no_time_count_from_the_end():
    printed = read_output(io.BytesIO(b"o 9\no 7\nc Bounds : [3;*]\no 5"))
    assert (printed.progress(5), printed.lower) == ([(5, [7])], [3])


def test_the_last_answer_of_a_timeout_is_recorded_and_checked(tmp_path, monkeypatch):
    monkeypatch.setattr("hwasp.bench.execution.GRACE_SECONDS", 0.6)
    batch = Batch(
        tmp_path,
        CHECKED,
        good=when_stopped(f"echo right; echo o 4; {SAT}"),
        bad=when_stopped(f"echo o 3; {SAT}"),
        deaf="trap '' TERM; echo o 5; sleep 60",
        refused="trap 'exit 70' TERM; echo o 2; sleep 60 & wait",
    )
    batch.run("--time-limit=0.3", "--jobs=4")
    assert {
        row["instance"]: (row["status"], row["costs"], row["checked"]) for row in batch.table()
    } == {
        "good.sh": ("TIMEOUT", "4", "True"),
        "bad.sh": ("WRONG", "3", "True"),
        "deaf.sh": ("TIMEOUT", "5", "False"),
        "refused.sh": ("ERROR", "2", "False"),
    }
    assert batch.table("costs")[0]["answered"] == "2"
    assert "deaf.sh" in batch.run("--dry-run", "--time-limit=0.5").stdout


def test_a_solver_that_is_told_the_limit_stops_itself(tmp_path):
    suite = SCRIPTED.replace('"sh"', '"sh {instance} {time_limit}"')
    batch = Batch(tmp_path, suite, a=f"sleep $1; sleep 0.1; echo o 4; {SAT}")
    batch.run("--time-limit=0.1")
    assert [(row["status"], row["costs"]) for row in batch.table()] == [("TIMEOUT", "4")]


def test_hwasp_and_clingo_give_their_best_answer_under_q1(tmp_path):
    (tmp_path / "a.lp").write_text(ENDLESS_OPTIMISATION)
    suite = """
        solvers = { hwasp.options = "-q1", clingo.command = "{python} -m clingo -q1" }
        problems.p = { instances = "a.lp", checker = "grep -q housed" }
    """
    batch = Batch(tmp_path, suite)
    assert batch.run("--time-limit=1.5", "--jobs=2", "--clock=cpu").exit_code == 0
    found = [(row["status"], row["costs"], row["checked"]) for row in batch.table()]
    assert found == [("TIMEOUT", "1", "True")] * 2


def test_a_shorter_limit_gets_the_costs_of_its_time(tmp_path):
    (tmp_path / "printed").write_bytes(TEXT.replace(b"0.50", b"0.00").replace(b"1.25", b"0.10"))
    batch = Batch(tmp_path, a="sleep 0.1; cat printed")
    batch.run()
    (run,) = Suite(batch.suite, Overrides()).runs
    full, short = (read_results(batch.results).of(replace(run, time_limit=t)) for t in (60, 0.05))
    assert (full.costs, full.lower, short.costs, short.lower) == ([1, -3], [1, -7], [2, 8], None)


def test_a_solver_is_held_against_the_best_of_its_rivals():
    costs = {
        "new": [[1], [5], None, [2], [3], None, None],
        "a": [[1], [4], [9], None, [4], None, None],
        "b": [[2], [6], None, None, [0], None, None],
        "bystander": [None, [3], None, None, None, [1], None],
    }
    statuses = {("new", 3): "OPTIMUM", ("a", 0): "OPTIMUM", ("a", 2): "OPTIMUM", ("b", 4): "WRONG"}
    outcomes = [
        outcome(solver, statuses.get((solver, instance), "TIMEOUT"), instance=instance, costs=cost)
        for solver, own in costs.items()
        for instance, cost in enumerate(own)
    ]
    assert cost_rows(Comparison(outcomes, None, "wall", ["a", "b"]))[0] == {
        "problem": "e",
        "solver": "new",
        "answered": 4,
        "best": 3,
        "proofs": 1,
        "gap %": pytest.approx(100 * (2 / 5 + 1 + 1) / 6),
        "integral": pytest.approx((4 * 1 + 15 * 2 / 5 + 2 * 16) / 6),
        "rivals' proofs": 2,
        "contested": 5,
        "as good": 3,
        "better": 2,
        "as good %": 60,
    }
    assert cost_rows(Comparison(outcomes, None, "wall"))[0]["contested"] == 6


def test_the_priority_that_tells_solvers_apart_is_plotted():
    steps = [(1, [2, 0, 0]), (2, [1, 9, 0]), (3, [1, 4, 7])]
    contest = {
        "a": outcome("a", "TIMEOUT", costs=[1, 4, 7], progress=steps)[1],
        "b": outcome("b", "TIMEOUT", costs=[1, 6, 0], wall=8)[1],
        "c": outcome("c", "TIMEOUT")[1],
    }
    assert descents(contest) == ([1, 4, 7], 1, {"a": [(2, 5), (3, 0)], "b": [(8, 2)]})


def test_costs_are_plotted_with_names_as_text(tmp_path):
    (tmp_path / "printed").write_bytes(TEXT)
    batch = Batch(tmp_path, SCRIPTED.replace(".sh]", '."_<b>"]'), **{"$x^$": "cat printed"})
    assert batch.run("--plots=svg", "--rival=_<b>").exit_code == 0
    texts = set(ElementTree.parse(batch.output / "costs-p.svg").getroot().itertext())
    assert {"$x^$.sh", "best 1 [-3]", "_<b>"} <= texts
    assert "unknown solver 'nobody'" in batch.run("--rival=nobody").stderr
