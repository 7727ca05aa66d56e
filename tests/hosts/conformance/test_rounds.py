"""Costs, bounds and neighbourhoods, in every language. rounds.py says what the drivers do."""

import json
from collections import Counter
from itertools import cycle
from pathlib import Path

import pytest

import hwasp
from hwasp.errors import DriverError
from hwasp.reasoning.options import Techniques
from hwasp.testing import next_neighbourhood
from support.shipped import driver_class
from support.steered import write

# The second priority has a negative weight, and costs that need more than 32 bits.
PROGRAM = """
{ x(1..61) }. :- not x(I), not x(J), J = (I * (5; 7; 11)) \\ 61 + 1, I = 1..61.
#minimize { I \\ 7 + 1 @ 3, I : x(I) }.
#minimize { 2000000000 @ 1, I : x(I), I < 9; -5 @ 1 : not x(9) }.
"""
SHORT_TURNS = Techniques(first_turn=1)


def solve(driver, **options):
    return hwasp.solve(text=PROGRAM, heuristic=driver, techniques=SHORT_TURNS, **options).finish()


def logged(language, folder):
    log = folder / f"{language}.log"
    run = solve(Path(__file__).with_name(f"rounds.{language}"), params={"log": log})
    assert run.warnings() == []
    return run, [line.split() for line in log.read_text().splitlines()]


def test_a_driver_is_told_the_truth(tmp_path):
    run, log = logged("py", tmp_path)
    assert (run.status, run.costs) == ("OPTIMUM FOUND", solve(None).costs)
    weights = {
        (int(row[1]), " ".join(row[2:-1]), int(row[-1])) for row in log if row[0] == "weight"
    }
    assert weights == {
        *((3, f"x({n})", n % 7 + 1) for n in range(1, 62)),
        *((1, f"x({n})", 2 * 10**9) for n in range(1, 9)),
        (1, "not x(9)", -5),
    }
    start = next(row for row in log if row[0] == "choice")
    assert start[3:] == ["upper", "lower", *start[1:3]]
    rounds = [(row, log[place + 1]) for place, row in enumerate(log) if row[0] == "best"]
    for (_, first, second, _, *bounds), (_, values, *rest) in rounds:
        true = [n for n, value in enumerate(values, 1) if value == "1"]
        assert int(first) == sum(n % 7 + 1 for n in true)
        assert int(second) == sum(2 * 10**9 for n in true if n < 9) - 5 * (9 not in true)
        assert bounds[:2] == [first, second]
        assert tuple(map(int, bounds[3:])) <= run.costs
        assert rest == ["0", "0", "0"]
    outcomes = [row[1:] for row in log if row[0] == "outcome"]
    story = run.statistics()["driver"]
    assert len(outcomes) == story["rounds"] == len(rounds) - len(rounds) // 4 > 3
    assert sum(improved == "1" for improved, _ in outcomes) == story["improving_rounds"] > 0
    assert {exhausted for _, exhausted in outcomes} == {"0", "1"}


@pytest.mark.parametrize("language", ["pl", "cpp"])
def test_each_language_is_told_and_does_the_same(language, tmp_path):
    assert logged(language, tmp_path)[1] == logged("py", tmp_path)[1]


PYTHON = "from hwasp import *\nclass D(Driver):\n    def {}(self, _): return {}\n"
PERL = "use Hwasp;\n\nsub {} {{ return {} }}\n"
C = """#include <hwasp.h>
static const int lit = 999;
static void {0}(hwasp_solver *h) {{ {1}; }}
static const hwasp_driver d = {{.{0} = {0}}};
HWASP_EXPORT(d)
"""
DRAW = "get_neighbourhood"


