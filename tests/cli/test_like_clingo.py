"""One table of command lines, run through hwasp and through clingo."""

import json
import re
import shlex
import subprocess
import sys

import pytest

from support import clingo_command
from support.command import ENDLESS, run_inside

FILES = {
    "free.lp": "{ a; b; c }. :- a, b.",
    "one.lp": '{ a; b }. :- not a. :- b. _aux. s("x\\"y\\\\z é").',
    "none.lp": "a. :- a.",
    "const.lp": "#const n = 1. { p(1..n) }. q :- undefined.",
    "project.lp": "{ a; b; c }. #project a. #show a/0. #show b/0.",
    "costs.lp": "1 { a; b; c }. #minimize { 1@2,a : a; 1@2,b : b; 2@2,c : c; 3@1 : a; 3@1 : b }.",
    "best.lp": "1 { a; b; c }. #minimize { 1,a : a; 2,b : b; 3,c : c }.",
    "forced.lp": "{ a; b }. :- not a. :- b. #minimize { 2@1 : a; -1@0 : a }.",
    "certain.lp": "1 { a; b }. c :- a. c :- b. { d }. :- d.",
    "hard.lp": ENDLESS,
    "bad.lp": "a(.",
    "ground.aspif": "asp 1 0 0\n1 1 2 1 2 0 0\n4 1 a 1 1\n4 1 b 1 2\n0\n",
    "ground.sm": "3 2 2 3 0 0\n0\n2 a\n3 b\n0\nB+\n0\nB-\n1\n0\n1\n",
    "sat.cnf": "p cnf 3 2\n1 -2 0\n2 3 0\n",
    "long.cnf": "p cnf 60 60\n" + "".join(f"{(-1) ** v * v} 0\n" for v in range(1, 61)),
    "soft.wcnf": "p wcnf 2 4 9\n9 1 0\n9 -2 0\n3 -1 0\n2 2 0\n",
    "unsat.cnf": "p cnf 1 2\n1 0\n-1 0\n",
}

# Everything printed is the same, but for times and the order of answers and atoms.
SAME_OUTPUT = """
free.lp 0
0 free.lp
free.lp -n0
free.lp -n 0
free.lp --models=0
free.lp --models 0
free.lp --model=0 --verb=0
free.lp 7 -q
free.lp 2 --quiet
free.lp -q
free.lp 0 -V0
free.lp 0 --outf=2
free.lp 0 --outf=2 -V0
free.lp 0 --outf=2 -q
free.lp 0 --outf=1 -q0
free.lp 0 --outf=3
free.lp --outf=3
free.lp 0 --out-atomf=%s.
free.lp 0 --out-atomf=in(%0) --out-ifs=,
free.lp 0 -e bt
free.lp 0 --enum-mode=record --seed=7
free.lp 0 --sat-prepro
free.lp 0 --sat-p=2,iter=20
free.lp 0 --sat-prepro=no
free.lp 0 --configuration=jumpy --restarts L,60 --no-init-moms -d no
free.lp 0 --heuristic=Domain
free.lp 0 --heu=vsids,92
free.lp 0 --solve-limit=umax,umax --time-limit=0
free.lp 0 --opt-mode=optN
free.lp 0 -t2
free.lp 0 --parallel-mode=2,split --outf=2
free.lp none.lp
free.lp,none.lp
free.lp '-n 0' --no-restarts --time-limit=umax -q3
free.lp imax --stats=no
one.lp 0 --outf=2
one.lp 0 --outf=1
one.lp 0 -q1
one.lp 0 --out-hide-aux
none.lp
none.lp --outf=1
none.lp --outf=2
none.lp -V0
none.lp -e brave
const.lp 0 -c n=2 -W none
const.lp 0 -cn=3 -Wno-atom-undefined --outf=2
const.lp 0 --const n=2 --warn=all
project.lp 0 --project -q
project.lp 0 --project=show
project.lp 0 --project=project,3 -q
project.lp 0 --project=no
costs.lp 0 --opt-mode=ignore
costs.lp 0 --opt-mode=enum,1,3
costs.lp 0 --opt-mode=enum,2 --outf=2
costs.lp 0 --opt-mode=enum
costs.lp --opt-mode=opt,0
costs.lp --opt-mode=opt,imin
costs.lp 0 --opt-mode=enum,imax
forced.lp
forced.lp --outf=2
forced.lp --outf=1
forced.lp --opt-mode=optN
forced.lp --opt-mode=optN --outf=2
forced.lp -q1,0
forced.lp -q0,1
forced.lp -q0,2
forced.lp --quiet=1,2
forced.lp -q2,1 --outf=2
forced.lp -V0 --out-ifs='\\n'
hard.lp --solve-limit=20
hard.lp --solve-limit=umax,1 --outf=2
hard.lp --solve-limit=20 --outf=1
bad.lp
bad.lp --outf=2
ground.aspif 0
ground.sm 0 --mode=clasp
sat.cnf 0 --mode=clasp
sat.cnf 0 --mode=clasp --outf=2
sat.cnf 0 --mode=clasp --outf=1 -V0
long.cnf 0 --mode=clasp
unsat.cnf --mode=clasp
soft.wcnf --mode=clasp
""".strip().splitlines()

