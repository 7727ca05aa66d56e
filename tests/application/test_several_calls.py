"""The command on input that makes its own calls: a script's `main`, incmode, aspif in steps."""

import json
import re
import signal
import subprocess
from pathlib import Path

import pytest

from support.command import ENDLESS, HWASP, run_inside, run_process
from support.manual import check_sessions
from support.shipped import ROOT

COUNTER = """#include <incmode>.
#program base. at(0).
#program step(t). at(t).
#program check(t). :- query(t), t < goal.
#const goal = 2. #show at/1.
"""
# `a` is first external and true, then released, and `b c` is no term.
STEPS = "asp 1 0 0 incremental\n5 1 1\n4 1 a 1 1\n0\n5 1 3\n1 1 1 2 0 0\n4 3 b c 1 2\n0\n6 1 1\n0\n"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def script(*lines):
    body = "".join(f"    {line}\n" for line in lines)
    return f"#script (python)\nimport clingo, sys\ndef main(control):\n{body}#end.\n"


def answers_by_call(report):
    calls = (call.get("Witnesses", []) for call in report["Call"])
    return [sorted(sorted(answer["Value"]) for answer in call) for call in calls]


def solved(text, *flags):
    Path("p.lp").write_text(text)
    done = run_inside("p.lp", "--outf=2", *flags)
    return done.code, json.loads(done.out)


def test_the_examples_in_the_manual(capsys):
    check_sessions((ROOT / "docs/input.md").read_text("utf-8"), capsys)


@pytest.mark.parametrize(
    ("flags", "code", "calls"),
    [
        ([], 30, 3),
        (["-c", "goal=4"], 30, 5),
        (["-c", "imax=2"], 20, 2),
        (["-c", "imin=6"], 30, 6),
        (["-c", 'istop="UNSAT"'], 20, 1),
        (["-c", "istop=UNKNOWN"], 65, 1),
        (["-c", "istop=never", "-c", "imax=7"], 30, 7),
    ],
)
def test_incmode_stops_where_its_constants_say(flags, code, calls):
    found, report = solved(COUNTER, "0", *flags)
    assert (found, report["Calls"], len(report["Call"])) == (code, calls, calls)
    if code == 30:
        assert answers_by_call(report)[-1] == [[f"at({step})" for step in range(calls)]]


def test_the_text_is_clingos():
    Path("p.lp").write_text(COUNTER + "#program step(t). { p(t) }. :~ not p(t). [t]")
    lines = re.sub(r" \(Time.*|Answer: \d", "", run_inside("p.lp", "-q1").out).splitlines()
    assert lines[1:6] == ["Reading from p.lp", *["Solving..."] * 3, ""]
    assert lines[6:9] == ["at(0) at(1) at(2)", "Optimization: 0", "OPTIMUM FOUND"]
    assert "Calls        : 3" in lines


def test_an_included_file_is_in_the_part_that_includes_it_and_keeps_its_lines():
    Path("step.lp").write_bytes("\r\nat(t). at(t+a).".encode("utf-16"))
    Path("p.lp").write_text(COUNTER.replace("step(t). at(t).", 'step( t ). #include "step.lp".'))
    done = run_inside("p.lp", "-V0")
    assert done.out == "at(0) at(1) at(2)\nSATISFIABLE\n"
    assert done.err.startswith("step.lp:2:11-14: info: operation undefined")


def test_aspif_has_a_call_for_each_step():
    code, report = solved(STEPS, "0", "--stats")
    assert answers_by_call(report) == [[["a"]], [[], ["b c"]], []]
    assert (code, report["Result"], report["Models"]["Number"]) == (20, "UNSATISFIABLE", 3)


def test_a_truncated_step_is_no_result():
    Path("p.lp").write_text(STEPS.replace("5 1 1", "1 0 0 0 0") + "1 0 0")
    done = run_inside("p.lp", "-V0")
    assert (done.code, done.out) == (65, "UNKNOWN\n")
    assert done.err.startswith("p.lp:11:6: ") and "truncated" in done.err


@pytest.mark.parametrize("text", [COUNTER + "#program step(t). { p(t) }. #show p/1.", STEPS])
def test_a_driver_steers_every_call(text):
    Path("keen.py").write_text(
        "from hwasp import Driver\nclass Keen(Driver):\n"
        "    def on_atoms(self, atoms): self.all = [*atoms['p/1'].values()]\n"
        "    def get_choice(self, assignment): return assignment.first_free(self.all)\n"
    )
    _, report = solved(text.replace("4 3 b c", "4 4 p(2)"), "--heuristic=keen.py")
    assert "p(2)" in [answers for answers in answers_by_call(report) if answers][-1][0]


