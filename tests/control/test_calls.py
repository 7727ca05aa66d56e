"""`solve`, its handles and its models. What is marked `both` holds of clingo too."""

import gc
import threading
import time
import weakref

import clingo
import pytest
from clingo import Function, Number

import hwasp
from support.command import ENDLESS
from support.controls import answers, both, described, each_kind, step

A, B, C = Function("a"), Function("b"), Function("c")
PIGEONS = "{{ at(P,1..{0}) }} = 1 :- P = 0..{0}, hard. :- at(P,H), at(Q,H), P < Q. {{ hard }}."
HARD = [(Function("hard"), True)]


def summary(result):
    return result.satisfiable, result.exhausted, result.interrupted


@both
def test_the_callbacks_come_in_clingos_order(control):
    step(control, "a.")
    events = []
    control.solve(
        on_model=lambda model: events.append("model"),
        on_statistics=lambda step, accu: events.append("statistics"),
        on_finish=lambda result: events.append(summary(result)),
        on_last=lambda model: events.append(described(model)),
    )
    assert events == ["model", "statistics", (True, True, False), "a"]


@both
def test_answers_that_nobody_looks_at_are_counted(control):
    step(control, "{p(1..12); a}. :- a, p(1).")
    assert summary(control.solve([(A, True)])) == (True, True, False)
    assert control.statistics["summary"]["models"]["enumerated"] == 2**11


@both
def test_a_callback_can_end_the_search(control):
    step(control, "{a; b}.")
    assert summary(control.solve(on_model=lambda model: False)) == (True, False, False)
    with pytest.raises(ZeroDivisionError):
        control.solve(on_model=lambda model: 1 / 0)
    assert len(answers(control)) == 4


@both
def test_a_core_names_the_assumptions_and_externals_at_fault(control):
    step(control, "{a; b; d}. #external c. [true] :- a, b, c.")
    literals = {atom.symbol: atom.literal for atom in control.symbolic_atoms}
    with control.solve([(Function("d"), True), (A, True), literals[B]], yield_=True) as handle:
        assert handle.get().unsatisfiable
        assert {*map(literals.get, (A, B, C))} <= {*handle.core()} <= {*literals.values()}


def test_a_core_leaves_out_what_plays_no_part():
    control = hwasp.Control()
    step(control, "{a; b; c}. :- a, c.")
    cores = []
    control.solve([1, 2, 3], on_core=cores.append)
    assert cores == [[1, 3]]


@both
def test_an_unknown_atom_is_false(control):
    step(control, "{a}.")
    assert answers(control, [(B, False)]) == ["", "a"]
    assert answers(control, [(B, True)]) == []


@both
def test_a_backends_assumption_holds_for_one_call(control):
    with control.backend() as backend:
        atom = backend.add_atom(A)
        backend.add_rule([atom], choice=True)
        backend.add_assume([atom])
    assert answers(control) == ["a"]
    assert answers(control) == ["", "a"]


@pytest.mark.parametrize("is_async", [False, True])
@each_kind
def test_a_handle_yields_each_model_once_and_can_be_left(kind, is_async):
    control = kind(["0"])
    step(control, "{a; b}.")
    with control.solve(yield_=True, async_=is_async) as handle:
        assert sorted(map(described, handle)) == ["", "a", "a b", "b"]
        assert summary(handle.get()) == (True, True, False)
    results = []
    with control.solve(yield_=True, async_=is_async, on_finish=results.append) as handle:
        assert handle.model() is not None and handle.last() is None
    assert list(map(summary, results)) == [(True, False, True)]
    assert len(answers(control)) == 4


def test_a_loop_that_was_broken_off_does_not_block_the_next_call():
    control = hwasp.Control(["0"])
    step(control, "{a; b}.")
    next(iter(control.solve(yield_=True)))
    assert len(answers(control)) == 4


@pytest.mark.parametrize("is_async", [False, True])
@pytest.mark.parametrize("meddle", [answers, lambda control: step(control, "c.")])
def test_a_loop_whose_call_was_overtaken_does_not_end_in_silence(meddle, is_async):
    control = hwasp.Control(["0"])
    step(control, "{a; b}.")
    with control.solve(yield_=True, async_=is_async) as handle:
        with pytest.raises(RuntimeError, match="cancelled by a later call or change"):
            for _ in handle:
                meddle(control)
    assert len(answers(control)) == 4


@pytest.mark.parametrize("callback", ["on_model", "on_statistics", "on_finish", "on_last"])
def test_what_a_callback_raises_comes_out_of_solve(callback):
    control = hwasp.Control(["0"])
    step(control, "{a}.")
    with pytest.raises(ZeroDivisionError):
        control.solve(**{callback: lambda *arguments: 1 / 0})
    assert answers(control) == ["", "a"]


