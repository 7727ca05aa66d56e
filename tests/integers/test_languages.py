"""What programs mean and print. The expected results are those of clingo-dl and clingcon."""

import json
import subprocess

import pytest

import hwasp
from support.command import HWASP, run_inside, run_process


def answers(text, **options):
    run = hwasp.solve(text=text, **{"models": 0, "verify": True, "warn": "none", **options})
    found = ([*sorted(a.atoms), *(f"{x}={v}" for x, v in a.values.items())] for a in run)
    return sorted(map(" ".join, found))


def command(tmp_path, text, *flags):
    (path := tmp_path / "program.lp").write_text(text)
    return run_inside(path, *flags)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("&diff{x-0} <= 5.", ["x=0"]),
        ("&diff{x-0} <= -3. &diff{y-x} <= 20.", ["x=-3 y=-3"]),
        ("&diff{x} <= -3. &diff{y} <= 20.", ["x=-3 y=0"]),
        ("&diff{y} >= x+4.", ["x=0 y=4"]),
        ("&diff{f(1+2)} >= 7/2.", ["f(3)=3"]),
        ('&diff{x} >= "9.0".', ["x=9"]),
        ("a :- &diff{x-y} = 2.", ["a x=2 y=0", "x=0 y=0", "x=3 y=0"]),
        ("{a}. &diff{b} != 5 :- not a.", ["a", "b=0", "b=6"]),
        ("a :- &diff{x} >= 1. &diff{x} >= 1 :- a.", ["a x=1", "x=0"]),
        ("&dom{1..2;5} = x. &dom{2..9} = x.", ["x=2", "x=5"]),
        ("&dom{3..1} = x.", []),
        ("&dom{0..9} = x. &sum{x; x} = 6.", ["x=3"]),
        ("p(1..3). #show. &dom{0..9} = x. &sum{x : p(X)} = 6.", ["x=2"]),
        ("p(1..3). #show. &dom{0..9} = x. &sum{x : p(_)} = 6.", ["x=6"]),
        ("p(1..3). #show. &dom{0..9} = x. &sum{x : p(1;2)} = 6.", ["x=3"]),
        ("{a}. &dom{1..2} = x. &sum{3*x : a} >= 4.", ["a x=2"]),
        ("&dom{2..3} = x. a :- &nsum{x*x} = 9.", ["a x=3", "x=2"]),
        ("&nsum{x*y} = 91. &sum{x} > 1. &sum{y} > x.", ["x=7 y=13"]),
        ("&dom{1..4} = x. &dom{1..4} = y. &disjoint{x@3; y@3}.", ["x=1 y=4", "x=4 y=1"]),
        ("&dom{1..2} = x. &dom{1..2} = y. &distinct{x; y}. &show{y}.", ["y=1", "y=2"]),
        ("&dom{1} = b. &dom{2} = f(10). &dom{3} = f(9).", ["b=1 f(9)=3 f(10)=2"]),
        ('% &sum{x} = 1.\np("&sum{x} = 1").', ['p("&sum{x} = 1")']),
    ],
)
def test_answers(text, expected):
    assert answers(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "&sum{x} < y. &sum{y} < x.",
        "{a; b}. :- not a. &diff{x-y} < 0 :- a. &diff{y-z} < 0. &diff{z-x} < 0 :- b. :- not b.",
        "&sum{x; z} < y. &sum{y} < x. &sum{z} >= 0.",
        "&sum{2*x} < 3*y. &sum{3*y} < 2*x.",
        "&sum{x; y} <= 5. &sum{x; y} >= 6.",
    ],
)
def test_a_cycle_is_found_as_one(text):
    run = hwasp.solve(text=text, conflict_limit=5).finish()
    assert run.status is hwasp.Status.UNSATISFIABLE


def test_a_billion_values_take_few_steps():
    text = "&sum{3*x; 5*y} <= 999999999. &sum{x} >= 0. &sum{y} >= 7. &maximize{2*x; 3*y}."
    run = hwasp.solve(text=text, conflict_limit=2000, verify=True).finish()
    assert run.status is hwasp.Status.OPTIMUM_FOUND
    assert run.costs == (-666666663,)


