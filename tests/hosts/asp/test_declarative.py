"""What is particular to drivers in ASP. The conformance suite covers the protocol."""

import shlex

import clingo
import pytest

from hwasp.errors import DriverError, UsageError
from support.command import HWASP
from support.steered import steer, write

FREE = "{ x(1..4) }."


@pytest.fixture
def asp(tmp_path):
    return lambda code, program=FREE, **options: steer(
        write(tmp_path, "driver.lp", code), program, **options
    )


@pytest.fixture
def solver(tmp_path):
    return lambda script: shlex.join(["sh", str(write(tmp_path, "solver.sh", script))])


def test_the_papers_example_freezes_every_atom(asp):
    run = asp("freeze(A) :- get_frozen_atoms(), atom(A). choice(A,n) :- get_choice, free(A).")
    assert run.decisions == [f"not x({n})" for n in range(1, 5)]


def test_the_driver_is_ground_once(asp, monkeypatch):
    calls, ground = [], clingo.Control.ground
    monkeypatch.setattr(clingo.Control, "ground", lambda *given: calls.append(ground(*given)))
    run = asp("choice(x(X)) :- free(x(X)), not free(x(X + 1)).")
    assert run.decisions == ["x(4)", "x(3)", "x(2)", "x(1)"]
    assert (run.story["requests"], len(calls)) == (4, 1)


def test_the_optimal_answer_is_the_response(asp):
    run = asp(
        "1 { choice(x(X)) : free(x(X)) } 1. #minimize { |X - 3| * 2 + X / 3 : choice(x(X)) }."
    )
    assert run.decisions == ["x(3)", "x(2)", "x(4)", "x(1)"]


def test_includes_shows_and_odd_atoms(asp, tmp_path):
    write(tmp_path, "part.lp", 'choice(-p("é, (",(1,)), p, 1). choice(q, n, 2).')
    run = asp('#include "part.lp". #show other/0. other.', '{ -p("é, (",(1,)); q }.')
    assert run.decisions == ['-p("é, (",(1,))', "not q"]


def test_clingos_remarks_become_warnings(asp):
    run = asp("choice(x(1)).\nchoice(x(2)) :- ture(x(1)).")
    assert "driver.lp:2:17-27: info: atom does not occur" in run.warnings[0]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("\nchoice(x(1) :- get_choice.", r":2:13-15: error: syntax error"),
        ("\nchoice(X).", r":2:1-11: error: unsafe variables"),
        ("\nchoice(é).", r":2:8: error: unexpected"),
        ("fallback. :- get_choice.", r": in get_choice: the driver's program has no answer"),
        ("\nchoice(x(9)).", r":2: in get_choice: choice names x\(9\), which is no atom"),
        ("\nchoice(x(1),yes).", r":2: in get_choice: choice has the sign yes"),
        ("\nfallback(many).", r":2: in get_choice: fallback has many in place of a number"),
        ("a. % choice", r": the program derives no response"),
    ],
)
def test_a_fault_names_the_file(asp, code, message):
    with pytest.raises(DriverError, match=rf"^\S*driver\.lp{message}"):
        asp(code)


def test_a_parameter_must_be_a_term(asp):
    with pytest.raises(UsageError, match="expects a term"):
        asp("#const n = 1. fallback(n).", params={"n": "1. unroll"})


def test_hwasp_itself_can_be_the_solver(asp):
    code = "#const k = 1. choice(x(k)) :- free(x(k)). choice(x(X),n) :- true(x(k)), free(x(X))."
    run = asp(code, params={"k": "3"}, heuristic_solver=shlex.join(HWASP))
    assert run.decisions == ["x(3)", "not x(1)", "not x(2)", "not x(4)"]


@pytest.mark.parametrize(
    "output",
    [
        'Answer: 1\nchoice(x(1))\nAnswer: 2 (Time: 0.1s)\na("choice(x(1)) ") choice(x(2),n)',
        "ANSWER\na(1). choice(x(2),n).\nCOST 1",
        "DLV\n\n{a(1,2), choice(x(2), n)}",
    ],
)
def test_the_usual_forms_of_output_are_read(asp, solver, output):
    command = solver(f"cat <<'END'\n{output}\nEND")
    run = asp("choice(x(1)). #preference(foreign).", "{ x(1..2) }.", heuristic_solver=command)
    assert run.decisions[0] == "not x(2)"


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo INCOHERENT", "the driver's program has no answer"),
        ('echo "$1:1:3: oops" >&2; exit 65', r"exited with code 65 .*\n  \S*driver.lp:1:3: oops"),
        ("echo ANSWER; echo 'choice(X'", "printed an answer that cannot be read"),
    ],
)
def test_a_solver_that_gives_no_answer_is_reported(asp, solver, script, message):
    with pytest.raises(DriverError, match=message):
        asp("fallback.", heuristic_solver=solver(script))
