"""Drivers in an optimisation: warnings, stalls and races."""

import random

import pytest

import hwasp
from hwasp import Driver, Keep, Unroll, UsageError
from hwasp.hosts.loading import load_driver
from hwasp.loading import load
from hwasp.reasoning.findings import News
from hwasp.reasoning.options import Options, Techniques
from hwasp.testing import next_neighbourhood, next_response
from hwasp.text.sources import Text
from support.reasoners import reasoner_for

TOUR = """
city(1..8). dist(X,Y,(X * X * Y * 7 + Y * Y * 13) \\ 97) :- city(X), city(Y), X != Y.
1 { next(X,Y) : dist(X,Y,_) } 1 :- city(X).
1 { next(X,Y) : dist(X,Y,_) } 1 :- city(Y).
reach(Y) :- next(1,Y).
reach(Y) :- reach(X), next(X,Y).
:- city(X), not reach(X).
#minimize { D,X,Y : next(X,Y), dist(X,Y,D) }.
"""
PICK = "2 { p(1..4) }. #minimize { X : p(X) }."
SHORT_TURNS = Techniques(first_turn=1)


class Drawing(Driver):
    def on_atoms(self, atoms):
        self.seen = []
        self.guessed = list((atoms.get("next/2") or atoms["p/1"]).values())

    def get_choice(self, assignment):
        return None

    def get_neighbourhood(self, best):
        self.seen.append(best.costs)
        return Keep(best.true(self.guessed)[1:], conflicts=7)


def solve(text, driver, **options):
    return hwasp.solve(text=text, heuristic=driver, **options).finish()


def test_a_driver_that_only_draws_is_not_idle():
    run = solve(TOUR, Drawing(), techniques=SHORT_TURNS)
    assert (run.status, run.costs) == ("OPTIMUM FOUND", solve(TOUR, None).costs)
    assert run.statistics()["driver"]["rounds"] > 0
    assert not run.statistics()["driver"]["stalled"]
    assert run.warnings() == []


@pytest.mark.parametrize(
    ("text", "options", "why"),
    [
        ("{ p(1) }.", {}, "the program has no costs"),
        (PICK, {"opt_mode": "ignore"}, "--opt-mode=ignore does not optimise"),
        (PICK, {"opt_strategy": "bb"}, "--opt-strategy=bb has no rounds"),
        (PICK, {"opt_strategy": "usc"}, "--opt-strategy=usc has no rounds"),
    ],
)
def test_a_driver_that_is_never_asked_is_told_why(text, options, why):
    warning = solve(text, Drawing(), **options).warnings()[0]
    assert warning.startswith(f"the driver Drawing was never asked for a neighbourhood: {why}")


def test_the_other_spelling_gets_a_warning():
    class American(Driver):
        def get_neighborhood(self, best):
            return Keep([])

    assert "did you mean get_neighbourhood?" in solve(PICK, American()).warnings()[0]


def test_a_constraint_draws_no_neighbourhoods():
    class Constraint(Driver):
        def get_neighbourhood(self, best):
            return None

    with pytest.raises(UsageError, match="draws neighbourhoods, which a constraint cannot"):
        solve(PICK, None, constraints=Constraint())


class ByUnrolling(Driver):
    """Holds part of the best tour with choices, and draws again when that is refuted."""

    def __init__(self, free):
        self.free, self.random, self.held = free, random.Random(0), []

    def on_atoms(self, atoms):
        self.arcs = list(atoms["next/2"].values())

    def on_answer(self, assignment):
        self.tour = assignment.true(self.arcs)
        self.draw()

    def draw(self):
        self.held = self.random.sample(self.tour, len(self.tour) - self.free)

    def get_choice(self, assignment):
        if assignment.first_false(self.held):
            self.draw()
            return Unroll()
        return assignment.first_free(self.held)


@pytest.mark.parametrize("free", [0, 3])
def test_a_stall_is_named_and_the_optimum_is_still_proven(free):
    run = solve(TOUR, ByUnrolling(free), opt_strategy="bb", time_limit=30)
    assert (run.status, run.costs) == ("OPTIMUM FOUND", solve(TOUR, None).costs)
    assert run.statistics()["driver"]["stalled"] is True
    [warning] = run.warnings()
    assert "stalled the search" in warning and "get_neighbourhood" in warning


def test_the_best_answer_may_be_another_racers():
    program = load([Text(TOUR.replace("1..8", "1..12"))])
    other = reasoner_for(program, Options())
    news = [News(model.costs, other.truth_values()) for model in other.models()][-1]
    driver = Drawing()
    reasoner = reasoner_for(
        program, Options(techniques=SHORT_TURNS), driver=load_driver(driver, {})
    )
    own = [model.costs for model in reasoner.models() if reasoner.hear(news)]
    assert min(own) > news.costs
    assert set(driver.seen) == {news.costs}


def test_a_test_can_ask_for_a_neighbourhood():
    true = ["p(2)", "p(4)", "not p(1)", "not p(3)"]
    driver = Drawing()
    assert next_neighbourhood(driver, PICK, true=true) == Keep(["p(4)"], conflicts=7)
    assert driver.seen == [(6,)]
    with pytest.raises(UsageError, match=r"p\(4\) cannot hold"):
        next_neighbourhood(Drawing(), PICK, true=["not p(1)", "not p(2)", "not p(4)"])
    with pytest.raises(UsageError, match="no costs"):
        next_neighbourhood(Drawing(), "{ p(1) }.")


def test_a_test_shows_the_costs_so_far():
    class Thrifty(Drawing):
        def get_choice(self, assignment):
            return Unroll() if assignment.costs == (3,) else None

    assert next_response(Thrifty(), PICK, true=["p(3)"]) == Unroll()
