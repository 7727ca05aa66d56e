"""`--repair` finds the nearest answer, and says what has changed."""

import itertools
import json
from random import Random

import clingo
import pytest

import hwasp
from support.command import run_inside

ROTA = """
1 { works(P,D) : P = 1..3 } 1 :- D = 1..4.
:- works(P,D), works(P,D+1).
:~ works(1,D). [5,D]
#show works/2.
"""
STORED = ["works(1,1)", "works(2,2)", "works(1,3)", "works(2,4)"]
SICK = ROTA + ":- works(2,2)."


def test_the_changes_are_fewest_and_come_before_all_costs():
    run = hwasp.solve(text=SICK, repair=STORED).finish()
    assert (run.status, run.costs) == ("OPTIMUM FOUND", (2, 10))
    assert run.changes == (("works(3,2)",), ("works(2,2)",))


def test_at_a_priority_of_the_program_a_change_is_a_cost_like_any_other():
    run = hwasp.solve(text=SICK, repair=STORED, repair_priority=0).finish()
    assert run.costs == (8,) and len(run.changes.added) == 4


def test_the_command_lists_the_changes_and_reads_its_own_output(tmp_path):
    (program := tmp_path / "rota.lp").write_text(SICK)
    (stored := tmp_path / "stored").write_text(" ".join(f"{atom}." for atom in STORED))
    out = run_inside(program, f"--repair={stored}").out
    assert "Changes      : 2\n  Added      : works(3,2)\n  Removed    : works(2,2)\n" in out
    stored.write_text(out)
    report = json.loads(run_inside(program, f"--repair={stored}", "--outf=2", "-t2").out)
    assert report["Changes"] == {"Added": [], "Removed": []}


def test_one_flip_of_a_formula_is_one_change():
    run = hwasp.solve(text="p cnf 3 1\n-1 0\n", repair=["1", "-2", "3"]).finish()
    assert (run.costs, run.changes) == ((1,), ((), ("1",)))


@pytest.mark.parametrize(
    "keywords", [{"warm_start": STORED}, {"opt_mode": "ignore"}, {"repair_priority": 2**40}]
)
def test_what_contradicts_a_repair_is_refused(keywords):
    with pytest.raises(hwasp.UsageError):
        hwasp.solve(text=SICK, repair=STORED, **keywords).finish()


def test_the_repair_of_one_call_leaves_no_cost_behind():
    control = hwasp.Control()
    control.add(SICK)
    control.ground()
    control.solve(repair=STORED)
    assert (control.statistics["summary"]["costs"], control.changes.added) == (
        [2, 10],
        ("works(3,2)",),
    )
    control.solve()
    assert (control.statistics["summary"]["costs"], control.changes) == ([0], None)


def test_random_repairs_are_as_near_as_any_answer():
    for seed in range(40):
        rng = Random(seed)
        atoms = [f"p({n})" for n in range(6)]
        text = "{p(0..4)}. fact. #show p/1. #show fact/0. #show t : p(0). #show t : p(1)."
        for _ in range(4):
            text += " :- {}, not {}.".format(*rng.sample(atoms, 2))
        stored = set(rng.sample([*atoms, "t", "fact", "gone"], 4))
        oracle = clingo.Control(["0", "--warn=none"])
        oracle.add(text)
        oracle.ground()
        with oracle.solve(yield_=True) as models:
            least = min(len(stored ^ {*map(str, m.symbols(shown=True))}) for m in models)
        control = hwasp.Control(["--warn=none"])
        control.add(text)
        control.ground()
        control.solve(repair=stored)
        run = hwasp.solve(text=text, repair=stored, warn="none").finish()
        assert run.costs == (least,) == tuple(control.statistics["summary"]["costs"])
        assert set(itertools.chain(*run.changes)) == stored ^ set(run.last.atoms)
