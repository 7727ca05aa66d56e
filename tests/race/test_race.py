import os
import signal
import time
from contextlib import closing
from dataclasses import replace
from functools import partial

import pytest

import hwasp
from hwasp import Status
from hwasp.program.program import Program
from hwasp.race.line_up import varied
from hwasp.race.race import Race
from hwasp.race.racer import Racer
from hwasp.reasoning.findings import Findings
from hwasp.reasoning.model import Model
from hwasp.reasoning.options import Options, Techniques
from support.command import ENDLESS, ENDLESS_OPTIMISATION
from support.fuzzing import judging
from support.fuzzing.cases import KINDS, random_case
from support.fuzzing.chaos import chaos_driver
from support.fuzzing.trial import FAILED, try_case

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
        children.append(racer._process.pid)

    monkeypatch.setattr(Racer, "start", recording_start)
    yield
    for pid in children:
        with pytest.raises(ChildProcessError):
            os.waitpid(pid, os.WNOHANG)


def race(case):
    """Three racers, with the chaos driver among them if the case has one."""
    heuristics = [None, None]
    if case.chaos is not None:
        driver = chaos_driver(case.chaos, case.lazy_constraints())
        driver.is_racing = True
        heuristics.insert(case.chaos % 3, driver)
        if case.lazy_constraints():
            heuristics = [driver]
    options = {**case.options._asdict(), "threads": 3}
    del options["heuristic_statements"], options["counting"], options["integers"]
    if modifier := options["dom_mod"]:
        options["dom_mod"] = ",".join([modifier.modifier, *modifier.picks])
    run = hwasp.solve(text=case.text(), heuristic=heuristics, verify=True, warn="none", **options)
    answers = [(judging.Answer(tuple(sorted(a.atoms)), a.costs), a.optimal) for a in run]
    return judging.Outcome(
        answers=[answer for answer, _ in answers],
        known_optimal=[answer for answer, optimal in answers if optimal],
        exhausted=run.exhausted,
        optimum_proven=run.status is Status.OPTIMUM_FOUND,
        lower_bounds=[run.lower_bound],
    )


def test_a_race_gives_clingos_results_in_every_mode():
    for seed in range(int(os.environ.get("HWASP_RACES", 30))):
        case = random_case(seed, [kind for kind in KINDS if KINDS[kind][0] != "calls"])
        case = replace(case, options=case.options._replace(heuristic_statements=True))
        verdict = try_case(case, race)
        assert verdict.result != FAILED, f"seed {seed}: {verdict.complaint}\n{case}"


def test_racers_take_clauses_from_each_other():
    run = hwasp.solve(text=ENDLESS, threads=2, conflict_limit=10_000).finish()
    assert run.statistics()["search"]["taken_clauses"] > 0


def test_a_long_list_of_answers_has_each_once():
    answers = [answer.atoms for answer in hwasp.solve("{ p(1..12) }.", models=0, threads=3)]
    assert len(answers) == len(set(answers)) == 2**12


def test_the_number_of_answers_is_kept():
    assert len(list(hwasp.solve("{ p(1..9) }.", models=5, threads=3))) == 5
    assert len(list(hwasp.solve(ENDLESS_OPTIMISATION, models=1, threads=3))) == 1


def test_the_statistics_are_the_winners():
    run = hwasp.solve("{ a; b }.", heuristic=[Spinning(), Removing(0)]).finish()
    assert run.statistics()["portfolio"] == {"threads": 2, "winner": 1}
    assert run.statistics()["driver"]["clauses_added"] == 1


def test_the_default_search_beats_a_stuck_driver():
    run = hwasp.solve("{ a; b }.", heuristic=Spinning(), threads=2, models=0).finish()
    assert (run.answer_count, run.exhausted) == (4, True)


class Scripted:
    """Finds answers of the given costs, and ends only when it is told of `final_bound`."""

    reasoner = None

    def __init__(self, costs, final_bound, task, stall):
        self.pulse = task.plugins[-1].pulse
        self.costs, self.final_bound, self.bound = costs, final_bound, ()

    def models(self):
        yield from (Model([], (cost,), atoms=b"\0") for cost in self.costs)
        while self.bound != self.final_bound:
            self.pulse()
            time.sleep(0.001)

    def hear(self, news):
        self.bound = news.costs or self.bound
        return True

    def findings(self):
        return Findings(exhausted=self.bound == self.final_bound)

    def warnings(self):
        return []

    def close(self):
        pass


def test_a_bound_from_one_racer_lets_another_prove_the_optimum():
    finder, prover = partial(Scripted, [9, 7, 8, 5], None), partial(Scripted, [], (5,))
    with closing(Race(Program(), Options(), [], [finder, prover])) as race:
        costs = [model.costs for model in race.models()]
    assert costs == [(9,), (7,), (5,)]
    assert race.findings() == Findings(exhausted=True, winner=1)


class Forbidding(hwasp.Driver):
    def on_atoms(self, atoms):
        self.a = atoms["a/0"][()]

    def check_answer(self, assignment):
        time.sleep(0.01)  # so that a racer without the constraint would win
        return hwasp.AddClause([-self.a]) if assignment.is_true(self.a) else None


def test_a_lazy_constraint_holds_in_every_racer():
    run = hwasp.solve("{ a; b }.", heuristic=Forbidding(), threads=3, models=0)
    assert sorted(answer.atoms for answer in run) == [(), ("b",)]
    with pytest.raises(hwasp.UsageError, match="Forbidding has a lazy constraint"):
        hwasp.solve("{ a; b }.", heuristic=[None, Forbidding()]).finish()


class Removing(hwasp.Driver):
    def __init__(self, delay):
        self.delay = delay

    def on_atoms(self, atoms):
        self.responses = [hwasp.Fallback(), hwasp.AddClause([atoms["a/0"][()]])]
        time.sleep(self.delay)

    def get_choice(self, assignment):
        return self.responses.pop()


@pytest.mark.parametrize("heuristic", [[Removing(0), Spinning()], [Removing(0.2), None]])
def test_a_firm_clause_of_a_choice_removes_no_answer_whoever_wins(heuristic):
    assert hwasp.solve("{ a; b }.", heuristic=heuristic, models=0).finish().answer_count == 4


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


def test_a_proving_racer_begins_with_true_atoms_unless_told_otherwise():
    def first(**options):
        run = hwasp.solve("{a;b;c}.", threads=2, techniques=Techniques(proving=True), **options)
        return [len(answer.atoms) for answer in run]

    assert first() == [3]
    assert first(sign_def="neg") == [0]


def test_without_the_stable_mode_restarts_stay_frequent():
    def restarts(stable_mode):
        techniques = Techniques(stable_mode=stable_mode)
        run = hwasp.solve(PIGEONS, conflict_limit=6000, techniques=techniques)
        run.finish()
        return run.statistics()["search"]["restarts"]

    assert restarts(False) > 1.2 * restarts(True)


def test_default_searches_differ_and_the_first_is_as_asked():
    options = Options(seed=5, opt_strategy="usc")
    everyone = [varied(options, place) for place in range(4)]
    assert everyone[0] == options
    assert len({each.techniques for each in everyone}) == len({each.seed for each in everyone}) == 4
    assert everyone[1].opt_strategy == "bb"


def test_a_limit_on_models_leaves_out_the_way_to_the_optimum():
    text = "{ p(1..9) }. #maximize { X : p(X) }."
    [answer] = hwasp.solve(text=text, threads=2, enum_mode="cautious", models=1)
    assert len(answer.atoms) == 9
