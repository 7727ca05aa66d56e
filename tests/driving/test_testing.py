from pathlib import Path

import pytest

from hwasp import AddClause, AnySign, Choice, Driver, Fallback, Infer, Unroll, UsageError
from hwasp.testing import consequences, next_response

PUPPETS = Path(__file__).parents[1] / "hosts" / "conformance"
FREE = "{ x(1..4) }."
PACKING = "#const n=3. 1 { put(I,(1;2;none)) } 1 :- I=1..n. :- put(1,B), put(2,B)."


class InOrder(Driver):
    def __init__(self, reverse: bool = False):
        self.reverse = reverse

    def on_atoms(self, atoms):
        self.plan = [lit for _, lit in sorted(atoms["put/2"].items(), reverse=self.reverse)]

    def get_choice(self, assignment):
        return assignment.first_free(self.plan)


def test_the_driver_sees_the_given_atoms_and_what_follows():
    assert next_response(InOrder, text=PACKING) == "put(1,1)"
    assert next_response(InOrder, text=PACKING, true="put(1,1)") == "put(2,2)"
    assert next_response(InOrder(), PACKING, true=[("put", 1, 1), "not put(2,2)"]) == "put(3,1)"
    last = next_response(InOrder, PACKING, constants={"n": 10}, params={"reverse": True})
    assert last == "put(10,none)"


@pytest.mark.parametrize("language", ["py", "pl", "cpp", "lp"])
@pytest.mark.parametrize(
    ("parts", "response"),
    [
        ("", None),
        ("choose,2,n", "not x(2)"),
        ("choose,3,p choose,2,f", Choice(["x(3)", AnySign("x(2)")])),
        ("unroll,1,0", Unroll("x(1)")),
        ("tentative,1,n", AddClause(["not x(1)"], tentative=True)),
        ("fallback,0,5 factor,2,3 sign,3,p", Fallback(5, factor={"x(2)": 3}, sign={"x(3)": True})),
    ],
)
def test_responses_read_the_same_in_every_language(language, parts, response):
    steps = "".join(f"step(1,{rank},{part})." for rank, part in enumerate(parts.split()))
    assert next_response(PUPPETS / f"puppet.{language}", FREE + steps, true=["x(1)"]) == response


def test_a_lazy_constraint_is_heard_until_it_rules_the_atoms_out():
    def heard(*true):
        return consequences(PUPPETS / "puppet.py", FREE + "implies(1,2). forbid(3,4).", true=true)

    assert heard("x(3)", "x(4)") == []
    assert heard("x(1)") == heard("x(1)", "not x(2)") == [Infer("x(2)", ["x(1)"])]
    assert heard("not x(1)", "x(2)", "x(3)", "x(4)") == [AddClause(["not x(3)", "not x(4)"])]
    with pytest.raises(UsageError, match=r"not x\(1\) cannot hold together with x\(1\)"):
        heard("x(1)", "not x(1)")


@pytest.mark.parametrize(
    ("rules", "true", "message"),
    [
        ("", ["put(1,nome)"], r"no atom put\(1,nome\); did you mean put\(1,none\)"),
        ("", ["put(1)"], r"put\(1\) is unknown: .* did you mean put/2"),
        (
            "",
            ["put(1,1)", "put(3,1)", "put(2,1)"],
            r"\(2,1\) cannot hold together with put\(1,1\)$",
        ),
        (":- put(3,2).", ["put(1,1)", "put(3,2)"], r"put\(3,2\) cannot hold in any answer"),
        (":- put(3,_).", [], "the program has no answer"),
        ("", ["put(1,1)", "put(2,2)", "put(3,1)"], "InOrder is not asked"),
        ("", ["put(1,1)", "put(2,2)", "put(3,1)", "put(3,2)"], "cannot hold"),
    ],
)
def test_an_impossible_situation_is_explained(rules, true, message):
    with pytest.raises(UsageError, match=message):
        next_response(InOrder, PACKING + rules, true=true)


def test_a_driver_must_have_what_is_asked_of_it():
    with pytest.raises(UsageError, match="has no get_choice"):
        next_response(Driver, FREE)
    with pytest.raises(UsageError, match="neither get_inferences nor check_answer"):
        consequences(InOrder, PACKING)
