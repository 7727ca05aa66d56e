"""Whatever ends a run, its best answer so far is printed."""

import json
import os
import signal
import subprocess

import pytest

import hwasp
from support.command import ENDLESS_OPTIMISATION, HWASP, run_process

# It does its deed some conflicts after the first answer.
DRIVER = """
import ctypes, os, signal, hwasp

class Ending(hwasp.Driver):
    has_answer, conflicts = False, 0

    def check_answer(self, assignment):
        self.has_answer = True

    def on_conflict(self, lit):
        self.conflicts += self.has_answer
        if self.conflicts == 300:
            {deed}
"""
MAIN = """
#script (python)
def main(control):
    control.ground([("base", [])])
    control.solve()
#end.
"""


@pytest.fixture
def ended(tmp_path):
    def ended(deed, *flags, main="", **options):
        (tmp_path / "ending.py").write_text(DRIVER.format(deed=deed))
        text = ENDLESS_OPTIMISATION + main
        return run_process("--constraint=ending.py", *flags, stdin=text, cwd=tmp_path, **options)

    return ended


def check_best_answer(done, code):
    report = json.loads(done.out)
    [answer] = report["Call"][0]["Witnesses"]
    assert (done.code, report["Result"]) == (code, "SATISFIABLE")
    assert report["Models"]["Costs"] == answer["Costs"] == [14 - len(answer["Value"])]


@pytest.mark.parametrize("name", ["HUP", "QUIT", "USR1", "USR2", "VTALRM", "RTMAX", "ABRT"])
def test_a_signal(name, ended):
    number = getattr(signal, f"SIG{name}")
    done = ended(
        f"os.kill(os.getpid(), {int(number)})",
        *("--outf=2", "-q1"),
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    )
    check_best_answer(done, 70 if name == "ABRT" else 11)


def test_under_nohup_the_run_goes_on(ended):
    done = ended(
        "os.kill(os.getpid(), signal.SIGHUP)",
        *("--outf=2", "-q1", "--solve-limit=3000"),
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN),
    )
    check_best_answer(done, 10)


@pytest.mark.parametrize(
    ("deed", "flags", "main", "code"),
    [
        ("raise MemoryError", "--best=3", "", 33),
        ("raise ValueError", "--best=3 -q1", MAIN, 70),
        ("raise ValueError", "-e brave", "", 70),
        ("os.kill(os.getpid(), signal.SIGKILL)", "--best=3 -t2", "", 33),
        ("ctypes.string_at(0)", "--best=3", MAIN, 70),
        ("os.kill(os.getpid(), signal.SIGTERM)", "--best=3", MAIN, 11),
        ("os.kill(os.getpid(), signal.SIGUSR1); sum(range(10**15))", "--best=3", "", 11),
    ],
    ids=["memory", "main", "brave", "racer", "crash", "signal", "stuck"],
)
def test_an_answer_whose_place_is_not_proven(deed, flags, main, code, ended):
    check_best_answer(ended(deed, "--outf=2", *flags.split(), main=main), code)


def test_the_output_of_the_competition(ended):
    done = ended("raise ValueError", "--outf=1", "--best=2", "-V0")
    heading, atoms, cost = done.out.splitlines()
    assert (done.code, heading, cost) == (70, "ANSWER", f"COST {14 - len(atoms.split())}")


def test_a_failed_run_of_the_api_keeps_it():
    exec(DRIVER.format(deed="raise ValueError"), scope := {})
    run = hwasp.solve(text=ENDLESS_OPTIMISATION, best=2, constraints=[scope["Ending"]()])
    with pytest.raises(hwasp.DriverError):
        run.finish()
    assert run.costs == (14 - len(run.last.atoms),) and run.answer_count == 1


def test_a_closed_output_is_no_success():
    done = subprocess.run(
        HWASP, input=b"a.", stderr=subprocess.PIPE, preexec_fn=lambda: os.close(1)
    )
    assert done.returncode == 74 and b"cannot write the output" in done.stderr
