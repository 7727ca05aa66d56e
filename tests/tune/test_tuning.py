"""The solver is a script that prints costs, so that what wins does not depend on the machine."""

import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

from hwasp.bench.grids import Span
from hwasp.bench.suite import Overrides, Suite
from hwasp.tune.cli import main
from hwasp.tune.space import chosen_space
from hwasp.tune.verdict import judged, split
from support.batches import SAT, Batch, local_cluster, outcome, wait_until

SUITE = """
seeds = [1, 2]
[solvers.sh]
command = "sh {instance} {x} {seed}"
params.x = { low = 0, high = 20, default = 0 }
[problems.p]
instances = "*.sh"
"""
BEST_AT_12 = f"echo o $((100 + ($1 - 12) * ($1 - 12) + $2)); {SAT}"
BEST_AT_0 = f"echo o $((100 + $1 + $2)); {SAT}"
INDIFFERENT = f"echo o $((100 + $2)); {SAT}"


def scripted(folder, tuned_on, judged_on=None, suite=SUITE):
    scripts = [tuned_on, judged_on or tuned_on] * 2
    return Batch(folder, suite, **{f"i{n}": f"# {n}\n{text}" for n, text in enumerate(scripts)})


def tune(batch, *options):
    return CliRunner().invoke(
        main, batch.arguments(["--trials=16", *options]), catch_exceptions=False
    )


def test_a_gain_that_holds_ends_with_the_command_and_a_killed_search_resumes(tmp_path):
    (tmp_path / "whole").mkdir()
    whole = scripted(tmp_path / "whole", BEST_AT_12)
    expected = tune(whole).stdout.splitlines()[-5:]
    assert expected[-2:] == ["The gain holds. Use:", "    sh INSTANCE 12 2"]
    assert "On 2 instances not tuned on: -58.37 points of gap" in expected[-3]
    assert len(whole.records()) < 16 * 4  # which every setting on every task would take
    raced = {record["instance"] for record in whole.records() if record["solver"].startswith("x")}
    assert raced == {"i0.sh", "i2.sh"}

    batch = scripted(tmp_path, BEST_AT_12)
    command = [sys.executable, "-m", "hwasp.tune", *batch.arguments(["--trials=16"])]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as tuner:
        wait_until(lambda: len(batch.records()) > 8)
        tuner.send_signal(signal.SIGKILL)
    assert tune(batch).stdout.splitlines()[-5:] == expected
    assert len(batch.records()) == len(whole.records())


@pytest.mark.parametrize(
    ("tuned_on", "judged_on", "reason"),
    [(INDIFFERENT, None, "no setting beat"), (BEST_AT_12, BEST_AT_0, "no clear improvement")],
    ids=["does nothing", "overfits"],
)
def test_no_gain_is_said(tmp_path, tuned_on, judged_on, reason):
    result = tune(scripted(tmp_path, tuned_on, judged_on), "--trials=3")
    *_, verdict, advice, command = result.stdout.splitlines()
    assert verdict.startswith("No gain") and reason in verdict
    assert (result.exit_code, advice, command) == (0, "Keep the defaults:", "    sh INSTANCE 0 2")


def test_a_wrong_setting_cannot_win_and_a_slow_one_is_stopped(tmp_path):
    suite = SUITE.replace("{ low = 0, high = 20, default = 0 }", '["fair", "lie", "err", "slow"]')
    script = f"case $1 in lie) echo UNSAT;; err) ;; slow) sleep 50;; *) sleep 0.1; {SAT};; esac"
    batch = scripted(tmp_path, script, suite=suite.replace("[1, 2]", "[1]"))
    assert "no setting beat" in tune(batch, "--jobs=2").stdout
    faults = {row["setting"]: row["fault"] for row in batch.table("tuning-sh/settings")}
    assert "another run refutes" in faults["x=lie"] and "ERROR" in faults["x=err"]
    assert max(r["wall"] for r in batch.records() if r["solver"] == "x=slow") < 25


