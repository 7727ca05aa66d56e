import pytest

from hwasp.vectors import IntVec, LongVec


def test_a_vector_keeps_its_items_as_it_grows():
    vector = IntVec(range(1000))
    vector.grow(1002, -1)
    assert vector.tolist() == [*range(1000), -1, -1]
    assert LongVec([2**40])[0] == 2**40


def test_spare_capacity_is_out_of_reach():
    vector = IntVec(range(20))
    vector.pop()
    with pytest.raises(IndexError):
        vector[19]