def test_an_explanation_is_refused():
    Path("p.lp").write_text(COUNTER)
    done = run_inside("p.lp", "--explain")
    assert done.code == 2 and "--explain is for one call" in done.err


def test_a_main_prints_in_turn_and_its_own_controls_are_ours():
    text = script(
        "control.ground([('base', []), ('more', [clingo.Number(7)])])",
        "print(type(clingo.Control()).__module__.split('.')[0], control.get_const('n'))",
        "control.solve(on_model=lambda model: model.extend([clingo.Function('extra')]))",
        "print('then')",
        "with control.solve(async_=True) as handle: print(handle.get())",
        "sys.exit()",
    )
    text += "#program more(k). p(k)."
    done = run_process("-V0", "0", "-c", "n=3", stdin=text)
    assert (done.code, done.out) == (30, "hwasp 3\np(7) extra\nthen\np(7)\nSAT\nSATISFIABLE\n")
    done = run_process("--outf=2", "-c", "n=3", stdin=text)
    assert answers_by_call(json.loads(done.out)) == [[["extra", "p(7)"]], [["p(7)"]]]
    assert done.err == "hwasp 3\nthen\nSAT\n"


@pytest.mark.parametrize(
    ("line", "rest", "message"),
    [
        ("1 / 0", "", "-:1:1: error: main failed:\n  -:4: ZeroDivisionError"),
        ("control.ground()", "p(@main()).", "-:6:3: error: @main failed:\n  TypeError"),
        ("control.add('\\n\\n\\n\\n\\n\\na b.')", "", "<block>:7:3-4: error: syntax error"),
        ("control.add('é.')", "", "<block>:1:1: error: unexpected U+00E9"),
        ("pass", "#script (lua)\n#end.", "-:6:1-7:6: error: lua support not available"),
    ],
)
def test_a_fault_has_its_place(line, rest, message):
    done = run_process(stdin=script(line) + rest)
    assert done.code == 65 and done.err.startswith(message) and "Traceback" not in done.err


@pytest.mark.parametrize(
    "text",
    [
        COUNTER.replace("goal = 2", "goal = 1000000000"),
        COUNTER + "#program step(t). n(1..3000). :- n(A), n(B), n(C), A + B + C < 0.",
        script("control.ground()", "control.solve(async_=True).get()") + ENDLESS,
    ],
    ids=["many calls", "grounding", "searching"],
)
def test_the_time_limit_leaves_no_verdict_of_an_earlier_call(text):
    done = run_process("--outf=2", "--time-limit=0.4", stdin=text)
    report = json.loads(done.out)
    assert (done.code, report["Result"], report["TIME LIMIT"]) == (1, "UNKNOWN", 1)


@pytest.mark.parametrize("loop", ["while True: pass", "sum(range(10**15))"])
def test_a_signal_ends_a_stuck_main(loop):
    lines = "control.solve([1, -1])", "control.solve()", "print('stuck', flush=True)", loop
    Path("p.lp").write_text(script(*lines))
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*HWASP, "p.lp", "--outf=2"], text=True, **streams) as process:
        assert process.stderr.readline() == "stuck\n"
        process.send_signal(signal.SIGTERM)
        report = json.load(process.stdout)
    assert (process.returncode, report["INTERRUPTED"]) == (11, 1)
    assert answers_by_call(report) == [[], [[]]]


def test_a_closed_pipe_ends_a_printing_main_quietly():
    Path("p.lp").write_text(script("while True: print('more')"))
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*HWASP, "p.lp", "-V0"], **streams) as process:
        assert process.stdout.readline() == b"more\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 1


def test_the_summary_of_the_cheapest_answers_has_the_optimum():
    main = script('control.ground([("base", [])])', "control.solve()")
    _, report = solved("2 { p(1..4) }. #minimize { X : p(X) }.\n" + main, "--best=2")
    assert [answer["Costs"] for answer in report["Call"][0]["Witnesses"]] == [[3], [4]]
    assert (report["Models"]["Number"], report["Models"]["Costs"]) == (2, [3])
