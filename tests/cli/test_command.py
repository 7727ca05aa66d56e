"""What the command does beyond clingo's."""

import json
import os
import re
import shlex
from pathlib import Path

import pytest

from hwasp.api.request import WaspScripts
from hwasp.flags.arguments import parse
from hwasp.flags.keywords import solve_keywords
from support.command import ENDLESS_OPTIMISATION, run_inside

# Chooses `a`, which fails at once, and then `b`, and leaves the rest to the default.
DRIVER = """
import hwasp

class Scripted(hwasp.Driver):
    def __init__(self, second: str = "b"):
        self.names = ["a", second]

    def on_atoms(self, atoms):
        self.choices = [atoms[f"{name}/0"][()] for name in self.names]

    def get_choice(self, assignment):
        return self.choices.pop(0) if self.choices else hwasp.Fallback()
"""
PROGRAM = "{ a; b; c; x }. :- a, x. :- a, not x. :- b, c."


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("driver.py").write_text(DRIVER)
    Path("program.lp").write_text(PROGRAM)


def test_statistics_tell_the_drivers_story():
    flags = ["program.lp", "--heuristic=driver.py", "--sat-prepro=no", "--stats"]
    text = run_inside(*flags).out
    assert re.search(r"  Chose +: 2 ", text)
    assert re.search(r"  Failed +: 1 +\(50.0% of its choices", text)
    assert re.search(r"  get_choice +: \d\.\d{3}s \(Calls: 3\)", text)
    statistics = json.loads(run_inside(*flags, "--outf=2").out)["Stats"]
    driver = statistics["Driver"]
    assert (driver["Choices"], driver["FailedChoices"]) == (2, 1)
    assert driver["Methods"]["on_atoms"]["Calls"] == 1
    assert statistics["Core"]["Conflicts"] == 1
    assert statistics["Core"]["Choices"] == driver["Choices"] + driver["DefaultChoices"]


def test_a_heuristic_that_never_decides_is_warned_of():
    Path("idle.py").write_text(DRIVER.replace('["a", second]', "[]"))
    assert "never decided" in run_inside("program.lp", "--heuristic=idle.py").err
    assert "never decided" not in run_inside("program.lp", "--heuristic=driver.py").err
    Path("vain.lp").write_text("{ a }. :- a. #heuristic a. [1,true]")
    assert "#heuristic" in run_inside("vain.lp").err


def test_a_parameter_can_be_meant_for_one_driver_of_a_race():
    race = ["program.lp", "--heuristic=driver.py", "--heuristic=other.py"]
    Path("other.py").write_text("import hwasp\nclass Other(hwasp.Driver): pass")
    assert run_inside(*race, "--param=other.py:second=c").code == 2
    assert run_inside(*race, "--param=second=c").code == 10
    assert run_inside(*race, "--param=driver.py:second=c").code == 10


def test_a_failing_driver_leaves_valid_json():
    code, out, err = run_inside("program.lp", "--heu=driver.py", "--param=second=z", "--outf=2")
    assert (code, json.loads(out)["Result"]) == (70, "UNKNOWN")
    assert "driver.py:9" in err


def test_a_fault_of_ours_shows_no_traceback(monkeypatch):
    monkeypatch.setattr("hwasp.engine.reasoner.Reasoner.models", lambda *_: 1 / 0)
    monkeypatch.delenv("HWASP_TRACEBACK", raising=False)
    code, _, err = run_inside("program.lp")
    assert code == 70
    assert "internal error" in err
    assert "Traceback" not in err


def test_opt_stop():
    Path("program.lp").write_text(ENDLESS_OPTIMISATION)
    code, out, _ = run_inside("program.lp", "--opt-stop=1", "-q")
    assert code == 10
    assert "Optimization : 1\n" in out


def test_trace_and_report_are_written():
    flags = ["--heuristic=driver.py", "--trace=t.jsonl", "--report=r.html"]
    assert run_inside("program.lp", *flags).code == 10
    assert json.loads(Path("t.jsonl").read_text().splitlines()[-1])["status"] == "SATISFIABLE"
    assert "driver.py" in Path("r.html").read_text(encoding="utf-8")


def test_a_file_name_is_never_taken_for_a_program():
    code, _, err = run_inside("a.")
    assert code == 65
    assert "could not be opened" in err


def test_a_carriage_return_in_a_name_is_shown():
    assert "program.lp\\r: file could not be opened" in run_inside("program.lp\r").err


def test_no_shipped_file_replaces_a_local_name():
    assert run_inside("./colouring.lp").code == 65
    assert run_inside("program.lp", "--heuristic=./minisat.py").code == 65
    assert run_inside("colouring.lp", "./program.lp").code in (10, 30)


