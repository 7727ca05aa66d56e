from random import Random

import pytest

import hwasp
from hwasp.reasoning.options import Techniques
from support.fuzzing.integer_puzzles import arithmetic, temporal
from support.fuzzing.integers import check


@pytest.mark.parametrize("first", [0, 100])
def test_random_programs_agree_with_brute_force(first):
    kinds = {check(seed)[:2] for seed in range(first, first + 100)}
    assert {("dl", "all"), ("dl", "calls"), ("clingcon", "opt"), ("clingcon", "calls")} <= kinds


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
