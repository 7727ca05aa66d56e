import pytest

from hwasp import AddClause, Driver, Fallback
from hwasp.loading import load
from hwasp.reasoning import enumeration
from hwasp.reasoning.options import Options
from hwasp.text.sources import Text
from support.reasoners import reasoner_for
from support.solving import answers, run


class InsistOnA(Driver):
    needs = ("a/0",)

    def on_atoms(self, atoms):
        self.responses = [AddClause([atoms["a/0"][()]], tentative=True)]

    def get_choice(self, assignment):
        return self.responses.pop() if self.responses else Fallback(1)


def test_enumeration_learns_nothing_from_answers():
    reasoner = reasoner_for(load([Text("{p(1..10)}.")]), Options(models=0))
    assert len({tuple(model.shown) for model in reasoner.models()}) == 1024
    assert reasoner.statistics()["conflicts"] == 0
    assert len(reasoner.solver.assumptions) <= 11


@pytest.mark.parametrize("room", [0, 1000])
@pytest.mark.parametrize(("project", "count"), [("no", 16), ("show", 8)])
def test_tentative_clauses_only_reorder_the_answers(monkeypatch, room, project, count):
    monkeypatch.setattr(enumeration, "MAX_BLOCKING_SIZE", room)
    text = "{a;b;c;hidden}. #show a/0. #show b/0. #show c/0."
    found = [answer.atoms for answer in run(text, models=0, heuristic=InsistOnA(), project=project)]
    assert (len(found), len(set(found))) == (count, 8)
    assert all("a" in atoms for atoms in found[: count // 2 if room else 1])


@pytest.mark.parametrize("strategy", ["bb", "usc"])
def test_a_wrong_tentative_clause_does_not_hide_the_optimum(strategy):
    text = "2 {a;b;c;d}. :~ a. [2@1] :~ b. [1@0,b] :~ c. [1@0,c] :~ d. [3@0]"
    found = list(run(text, opt_mode="optN", opt_strategy=strategy, heuristic=InsistOnA()))
    assert [(sorted(a.atoms), a.costs) for a in found if a.optimal] == [(["b", "c"], (0, 2))]


@pytest.mark.parametrize(("mode", "wanted"), [("brave", {"a", "b", "d"}), ("cautious", {"d"})])
def test_consequences_under_optimisation_are_those_of_the_optima(mode, wanted):
    text = "1 {a;b;c} 1. d :- not c. :~ c. [1]"
    assert set(run(text, enum_mode=mode).finish().last.atoms) == wanted


@pytest.mark.parametrize(("text", "exhausted"), [("a.", True), ("{a;b}. :- a, b.", False)])
def test_one_answer_exhausts_the_search_only_if_it_is_alone(text, exhausted):
    assert run(text).finish().exhausted == exhausted
    assert (len(answers(text)) == 1) == exhausted


def test_projection_onto_shown_atoms_leaves_out_auxiliary_names():
    assert len(answers("{ lamp; _relay }.", project=True)) == 2
    assert len(answers("{ lamp; _relay }. #project _relay.", project=True)) == 2
    assert len(answers("{ lamp; -_relay }.", project=True)) == 4


@pytest.mark.parametrize(
    ("mode", "project", "wanted"),
    [
        ("brave", "no", "door f"),
        ("cautious", "no", "f"),
        ("brave", "show", "door f open window"),
        ("cautious", "show", "f open"),
    ],
)
def test_consequences_are_those_of_the_projected_atoms(mode, project, wanted):
    text = "{ door; window }. f. open :- door. open :- not door. #project door/0."
    last = run(text, enum_mode=mode, project=project).finish().last
    assert " ".join(sorted(last.atoms)) == wanted


def test_a_reason_keeps_the_bound_that_gave_it():
    """The tentative clause makes the given bound propagate before the strict one is assumed."""
    text = """{ a; b; c; d; e }. :~ a. [3,a] :~ b. [2,b] :~ c. [2,c] :~ d. [4,d] :~ e. [3,e]
        :- not e, a, not d. :- b, not c. :- not a, not e. :- not a, not c."""
    found = run(text, opt_mode="optN", opt_strategy="bb", opt_bound=(6,), heuristic=InsistOnA())
    assert [(sorted(a.atoms), a.costs) for a in found if a.optimal] == [(["c", "e"], (5,))]