def test_one_run_is_enough_to_race_but_not_to_judge(tmp_path):
    batch = scripted(tmp_path, BEST_AT_12, suite=SUITE.replace("[1, 2]", "[1]"))
    assert "no clear improvement" in tune(batch, "--trials=3", "--instance=i[01].sh").stdout


def test_tuning_runs_on_dask(tmp_path):
    batch = scripted(tmp_path, BEST_AT_12)
    with local_cluster(tmp_path, n_workers=1, processes=False, protocol="tcp") as cluster:
        result = tune(batch, "--trials=2", "--scheduler", cluster.scheduler_address)
    assert "The gain holds" in result.stdout


@pytest.mark.parametrize(
    ("tuned", "is_gain"),
    [([4, 5, 4, 5], True), ([9.9, 9.8, 9.9, 9.8], False), ([1, 11, 11, 11], False), ([1], False)],
    ids=["clear", "tiny", "one lucky run", "one run"],
)
def test_a_gain_is_significant_and_matters(tuned, is_gain):
    trials = [outcome("tuned", "SAT", instance=i, wall=wall) for i, wall in enumerate(tuned)]
    trials += [outcome("defaults", "SAT", instance=i, wall=10) for i in range(len(tuned))]
    assert judged("time", trials).is_gain == is_gain


def test_no_copy_of_a_judged_instance_is_tuned_on(tmp_path):
    tasks = Suite(Batch(tmp_path, SUITE, a="1", b="2", c="2", d="3").suite, Overrides()).tasks
    for patterns in ([], ["c*"]):
        assert {task.instance for task in split(tasks, patterns)[1]} == {"b.sh", "c.sh"}


def test_the_space_is_what_the_driver_declares_unless_the_suite_says_otherwise(tmp_path):
    (tmp_path / "d.py").write_text("""
from typing import Annotated, Literal
from hwasp import Driver, Range
class D(Driver):
    def __init__(
        self, a: Annotated[float, Range(0, 1)], b: Annotated[int, Range(1, 9)] = 1,
        c: Literal["x", "y"] = "x", d: float = 1, e: bool = False, f: int = 0, firm: bool = False,
    ): ...
""")
    suite = """
        solvers.d.heuristic = "d.py"
        solvers.d.options = "--param e=true"
        solvers.d.params = { b = 3, d = { low = 1, high = 2 }, --lazy = ["no", "auto"] }
        solvers.plain = {}
        problems.p.instances = "*.sh"
    """
    space = chosen_space(Suite(Batch(tmp_path, suite, a="").suite, Overrides()), None)
    assert space.axes == {
        "a": Span(0, 1),
        "c": ["x", "y"],
        "d": Span(1, 2),
        "--lazy": ["no", "auto"],
    }
    assert [type(space.axes[name].low) for name in "ad"] == [float, float]
    assert space.defaults == {"a": 0, "b": 3}


@pytest.mark.parametrize(
    ("suite", "option", "code", "message"),
    [
        (SUITE.replace("{ low = 0, high = 20, default = 0 }", "1"), "-j1", 2, "nothing to tune"),
        (SUITE, "--solver=bash", 2, "the suite runs sh, but not 'bash'"),
        (SUITE, "--instance=i0.sh", 2, "others to judge on"),
        (SUITE, "--hold-out=*", 2, "some instances, but not all"),
        (SUITE.replace('"sh {', '"false {'), "-j1", 65, "the defaults fail in every run"),
        (SUITE + 'checker = "test {x} = 0"', "--trials=2", 65, "all settings fail, as x="),
    ],
)
def test_what_cannot_be_tuned_is_refused(tmp_path, suite, option, code, message):
    result = tune(scripted(tmp_path, SAT, suite=suite), option)
    assert (result.exit_code, message in result.stderr) == (code, True)
