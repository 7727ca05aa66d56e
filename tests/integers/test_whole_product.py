"""Integers beside the other features."""

import subprocess
import sys
from itertools import permutations
from random import Random
from unittest.mock import patch

import clingo
import pytest

import hwasp
from hwasp.loading import load_for_one_call
from hwasp.reasoning.options import Techniques
from hwasp.text.sources import Text
from hwasp.verifier import Verifier
from support.command import run_inside
from support.manual import check_sessions
from support.shipped import ROOT, script

shop = script("instances/generate_job_shop.py")["generate"]
HIDDEN_ORDER = (
    "{a}. #show. &sum{x} < y :- a. &sum{y} < x :- not a. &dom{0..999} = x. &dom{0..999} = y."
)


def test_the_manuals_workshop(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    check_sessions((ROOT / "docs/integers.md").read_text("utf-8"), capsys)


@pytest.mark.parametrize("seed", range(12))
def test_one_machine_has_the_optimum_of_all_orders(seed):
    rng = Random(seed)
    tasks = [[rng.randint(0, 900), rng.randint(1, 300), rng.randint(0, 900)] for _ in range(6)]

    def end_of(order):
        now = end = 0
        for release, length, tail in order:
            now = max(now, release) + length
            end = max(end, now + tail)
        return end

    text = "".join(f"task({n},{r},{p},{q})." for n, (r, p, q) in enumerate(tasks))
    text += """&sum{s(T)} >= R :- task(T,R,_,_). &sum{s(T); P; Q} <= end :- task(T,_,P,Q).
    &disjoint{s(T)@P : task(T,_,P,_)}. &minimize{end}."""
    strategy = ["auto", "bb", "usc"][seed % 3]
    run = hwasp.solve(text=text, verify=True, opt_strategy=strategy).finish()
    assert run.costs == (min(map(end_of, permutations(tasks))),)


@pytest.mark.parametrize("seed", range(3))
def test_a_job_shop_has_one_optimum_however_it_is_searched(seed):
    def optimum(**options):
        run = hwasp.solve("timed-job-shop.lp", text=shop(6, 5, seed, 99), verify=True, **options)
        assert run.finish().status is hwasp.Status.OPTIMUM_FOUND
        return run.costs

    turns = Techniques(first_turn=50)
    with patch("hwasp.integers.encoding.add_machines"):
        without_machines = optimum(opt_strategy="bb")
    assert without_machines == optimum(techniques=turns) == optimum(threads=2)
    assert without_machines == optimum(techniques=turns, heuristic="timed_job_shop.py")


@pytest.mark.parametrize(
    "machine",
    [
        "&disjoint{s(T)@50 : T = 1..20}.",
        "1{b(A,B); b(B,A)}1 :- A = 1..20, B = 1..A-1. &sum{s(A); 50} <= s(B) :- b(A,B).",
        ":- &sum{s(A); 50} > s(B), &sum{s(B); 50} > s(A), A = 1..20, B = 1..A-1.",
    ],
)
def test_a_machines_load_is_a_lower_bound(machine):
    text = "&dom{0..9999} = s(T) :- T = 1..20. &sum{s(T); 50} <= end :- T = 1..20."
    text += f"{machine} &minimize{{end}}."
    run = hwasp.solve(text=text, conflict_limit=5000, symmetry="no").finish()
    assert (run.status, run.costs) == (hwasp.Status.OPTIMUM_FOUND, (1000,))


@pytest.mark.parametrize("flags", [[], ["-V0"], ["--outf=2"], ["--outf=1"]])
def test_a_warm_start_takes_values(tmp_path, flags):
    (program := tmp_path / "program.lp").write_text(HIDDEN_ORDER)
    (fixed := tmp_path / "fixed.lp").write_text("&sum{x} = 700. &sum{y} = 30.")
    (earlier := tmp_path / "earlier").write_text(run_inside(program, fixed, *flags).out)
    done = run_inside(program, "--warm-start", earlier)
    assert "x=700 y=30" in done.out and not done.err


def test_an_answer_is_a_warm_start():
    earlier = next(hwasp.solve(text=f"{HIDDEN_ORDER} &sum{{x}} = 5. &sum{{y}} = 77."))
    assert next(hwasp.solve(text=HIDDEN_ORDER, warm_start=earlier)) == earlier


def test_an_integer_constraint_can_be_to_blame():
    text = "&dom{0..5} = x(1).\n&dom{0..9} = x(2).\np(1..2).\n&sum{x(I)} > 6 :- p(I).\n"
    blamed = hwasp.solve(text=text, explain=True).finish().explanation.constraints
    assert [(each.line, each.text, each.values) for each in blamed] == [
        (1, "&dom{0..5} = x(1).", {}),
        (4, "&sum{x(I)} > 6 :- p(I).", {"I": 1}),
    ]


def test_lazy_rules_stay_lazy():
    text = """&dom{1..3} = x(I) :- I = 1..3. is(I,V) :- &sum{x(I)} = V, I = 1..3, V = 1..3.
    %@lazy
    :- is(I,V), is(J,V), I < J.
    %@lazy
    low(I) :- is(I,V), is(J,W), V < W, W < 3.
    &sum{x(2)} = 3 :- low(1)."""
    run, ground = (hwasp.solve(text=text, models=0, verify=True, lazy=w) for w in ("marked", "no"))
    found = sorted(tuple(answer.values.values()) for answer in run)
    assert found == sorted(tuple(answer.values.values()) for answer in ground) and len(found) == 5
    assert run.statistics()["program"]["lazy_rules"]


def test_the_report_has_the_integer_costs(tmp_path):
    options = {"report": tmp_path / "run.html", "techniques": Techniques(first_turn=50)}
    run = hwasp.solve("timed-job-shop.lp", text=shop(6, 5, 0, 99), **options).finish()
    page = options["report"].read_text("utf-8")
    assert str(run.costs[0]) in page and "The order of integers" in page


def test_the_verifier_finds_wrong_values_and_costs():
    program = load_for_one_call([Text("&dom{1..5} = x.\n&sum{x} > 2. &minimize{2*x}.")])
    verifier, atoms = Verifier(program), set(range(1, program.atom_count + 1))
    assert verifier.find_fault(atoms, [6], (3,)) is None
    assert ":2:1" in verifier.find_fault(atoms, [4], (2,))
    assert ":1:1" in verifier.find_fault(atoms, [12], (6,))
    assert "costs are [6]" in verifier.find_fault(atoms, [7], (3,))


def optimum_of(control, **options):
    found = []
    control.solve(on_model=lambda model: found.append((model.cost, dict(model.values))), **options)
    return found[-1]


def test_externals_switch_constraints_and_costs_add_up():
    control = hwasp.Control()
    control.add("#external e. &dom{0..999} = x. &sum{x} >= 7 :- e. &minimize{x}.")
    control.add("more", [], "&dom{2..999} = y. &minimize{10*y}.")
    control.ground()
    assert optimum_of(control) == ([0], {"x": 0})
    control.assign_external(clingo.Function("e"), True)
    control.ground([("more", [])])
    assert optimum_of(control) == ([27], {"x": 7, "y": 2})
    control.remove_minimize()
    assert optimum_of(control)[0] == []


def test_a_repair_is_a_cost_beside_those_of_integers():
    text = "{a}. &dom{0..999} = x. &sum{x} >= 7 :- a. &minimize{x}."
    assert hwasp.solve(text=text, repair=["a"]).finish().costs == (0, 7)
    control = hwasp.Control()
    control.add(text)
    control.ground()
    assert optimum_of(control, repair=["a"]) == ([0, 7], {"x": 7})
    assert optimum_of(control) == ([0], {"x": 0})


def test_incmode_has_integers(tmp_path):
    text = """#include <incmode>. &diff{t(0)} >= 0.
    #program step(k). &diff{t(k) - t(k-1)} >= 2.
    #program check(k). :- query(k), k < 2. #show."""
    (path := tmp_path / "steps.lp").write_text(text)
    assert "dl(t(0),0) dl(t(1),2) dl(t(2),4)" in run_inside(path).out


SCRIPT = """
import clingo
from clingo import ast
from clingcon import ClingconTheory
from clingodl import ClingoDLTheory

for theory, text in (ClingoDLTheory(), "&diff{x-y} >= 3."), (ClingconTheory(), "&sum{x} > 8."):
    theory.configure(*(("propagate", "full") if "diff" in text else ("max-int", "9")))
    control = clingo.Control(["0"])
    theory.register(control)
    with ast.ProgramBuilder(control) as builder:
        ast.parse_string(text, lambda statement: theory.rewrite_ast(statement, builder.add))
    control.ground([("base", [])])
    theory.prepare(control)
    with control.solve(yield_=True, on_model=theory.on_model) as models:
        for model in models:
            x = theory.lookup_symbol(clingo.Function("x"))
            print(*model.symbols(theory=True), theory.get_value(model.thread_id, x))
            print([(str(name), value) for name, value in theory.assignment(model.thread_id)])
"""


def test_a_script_gets_our_theories(tmp_path):
    (path := tmp_path / "script.py").write_text(SCRIPT)
    command = [sys.executable, "-m", "hwasp.as_clingo", path]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert lines == ["dl(x,3) dl(y,0) 3", "[('x', 3), ('y', 0)]", "__csp(x,9) 9", "[('x', 9)]"]
