"""`assumptions` and `run.core`."""

import clingo
import pytest

import hwasp
from hwasp import AddClause, Driver, Status, UsageError
from support.command import ENDLESS
from support.fuzzing.explanations import try_assumptions

CHAIN = "{ a; b; c; d; p(1,x) }. :- a, b, not c. -e :- d. f. #show a/0."
A, B, C = map(clingo.Function, "abc")


def core(text, assumptions, **options):
    run = hwasp.solve(text=text, assumptions=assumptions, **options).finish()
    assert run.status is Status.UNSATISFIABLE and run.exhausted and run.core_is_minimal
    return run.core


@pytest.mark.parametrize("seed", range(0, 120, 30))
def test_they_give_what_constraints_give_and_cores_are_minimal(seed):
    assert {"answer", "core of 1"} <= {try_assumptions(each) for each in range(seed, seed + 30)}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["d", "a", " not  c.", "b"], ["a", " not  c.", "b"]),
        ([(A, True), (C, False), (B, 1)], [(A, True), (C, False), (B, 1)]),
        ({"a": True, B: True, "not c": True}, [("a", True), (B, True), ("not c", True)]),
        (iter([A, "p( 2-1, x )", ("p", 1, "x"), ["p(1,x)", False]]), None),
        (["a", "a", "-e", ("d", False)], ["-e", ("d", False)]),
        ("not f", ["not f"]),
        (["a", "not missing", "missing(1)"], ["missing(1)"]),
    ],
)
def test_the_core_has_them_as_they_were_given(given, expected):
    assert core(CHAIN, given) == (expected or ["p( 2-1, x )", ["p(1,x)", False]])


def test_a_program_with_no_answer_has_an_empty_core_and_one_with_an_answer_too():
    assert core("{ a }. b :- not b.", ["a"]) == core("b :- not b.", []) == []
    run = hwasp.solve(text=CHAIN, assumptions=["a", "not missing"], models=0).finish()
    assert (run.answer_count, run.core, run.warnings()) == (12, [], [])


def test_an_atom_that_is_missing_gets_a_warning():
    run = hwasp.solve(text=CHAIN, assumptions=["p(2,x)"]).finish()
    assert run.warnings() == ["assumed atoms that the program lacks are false: p(2,x)"]


@pytest.mark.parametrize("given", [["p(X)"], ["a b"], [""], ['"s"'], [None], [0], 7, b"a", ["é"]])
def test_what_is_no_atom_is_refused_at_once(given):
    with pytest.raises(UsageError, match="assumption"):
        hwasp.solve(text=CHAIN, assumptions=given)


def test_numbers_are_the_variables_of_a_formula():
    assert core("p cnf 3 1\n1 -2 0\n", [3, -1, "2"]) == [-1, "2"]
    assert core("1 x1 1 x2 >= 1;\n", ["not x1", -2]) == ["not x1", -2]
    with pytest.raises(UsageError, match="DIMACS"):
        hwasp.solve(text=CHAIN, assumptions=[1]).finish()


def test_a_race_has_a_core_and_an_optimum():
    assert core(CHAIN, ["d", "a", "b", "not c"], threads=2) == ["a", "b", "not c"]
    text = f"{CHAIN} :~ c. [3] :~ a. [1] :~ d. [7]"
    run = hwasp.solve(text=text, assumptions=["a", "b"], threads=2).finish()
    assert (run.status, run.costs) == (Status.OPTIMUM_FOUND, (4,))


def test_lazy_rules_and_lazy_constraints_count():
    class Apart(Driver):
        def on_atoms(self, atoms):
            self.pair = [atoms.literal("h(1)"), atoms.literal("p(3)")]

        def check_answer(self, assignment):
            if assignment.count_true(self.pair) == 2:
                return AddClause([-lit for lit in self.pair])

    text = "{ p(1..4) }.\n%@lazy\nh(X) :- p(X), p(X+1)."
    assert core(text, ["p(4)", "h(1)", "not p(2)"]) == ["h(1)", "not p(2)"]
    wishes = ["p(1)", "p(2)", "p(3)", "p(4)"]
    assert core(text, wishes, constraints=[Apart()]) == wishes[:3]


@pytest.mark.parametrize("options", [{"conflict_limit": 50}, {"time_limit": 1, "threads": 2}])
def test_a_limit_leaves_a_core_that_may_not_be_minimal(options):
    text = "{ a }. " + ENDLESS
    run = hwasp.solve(text=text, assumptions=["a", "not a"], **options).finish()
    assert (run.status, run.core) == (Status.UNSATISFIABLE, ["a", "not a"])
    assert not run.core_is_minimal


def test_a_number_that_would_wrap_around_is_refused():
    with pytest.raises(UsageError, match="32 bits"):
        hwasp.solve(text="{ p(1) }.", assumptions=["p(4294967297)"])


@pytest.mark.parametrize(
    ("text", "wish"),
    [("asp 1 0 0\n1 1 2 1 2 0 0\n4 1 a 1 1\n0\n", "not hidden"), ("p cnf 1 1\n1 0\n", 2)],
)
def test_what_ground_input_may_hide_is_not_taken_for_false(text, wish):
    with pytest.raises(UsageError, match="nothing that the ground program shows"):
        hwasp.solve(text=text, assumptions=[wish]).finish()