@pytest.mark.parametrize(
    ("language", "method", "response", "complaint"),
    [
        ("py", DRAW, "[1, 2]", r"\[1, 2\] is not a response; expected Keep"),
        ("py", DRAW, "Keep([999])", "unknown literal 999"),
        ("py", DRAW, "Keep([(1,)])", r"\(1,\) is not a literal"),
        (
            "py",
            DRAW,
            "Keep([], conflicts=-1)",
            "Keep takes a number of conflicts from 0 up, not -1",
        ),
        ("py", DRAW, "Keep([], 1.5)", "Keep takes a number of conflicts from 0 up, not 1.5"),
        ("py", DRAW, "Keep([], name=3)", "the name of a Keep is a string, not 3"),
        ("py", "get_choice", "Keep([])", "only get_neighbourhood can keep"),
        ("pl", DRAW, "Choice(1)", "Choice is not a response; expected Keep"),
        ("pl", DRAW, "Keep(999)", "unknown literal 999"),
        ("pl", DRAW, "$_[0]->is_true(999)", "unknown literal 999"),
        ("pl", DRAW, "Keep([], conflicts => -1)", "Keep takes a number of conflicts from 0 up"),
        ("pl", DRAW, "Keep([], conflict => 1)", "Keep has no option conflict"),
        ("pl", "get_choice", "Keep()", "only get_neighbourhood can keep"),
        ("c", DRAW, "hwasp_choose(h, 1)", "get_neighbourhood can only keep"),
        ("c", DRAW, "hwasp_keep(h, &lit, 1, 5)", "unknown literal 999"),
        ("c", DRAW, "hwasp_keep(h, &lit, 0, -2)", "a round cannot have -2 conflicts"),
        ("c", "get_choice", "hwasp_keep(h, &lit, 0, 5)", "only get_neighbourhood can keep"),
    ],
)
def test_a_bad_response_is_located(tmp_path, language, method, response, complaint):
    text = {"py": PYTHON, "pl": PERL, "c": C}[language].format(method, response)
    with pytest.raises(DriverError, match=rf"bad\.{language}:3: in {method}: {complaint}"):
        solve(write(tmp_path, f"bad.{language}", text))


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("py", PYTHON.format(DRAW, "Keep([], 5, name='by day')")),
        ("pl", PERL.format(DRAW, "Keep([], conflicts => 5, name => 'by day')")),
        ("c", C.format(DRAW, 'hwasp_keep(h, &lit, 0, 5); hwasp_name_kind(h, "by day")')),
    ],
)
def test_each_language_names_a_kind(tmp_path, language, text):
    response = next_neighbourhood(write(tmp_path, f"named.{language}", text), text=PROGRAM)
    assert response == hwasp.Keep([], 5, "by day")


class Named(driver_class("tour.py")):
    """The kind `idle <b>` frees nothing, and any other a district."""

    def __init__(self, names):
        super().__init__()
        self.names, self.outcomes = cycle(names), []

    def get_neighbourhood(self, best):
        name = next(self.names)
        is_idle = str(name).startswith("idle")
        kept = best.true(self.legs) if is_idle else super().get_neighbourhood(best).literals
        return hwasp.Keep(kept, name=name)

    def on_neighbourhood(self, outcome):
        self.outcomes.append(outcome.name)


def steps_by_kind(folder, driver, conflicts=12000):
    text = """city(1..80). at(C, C*C*37\\1009, C*C*C*11\\997) :- city(C).
        distance(C,D,|X-U|+|Y-V|) :- at(C,X,Y), at(D,U,V), C < D."""
    files = {"trace": folder / "t.jsonl", "report": folder / "r.html"}
    options = {"heuristic": driver, "conflict_limit": conflicts, "relax": "no"}
    hwasp.solve("tour.lp", text=text, **options, **files).finish()
    steps, until_last_gain = Counter(), Counter()
    for event in map(json.loads, files["trace"].read_text().splitlines()):
        if event.get("event") == "round":
            steps[event["kind"]] += event["steps"]
            until_last_gain = steps.copy() if event["improved"] else until_last_gain
    return until_last_gain


def test_named_kinds_compete_with_the_solvers_own(tmp_path):
    steps = steps_by_kind(tmp_path, driver := Named(["idle <b>", "window"]))
    assert {"driver: idle <b>", "driver: window", "window", "region"} <= steps.keys()
    assert steps["driver: idle <b>"] < steps["driver: window"] / 2
    assert set(driver.outcomes) == {"idle <b>", "window"}
    assert "<code>driver: idle &lt;b&gt;</code>" in (tmp_path / "r.html").read_text()


def test_a_driver_that_names_no_kind_gets_every_round(tmp_path):
    assert [*steps_by_kind(tmp_path, Named([None]), 3000)] == ["driver"]


def test_a_name_for_each_round_is_refused(tmp_path):
    with pytest.raises(DriverError, match="a name stands for a kind"):
        steps_by_kind(tmp_path, Named(f"idle {n}" for n in range(999)))
