import importlib
import re
from pathlib import Path

import pytest

import hwasp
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


@pytest.mark.parametrize("header", sorted(Path(hwasp.__file__).parent.glob("*/constants.pxd")))
def test_both_builds_have_the_same_constants(header):
    module = importlib.import_module(f"hwasp.{header.parent.name}.constants")
    declared = {name: int(v) for name, v in re.findall(r"(\w+) = (-?\d+)", header.read_text())}
    assert declared == {name: v for name, v in vars(module).items() if name.isupper()}
