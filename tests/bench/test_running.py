import re
import shutil
import sys
from pathlib import Path

import pytest

from support.batches import SAT, SCRIPTED, Batch, is_gone
from support.shipped import INSTANCES, ROOT

MANUAL_SUITES = re.findall(
    r"(?s)```toml\n(.*?)```", (ROOT / "docs/benchmarking.md").read_text("utf-8")
)
CHECKED = SCRIPTED + 'checker = "sh check {instance}"\n'


def test_each_ending_gets_its_status(tmp_path):
    batch = Batch(
        tmp_path,
        sat=f"{SAT}; exit 10",
        unsat="echo s UNSATISFIABLE; exit 20",
        optimum="echo Optimization: 7 -2; echo OPTIMUM FOUND; exit 30",
        feasible=f"echo Optimization: 9; {SAT}; exit 11",
        json="""echo '{"Result": "OPTIMUM FOUND", "Models": {"Costs": [4]}}'""",
        unknown="echo UNKNOWN",
        memout="exit 33",
        crash=f"{SAT}; kill -SEGV $$",
        silent="true",
        clingo_error="echo UNKNOWN; echo '*** ERROR: (clingo): parsing failed' >&2",
    )
    outcome = batch.run()
    assert batch.statuses() == {
        "sat": "SAT",
        "unsat": "UNSAT",
        "optimum": "OPTIMUM",
        "feasible": "FEASIBLE",
        "json": "OPTIMUM",
        "unknown": "UNKNOWN",
        "memout": "MEMOUT",
        "crash": "ERROR",
        "silent": "ERROR",
        "clingo_error": "ERROR",
    }
    assert {row["costs"] for row in batch.table()} == {"", "7 -2", "9", "4"}
    assert outcome.exit_code == 1
    assert "parsing failed" in outcome.stdout


def test_the_first_suite_of_the_manual_runs_hwasp_and_clingo(tmp_path):
    (tmp_path / "pigeons").mkdir()
    (tmp_path / "pigeons" / "crowded.lp").write_text("pigeon(1..3). hole(1..2).")
    batch = Batch(tmp_path, MANUAL_SUITES[0])
    assert batch.run().exit_code == 0
    statuses = {row["solver"]: row["status"] for row in batch.table()}
    assert statuses == {"clingo": "UNSAT", "default": "UNSAT", "driven": "UNSAT"}


@pytest.mark.skipif(not shutil.which("gringo"), reason="gringo is not on PATH")
def test_the_pipe_of_the_manual_takes_any_file_name(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    shutil.copy(INSTANCES / "figure1-station.lp", tmp_path / "it's $(a) b.lp")
    problem = 'problems.p = { encodings = "pup-e2.lp", instances = "*.lp" }\n'
    batch = Batch(tmp_path, problem + MANUAL_SUITES[1])
    batch.run()
    assert batch.statuses() == {"it's $(a) b.lp": "SAT"}


def test_a_missing_command_is_named(tmp_path):
    outcome = Batch(tmp_path, SCRIPTED.replace('"sh"', '"no-such-solver"'), a="").run()
    assert outcome.exit_code == 1
    assert "cannot run no-such-solver" in outcome.stdout


def test_ignored_output_counts_the_exit_code(tmp_path):
    suite = SCRIPTED.replace('command = "sh"', 'command = "sh"\noutput = "ignore"')
    batch = Batch(tmp_path, suite, good="echo asp 1 0 0", bad="exit 1")
    batch.run()
    assert batch.statuses() == {"good": "DONE", "bad": "ERROR"}


@pytest.mark.parametrize(("ending", "status"), [("sleep 60", "TIMEOUT"), (SAT, "SAT")])
def test_no_process_outlives_its_run(tmp_path, ending, status):
    batch = Batch(tmp_path, a=f"(setsid sleep 60 & echo $! > pid); {ending}")
    batch.run("--time-limit", 0.5 if status == "TIMEOUT" else 60)
    assert batch.statuses() == {"a": status}
    assert is_gone(batch.written_number("pid"))


def test_the_memory_limit_is_on_the_sum_of_the_tree(tmp_path):
    hog = f"""{sys.executable} -S -c 'import time; x = b"x" * 40_000_000; time.sleep(60)'"""
    batch = Batch(tmp_path, a=f"{hog} & {hog} & {hog}")
    batch.run("--memory-limit", 100)
    assert batch.statuses() == {"a": "MEMOUT"}
    assert batch.records()[0]["memory"] > 100


def test_usage_includes_short_lived_children(tmp_path):
    work = 'import time\nx = b"x" * 60_000_000\nwhile time.process_time() < 0.1: pass'
    batch = Batch(tmp_path, a=f"{sys.executable} -S -c '{work}'; {SAT}")
    batch.run()
    (record,) = batch.records()
    assert record["cpu"] >= 0.1
    assert record["memory"] > 57


def test_the_checker_judges_answers_only(tmp_path):
    (tmp_path / "check").write_text(
        'case "$1" in *broken.sh) exit 2;; esac; grep -q right || { echo no good; exit 1; }'
    )
    scripts = {"good": f"echo right; {SAT}", "bad": SAT, "broken": SAT, "none": "echo UNSAT"}
    batch = Batch(tmp_path, CHECKED, **scripts)
    outcome = batch.run()
    assert batch.statuses() == {"good": "SAT", "bad": "WRONG", "broken": "ERROR", "none": "UNSAT"}
    assert "WRONG: sh on p bad.sh: no good" in outcome.stdout
    assert outcome.exit_code == 1