@both
def test_what_an_observer_raises_at_the_end_of_a_step_keeps_its_type(control):
    class Failing(clingo.Observer):
        def end_step(self):
            raise KeyError

    control.register_observer(Failing())
    with pytest.raises(KeyError):
        control.solve()


@both
def test_the_program_cannot_change_during_a_call(control):
    step(control, "a.")
    with pytest.raises(RuntimeError):
        control.solve(on_model=lambda model: step(control, "b."))


@both
def test_another_thread_can_interrupt_a_search(control):
    step(control, "{ hard }." + ENDLESS.replace("1..14.", "1..14, hard.") + "#show hard/0.")
    with control.solve(HARD, async_=True) as handle:
        assert not handle.wait(0.01)
        handle.cancel()
        assert summary(handle.get()) == (None, False, True)
    threading.Timer(0.01, control.interrupt).start()
    assert summary(control.solve(HARD)) == (None, False, True)
    control.interrupt()
    assert summary(control.solve()) == (None, False, True)
    assert answers(control, [(Function("hard"), False)]) == ["", ""]


def test_what_is_learnt_carries_over():
    control = hwasp.Control()
    step(control, PIGEONS.format(5).replace("hard.", "hard, a. {a}.", 1))
    conflicts = []
    for _ in range(2):
        assert control.solve([*HARD, (A, True)]).unsatisfiable
        conflicts.append(control.statistics["solving"]["solvers"]["conflicts"])
        step(control, "{more}." if len(conflicts) == 1 else "")
    assert conflicts[0] > 20 and conflicts[1] <= 1
    assert control.statistics["accu"]["solving"]["solvers"]["conflicts"] == sum(conflicts)


def test_signs_carry_over():
    control = hwasp.Control()
    step(control, "{a; b}.")
    assert answers(control, [(A, True)]) == answers(control) == ["a"]


def test_calls_leave_nothing_in_the_solver():
    control = hwasp.Control(["--opt-mode=optN", "--enum-mode=brave"])
    step(control, "2 {p(1..6)} 4. :~ p(X). [X\\3,X]")
    counts = set()
    for number in range(1, 7):
        control.solve([(Function("p", [Number(number)]), True)])
        solver = control._hwasp_session.solver
        counts.add((solver.trail.variable_count, len(solver.propagators), len(solver.assumptions)))
    assert len(counts) == 1


def test_a_control_is_freed_without_the_collector():
    control = hwasp.Control()
    step(control, "{a}.")
    control.solve(on_model=str)
    grounder = weakref.ref(control._hwasp_grounding.grounder)
    gc.disable()
    try:
        del control
        assert grounder() is None
    finally:
        gc.enable()


@both
def test_a_model_has_each_kind_of_symbol(control):
    step(control, "a. {b; c}. :- not b. :- c. #show b/0. #show c/0. #show t : b. #show u : c.")
    with control.solve(yield_=True) as handle:
        model = handle.model()
        model.extend([Number(1)])

        def listed(**kinds):
            return " ".join(sorted(map(str, model.symbols(**kinds))))

        assert isinstance(model, clingo.Model) and isinstance(handle, clingo.SolveHandle)
        assert (listed(atoms=True), listed(shown=True), listed(terms=True)) == ("a b", "b t", "t")
        assert (listed(theory=True), listed(shown=True, complement=True)) == ("1", "c u")
        assert list(map(model.contains, (A, B, C, Function("z")))) == [True, True, False, False]


@both
def test_optimal_models_are_numbered_anew(control):
    step(control, "1 {a; b; c} 1. :~ c. [2@3] :~ a. [0@1]")
    control.configuration.solve.opt_mode = "optN"
    seen = []
    control.solve(
        on_model=lambda m: seen.append((m.optimality_proven, m.number, m.cost, m.priority))
    )
    assert [each[1:] for each in seen if each[0]] == [(1, [0, 0], [3, 1]), (2, [0, 0], [3, 1])]
    assert control.statistics["summary"]["models"] == {"enumerated": len(seen), "optimal": 2}
    assert control.statistics["summary"]["costs"] == [0, 0]


@pytest.mark.parametrize(("mode", "expected"), [("brave", "ab"), ("cautious", "a")])
@each_kind
def test_consequences_are_those_of_the_projection(kind, mode, expected):
    control = kind([f"--enum-mode={mode}"])
    step(control, "{a; b; c; d}. :- not a. :- c, a. #project a. #project b. #project c.")
    atoms = {str(atom.symbol): atom.literal for atom in control.symbolic_atoms}
    found = []
    control.solve(on_last=lambda m: found.extend(n for n in atoms if m.is_consequence(atoms[n])))
    assert "".join(sorted(found)) == expected


def test_a_term_that_two_steps_show_is_one_consequence():
    control = hwasp.Control(["--enum-mode=brave"])
    found = []
    for text in ("{a}. #show. #show t : a.", "{b}. #show t : b."):
        step(control, text)
        control.solve(on_last=lambda model: found.append(described(model)))
    assert found == ["t", "t"]