def test_a_misspelt_shipped_driver_gets_advice():
    assert "did you mean quickpup.py?" in run_inside("program.lp", "--heuristic=quickpup").err


def test_it_refuses_what_a_failed_grounder_leaves():
    Path("empty").write_text("")
    code, out, err = run_inside("empty", "--mode=clasp", "-Wnone")
    assert (code, "SATISFIABLE" in out) == (65, False)
    assert "empty:1:1: error: the input is empty" in err
    assert run_inside("empty").code == 65


def test_json_stays_valid_for_any_file_name():
    name = os.fsdecode(b'caf\xe9 "x"\n.lp')
    assert json.loads(run_inside(name, "--outf=2", "-V0").out)["Input"][0].endswith('"x"\n.lp')


def test_the_manuals_examples_give_a_result(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/command-line.md").read_text(encoding="utf-8")
    examples = re.findall(r"^echo '(.*)' \| hwasp (.*)", manual, re.MULTILINE)
    codes = []
    for program, line in examples:
        Path("program.lp").write_text(program)
        with open("program.lp") as stream:
            monkeypatch.setattr("sys.stdin", stream)
            codes.append(run_inside(*shlex.split(line, comments=True)).code)
    assert codes == [30, 30, 20]


@pytest.mark.parametrize(
    ("flags", "answers"),
    [
        ("--sign-def=pos", ["a b c"]),
        ("--heuristic=Domain --dom-mod=true,show", ["a b c"]),
        ("--dom-mod=5,16 -e domRec 0", ["a", "b c"]),
    ],
)
def test_flags_decide_which_answers_come(flags, answers):
    Path("program.lp").write_text("{ a; b; c }. :- not a, not b. :- not a, not c.")
    lines = run_inside("program.lp", "-V0", *flags.split()).out.splitlines()[:-1]
    assert sorted(" ".join(sorted(line.split())) for line in lines) == answers


def test_random_choices_vary_with_the_seed():
    Path("program.lp").write_text("1 { p(1..30) } 1.")
    flags = "program.lp", "-V0", "--sign-def=pos", "--rand-freq=1"
    assert len({run_inside(*flags, f"--seed={seed}").out for seed in range(5)}) > 1


@pytest.mark.parametrize(
    ("text", "flags", "start"),
    [
        ("a b.", [], "program.lp:1:3-4: error: syntax"),
        ("p(X).", [], "program.lp:1:1-6: error: unsafe"),
        ("p cnf 1 1\nx 0\n", [], "program.lp:2:"),
        (PROGRAM, ["--heuristic=driver.py", "--param=second=z"], "driver.py:9: in on_atoms"),
    ],
)
def test_a_located_error_starts_its_line(text, flags, start):
    Path("program.lp").write_text(text)
    lines = run_inside("program.lp", *flags).err.splitlines()
    assert any(line.startswith(start) for line in lines)
    assert lines[-1].startswith("*** ERROR: (hwasp): ")


def test_wasps_flags_become_one_heuristic():
    flags = "--interpreter=perl --script-directory=d --heuristic-scriptname 'h 1' --plugins-files=p"
    heuristics = solve_keywords(parse(shlex.split(flags)))["heuristic"]
    assert heuristics == [WaspScripts("perl", "d", "h 1", "p")]


@pytest.mark.parametrize("flags", ["0", "1", "2", "500", "843", "844", "0 --project", "0 -t2"])
@pytest.mark.parametrize("rules", ["", ":- 3 { on(0..13) }. :- not on(0), not on(5).", ":- #true."])
def test_answers_that_are_not_printed_are_counted_alike(tmp_path, flags, rules):
    program = tmp_path / "ring.lp"
    program.write_text("{ on(0..13) }. :- on(L), on((L+1)\\14). #project on(0..5)." + rules)
    printed, counted = (run_inside(program, *flags.split(), quiet) for quiet in ("-q1", "-q"))
    assert printed.code == counted.code
    assert len({re.search("Models.*", each.out)[0] for each in (printed, counted)}) == 1


def test_counting_ends_at_a_limit(tmp_path):
    program = tmp_path / "queens.lp"
    program.write_text("{ q(X,1..9) } = 1 :- X = 1..9. :- q(X,Y), q(Z,W), X < Z, |Y-W| = (0; Z-X).")
    printed, counted = (run_inside(program, 0, "--solve-limit=300", q) for q in ("-q1", "-q"))
    assert re.search(r"Models +: [1-9]\d*\+", printed.out)[0] in counted.out