# The way to the result depends on the search, so the numbers of answers may differ too.
SAME_RESULT = """
best.lp -q1
best.lp -q1 --outf=2
best.lp --outf=1
best.lp -q1 --opt-strategy=usc,oll,disjoint -V0
best.lp -q1 --opt-strategy=bb,hier --opt-mode=opt,2
best.lp -q1 -t3
costs.lp -q
costs.lp -q1 --opt-mode=optN
costs.lp -q1 --opt-mode=optN --outf=2
costs.lp -q1 --opt-mode=optn -t2
costs.lp -q2,1 --opt-mode=optN 1
costs.lp -q1 --opt-mode=optN -e brave
costs.lp -q1 --opt-mode=optN -e cautious --outf=2
certain.lp -q1 -e brave
certain.lp -q1 -ecautious
certain.lp -q1 --enum-mode=cautious --outf=2
certain.lp -q1 --enum-mode=brave --outf=2 -t2
certain.lp --enum=brave --outf=1
""".strip().splitlines()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("programs")
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def clingo_results(folder):
    lines = SAME_OUTPUT + SAME_RESULT
    done = subprocess.run(
        [sys.executable, clingo_command.__file__],
        input=json.dumps([shlex.split(line) for line in lines]),
        cwd=folder,
        capture_output=True,
        text=True,
        check=True,
    )
    return dict(zip(lines, json.loads(done.stdout), strict=True))


def comparable_json(output, counting):
    report = json.loads(output)
    report["Solver"] = report["Solver"].split()[1]
    for times in (report.get("Time", {}), *report["Call"]):
        times.update({key: type(time) for key, time in times.items() if key != "Witnesses"})
    witnesses = report["Call"][0].get("Witnesses", [])
    for witness in witnesses:
        witness["Time"] = type(witness["Time"])
        witness.get("Value", []).sort()
    witnesses.sort(key=repr)
    if "Winner" in report:
        report["Winner"] = type(report["Winner"])
    if not counting:
        report["Models"]["Number"] = None
    return repr(report)  # the order of the keys counts


def comparable_text(output, counting):
    output = re.sub(r"\w+ version [\d.]+", "SOLVER", output)
    output = re.sub(r"\d+\.(\d+)s|Winner: \d+", lambda time: "#" * len(time[1] or ""), output)
    numbers = re.findall(r"Answer: (\d+)", output) if counting else None
    if not counting:
        output = re.sub(r"(Models *: )\d+", r"\1", output)
    lines = re.sub(r"Answer: \d+", "Answer", output).splitlines()
    # The labels must come in the same order; answers and their atoms may come in any.
    labels = [re.match(r"([c%] )? *[A-Z][\w ]*|", line)[0] for line in lines]
    return numbers, labels, sorted(sorted(re.split(r"([ ,])", line)) for line in lines)


@pytest.mark.parametrize("line", SAME_OUTPUT + SAME_RESULT)
def test_same_output_and_exit_code(line, folder, clingo_results, monkeypatch):
    monkeypatch.chdir(folder)
    code, output, _ = run_inside(*shlex.split(line))
    clingo_code, clingo_output = clingo_results[line]
    comparable = comparable_json if "--outf=2" in line else comparable_text
    counting = line in SAME_OUTPUT
    assert comparable(output, counting) == comparable(clingo_output, counting)
    assert code == clingo_code
