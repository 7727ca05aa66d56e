"""Traces and benchmark results that the release wrote."""

import subprocess
import sys
from pathlib import Path

from hwasp.report.digest import digest_of
from support.batches import stored_batch

TRACE = Path(__file__).with_name("trace-version-1.jsonl")


def test_a_trace_of_version_1_opens(tmp_path):
    digest = digest_of(TRACE)
    assert (digest.status, digest.answers, digest.conflicts) == ("SATISFIABLE", 1, 1)
    assert [turn.atom for turn in digest.wrong_turns()] == ["x"]
    page = tmp_path / "page.html"
    subprocess.run([sys.executable, "-m", "hwasp.report", TRACE, page], check=True)
    assert "SATISFIABLE" in page.read_text("utf-8")


def test_results_of_version_1_open_and_count_as_stale(tmp_path):
    batch = stored_batch(tmp_path)
    before = batch.results.read_bytes()
    assert batch.start("--report-only").wait(60) == 3  # as `python -m hwasp.bench`
    assert batch.statuses() == {"quick": "OPTIMUM", "slow": "TIMEOUT"}
    assert [(row["costs"], row["stale"]) for row in batch.table()] == [
        ("3 1", "True"),
        ("", "True"),
    ]
    assert "1 of 1 runs to do" in batch.run("--instance=quick.sh").stderr
    assert batch.results.read_bytes().startswith(before)
    batch.run("--report-only")
    assert [row["stale"] for row in batch.table()] == ["False", "True"]


def test_results_of_version_1_keep_their_bounds_and_progress(tmp_path):
    batch = stored_batch(tmp_path, "results-version-1-with-progress")
    assert batch.run("--report-only").exit_code == 3
    assert [
        (row["solver"], row["status"], row["costs"], row["lower"]) for row in batch.table()
    ] == [
        ("hwasp", "OPTIMUM", "3", ""),
        ("printed", "FEASIBLE", "6", "1"),
    ]
    printed = batch.table("costs")[1]
    assert (printed["gap %"], printed["integral"]) == ("50.0", "10.0005")
