"""`--explain`, and `run.explanation`."""

import json
import re
from pathlib import Path

import pytest

import hwasp
from hwasp import AddClause, Driver, UsageError
from support.command import ENDLESS, run_inside, run_process
from support.fuzzing.explanations import try_explanation
from support.manual import check_sessions
from support.shipped import ROOT

APART = """
from hwasp import AddClause, Driver

class Apart(Driver):
    def on_atoms(self, atoms):
        self.pair = [atoms.literal("a"), atoms.literal("b")]

    def check_answer(self, assignment):
        if assignment.count_true(self.pair) == 2:
            return AddClause([-lit for lit in self.pair])
"""


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def explained(text, *flags):
    Path("p.lp").write_text(text, "utf-8")
    done = run_inside("p.lp", "--explain", "-V0", *flags)
    assert done.code == 20, done.err
    status, *lines = done.out.splitlines()
    assert status == "UNSATISFIABLE"
    return lines


@pytest.mark.parametrize("seed", range(0, 90, 30))
def test_random_explanations_are_valid_and_minimal(seed):
    kinds = {try_explanation(each) for each in range(seed, seed + 30)}
    assert {"answer", "explanation of 1"} <= kinds


def test_the_example_in_the_manual(capsys):
    check_sessions((ROOT / "docs/command-line.md").read_text("utf-8"), capsys)


def test_each_line_has_the_place_the_text_and_the_values():
    Path("part.lp").write_text('\n:- in(P,"a  %b"), % why\n %* é *% -ok(P), P < n.', "utf-8")
    text = '#const n = 0. -ok(1..3).\n#include "part.lp". 1 {in(P,"a  %b")}:- -ok(P), P > 1.'
    assert explained(text, "-c", "n=3") == [
        "These constraints cannot hold together:",
        'part.lp:2: :- in(P,"a  %b"), -ok(P), P < n.  % P=2',
        'p.lp:2: 1 {in(P,"a  %b")}:- -ok(P), P > 1.  % P=2',
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p(1). q(2). :- p(X;Y,Z), not q(1).", ":- p(X;Y,Z), not q(1).  % X=1"),
        ("p(1..2,f(a)). :- p(_,T), q(X) : r(X).", ":- p(_,T), q(X) : r(X).  % T=f(a)"),
        ("p(1..3). :- N = #count { X : p(X) }, N > 2.", "N > 2.  % N=3"),
        ("a. not a.", "not a."),
        ("#const n = 1. n > 2.", "n > 2."),
        ("#false.", "#false."),
        (":- .", ":- ."),
        ("_broken(0). :- _broken(X).", ":- _broken(X).  % X=0"),
        ("#program other. :- a. #program base. a. 2 { b } :- a.", "2 { b } :- a."),
        ("a. :~ a. [1] #external e : a. [true] #show t : 1 < 2. :- e.", ":- e."),
    ],
)
def test_corners_of_the_language(text, expected):
    headline, line = explained(text)
    assert headline == "This constraint cannot hold:"
    assert line.startswith("p.lp:1: ") and line.endswith(expected)


@pytest.mark.parametrize("text", ["a :- not a. :- b.", "a. -a. :- a.", "#edge (1,1). 1 { a }."])
def test_the_rules_alone(text):
    assert explained(text) == ["The rules alone have no answer."]


def test_no_statement_is_named_that_the_others_can_do_without():
    text = "{ p(1..2) }.\n:- p(X), X = 1.\n:- not p(X), X = 1..2.\n:- p(1), p(2), X = 1."
    assert len({line.split(":")[1] for line in explained(text)[1:]}) == 2


def test_a_huge_constraint_that_is_not_to_blame_stays_lazy():
    text = "{ p(1..400) }. :- p(A), p(B), p(C), p(D), A < B, B < C, C < D.\n:- p(7). :- not p(7)."
    assert explained(text, "--time-limit=30")[1:] == ["p.lp:2: :- p(7).", "p.lp:2: :- not p(7)."]


