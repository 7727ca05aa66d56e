"""A sleep stands for the time in which a busy machine gives a run no core."""

import sys

from support.batches import SAT, SCRIPTED, Batch

SPIN = "while :; do :; done"


def test_a_run_gets_its_whole_limit_in_cpu_seconds(tmp_path):
    batch = Batch(tmp_path, late=f"sleep 0.5; {SAT}", busy=f"sleep 0.3; ({SPIN}) & wait")
    assert batch.run("--clock=cpu", "--time-limit=0.3").exit_code == 0
    assert batch.statuses() == {"late": "SAT", "busy": "TIMEOUT"}
    assert max(record["cpu"] for record in batch.records()) >= 0.3
    assert batch.run("--clock=cpu", "--time-limit=0.3", "--dry-run").stdout == ""
    batch.run("--time-limit=0.3", "--report-only")
    assert batch.statuses() == {"late": "TIMEOUT", "busy": "TIMEOUT"}


def test_an_answer_past_the_cpu_limit_is_a_timeout(tmp_path):
    work = "import time\nwhile time.process_time() < 0.1: pass"
    batch = Batch(tmp_path, a=f"{sys.executable} -S -c '{work}'; {SAT}")
    batch.run()
    batch.run("--clock=cpu", "--time-limit=0.05", "--report-only")
    assert batch.statuses() == {"a": "TIMEOUT"}


def test_a_wall_timeout_settles_no_cpu_limit_and_a_stuck_run_ends(tmp_path):
    batch = Batch(tmp_path, a="sleep 60")
    batch.run("--time-limit=0.05")
    assert "1 of 1 runs to do" in batch.run("--time-limit=0.05", "--clock=cpu").stderr
    assert batch.statuses() == {"a": "TIMEOUT"}
    assert batch.records()[1]["wall"] >= 0.5


def test_a_solver_that_stops_itself_without_its_cpu_time_is_not_charged(tmp_path):
    suite = SCRIPTED.replace('"sh"', '"sh {instance} {time_limit}"')
    batch = Batch(tmp_path, suite, a="sleep $1; echo UNKNOWN")
    assert batch.run("--time-limit=0.2", "--clock=cpu").exit_code == 3
