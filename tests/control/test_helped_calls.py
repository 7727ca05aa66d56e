"""`-t N` in a `Control`: racers join a long call."""

import json

import psutil
import pytest
from clingo import Function, Number

import hwasp
from support.controls import answers, step
from support.patient_calls import patient_calls

A, B, C, E = map(Function, "abce")


@pytest.fixture
def heard():
    with patient_calls() as heard:
        yield heard


@pytest.fixture
def racers():
    others = set(psutil.Process().children())
    return lambda: set(psutil.Process().children()) - others


@pytest.mark.parametrize("is_async", [False, True])
def test_the_first_answer_of_a_racer_is_listed_once_with_all_others(heard, racers, is_async):
    control, found = hwasp.Control(["0", "-t3"]), []
    step(control, "#external e. {a}.")
    control.assign_external(E, True)
    step(control, "{b} :- e. c :- a, b.")
    with control.solve(yield_=True, async_=is_async) as handle:
        found += (" ".join(sorted(map(str, model.symbols(shown=True)))) for model in handle)
    assert sorted(found) == ["a b c e", "a e", "b e", "e"] and heard == {"answers": 1}
    assert not racers()


def test_a_refutation_of_a_racer_has_a_core_and_is_remembered(heard):
    control, cores = hwasp.Control(["-t2"]), []
    step(control, "#external e. {a; b; c}. 1 {p(1..2)} :- a. :- p(X), b, e.")
    control.assign_external(E, True)
    result = control.solve([(C, True), (A, True), (B, True)], on_core=cores.extend)
    assert result.unsatisfiable and heard == {"refutations": 1}
    assert cores == [control.symbolic_atoms[atom].literal for atom in (E, A, B)]
    control.assign_external(E, False)
    assert control.solve([(A, True), (B, True)]).satisfiable


def test_the_optimum_of_a_racer_is_an_answer_of_the_call(heard):
    control = hwasp.Control(["-t2", "--opt-mode=optN", "0"])
    step(control, "3 {p(1..9)} 3. :~ p(X). [|X-5|,X] :- p(5).")
    best = [text for text in set(answers(control)) if text.endswith("[4]")]
    assert sorted(best) == ["p(3) p(4) p(6) [4]", "p(4) p(6) p(7) [4]"] and heard["optima"] == 1


def test_a_call_with_a_propagator_searches_alone(heard):
    class Forbid:
        def init(self, init):
            init.add_clause([-init.solver_literal(init.symbolic_atoms[A].literal)])

    control = hwasp.Control(["0", "-t2"])
    step(control, "{a; b}.")
    control.register_propagator(Forbid())
    assert answers(control) == ["", "b"] and not heard


def test_a_trace_has_a_call_that_starts_again_once(heard, tmp_path):
    control = hwasp.Control(["-t2", f"--trace={tmp_path}/t.jsonl"])
    step(control, "{p(1..3)}.")
    for number in (1, 2):
        assert control.solve([(Function("p", [Number(number)]), True)]).satisfiable
    kinds = [json.loads(line).get("event") for line in (tmp_path / "t.jsonl").open()]
    assert (kinds.count("call"), kinds.count("end"), heard["answers"]) == (1, 2, 2)


def test_an_interrupted_call_leaves_no_racer(racers):
    control, most = hwasp.Control(["-t2", "--relax=no", "--symmetry=no"]), []
    step(control, "1 {in(P,1..14)} 1 :- P = 0..14. :- in(P,H), in(Q,H), P < Q.")
    with control.solve(async_=True) as handle:
        while not (most := racers()):
            handle.wait(0.01)
    assert most and handle.get().interrupted and not racers()