def test_scripts_run_once_and_their_results_stay():
    script = "import clingo, random\nprint('ran')\ndef draw(): return clingo.Number(secret)\n"
    script = script.replace("secret", "print(n := random.randrange(10**9)) or n")
    text = f":- p(X).\n#script (python)\n{script}#end.\np(@draw())."
    done = run_process("--explain", "-V0", stdin=text)
    ran, number = done.err.split()
    assert (ran, done.out.splitlines()[-1]) == ("ran", f"-:1: :- p(X).  % X={number}")


def test_json_has_it():
    Path("p.lp").write_text('p("é").\n:- p(X).', "utf-8")
    assert json.loads(run_inside("p.lp", "--explain", "--outf=2").out)["Explanation"] == {
        "Summary": "This constraint cannot hold",
        "Minimal": "yes",
        "Constraints": [{"File": "p.lp", "Line": 2, "Text": ":- p(X).", "Values": {"X": '"é"'}}],
    }


def test_a_program_with_an_answer_prints_the_same():
    Path("p.lp").write_text("2 { p(1..5) } 3. :- p(1), q. #minimize { X : p(X) }.")
    plain, explaining = (run_inside("p.lp", "-V0", *flag) for flag in ([], ["--explain"]))
    assert plain == explaining


@pytest.mark.parametrize("flag", ["--solve-limit=200", "--time-limit=1.5"])
def test_a_limit_leaves_the_smallest_set_so_far(flag):
    hard_rules = ENDLESS.replace(":- in", "x :- not x, in").replace("1 {", "{").replace("} 1", "}")
    hard_rules += " x :- not x, not in(P,_), P = 1..14."
    done = run_process("--explain", flag, stdin=f"{{ a }}.\n:- a.\n:- not a.\n{hard_rules}")
    assert done.code == 20 and "may not be minimal" in done.out
    assert re.findall("(?m)^-:.*", done.out) == ["-:2: :- a.", "-:3: :- not a."]


def test_a_run_that_is_stopped_before_its_explanation_says_so(monkeypatch):
    run = hwasp.solve("a. :- a.", explain=True)
    monkeypatch.setattr("hwasp.explain.relaxing.outline", lambda *text: run.stop() or [None])
    run.finish()
    assert (run.status, run.explanation) == (hwasp.Status.UNSATISFIABLE, None)
    assert run.warnings() == ["there is no explanation, since the run was stopped before it began"]


def test_lazy_constraints_and_bounds_hold_throughout():
    Path("apart.py").write_text(APART)
    text = "{ a; b; c }.\n:- not a.\n:- c.\n:- not b. :~ a. [1,a] :~ b. [1,b]"
    lines = ["p.lp:2: :- not a.", "p.lp:4: :- not b."]
    for flags, given in [
        (["--constraint=apart.py", "-t2"], "the drivers' constraints"),
        (["--heuristic=apart.py", "--report=r.html"], "the drivers' constraints"),
        (["--opt-mode=opt,1"], "the cost bound"),
    ]:
        headline = f"These constraints cannot hold together, given {given}:"
        assert explained(text, *flags) == [headline, *lines]


def test_an_instance_with_a_lazy_constraint_is_refused():
    scope = {}
    exec(APART, scope)
    with pytest.raises(UsageError, match="give its class"):
        hwasp.solve(text="{ a; b }.", constraints=scope["Apart"](), explain=True).finish()


def test_a_heuristic_that_removes_all_answers_is_suspected():
    class Firm(Driver):
        def get_choice(self, assignment):
            return AddClause([])

    run = hwasp.solve(text="{ a; b }. :- a, b.", heuristic=Firm(), explain=True).finish()
    assert run.explanation is None and any("firm AddClause" in each for each in run.warnings())


@pytest.mark.parametrize("text", ["asp 1 0 0\n1 0 0 0 0\n0\n", "p cnf 1 2\n1 0\n-1 0\n"])
def test_ground_input_is_refused(text):
    Path("ground").write_text(text)
    done = run_inside("ground", "--explain")
    assert done.code == 65 and "--explain needs the program's source" in done.err