@both
def test_a_clause_from_a_model_holds_for_its_call(control):
    step(control, "{a; b; c}.")
    seen = []

    def keep_a(model):
        seen.append(model.contains(A))
        model.context.add_clause([(A, seen[0])])

    control.solve(on_model=keep_a)
    assert seen == [seen[0]] * 4
    assert len(answers(control)) == 8


@both
def test_the_users_statistics_are_kept(control):
    def count(step, accu):
        step["mine"] = [1, 2]
        accu["calls"] = lambda calls: (calls or 0) + 1

    for _ in range(2):
        control.solve(on_statistics=count)
    assert control.statistics["user_step"] == {"mine": [1, 2]}
    assert control.statistics["user_accu"] == {"calls": 2}


@both
def test_literal_0_holds_and_an_unknown_atom_does_not(control):
    def on_model(model):
        found.append((model.is_true(0), model.contains(C)))
        model.context.add_clause([0])

    found = []
    step(control, "{ a; b }.")
    control.solve(on_model=on_model)
    assert found == [(True, False)] * 4


@each_kind
@pytest.mark.parametrize("mode", ["brave", "cautious"])
def test_consequences_are_about_the_projected_atoms_alone(kind, mode):
    def on_last(model):
        found.extend([described(model), list(model.symbols(atoms=True)), model.contains(B)])

    control, found = kind(["0", "-e", mode]), []
    step(control, "{ a; b; c }. :- not a. :- not b. d. #project a/0. #show u : a. #show v : b.")
    control.solve(on_last=on_last)
    assert found == ["a u", [A], False]


@each_kind
@pytest.mark.parametrize(
    ("mode", "wishes", "costs"),
    [("opt", [(A, False)], [float("inf")] * 2), ("enum", [(C, False)], [1, 5])],
)
def test_costs_and_bounds_have_an_entry_for_each_priority(kind, mode, wishes, costs):
    control = kind([f"--opt-mode={mode}", "--warn=none"])
    step(control, "{ a; b; c }. :- not a, b. :- not a, not b. #minimize { 1@1 : a; -2 : c; 5 }.")
    control.solve(wishes)
    summary = control.statistics["summary"]
    assert summary["costs"] == costs
    assert summary["lower"] == [0, 3]


def test_of_the_cheapest_answers_only_the_first_is_the_optimum():
    control, proven = hwasp.Control(["--best=3"]), []
    step(control, "{ a }. :~ a. [1]")
    control.solve(on_last=lambda model: proven.append((model.cost, model.optimality_proven)))
    assert proven == [([1], False)] and control.statistics["summary"]["costs"] == [0]


@each_kind
@pytest.mark.parametrize("callback", ["on_finish", "on_statistics"])
def test_an_interrupt_at_the_end_belongs_to_the_call_that_is_ending(kind, callback):
    control = kind()
    assert control.solve(**{callback: lambda *_: control.interrupt()}).satisfiable
    assert control.solve().satisfiable


def test_a_subclass_may_have_any_private_name_that_clingo_leaves_to_it():
    def private_names(control):
        control.register_propagator(object())
        control.solve()
        assert control.configuration.solve.models
        return {name for name in dir(control) if name[0] == "_" and name[-1] != "_"}

    ours = private_names(hwasp.Control()) - private_names(clingo.Control())
    assert ours and all(name.startswith("_hwasp_") for name in ours)


def test_a_background_search_goes_on_after_quick_answers_and_keeps_to_a_timeout():
    control = hwasp.Control(["0"])
    step(control, "{q(1..9); hard}. 1 {in(P,1..14) : not q(1)} :- P = 1..15, hard.")
    step(control, ":- in(P,H), in(Q,H), P < Q, #sum {P,X : q(X)} >= 0. #heuristic hard. [9,false]")
    with control.solve(yield_=True, async_=True) as handle:
        seen = set()
        for _ in range(500):
            handle.resume()
            seen.add(str(handle.model()))
        handle.resume()
        while handle._call.count == 500:  # with nobody waiting
            time.sleep(0.001)
        for _ in range(12):
            seen.add(str(handle.model()))
            handle.resume()
        assert len(seen) == 512 and not handle.wait(0.01)
    assert handle.get().interrupted


def test_only_a_hard_call_gets_counters_and_they_stay_once_such_calls_are_the_rule():
    control = hwasp.Control(["--relax=no", "--symmetry=no"])
    step(control, "{p(1..24); odd}. :- #sum {2*(X\\5+1),X : p(X); 1 : odd} != 61.")
    solver, odd = control._hwasp_session.solver, Function("odd")
    assert control.solve([(odd, True)]).satisfiable
    size = solver.trail.variable_count
    assert size < 50
    assert control.solve([(odd, False)], time_limit=60).unsatisfiable
    assert solver.trail.variable_count == size
    assert control.solve([(odd, True)]).satisfiable
    assert solver.trail.variable_count > 2 * size
