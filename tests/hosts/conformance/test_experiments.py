"""Seeds, parameters and a driver's own figures, in each language."""

import json
import random
from typing import Annotated, Literal

import pytest

import hwasp
from hwasp import Driver, DriverError, Parameter, Range, UsageError
from support.command import run_inside, run_process
from support.steered import write

PROGRAM = "{ a; b }."
PIGEONS = "1 { in(P,1..13) } 1 :- P = 1..14. :- in(P,H), in(Q,H), P < Q."
DRIVERS = {
    "py": """
        import random
        from random import randrange
        from hwasp import Driver
        class D(Driver):
            def __init__(self, size=3, rate=0.0001): self.size, self.draw = size, randrange(10**6)
            def get_choice(self, assignment): pass
            def get_statistics(self):
                return {"draw": self.draw + random.randrange(9), "twice": 2 * self.size}
        """,
    "pl": """
        use strict; use Hwasp;
        my %param = params(size => 3, rate => 0.0001);
        my $draw = int rand 1e6;
        sub get_choice { return }
        sub get_statistics { return { draw => $draw, twice => 2 * $param{size} } }
        """,
    "cpp": """
        #include <hwasp.hpp>
        struct D : hwasp::Driver {
            int size = param("size", 3);
            double rate = param("rate", 0.0001);
            void get_choice() override {}
            void get_statistics() override {
                add_figure("draw", search_seed() * 1e10 + rand());
                add_figure("twice", 2 * size);
            }
        };
        HWASP_DRIVER(D)
        """,
    "lp": """
        #const size = 3. #const seed = 0.
        fallback(1) :- get_choice.
        figure(draw, seed; "twice", 2 * size) :- get_statistics.
        """,
}


@pytest.fixture(scope="module", params=DRIVERS)
def driver(request, tmp_path_factory):
    return write(tmp_path_factory.mktemp("d"), f"d.{request.param}", DRIVERS[request.param])


def figures(driver, text=PROGRAM, **options):
    run = hwasp.solve(text=text, heuristic=driver, **options).finish()
    return run.statistics()["driver"]["figures"]


def test_the_seed_decides_what_a_driver_draws(driver):
    state = random.getstate()
    draws = [figures(driver, seed=seed)["draw"] for seed in (0, 1, 2, 0, 1, 2)]
    assert draws[:3] == draws[3:]
    assert len(set(draws)) == 3
    assert random.getstate() == state


def test_json_has_the_seed_the_parameters_and_the_figures(driver, tmp_path):
    program = write(tmp_path, "p.lp", PROGRAM)
    flags = "--outf=2", "--stats", "--seed=7", "--param=size=5"
    printed = json.loads(run_inside("--heuristic", driver, *flags, program).out)
    others = {"seed": 7} if driver.suffix == ".lp" else {"rate": 0.0001}
    assert (printed["Seed"], printed["Parameters"]) == (7, {str(driver): {"size": 5, **others}})
    assert printed["Stats"]["Driver"]["Figures"]["twice"] == 10


def test_a_run_that_meets_its_limit_has_figures():
    class Counting(Driver):
        conflicts = 0

        def on_conflict(self, lit):
            self.conflicts += 1
            run.stop()

        def get_statistics(self):
            return {"seen": self.conflicts}

    run = hwasp.solve(text=PIGEONS, constraints=[counting := Counting()])
    assert run.finish().interrupted
    assert run.statistics()["constraints"]["Counting"]["figures"] == {"seen": counting.conflicts}


def test_the_trace_and_the_report_have_them_too(driver, tmp_path):
    trace, report = tmp_path / "t.jsonl", tmp_path / "r.html"
    figures(driver, seed=7, params={"size": 5}, trace=trace, report=report)
    header, *_, end = map(json.loads, trace.read_text().splitlines())
    assert (header["seed"], header["parameters"][str(driver)]["size"]) == (7, 5)
    assert end["figures"][str(driver)]["twice"] == 10
    assert all(text in report.read_text() for text in ("seed 7", "size=5", "twice</code>"))


def test_help_lists_the_parameters(driver):
    done = run_inside("--heuristic", driver, "--help")
    assert (done.code, done.out.splitlines()[1].split()) == (
        0,
        "size an integer; default: 3".split(),
    )


def test_a_race_and_a_control_seed_their_drivers(tmp_path):
    driver = write(tmp_path, "d.py", DRIVERS["py"].replace("def get_choice", "def on_answer"))
    expected = figures(driver, seed=4)
    control = hwasp.Control(["--seed=4", "--stats"], heuristic=driver)
    control.add(PROGRAM)
    control.ground()
    control.solve()
    assert control.statistics["driver"]["figures"] == expected
    program = write(tmp_path, "p.lp", PROGRAM)
    flags = "--heuristic", driver, "--heuristic", driver, "--outf=2", "--stats", "--seed=4"
    printed = json.loads(run_process(*flags, program).out)
    assert printed["Stats"]["Driver"]["Figures"] == expected
    assert printed["Parameters"][str(driver)]["size"] == 3


class Tunable(Driver):
    def __init__(
        self,
        depth: "Annotated[int, Range(1, 64, log=True), 'How deep']",
        rate: Annotated[float, Range(0, 1)] | None = None,
        order: Literal["up", "down"] = "up",
        seed: int = 0,
    ):
        self.seed = seed

    def get_statistics(self):
        return {"seed": self.seed}


def test_parameters_are_read_without_constructing_the_driver():
    assert hwasp.parameters_of(Tunable)[:3] == [
        Parameter("depth", int, None, True, Range(1, 64, log=True), help="How deep"),
        Parameter("rate", float, range=Range(0, 1)),
        Parameter("order", Literal["up", "down"], "up", choices=("up", "down")),
    ]
    assert hwasp.parameters_of("minisat.py")[1].range == Range(0.5, 1)


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [("depth", 65, "an integer from 1 to 64"), ("rate", "nan", "a number from 0 to 1 or none")],
)
def test_a_value_outside_its_range_is_refused(key, value, expected):
    with pytest.raises(UsageError, match=f"--param {key}={value}: Tunable expects {expected}"):
        figures(Tunable, params={"depth": 1, key: value})


def test_a_parameter_called_seed_follows_the_seed_unless_it_is_given():
    assert figures(Tunable, params={"depth": 64}, seed=5) == {"seed": 5}
    assert figures(Tunable, params={"depth": 1, "seed": 2}, seed=5) == {"seed": 2}


@pytest.mark.parametrize(
    ("body", "cause"),
    [("[1]", "expected a dictionary"), ("{'a': [1]}", "the figure 'a'"), ("1 / 0", "ZeroDiv")],
)
def test_bad_figures_are_located_and_lose_no_answer(tmp_path, body, cause):
    text = f"import hwasp\nclass D(hwasp.Driver):\n def get_statistics(self): return {body}"
    run = hwasp.solve(text=PROGRAM, heuristic=write(tmp_path, "d.py", text))
    with pytest.raises(DriverError, match=f"d.py:3: in get_statistics: {cause}"):
        run.finish()
    assert run.last is not None
