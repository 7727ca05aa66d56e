import json
import subprocess
import time
from collections import Counter

import pytest

from hwasp.report.trace_file import read_trace
from support.command import ENDLESS, HWASP, run_inside

# Choosing `x` fails at once. `y` and `z` are hidden.
TRAP = "{ x; y; z; w }. :- x, w. :- x, not w. :- y, w. #show x/0. #show w/0."
DRIVER = """
from hwasp import Driver

class InOrder(Driver):
    def on_atoms(self, atoms):
        self.order = [atoms["z/0"][()], atoms["x/0"][()], -atoms["y/0"][()]]

    def get_choice(self, assignment):
        return assignment.first_free(self.order)
"""


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return written


def events_in(path):
    return [event for _, event in read_trace(path)]


def traced(program, *arguments):
    path = program.with_suffix(".jsonl")
    finished = run_inside(program, "--trace", path, *arguments)
    return finished, events_in(path)


def test_a_drivers_search_is_told_by_name(write):
    program, driver = write("p.lp", TRAP), write("in_order.py", DRIVER)
    _, (header, *events) = traced(program, "--heuristic", driver, "--sat-prepro=no")
    assert (header["version"], header["inputs"]) == (1, [str(program)])
    assert header["driver"].endswith("in_order.py")
    times = [event.pop("time") for event in events]
    assert times == sorted(times)
    assert sorted(events[2].pop("atoms")) == ["w", "x"]
    answer = events[-2]
    assert events == [
        {"event": "choice", "depth": 1, "by": "driver", "atom": "z", "value": True},
        {"event": "choice", "depth": 2, "by": "driver", "atom": "x", "value": True},
        {"event": "conflict", "depth": 2},
        {"event": "backjump", "depth": 0},
        {"event": "choice", "depth": 1, "by": "driver", "atom": "z", "value": True},
        {"event": "choice", "depth": 2, "by": "driver", "atom": "y", "value": False},
        {
            "event": "choice",
            "depth": 3,
            "by": "default",
            "atom": "w",
            "value": "w" in answer["atoms"],
        },
        {**answer, "event": "answer", "depth": 3, "costs": [], "chosen_true": ["z"]},
        {"event": "end", "depth": 3, "status": "SATISFIABLE", "cut_short": None, "stalled": False},
    ]


def test_the_trace_counts_what_the_statistics_count_and_changes_nothing(write):
    program = write("p.lp", ENDLESS)
    flags = ["--solve-limit=600", "--outf=2", "--stats"]
    finished, (_, *events) = traced(program, *flags)
    core = json.loads(finished.out)["Stats"]["Core"]
    assert core == json.loads(run_inside(program, *flags).out)["Stats"]["Core"]
    counts = Counter(event["event"] for event in events)
    assert counts["conflict"] == core["Conflicts"] >= 600
    assert counts["choice"] == core["Choices"]
    assert counts["restart"] == core["Restarts"] > 0


def test_each_answer_is_listed_with_its_costs(write):
    program = write("p.lp", "1 { a; b } 1. :~ a. [2] :~ b. [3]")
    _, (_, *events) = traced(program, "--opt-mode=enum", "0")
    answers = [(event["atoms"], event["costs"]) for event in events if event["event"] == "answer"]
    assert sorted(answers) == [(["a"], [2]), (["b"], [3])]


def test_a_killed_run_leaves_a_readable_trace(write, tmp_path):
    trace = tmp_path / "killed.jsonl"
    command = [*HWASP, write("p.lp", ENDLESS), "--trace", trace]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        deadline = time.monotonic() + 30
        while (
            time.monotonic() < deadline
            and process.poll() is None
            and not (trace.exists() and trace.stat().st_size > 20_000)
        ):
            time.sleep(0.01)
        process.kill()
    _, *events = events_in(trace)
    assert {"choice", "conflict", "backjump"} <= {event["event"] for event in events}
    assert events[-1]["event"] != "end"


@pytest.mark.parametrize("flag", ["--trace", "--report"])
def test_only_its_own_kind_of_file_is_overwritten(write, tmp_path, flag):
    encoding, instance = write("encoding.lp", "a."), write("instance.lp", "b.")
    refused = run_inside(flag, encoding, instance)
    assert (refused.code, encoding.read_text()) == (2, "a.")
    assert "not overwritten" in refused.err
    for program in (encoding, instance):
        assert run_inside(flag, tmp_path / "out", program).code == 30
        assert program.name in (tmp_path / "out").read_text()
    assert run_inside(flag, tmp_path / "out", write("broken.lp", "a b")).code == 65
    assert instance.name in (tmp_path / "out").read_text()


@pytest.mark.parametrize("flag", ["--trace", "--report"])
def test_a_missing_folder_is_reported_before_the_search(write, tmp_path, flag):
    finished = run_inside(write("p.lp", ENDLESS), flag, tmp_path / "missing" / "out")
    assert finished.code == 74
    assert "missing/out: No such file" in finished.err