def test_a_long_chain_has_its_least_values():
    text = "&dom{0..9999} = t(I) :- I = 0..3000. &sum{t(I)} > t(I+1) :- I = 0..2999."
    assert next(hwasp.solve(text=text, verify=True)).values["t(0)"] == 3000


def test_one_answer_is_not_all_while_values_are_open(tmp_path):
    assert command(tmp_path, "&sum{x} >= 0.").code == 10
    assert command(tmp_path, "&sum{x} = 0.").code == 30


def test_priorities_are_shared_with_minimize():
    text = "{a}. &dom{0..999} = x. &sum{x} >= 5 :- a. :~ not a. [1@1] &minimize{3*x@2; -x}."
    assert hwasp.solve(text=text, verify=True).finish().costs == (0, 1, 0)
    assert hwasp.solve(text=text.replace("@2", "@0")).finish().costs == (0, 10)


def test_a_minimised_variable_is_above_all_priorities(tmp_path):
    text = "{a}. &diff{x} >= 2. &diff{x} >= 5 :- a. :~ not a. [1@99]"
    done = command(tmp_path, text, "--minimize-variable=x", "-q1", "-V0")
    assert (done.code, done.out) == (30, "dl(x,2)\nOptimization: 2 1\nOPTIMUM FOUND\n")
    assert command(tmp_path, text, "--minimize-variable=x,1").code == 20


def test_clingcons_output(tmp_path):
    text = "a. &dom{1..3} = x. &dom{2} = y. &maximize{x}."
    lines = command(tmp_path, text, "-q1", "-V0").out.splitlines()
    assert lines == ["a", "Assignment:", "x=3 y=2", "Cost: -3", "Optimization: -3", "OPTIMUM FOUND"]
    witness = json.loads(command(tmp_path, text, "--outf=2").out)["Call"][0]["Witnesses"][-1]
    assert witness["Value"] == ["a", "__csp(x,3)", "__csp(y,2)", '__csp_cost("-3")']


def test_the_language_can_be_forced(tmp_path):
    assert answers("&diff{x} <= 0.", integers="clingcon", min_int=-1) == ["x=-1", "x=0"]
    assert "no &sum" in command(tmp_path, "&sum{x} = 1.", "--integers=dl").err


def test_a_link_names_the_language(tmp_path):
    (link := tmp_path / "clingcon").write_text("from hwasp.cli import main\nmain()\n")
    done = subprocess.run([HWASP[0], link, "-V0"], input=b"&diff{x} = 4.", capture_output=True)
    assert done.stdout == b"\nAssignment:\nx=4\nSATISFIABLE\n"


def test_clingcons_aspif():
    """`&dom{1..3} = x. a :- &sum{x} > 2.`"""
    terms = "9 1 0 3 dom\n9 0 1 1\n9 0 2 3\n9 1 3 2 ..\n9 2 4 3 2 1 2\n9 1 5 1 =\n9 1 6 1 x\n"
    terms += "9 1 7 7 __sum_b\n9 1 8 1 >\n9 0 9 2\n9 4 0 1 4 0\n9 4 1 1 6 0\n"
    atoms = "9 6 1 0 1 0 5 6\n9 6 2 7 1 1 8 9\n"
    aspif = f"asp 1 0 0\n1 0 1 1 0 0\n1 0 1 3 0 1 2\n{terms}{atoms}4 1 a 1 3\n0\n"
    assert answers(aspif) == ["a x=3", "x=1", "x=2"]


def test_a_stored_grounding_keeps_its_integers(tmp_path):
    command(tmp_path, "&dom{1..2} = x. a :- &sum{x} > 1.", f"--ground-to={tmp_path}/ground")
    assert [dict(each.values) for each in hwasp.solve(tmp_path / "ground", models=0)] in (
        [{"x": 1}, {"x": 2}],
        [{"x": 2}, {"x": 1}],
    )


