import re
import signal
from dataclasses import replace

import pytest

from hwasp.bench.results import read_results, recording
from hwasp.bench.runs import Status
from hwasp.bench.suite import Overrides, Suite
from support.batches import SAT, SCRIPTED, Batch, is_gone, stored_batch, wait_until

HANGS_ONCE = f"test -e pid || {{ echo $$ > pid; exec sleep 60; }}; {SAT}"
QUICK = "fb0f454fa558f4d4fe7e"  # the key of a stored result


def instances(batch):
    return [record["instance"] for record in batch.records()]


@pytest.mark.parametrize("kill", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_runner_leaves_no_process_and_resumes(tmp_path, kill):
    batch = Batch(tmp_path, a=SAT, b=HANGS_ONCE, c=SAT)
    with batch.start("--jobs", 1) as runner:
        try:
            solver = batch.written_number("pid")
            wait_until(batch.records)
        finally:
            runner.send_signal(kill)
    wait_until(lambda: is_gone(solver), 20)
    assert instances(batch) == ["a.sh"]
    assert batch.run("--jobs", 1).exit_code == 0
    assert instances(batch) == ["a.sh", "b.sh", "c.sh"]


def test_a_line_cut_short_is_run_again(tmp_path):
    batch = Batch(tmp_path, a=SAT, b=SAT)
    batch.run("--jobs", 1)
    batch.results.write_bytes(batch.results.read_bytes()[:-30])
    assert batch.run().exit_code == 0
    assert instances(batch) == ["a.sh", "b.sh"]


def test_a_bounded_batch_says_that_runs_are_left(tmp_path):
    batch = Batch(tmp_path, a=f"sleep 0.3; {SAT}", b=SAT)
    assert batch.run("--jobs", 1, "--run-for", 0.3).exit_code == 3
    assert batch.run("--dry-run").stdout.endswith("sh on p b.sh, limit 60 s\n")
    assert batch.run().exit_code == 0
    assert sorted(instances(batch)) == ["a.sh", "b.sh"]


def test_suites_share_results_until_a_file_changes(tmp_path):
    batch = Batch(tmp_path, a=SAT, b=SAT)
    batch.run("--jobs", 1)
    batch.suite.write_text(SCRIPTED.replace("solvers.sh", "solvers.renamed"))
    (tmp_path / "b.sh").write_text("echo UNSAT")
    batch.run()
    assert instances(batch) == ["a.sh", "b.sh", "b.sh"]
    assert batch.statuses() == {"a": "SAT", "b": "UNSAT"}
    assert {row["solver"] for row in batch.table()} == {"renamed"}


def test_a_change_to_a_shipped_driver_or_its_helper_makes_another_run(tmp_path, monkeypatch):
    shipped = tmp_path / "shipped"
    shipped.mkdir()
    monkeypatch.setattr("hwasp.bench.suite.folder", lambda kind: shipped)
    batch = Batch(tmp_path, SCRIPTED.replace('command = "sh"', 'heuristic = "d.py"'), a="")
    keys = set()
    for name, source in [("d", ""), ("d", "from aid import x"), ("aid", "x = 1")]:
        (shipped / f"{name}.py").write_text(source)
        keys.add(Suite(batch.suite, Overrides()).runs[0].key)
    assert len(keys) == 3


def test_failed_runs_are_repeated_on_request(tmp_path):
    batch = Batch(tmp_path, a=SAT, b=f"test -e $(printf mend%s ed) && {SAT}")
    batch.run()
    (tmp_path / "mended").touch()
    assert batch.run().exit_code == 1
    assert batch.run("--again", "failed").exit_code == 0
    assert sorted(instances(batch)) == ["a.sh", "b.sh", "b.sh"]


@pytest.fixture
def stored(tmp_path):
    return stored_batch(tmp_path)


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({"time_limit": 9}, [Status.OPTIMUM, None]),
        ({"time_limit": 0.5}, [Status.OPTIMUM, Status.TIMEOUT]),
        ({"time_limit": 0.1}, [Status.TIMEOUT, Status.TIMEOUT]),
        ({"memory_limit": 1}, [Status.MEMOUT, Status.TIMEOUT]),
    ],
)
def test_a_result_serves_other_limits_when_it_settles_them(stored, limits, expected):
    results = read_results(stored.results)
    seen = [
        results.of(replace(run, **limits), or_stale=True)
        for run in Suite(stored.suite, Overrides()).runs
    ]
    assert [result and result.status for result in seen] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("my notes", ":1: not a results file"),
        ('{"format": "hwasp-bench", "version": 3}\n', ":1: results of format version 3"),
        ('{"format": "hwasp-bench", "version": 1}\n{}\ntail', ":2: damaged result"),
    ],
)
def test_a_foreign_file_is_refused_and_kept(stored, content, message):
    stored.results.write_text(content)
    outcome = stored.run()
    assert (outcome.exit_code, stored.results.read_text()) == (65, content)
    assert message in outcome.stderr


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [("[3, 1]", '"3 1"', "costs"), ("10.6", "NaN", "memory"), ("1.0,", "0,", "time_limit")],
)
def test_a_wrong_field_is_named(stored, old, new, field):
    stored.results.write_text(stored.results.read_text().replace(old, new))
    assert re.search(f"results.jsonl:2: damaged result: .*{field}", stored.run().stderr)


@pytest.mark.parametrize(
    "edited",
    [str.strip, lambda text: text * 2, lambda text: "\ufeff" + text.replace("\n", "\r\n\r\n")],
    ids=["no last line end", "joined", "mark and blank lines"],
)
def test_results_survive_an_editor_and_can_be_added_to(stored, edited):
    stored.results.write_bytes(edited(stored.results.read_text()).encode())
    (stored.folder / "new.sh").write_text(SAT)
    assert "3 of 3 runs to do" in stored.run("--time-limit=0.1").stderr
    assert "0 of 3 runs to do" in stored.run("--time-limit=0.1").stderr
    assert "OPTIMUM" in [result.status for result in read_results(stored.results).by_key[QUICK]]


def test_results_do_not_go_to_a_device(stored):
    assert "/dev/null: results need a plain file" in stored.run("--results=/dev/null").stderr


def test_one_runner_writes_a_file_at_a_time(stored):
    with recording(stored.results):
        assert "another hwasp-bench" in stored.run().stderr
        assert "| p " in stored.run("--report-only").stdout
