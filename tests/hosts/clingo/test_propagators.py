"""Where clingo's behaviour is the specification, a test runs on both solvers."""

import gc
import re
import weakref
from collections import Counter

import clingo
import pytest
from clingo import PropagatorCheckMode as CheckMode
from clingo import PropagatorUndoMode as UndoMode

import hwasp
from support.fuzzing.propagators import compare
from support.shipped import ROOT

both = pytest.mark.parametrize("solver", [clingo, hwasp], ids=["clingo", "hwasp"])


class Named:
    def init(self, init):
        self.lit = {str(a.symbol): init.solver_literal(a.literal) for a in init.symbolic_atoms}
        self.start(init)

    def start(self, init):
        pass


def grounded(solver, text, *propagators, flags=("0",), **keywords):
    control = solver.Control(flags, **keywords)
    for propagator in propagators:
        control.register_propagator(propagator)
    control.add(text)
    control.ground([("base", [])])
    return control


def answers(control, *assumptions):
    with control.solve(assumptions, yield_=True) as models:
        return sorted("".join(sorted(map(str, model.symbols(shown=True)))) for model in models)


def test_the_example_in_the_manual_prints_its_answers(capsys):
    page = (ROOT / "docs/propagators.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    found = sorted(sorted(line.split()) for line in capsys.readouterr().out.splitlines())
    assert found == [["take(rope)", "take(stove)"], ["take(rope)", "take(tent)"]]


def test_random_propagators_give_the_answers_of_clingo():
    counts = sum(map(compare, range(80)), Counter())
    assert all(counts[name] for name in ("propagate", "undo", "check", "decide", "literals"))


def test_the_objects_have_the_types_of_clingo():
    seen = []

    class Looking(clingo.Propagator):
        def init(self, init):
            seen.append(isinstance(init, clingo.PropagateInit))

        def check(self, control):
            seen.append(isinstance(control, clingo.PropagateControl))
            seen.append(isinstance(control.assignment, clingo.Assignment))
            seen.append(isinstance(control.assignment.trail, clingo.Trail))

    grounded(hwasp, "", Looking()).solve()
    assert seen == [True] * 4


@both
def test_levels_are_undone_one_by_one_and_show_as_open(solver):
    class InOrder(Named):
        def start(self, init):
            self.undone = []
            for lit in self.lit.values():
                init.add_watch(lit)

        def decide(self, thread_id, assignment, fallback):
            return next(filter(assignment.is_free, map(self.lit.get, "abc")), 0)

        def propagate(self, control, changes):
            if changes == [self.lit["a"]]:
                self.first_level = control.assignment.decision_level

        def undo(self, thread_id, assignment, changes):
            true = "".join(name for name in "abc" if assignment.is_true(self.lit[name]))
            self.undone.append((assignment.decision_level - self.first_level, true, changes))

    propagator = InOrder()
    assert answers(grounded(solver, "{ a; b; c }.", propagator, flags=["1"])) == ["abc"]
    a, b, c = map(propagator.lit.get, "abc")
    assert propagator.undone == [(2, "ab", [c]), (1, "a", [b]), (0, "", [a])]


@both
def test_every_level_starts_with_its_decision_under_implied_assumptions(solver):
    class Walking(Named):
        def check(self, control):
            assignment = control.assignment
            trail, levels = assignment.trail, range(assignment.decision_level + 1)
            parts = [list(trail[trail.begin(level) : trail.end(level)]) for level in levels]
            assert [part[0] for part in parts] == list(map(assignment.decision, levels))
            assert [set(map(assignment.level, part)) for part in parts] == [{n} for n in levels]
            assert sorted(map(abs, trail)) == list(assignment)
            assert assignment.level(self.lit["c"]) <= assignment.root_level

    control = grounded(solver, "{ a; b; c; d }. :- a, not b.", Walking())
    assumed = [(clingo.Function(name), True) for name in "abc"]
    assert answers(control, *assumed) == ["abc", "abcd"]


@both
@pytest.mark.parametrize("mode", [UndoMode.Default, UndoMode.Always])
def test_checked_levels_are_undone_only_on_request(solver, mode):
    class Counting(Named):
        def start(self, init):
            init.check_mode, init.undo_mode = CheckMode.Fixpoint, mode
            self.checked, self.undone = [], []

        def check(self, control):
            self.checked.append(control.assignment.decision_level)

        def undo(self, thread_id, assignment, changes):
            self.undone.append(assignment.decision_level)

    propagator = Counting()
    grounded(solver, "{ a; b }.", propagator, flags=["1"]).solve()
    assert propagator.checked == list(range(len(propagator.checked))) and propagator.checked[2:]
    assert propagator.undone == (propagator.checked[:0:-1] if mode == UndoMode.Always else [])


@both
def test_a_fact_is_reported_once_and_each_step_has_a_truth_of_its_own(solver):
    class Noting(Named):
        def start(self, init):
            self.changes = []
            for lit in self.lit.values():
                init.add_watch(lit)

        def propagate(self, control, changes):
            self.changes += [name for name, lit in self.lit.items() if lit in changes]

    propagator = Noting()
    control = grounded(solver, "a. #program more. b :- a.", propagator)
    reported = []
    for parts in ([], [("more", [])], []):
        control.ground(parts)
        control.solve()
        reported.append(propagator.changes)
    assert reported == [["a"], ["b"], []]


@both
def test_a_late_watch_reports_what_was_fixed_before(solver):
    class Late(Named):
        changes = None

        def start(self, init):
            if self.changes is not None:
                init.add_watch(self.lit["a"])
            self.changes = []

        def propagate(self, control, changes):
            self.changes += changes

    propagator = Late()
    control = grounded(solver, "{ a; b }. :- not a.", propagator)
    assert answers(control) == answers(control) == ["a", "ab"]
    assert propagator.changes == [propagator.lit["a"]]


@both
def test_a_false_atom_stays_known_until_the_program_changes(solver):
    class Denying(Named):
        def start(self, init):
            init.add_clause([-self.lit["a"]])

    control = grounded(solver, "{ a; b }.", Denying())
    assert answers(control) == answers(control) == ["", "b"]


def test_init_finds_an_atom_that_a_cleanup_has_deleted():
    class Asking:
        def init(self, init):
            lit = init.solver_literal(init.symbolic_atoms[clingo.Function("a")].literal)
            values.append(init.assignment.value(lit))

    values = []
    control = grounded(hwasp, "{ a; b }. :- a, b. :- not b.")
    control.register_propagator(Asking())
    control.solve()
    control.cleanup()
    assert control.symbolic_atoms[clingo.Function("a")] is None
    assert answers(control) == ["b"] and values == [False, False]


@both
@pytest.mark.parametrize("tag", [False, True])
def test_a_tagged_clause_ends_with_its_call(solver, tag):
    class Forbidding(Named):
        is_active = True

        def check(self, control):
            if self.is_active and control.assignment.is_true(self.lit["a"]):
                control.add_clause([-self.lit["a"]], tag=tag, lock=True)

    propagator = Forbidding()
    control = grounded(solver, "{ a; b }.", propagator)
    assert answers(control) == ["", "b"]
    propagator.is_active = False
    assert answers(control) == (["", "a", "ab", "b"] if tag else ["", "b"])


@both
def test_a_literal_from_the_search_ends_with_its_call(solver):
    class Doubling(Named):
        is_due = True

        def check(self, control):
            if self.is_due:
                self.is_due = False
                control.add_watch(control.add_literal())

    control = grounded(solver, "", Doubling())
    assert answers(control) == ["", ""]
    assert answers(control) == [""]


@pytest.mark.parametrize("direction", [-1, 0, 1])
@pytest.mark.parametrize("equal", [False, True])
def test_weight_constraints_mean_what_they_do_in_clingo(direction, equal):
    class Summing(Named):
        def start(self, init):
            a, b, c, d = map(self.lit.get, "abcd")
            init.add_weight_constraint(a, [(b, 2), (-c, 1), (d, -1), (1, 1)], 2, direction, equal)

    found = [answers(grounded(solver, "{ a; b; c; d }.", Summing())) for solver in (clingo, hwasp)]
    assert found[0] == found[1] and 0 < len(found[0]) < 16


def test_an_implied_sum_that_always_holds_leaves_its_literal_free():
    class Summing(Named):
        def start(self, init):
            init.add_weight_constraint(self.lit["a"], [(1, 2)], 1, 1)

    assert answers(grounded(hwasp, "{ a }.", Summing())) == ["", "a"]


@both
def test_added_costs_stay_and_add_up(solver):
    class Charging(Named):
        def start(self, init):
            new = init.add_literal()
            init.add_clause([new, self.lit["a"]])
            init.add_minimize(new, 2, 1)

    control = grounded(solver, "{ a }. :~ a. [3@1]", Charging())
    for cost in (2, 3):
        costs = []
        control.solve(on_model=lambda model, costs=costs: costs.append(model.cost))
        assert costs[-1] == [cost]


@pytest.mark.parametrize("method", ["init", "propagate", "undo", "check", "decide"])
def test_an_exception_comes_out_of_solve_and_the_next_call_works(method):
    faults = [KeyError(method)]

    def callback(name):
        def run(self, *arguments):
            if name == "init":
                for atom in arguments[0].symbolic_atoms:
                    arguments[0].add_watch(arguments[0].solver_literal(atom.literal))
            if name == method and faults:
                raise faults.pop()
            return 0

        return run

    failing = type("Failing", (), {name: callback(name) for name in {"init", method}})
    control = grounded(hwasp, "{ a; b }.", failing())
    with pytest.raises(KeyError, match=method):
        control.solve()
    assert answers(control) == ["", "a", "ab", "b"]


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda self, control: control.add_clause([0]), RuntimeError, "Invalid literal"),
        (lambda self, control: control.add_watch(10**6), RuntimeError, "Invalid literal"),
        (lambda self, control: control.assignment.level(-(2**70)), RuntimeError, "Invalid literal"),
        (lambda self, control: control.assignment.is_true("a"), TypeError, "integer"),
        (lambda self, control: control.assignment.decision(99), RuntimeError, "decision level"),
        (lambda self, control: control.assignment.trail[99], IndexError, "range"),
        (lambda self, control: self.kept.add_literal(), RuntimeError, "only within init"),
    ],
)
def test_misuse_is_an_error(misuse, error, message):
    class Misusing:
        check = misuse

        def init(self, init):
            self.kept = init

    with pytest.raises(error, match=message):
        grounded(hwasp, "{ a }.", Misusing()).solve()


