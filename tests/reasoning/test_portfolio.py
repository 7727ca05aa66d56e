import os
import random
import signal
import time
from contextlib import closing
from functools import partial

import pytest

import hwasp
from hwasp import Status
from hwasp.input.program import Program
from hwasp.pulse import idle
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options
from hwasp.reasoning.outcome import Outcome
from hwasp.reasoning.portfolio import Portfolio, varied
from hwasp.reasoning.racer import Racer
from support.command import ENDLESS, ENDLESS_OPTIMISATION

PIGEONS = ENDLESS + " pigeon(1..14). hole(1..13)."


class Spinning(hwasp.Driver):
    def get_choice(self, assignment):
        while True:
            pass


class Failing(hwasp.Driver):
    def on_atoms(self, atoms):
        raise ValueError("no luck")


class Dying(hwasp.Driver):
    def on_atoms(self, atoms):
        os.kill(os.getpid(), signal.SIGUSR1)


@pytest.fixture(autouse=True)
def no_child_is_left(monkeypatch):
    children, start = [], Racer.start

    def recording_start(racer, *arguments):
        start(racer, *arguments)
        children.append(racer._pid)

    monkeypatch.setattr(Racer, "start", recording_start)
    yield
    for pid in children:
        with pytest.raises(ChildProcessError):
            os.waitpid(pid, os.WNOHANG)


def random_program(seed, optimising):
    draw = random.Random(seed)

    def literal():
        return f"{draw.choice(['', 'not '])}p({draw.randint(1, 9)})"

    rules = [f":- {literal()}, {literal()}, {literal()}." for _ in range(draw.randint(10, 40))]
    if optimising:
        rules += [f":~ {literal()}. [{draw.randint(-2, 3)}@{n % 2},{n}]" for n in range(7)]
    return "\n".join(["{ p(1..9) }. #project p(1..4).", *rules])


def result(program, threads, **mode):
    run = hwasp.solve(text=program, threads=threads, verify=True, **mode)
    answers = list(run)
    costs = run.costs
    if mode.get("enum_mode"):
        answers = answers[-1:]
    elif mode.get("opt_mode") == "optN":
        answers = answers[len(answers) - run.optimal_count :]
    elif mode.get("opt_mode") == "enum":
        costs = None
    elif costs:
        assert [a.costs for a in answers] == sorted({a.costs for a in answers}, reverse=True)
        answers = []
    atoms = len(answers) if mode.get("project") else sorted(sorted(a.atoms) for a in answers)
    return run.status, run.exhausted, costs, atoms


@pytest.mark.parametrize(
    ("optimising", "mode"),
    [
        (False, {"models": 0}),
        (False, {"models": 0, "project": True}),
        (False, {"enum_mode": "brave"}),
        (False, {"enum_mode": "cautious"}),
        (True, {}),
        (True, {"opt_mode": "optN"}),
        (True, {"opt_mode": "optN", "enum_mode": "cautious"}),
        (True, {"opt_mode": "enum", "opt_bound": (1,), "models": 0}),
    ],
)
def test_a_race_gives_the_results_of_one_search(optimising, mode):
    for seed in range(4):
        program = random_program(seed, optimising)
        assert result(program, 3, **mode) == result(program, 1, **mode)


def test_the_number_of_answers_is_kept():
    assert len(list(hwasp.solve("{ p(1..9) }.", models=5, threads=3))) == 5
    assert len(list(hwasp.solve(ENDLESS_OPTIMISATION, models=1, threads=3))) == 1


def test_a_driver_beats_the_default_search():
    run = hwasp.solve(PIGEONS, heuristic=[None, "pigeonhole.py"]).finish()
    assert run.status is Status.UNSATISFIABLE
    assert run.statistics()["portfolio"] == {"threads": 2, "winner": 1}
    assert run.statistics()["driver"]["clauses_added"] == 1


def test_the_default_search_beats_a_stuck_driver():
    run = hwasp.solve("{ a; b }.", heuristic=Spinning(), threads=2, models=0).finish()
    assert (run.answer_count, run.exhausted) == (4, True)


class Scripted:
    """Finds answers of the given costs, and ends only when it is told of `final_bound`."""

    def __init__(self, costs, final_bound, options):
        self.costs, self.final_bound, self.bound = costs, final_bound, ()

    def models(self, program, pulse):
        yield from (Model([], (cost,)) for cost in self.costs)
        while self.bound != self.final_bound:
            pulse()
            time.sleep(0.001)

    def tighten(self, costs):
        self.bound = costs

    def outcome(self):
        return Outcome(exhausted=self.bound == self.final_bound)

    def warnings(self):
        return []

    def close(self):
        pass


def test_a_bound_from_one_racer_lets_another_prove_the_optimum():
    finder, prover = partial(Scripted, [9, 7, 8, 5], None), partial(Scripted, [], (5,))
    portfolio = Portfolio(Options(), [(Options(), finder), (Options(), prover)])
    with closing(portfolio):
        costs = [model.costs for model in portfolio.models(Program(), idle)]
    assert costs == [(9,), (7,), (5,)]
    assert portfolio.outcome() == Outcome(exhausted=True, winner=1)


def test_limits_end_every_racer():
    limited = hwasp.solve(ENDLESS, threads=2, conflict_limit=20).finish()
    assert (limited.status, limited.interrupted) == (Status.UNKNOWN, False)
    late = hwasp.solve(ENDLESS, heuristic=Spinning(), threads=2, time_limit=0.1).finish()
    assert (late.status, late.timed_out) == (Status.UNKNOWN, True)


def test_closing_ends_every_racer():
    with hwasp.solve(ENDLESS_OPTIMISATION, threads=2) as run:
        next(run)
    assert run.status is Status.SATISFIABLE


def test_a_failing_driver_fails_the_run():
    with pytest.raises(hwasp.DriverError, match="no luck"):
        hwasp.solve(ENDLESS, heuristic=[None, Failing()]).finish()


def test_a_racer_that_dies_is_reported():
    with pytest.raises(hwasp.HwaspError, match="process 1 of the portfolio ended early"):
        hwasp.solve(ENDLESS, heuristic=[None, Dying()]).finish()


def test_default_searches_differ_and_the_first_is_as_asked():
    options = Options(seed=5, opt_strategy="usc")
    everyone = [varied(options, place) for place in range(4)]
    assert everyone[0] == options
    assert len({each.techniques for each in everyone}) == len({each.seed for each in everyone}) == 4
    assert everyone[1].opt_strategy == "bb"