def test_a_theory_of_the_users_own_is_left_alone(tmp_path):
    text = "#theory t { e { }; &diff/0 : e, {<=}, e, any }. &diff{x} <= 1."
    message = command(tmp_path, text).err
    assert "no propagator or driver interprets" in message and "remove its #theory" in message


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("&diff{x+y} <= 1.", "must come down to u - v"),
        ("&diff{x; y} <= 1.", "takes one element"),
        ('&diff{x} <= "1.5".', "--rdl"),
        ("&sum{x*y} <= 1.", "only &nsum"),
        ("&sum{x,1} <= 1.", "not a tuple"),
        ("&sum{x} <= 1/0.", "division by zero"),
        ("&sum{x} <= 2**40.", "overflow"),
        ("&nsum{99*x*y; z} <= 1.", "overflow"),
        ("&dom{1..n} = x.", "expected a number, found n"),
        ("&dom{1..3 : a} = x.", "must decide the conditions"),
        (f"&sum{{{'f(' * 400}x{')' * 400}}} = 1.", "nested too deeply"),
        ("&disjoint{x; y}.", "start@length"),
        ("&diff{x} >= 2000000000. &diff{y-x} >= 2000000000.", "overflow"),
    ],
)
def test_a_malformed_constraint_is_an_error_with_its_place(tmp_path, rule, cause):
    done = command(tmp_path, f"{{a}}.\n  {rule}\n")
    assert done.code == 65
    assert "program.lp:2:" in done.err and cause in done.err


def test_gringos_messages_have_the_users_columns_and_atoms(tmp_path):
    error = command(tmp_path, "&sum{x} <= 1 :- &sum{y} > 0, not p(X).").err
    assert "program.lp:1:36-37" in error and "__" not in error
    assert "program.lp:2:1-2: error: syntax error, unexpected EOF" in (
        command(tmp_path, "&sum{x} <= 1. a\n").err
    )


def test_a_minimised_variable_must_exist_and_have_a_minimum(tmp_path):
    assert "no constraint has a variable y" in (
        command(tmp_path, "&diff{x} <= 1.", "--minimize-variable=y").err
    )
    assert (
        "x has no lower bound" in command(tmp_path, "&diff{x} <= 1.", "--minimize-variable=x").err
    )


def test_tuning_flags_are_named_and_real_numbers_refused():
    done = run_process("--propagate=full", "--translate-opt=max", stdin="&diff{x} <= 1.")
    assert done.code in (10, 30) and "clingcon: --propagate, --translate-opt" in done.err
    done = run_inside("--rdl")
    assert done.code == 2 and "--rdl is not supported" in done.err


def test_choices_along_a_long_chain_do_not_each_move_all_bounds(tmp_path):
    """That would take 200 million events, and more memory than is allowed here."""
    text = """t(1..20000). { quick(T) } :- t(T). :- quick(T), quick(T+1). #show.
    &diff{ s(1) } >= 0. &diff{ s(T+1) - s(T) } >= 3 :- quick(T).
    &diff{ s(T+1) - s(T) } >= 5 :- t(T), not quick(T).
    &diff{ s(20001) - s(19991) } <= 40."""
    (path := tmp_path / "chain.lp").write_text(text)
    assert run_process(path, "--verify", "-q", "--memory-limit=1500").code == 10


@pytest.mark.parametrize(("more", "count"), [("", 1), ("; x(1)", 0)])
def test_distinct_takes_thousands_of_terms(more, count):
    text = f"&dom{{1..1000000}} = x(I) :- I = 1..2100. &distinct{{ x(I) : I = 1..2100 {more} }}."
    found = [set(answer.values.values()) for answer in hwasp.solve(text=text, conflict_limit=9)]
    assert [*map(len, found)] == [2100] * count


def test_the_first_answer_fills_a_sum_with_its_cheapest_variables():
    text = """price(a,5; b,2; c,9; d,3). &dom{0..1000} = x(I) :- price(I,_).
    &sum{ x(I) : price(I,_) } >= 1500. &minimize{ P*x(I) : price(I,P) }."""
    assert next(hwasp.solve(text=text)).costs == (3500,)