def test_a_control_that_is_kept_is_refused_later():
    class Keeping:
        def check(self, control):
            self.kept = control

    propagator = Keeping()
    grounded(hwasp, "{ a }.", propagator).solve()
    with pytest.raises(RuntimeError, match="only within propagate and check"):
        propagator.kept.add_clause([])


def test_the_choice_of_a_driver_is_the_fallback_of_decide():
    class Wanting(hwasp.Driver):
        def on_atoms(self, atoms):
            self.wanted = [atoms.literal(name) for name in "ab"]

        def get_choice(self, assignment):
            return assignment.first_free(self.wanted)

    class Contrary(Named):
        def decide(self, thread_id, assignment, fallback):
            return -fallback if fallback == self.lit["a"] else fallback

    control = grounded(hwasp, "{ a; b }.", Contrary(), flags=["1"], heuristic=Wanting())
    assert answers(control) == ["b"]


def test_a_propagator_that_holds_its_control_is_freed():
    propagator = Named()
    propagator.control = grounded(hwasp, "{ a }.", propagator)
    propagator.control.solve()
    reference = weakref.ref(propagator)
    del propagator
    gc.collect()
    assert reference() is None


@both
def test_an_empty_clause_ends_only_the_call_at_hand(solver):
    class Once:
        is_due = True

        def check(self, control):
            if self.is_due:
                self.is_due = False
                control.add_clause([])

    control = grounded(solver, "{ a }.", Once())
    assert (answers(control), answers(control)) == ([], ["", "a"])
