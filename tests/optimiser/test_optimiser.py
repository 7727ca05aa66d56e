"""The default strategy, its bounds, and `--best`."""

import json
from itertools import pairwise, product

import pytest

import hwasp
from hwasp import Status
from hwasp.loading import load
from hwasp.reasoning.findings import News
from hwasp.reasoning.options import Options, Techniques
from hwasp.text.sources import Text
from support.command import ENDLESS_OPTIMISATION, run_inside
from support.reasoners import reasoner_for
from support.solving import run

STRATEGIES = ["auto", "bb", "usc"]
# Too hard to prove within the limits below.
CUT = """node(1..120). edge(X, (X * K + K) \\ 120 + 1) :- node(X), K = (2; 7; 31).
{ side(X) } :- node(X). #show side/1.
:~ edge(X,Y), side(X), side(Y). [(X + Y) \\ 9 + 1, X, Y]
:~ edge(X,Y), not side(X), not side(Y). [(X + Y) \\ 9 + 1, X, Y]"""
MENU = "1 { a; b; c; d } 2. :~ a. [1@1] :~ b. [1,b] :~ c. [2,c] :~ d. [2,d]"


def reasoner_on(text, **options):
    return reasoner_for(load([Text(text)]), Options(**options))


def test_a_run_repeats():
    first, second = ([a.costs for a in run(CUT, conflict_limit=3000)] for _ in range(2))
    assert first == second and len(first) > 3


def test_neighbourhoods_beat_plain_descent_on_the_same_conflicts():
    runs = [run(CUT, opt_strategy=name, conflict_limit=10_000).finish() for name in ("auto", "bb")]
    assert runs[0].costs < runs[1].costs


def test_rounds_leave_no_variables_behind():
    reasoner, rounds = reasoner_on(CUT, conflict_limit=20_000), []

    def note(event, **_):
        if event == "turn" or event == "round":
            rounds.append((event, reasoner.solver.trail.variable_count))

    reasoner.listen(note)
    list(reasoner.models())
    growth = [b[1] - a[1] for a, b in pairwise(rounds) if b[0] == "round"]
    assert len(growth) > 50 and sum(growth) <= 2


def test_exclusive_terms_are_charged_without_a_conflict():
    reasoner = reasoner_on(
        "{ p(1..5,1..40) }. :- p(G,X), p(G,Y), X < Y. #maximize { 1,G,X : p(G,X) }.",
        opt_strategy="usc",
        techniques=Techniques(sat_prepro=False),
    )
    assert [model.costs for model in reasoner.models()] == [(-5,)]
    assert reasoner.solver.conflicts == 0


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_counters_do_not_multiply_the_optima(strategy):
    text = "4 { p(1..9) }. #minimize { 1,X : p(X) }."
    found = [a.atoms for a in run(text, opt_mode="optN", opt_strategy=strategy) if a.optimal]
    assert len(found) == len(set(found)) == 126


def test_costs_may_fill_63_bits():
    big = 2**62 - 1
    text = f"h 1 2 0\nh 2 3 0\n{big} -1 0\n{big} -2 0\n1 -3 0\n"
    assert [run(text, opt_strategy=each).finish().costs for each in STRATEGIES] == [(big,)] * 3


def test_a_stopped_run_knows_how_far_off_it_can_be():
    stopped = run(CUT, conflict_limit=3000).finish()
    assert stopped.status is Status.SATISFIABLE
    assert (0,) < stopped.lower_bound < stopped.costs
    assert run(MENU).finish().lower_bound == (0, 1)
    assert run("{ a }.").finish().lower_bound == ()


def test_the_bounds_are_printed_as_by_clingo(tmp_path):
    path = tmp_path / "cut.lp"
    path.write_text(CUT + ":~ node(1). [7@1]")
    stopped = hwasp.solve(path, conflict_limit=3000).finish()
    lower, upper = stopped.lower_bound, stopped.costs
    _, text, _ = run_inside(path, "-q", "--solve-limit=3000")
    assert f"\nBounds       : 7 [{lower[1]};{upper[1]}]\n" in text
    _, text, _ = run_inside(path, "-q", "--solve-limit=3000", "--outf=2")
    assert json.loads(text)["Bounds"] == {"Lower": list(lower), "Upper": list(upper)}
    path.write_text(MENU)
    assert "Bounds" not in run_inside(path)[1]


