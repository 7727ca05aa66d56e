"""What looks into a call serves one call and many, through the command and a `Control`."""

import gzip
import json

import clingo
import pytest

import hwasp
from hwasp.engine.reasoner import Reasoner
from hwasp.report.digest import digest_of
from support.command import run_inside

STEPS = """
#include <incmode>.
#program step(t). 1 { move(t,1..3) } 1.
#program check(t). :- query(t), t < 2.
#show move/2.
"""


def control_with(*arguments, text="#external on. {p(1..6)}. q :- on."):
    control = hwasp.Control(list(arguments))
    control.add(text)
    control.ground()
    return control


def first_answer(control):
    with control.solve(yield_=True) as handle:
        return sorted(map(str, handle.model().symbols(shown=True)))


def test_the_command_verifies_traces_reports_and_warm_starts_several_calls(tmp_path):
    (tmp_path / "steps.lp").write_text(STEPS)
    (tmp_path / "earlier.lp").write_text("move(1,3). move(2,2).")
    trace, report = tmp_path / "trace.jsonl", tmp_path / "report.html"
    flags = "--verify", f"--trace={trace}", f"--report={report}"
    result = run_inside(tmp_path / "steps.lp", f"--warm-start={tmp_path}/earlier.lp", *flags)
    assert result.code == 10
    assert "move(1,3) move(2,2)" in result.out
    events = list(map(json.loads, trace.read_text().splitlines()[1:]))
    ends = [event["status"] for event in events if event["event"] == "end"]
    assert ends == ["UNSATISFIABLE", "UNSATISFIABLE", "SATISFIABLE"]
    assert "sums over 3 calls" in report.read_text()
    assert digest_of(trace).calls == 3


def test_an_external_that_is_true_needs_no_rule_to_be_verified():
    control = control_with("--verify")
    for value, atoms in [(True, ["on", "q"]), (False, [])]:
        control.assign_external(clingo.Function("on"), value)
        assert first_answer(control) == atoms


def test_verification_fails_in_a_later_call_if_a_false_external_holds(monkeypatch):
    control = control_with("--verify", text="#external on. #show on/0.")
    assert control.solve().satisfiable
    monkeypatch.setattr(Reasoner, "true_atoms", lambda self: {1})
    with pytest.raises(hwasp.VerificationError, match="no rule supports on"):
        control.solve()


def test_the_files_of_a_control_are_complete_after_each_call(tmp_path):
    trace, report = tmp_path / "trace.gz", tmp_path / "report.html"
    control = control_with(f"--trace={trace}", f"--report={report}")
    for calls in (1, 2, 3):
        control.solve()
        digest = digest_of(trace)
        assert (digest.calls, digest.answers, digest.status) == (calls, calls, "SATISFIABLE")
        assert f"{calls} answer" in report.read_text()
    assert gzip.decompress(trace.read_bytes()).count(b'"hwasp-trace"') == 1


def test_a_warm_start_serves_atoms_of_later_steps_and_names_those_that_are_missing(tmp_path):
    (tmp_path / "earlier.lp").write_text("p(2). p(5). r(1).")
    messages = []
    arguments = [f"--warm-start={tmp_path}/earlier.lp"]
    control = hwasp.Control(arguments, lambda code, message: messages.append(message))
    control.add("{p(1..6)}. #program more. {r(1..2)}.")
    control.ground()
    assert first_answer(control) == first_answer(control) == ["p(2)", "p(5)"]
    control.ground([("more", [])])
    assert first_answer(control) == ["p(2)", "p(5)", "r(1)"]
    assert len(messages) == 1 and "lacks 1 of the 3 atoms" in messages[0]
