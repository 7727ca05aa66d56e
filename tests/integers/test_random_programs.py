import pytest

from support.fuzzing.integers import check


@pytest.mark.parametrize("first", [0, 100])
def test_random_programs_agree_with_brute_force(first):
    kinds = {check(seed)[:2] for seed in range(first, first + 100)}
    assert {("dl", "all"), ("dl", "calls"), ("clingcon", "opt"), ("clingcon", "calls")} <= kinds
