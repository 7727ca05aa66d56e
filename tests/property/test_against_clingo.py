from collections import Counter
from dataclasses import replace

import pytest

from hwasp.core import solver
from hwasp.optimiser.schedule import SHARES
from hwasp.reasoning.options import Options
from support.fuzzing.campaign import Worker
from support.fuzzing.cases import KINDS, random_case
from support.fuzzing.trial import AGREED, AMBIGUOUS, FAILED

INTERPRETED = solver.__file__.endswith(".py")


@pytest.fixture(scope="module")
def worker():
    with Worker() as started:
        yield started


@pytest.mark.parametrize(
    ("kind", "compiled_count", "interpreted_count"),
    [
        ("gringo", 300, 100),
        ("lazy", 200, 30),
        ("lazy-puzzle", 20, 2),
        ("aspif", 600, 200),
        ("smodels", 100, 30),
        ("dimacs", 40, 10),
        ("wcnf", 20, 5),
        ("headerless-wcnf", 40, 5),
        ("opb", 80, 10),
        ("headerless-opb", 80, 10),
        ("optimisation", 150, 30),
        ("counting", 150, 20),
        ("calls", 120, 15),
        ("symmetric", 300, 60),
        ("symmetric-source", 100, 15),
        ("symmetric-calls", 40, 5),
        ("medium", 40, 5),
        ("medium-dimacs", 4, 1),
    ],
)
def test_random_programs_give_clingos_results(worker, kind, compiled_count, interpreted_count):
    count = interpreted_count if INTERPRETED else compiled_count
    results = Counter()
    for seed in range(count):
        case = random_case(seed, [kind])
        result = worker.try_case(case).result
        assert result != FAILED, worker.explain(seed, case, FAILED)
        results[result] += 1
    assert results[AGREED] > count // 2
    assert results[AMBIGUOUS] <= 1


@pytest.mark.parametrize("kinds", [["counting"], list(KINDS)], ids=["counting", "all"])
def test_a_forced_relaxation_changes_no_result_even_with_wrong_duals(worker, kinds):
    met = Counter()
    for seed in range(1000, 1040 if INTERPRETED else 1200):
        case = random_case(seed, [kind for kind in kinds if "medium" not in kind], "yes")
        verdict = worker.try_case(case)
        assert verdict.result != FAILED, worker.explain(seed, case, FAILED)
        met.update((name, case.liar is None) for name in verdict.turns)
    assert met["relaxation_pivots", True] and met["relaxation_pivots", False]


def test_tiny_programs_meet_every_kind_of_turn(worker):
    missing = {*SHARES, "region", "linked", "constants", "random", "arguments", "window", "unpaid"}
    for seed in range(600):
        case = random_case(seed, ["optimisation"])
        techniques = case.options.techniques._replace(first_turn=1)
        options = Options(techniques=techniques, seed=seed)
        verdict = worker.try_case(replace(case, options=options, chaos=None))
        assert verdict.result != FAILED, f"seed {seed}: {verdict.complaint}"
        missing -= verdict.turns
        if not missing:
            break
    assert not missing
