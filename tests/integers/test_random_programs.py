from random import Random

import pytest

import hwasp
from hwasp.integers.disjoint import Separator
from hwasp.reasoning.options import Techniques
from support.fuzzing.integer_puzzles import arithmetic, temporal
from support.fuzzing.integers import check


@pytest.mark.parametrize("first", [0, 100])
def test_random_programs_agree_with_brute_force(first):
    kinds = {check(seed)[:2] for seed in range(first, first + 100)}
    assert {("dl", "all"), ("dl", "calls"), ("clingcon", "opt"), ("clingcon", "calls")} <= kinds


def test_distinct_by_bounds_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr("hwasp.integers.disjoint.MOST_ORDERED", 0)
    monkeypatch.setattr(Separator, "_by_values", Separator._by_bounds)
    for seed in range(200, 400):
        check(seed)
    queens = "&dom{1..8} = q(I) :- I = 1..8. &distinct{ q(I) + S*I : I = 1..8 } :- S = -1..1."
    assert hwasp.solve(text=queens, models=0).finish().answer_count == 92


@pytest.mark.parametrize("puzzle", [arithmetic, temporal])
def test_harder_programs_have_one_result_however_they_are_searched(puzzle):
    """Thresholds, machines and the order of choices all change what is learnt."""
    conflicts = 0
    for seed in range(8):
        text, results = puzzle(Random(seed)), []
        for is_large in (False, True):
            techniques = Techniques(treat_as_large=is_large, equivalences=not is_large)
            options = {"opt_mode": "optN", "models": 500, "sign_def": "rnd" if is_large else "asp"}
            run = hwasp.solve(text=text, techniques=techniques, **options).finish()
            results.append((run.costs, run.optimal_count or run.answer_count))
            conflicts += run.statistics()["search"]["conflicts"]
        assert results[0] == results[1], text
    assert conflicts > 500


def test_a_driver_may_settle_the_last_literal_and_then_fall_back():
    assert check(641097) == ("dl", "calls", True)
