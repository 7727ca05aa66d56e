from itertools import combinations

import pytest

from hwasp import AddClause, DriverError, Fallback, Infer, shipped
from support.driving import Named, answers_of, drive

FREE = "{ p(1..6) }. p(7)."
AT_MOST_THREE = ":- 4 { p(X) }."


class Limit(Named):
    def on_atoms(self, atoms):
        super().on_atoms(atoms)
        self.p = list(atoms["p/1"].values())


class Checking(Limit):
    def check_answer(self, assignment):
        return [
            AddClause(-lit for lit in four) for four in combinations(assignment.true(self.p), 4)
        ]


class Inferring(Limit):
    def get_watched_literals(self, atoms):
        return self.p

    def get_inferences(self, assignment, changes):
        self.log += changes
        assert sorted(self.log) == sorted(assignment.true(self.p))
        if len(self.log) >= 3:
            yield from (Infer(-lit, self.log[:3]) for lit in self.p if lit not in self.log[:3])

    def on_unroll_watched(self, literals):
        assert self.log[-len(literals) :] == literals
        del self.log[-len(literals) :]


@pytest.mark.parametrize("constraint", [Checking, Inferring])
@pytest.mark.parametrize("response", [None, Fallback(), AddClause([], tentative=True)])
def test_a_lazy_constraint_holds_whoever_chooses(constraint, response):
    driver = constraint()
    driver.get_choice = lambda assignment: response
    outcome = drive(FREE, driver, models=0)
    assert sorted(outcome.answers) == answers_of(FREE + AT_MOST_THREE)
    assert outcome.story["rejected_answers" if constraint is Checking else "inferences"] > 0
    assert outcome.warnings == []


@pytest.mark.parametrize("constraint", [Checking, Inferring])
@pytest.mark.parametrize("strategy", ["bb", "usc"])
def test_a_lazy_constraint_bounds_the_optimum(constraint, strategy):
    outcome = drive(FREE + "#maximize { X : p(X) }.", constraint(), opt_strategy=strategy)
    assert outcome.answers[-1] == ["p(5)", "p(6)", "p(7)"]


@pytest.mark.parametrize("constraint", [Checking, Inferring])
def test_facts_alone_can_violate_it(constraint):
    assert drive("p(1..4).", constraint()).answers == []


def test_a_reason_may_rest_on_an_earlier_inference():
    class Chain(Named):
        def get_watched_literals(self, atoms):
            return [self["a"]]

        def get_inferences(self, assignment, changes):
            if changes:
                return Infer(self["b"], changes), Infer(self["c"], [self["b"]])

    answers = drive("{ a; b; c }. :- not a.", Chain(), models=0).answers
    assert answers == [["a", "b", "c"]]


@pytest.mark.parametrize(
    ("method", "response", "cause"),
    [
        ("get_inferences", lambda d: Infer(d["a"], [d["b"]]), "b is given as a reason for a"),
        ("check_answer", lambda d: AddClause([d["a"], d["not a"]]), "no progress"),
        ("check_answer", lambda d: AddClause([], tentative=True), "only get_choice can"),
        ("check_answer", lambda d: False, "False is not a response"),
        ("get_choice", lambda d: Infer(d["a"], []), "Infer.* is not a response"),
    ],
)
def test_misuse(method, response, cause):
    driver = Named()
    setattr(driver, method, lambda *_: response(driver))
    with pytest.raises(DriverError, match=f"in {method}: {cause}"):
        drive("{ a; b }.", driver)


def test_the_shipped_example_equals_its_rule():
    encoding = shipped.find("no-three-in-line.lp").read_text()
    encoding = encoding.replace("n = 40", "n = 5").replace("k = 1", "k = 2")
    rule = """:- point(A,B), point(C,D), point(E,F), (A,B) < (C,D), (C,D) < (E,F),
                 (C-A) * (F-B) = (E-A) * (D-B)."""
    answers = drive(encoding, shipped.find("no_three_in_line.py"), models=0).answers
    assert sorted(answers) == answers_of(encoding + rule)
    assert len(answers) == 32
