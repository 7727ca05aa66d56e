import pytest

from hwasp.program.constants import MODIFY_FACTOR, MODIFY_SIGN, MODIFY_TRUE
from support.programs import read
from support.solving import run


def smodels(name):
    """A choice of two atoms, and a fact with this name."""
    return f'3 2 1 2 0 0\n1 3 0 0\n0\n3 {name}\n1 a\n2 p(",",(1,2))\n0\nB+\n0\nB-\n0\n1\n'


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("_heuristic(a,true,1,7)", [MODIFY_TRUE, 1, 1, 7, 3]),
        ("_heuristic(a,factor,2,0)", [MODIFY_FACTOR, 1, 2, 0, 3]),
        ('_heuristic(p(",",(1,2)),sign,-4)', [MODIFY_SIGN, 2, -4, 4, 3]),
        ("_heuristic(hidden,true,1)", []),
        ("_heuristic(a,often,1)", []),
        ("_heuristic(a,true,1,-1)", []),
        ("_heuristic(a,true,3000000000)", []),
    ],
)
def test_a_name_is_read_as_clasp_reads_it(name, statement):
    messages = []
    assert read(smodels(name), on_message=messages.append).heuristics.tolist() == statement
    assert messages == []


@pytest.mark.parametrize("modifier", ["true", "false"])
def test_it_picks_the_first_answer_and_stays_shown(modifier):
    name = f"_heuristic(a,{modifier},1,0)"
    [answer] = run(smodels(name))
    assert name in answer.atoms and ("a" in answer.atoms) == (modifier == "true")


@pytest.mark.parametrize(
    "text",
    [
        "{a}. _heuristic(a,true,1).",
        "asp 1 0 0\n1 1 1 1 0 0\n4 1 a 1 1\n4 20 _heuristic(a,true,1) 0\n0",
    ],
)
def test_other_formats_keep_it_an_ordinary_atom(text):
    assert read(text).heuristics.tolist() == []
