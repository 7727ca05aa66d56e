import gzip
import json
import subprocess
import time
from collections import Counter

import pytest

import hwasp
from hwasp.report.digest import digest_of
from hwasp.report.page import render
from hwasp.report.trace_file import read_trace
from support.command import ENDLESS, ENDLESS_OPTIMISATION, HWASP, run_inside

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
        {"event": "fallback", "depth": 2, "choices": 1},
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


@pytest.mark.parametrize("name", ["killed.jsonl", "killed.jsonl.gz"])
def test_a_killed_run_leaves_a_readable_trace(write, tmp_path, name):
    trace = tmp_path / name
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


def test_a_gzipped_trace_replaces_its_like_and_opens_when_torn(write, tmp_path):
    trace = tmp_path / "t.jsonl.gz"
    for _ in range(2):
        hwasp.solve(text=ENDLESS, conflict_limit=50, trace=trace).finish()
    events = list(map(json.loads, gzip.decompress(trace.read_bytes()).splitlines()))
    assert (events[0]["inputs"], events[-1]["cut_short"]) == (["<string>"], "solve limit")
    trace.write_bytes(trace.read_bytes()[:-40])
    torn = events_in(trace)
    assert 1 < len(torn) < len(events) and torn == events[: len(torn)]
    trace.write_bytes(gzip.compress(b"a."))
    with pytest.raises(hwasp.UsageError, match="not overwritten"):
        hwasp.solve(text="a.", trace=trace)


class Hesitant(hwasp.Driver):
    def on_atoms(self, atoms):
        first = atoms["z/0"][()]
        self.responses = iter([first, hwasp.Unroll(first), hwasp.Fallback(1), hwasp.Fallback()])

    def get_choice(self, assignment):
        return next(self.responses)


class Lenient(hwasp.Driver):
    def check_answer(self, assignment):
        return None


def test_unrolls_fallbacks_and_constraints_are_told(tmp_path):
    trace, page = tmp_path / "t.jsonl", tmp_path / "r.html"
    drivers = {"heuristic": Hesitant(), "constraints": [Lenient]}
    with hwasp.solve(text="{ x; y; z }.", trace=trace, report=page, **drivers) as run:
        next(run)
    header, *events = events_in(trace)
    assert (header["driver"], header["constraints"]) == ("Hesitant", ["Lenient"])
    kinds = " ".join(event["event"] for event in events)
    assert kinds == "choice unroll backjump fallback choice fallback choice choice answer end"
    assert [event["choices"] for event in events if "choices" in event] == [1, 0]
    assert "1 unroll and 2 fallbacks" in page.read_text("utf-8")


@pytest.fixture(scope="module")
def optimised(tmp_path_factory):
    folder = tmp_path_factory.mktemp("optimised")
    trace, page = folder / "t.jsonl", folder / "r.html"
    program = """
        { p(1..60) }. :- p(X), p(Y), X < Y, (X*X + 7*X*Y + Y*Y*Y) \\ 11 < 2.
        :~ X = 1..60, not p(X). [1 + X \\ 7 @ 3, X]
    """
    techniques = hwasp.api.Techniques(first_turn=500)
    run = hwasp.solve(
        text=program, conflict_limit=2000, techniques=techniques, trace=trace, report=page
    )
    return run, list(run), trace, page


def test_an_optimisation_is_told_with_turns_rounds_bounds_and_finders(optimised):
    run, answers, trace, _ = optimised
    header, *events = events_in(trace)

    def told(kind, field):
        return [event[field] for event in events if event["event"] == kind]

    assert header["priorities"] == [3]
    assert told("answer", "costs") == [list(answer.costs) for answer in answers]
    assert set(told("turn", "kind")) == {"complete search", "cores", "neighbourhoods", "relaxation"}
    assert all(told("answer", "found_by")) and any(told("round", "exhausted"))
    bounds = told("bound", "lower")
    assert bounds == sorted(bounds) and bounds[0] < bounds[-1] == list(run.lower_bound)


def test_the_report_of_a_run_is_that_of_its_trace(optimised):
    _, _, trace, page = optimised
    assert page.read_text("utf-8") == render(digest_of(trace))


def test_a_reader_of_the_first_release_can_skip_the_later_events(optimised):
    """It reads these three fields of any event, and takes one with `by` for a choice."""
    header, *events = events_in(optimised[2])
    released = {"choice", "conflict", "backjump", "restart", "answer", "end"}
    assert header["version"] == 1 and {event["event"] for event in events} - released
    depth = 0
    for event in events:
        assert event["time"] >= 0 and ("by" in event) == (event["event"] == "choice")
        assert event["event"] in released or event["depth"] == depth
        depth = event["depth"]


@pytest.mark.parametrize(
    ("program", "flag", "cause"),
    [
        (ENDLESS_OPTIMISATION, "--time-limit=0.3", "time limit"),
        (ENDLESS_OPTIMISATION, "--opt-stop=1000000", "opt stop"),
        (ENDLESS, "--solve-limit=5", "solve limit"),
        ("{ a; b }.", "--solve-limit=0,umax", "solve limit"),
        ("{ a; b }.", "-n2", None),
        ("{ a }. :~ a. [1]", "-q", None),
    ],
    ids=range(6),
)
def test_the_end_says_what_cut_the_run_short(write, program, flag, cause):
    assert traced(write("p.lp", program), flag)[1][-1]["cut_short"] == cause