def test_a_racer_goes_on_from_the_answer_of_another():
    teacher = reasoner_on(CUT, conflict_limit=20_000)
    *_, (best, atoms) = ((model, teacher.truth_values()) for model in teacher.models())
    pupil = reasoner_on(CUT, conflict_limit=3000, seed=1, techniques=Techniques(sat_prepro=False))
    models = pupil.models()
    assert next(models).costs > best.costs
    pupil.hear(News(best.costs, atoms, teacher.lower_bound()))
    assert all(model.costs < best.costs for model in models)
    assert pupil.lower_bound() >= teacher.lower_bound()
    assert pupil._optimiser.attempts.adoptions > 1


@pytest.mark.parametrize(("strategy", "threads"), [*product(STRATEGIES, [1]), ("auto", 2)])
def test_the_cheapest_answers_come_in_order(strategy, threads):
    found = run(MENU, best=7, opt_strategy=strategy, threads=threads, verify=True)
    listed = [(answer.costs, "".join(sorted(answer.atoms))) for answer in found]
    assert [costs for costs, _ in listed] == [
        (0, 1),
        (0, 2),
        (0, 2),
        (0, 3),
        (0, 3),
        (0, 4),
        (1, 0),
    ]
    assert {atoms for _, atoms in listed} == {"b", "c", "d", "bc", "bd", "cd", "a"}
    assert (found.status, found.costs, found.optimal_count) == (Status.OPTIMUM_FOUND, (0, 1), 1)
    assert not found.exhausted


def test_best_ends_with_the_answers_and_lists_each_projection_at_its_cheapest():
    found = run(MENU + "#show a/0.", best=5, project=True)
    assert [(answer.atoms, answer.costs) for answer in found] == [((), (0, 1)), (("a",), (1, 0))]
    assert found.exhausted


def test_best_gives_what_it_has_when_it_is_stopped_before_a_proof():
    found = run(CUT, best=3, conflict_limit=2000, verify=True)
    assert [answer.optimal for answer in found] == [False]
    assert found.status is Status.SATISFIABLE


@pytest.mark.parametrize("options", [{"best": 0}, {"best": 2, "enum_mode": "brave"}])
def test_best_refuses_what_makes_no_sense(options):
    with pytest.raises(hwasp.UsageError, match="best"):
        run(MENU, **options)


def test_a_stopped_race_for_the_best_gives_what_it_has():
    found = run(ENDLESS_OPTIMISATION, best=3, threads=2, conflict_limit=200)
    assert [answer.optimal for answer in found] == [False]
    assert found.status is Status.SATISFIABLE


def test_a_driver_hears_only_of_the_answers_that_best_lists():
    class Counting(hwasp.Driver):
        heard = 0

        def on_answer(self, assignment):
            self.heard += 1

    driver = Counting()
    assert len(list(run(MENU, best=3, constraints=[driver]))) == driver.heard == 3


@pytest.mark.parametrize("seed", range(12))
def test_any_turn_may_find_that_the_bound_leaves_no_answer(seed):
    text = ENDLESS_OPTIMISATION.replace("13", "4").replace("14", "5")
    techniques = {"first_turn": seed * 20 + 1}
    found = run(text, best=2, opt_bound=(0,), seed=seed, techniques=techniques).finish()
    assert found.status is Status.UNSATISFIABLE


def test_better_answers_stay_minimal_where_statements_ask_for_that():
    text = """{ x(1..61); y(1..61) }. :- x(I), not y(I). #heuristic y(1..61). [1,false]
        e(I, (I * I * K + 7 * K + I) \\ 61 + 1) :- I = 1..61, K = 1..7.
        :- e(I,J), not x(I), not x(J).
        :~ x(I). [I * I \\ 17 + 1, I] #show. #show needless(I) : y(I), not x(I)."""
    reasoner = reasoner_on(text, conflict_limit=3000, techniques=Techniques(first_turn=1000))
    models = list(reasoner.models())
    assert {model.found_by for model in models} - {"complete search"}
    assert [model.shown for model in models] == [[]] * len(models)
