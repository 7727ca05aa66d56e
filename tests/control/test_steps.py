"""What a step may do to the atoms of earlier ones."""

import clingo
import pytest
from clingo import Function, Number, ast

import hwasp
from hwasp.control.grounder import Grounder
from support.controls import answers, both, each_kind, step
from support.fuzzing.call_trial import judge, play
from support.fuzzing.cases import random_case

A, B, E = Function("a"), Function("b"), Function("e")


@both
def test_a_step_builds_on_the_earlier_ones(control):
    step(control, "{a; b}.")
    assert answers(control) == ["", "a", "a b", "b"]
    step(control, "c :- a, b. :- not a.")
    assert answers(control) == ["a", "a b c"]
    assert answers(control, [(B, False)]) == ["a"]
    assert answers(control) == ["a", "a b c"]


@both
def test_an_external_keeps_its_value_until_it_is_released(control):
    step(control, "#external e. a :- e.")
    assert answers(control) == [""]
    control.assign_external(E, True)
    assert answers(control) == answers(control) == ["a e"]
    control.assign_external(E, None)
    assert answers(control) == ["", "a e"]
    control.release_external(E)
    assert answers(control) == [""]
    control.assign_external(E, True)
    assert answers(control) == [""]


@both
def test_assigning_an_atom_that_is_not_external_does_nothing(control):
    step(control, "{a}. :- a, b. {b}.")
    assert len(answers(control)) == 3
    control.assign_external(A, True)
    control.assign_external(Function("unknown"), True)
    assert len(answers(control)) == 3


@both
def test_a_later_step_may_define_an_external(control):
    step(control, "#external e. a :- e.")
    assert answers(control) == [""]
    step(control, "{b}. e :- b.")
    assert not control.symbolic_atoms[E].is_external
    assert answers(control) == ["", "a b e"]


@both
def test_a_second_definition_is_an_error_that_names_the_atom(control):
    step(control, "{a}.")
    answers(control)
    with pytest.raises(RuntimeError, match=r"redefinition of atom \W*a\b"):
        step(control, "{b}. a :- b.")


@both
def test_a_released_atom_that_is_defined_again_is_a_new_one(control):
    step(control, "#external e. a :- e. {-e}.")
    control.release_external(E)
    assert answers(control) == ["", "-e"]
    step(control, "{e}.")
    assert answers(control) == ["", "-e", "e"]


@both
def test_a_part_that_is_grounded_again_after_a_release_has_its_costs_and_terms(control):
    control.add("p", [], "#external e. [true] :~ e. [5] #show. #show t : e.")
    for _ in range(3):
        control.ground([("p", [])])
        assert answers(control) == ["t [5]"]
        control.release_external(E)
        assert answers(control) == [" [0]"]


@both
def test_an_atom_that_was_only_mentioned_is_shown_once_it_is_defined(control):
    step(control, "p(1) :- not p(2).")
    assert answers(control) == ["p(1)"]
    step(control, "{p(2)}.")
    control.configuration.solve.project = "show"
    assert answers(control) == ["p(1)", "p(1) p(2)"]


@both
def test_a_later_show_hides_and_reveals_older_atoms(control):
    step(control, "a. b.")
    assert answers(control) == ["a b"]
    step(control, "#show a/0.")
    assert answers(control) == ["a"]
    step(control, "#show b/0.")
    assert answers(control) == ["a b"]


@both
def test_edges_and_tuples_span_steps(control):
    step(control, "{a}. #edge (1,2) : a. :~ a. [1,t]")
    control.configuration.solve.opt_mode = "enum"
    assert answers(control) == [" [0]", "a [1]"]
    step(control, "{b; c}. #edge (2,1) : b. :~ c. [1,t] :- not c.")
    assert answers(control) == ["a c [1]", "b c [1]", "c [1]"]


@both
def test_cleanup_shows_what_is_fixed(control):
    step(control, "{p(1..3)}. :- p(1). :- not p(2).")
    answers(control)
    assert len(control.symbolic_atoms) == 3
    control.cleanup()
    assert {str(atom.symbol): atom.is_fact for atom in control.symbolic_atoms} == {
        "p(2)": True,
        "p(3)": False,
    }
    assert Function("p", [Number(1)]) not in control.symbolic_atoms


@both
def test_a_dead_rule_leaves_no_theory_atom(control):
    step(control, "#theory t { c {}; &q/1 : c, body }. { p(1..3) }. :- p(1..2). #show p/1.")
    answers(control)
    step(control, "b :- &q(X) {}, p(X). :- b.")
    assert answers(control) == ["", "", "p(3)"]


@both
def test_a_dead_rule_defines_nothing(control):
    step(control, "{a; dead}. :- dead. #external e. [true]")
    assert answers(control) == ["a e", "e"]
    step(control, "x :- dead. a :- x. e :- x.")
    assert answers(control) == ["a e", "e"]


@both
def test_a_dead_statement_adds_no_priority(control):
    step(control, "#external e. a. :~ a. [1@1]")
    control.release_external(E)
    assert answers(control) == ["a [1]"]
    step(control, ":~ e. [1@2]")
    assert answers(control) == ["a [1]"]


@both
def test_a_violated_constraint_is_a_conflict_before_any_call(control):
    step(control, "{a}. :- a.")
    answers(control)
    assert not control.is_conflicting
    step(control, ":- not a.")
    assert control.is_conflicting


@both
def test_a_dead_statement_does_not_project(control):
    step(control, "#external e. {a; b}.")
    control.configuration.solve.project = "auto"
    control.release_external(E)
    answers(control)
    step(control, "#project a : e.")
    assert len(answers(control)) == 4


def test_the_grounder_learns_what_only_a_search_finds_and_never_searches():
    control = hwasp.Control()
    step(control, "{a}. 1 {in(P,1..4)} 1 :- P = 1..5, a. :- in(P,H), in(Q,H), P < Q.")
    assert answers(control, [(A, True)]) == []
    step(control, "b :- a.")
    assert A not in control.symbolic_atoms and B not in control.symbolic_atoms
    assert control._hwasp_grounding.grounder.statistics["solving"]["solvers"]["choices"] == 0


def test_an_observer_sees_the_steps_that_clingo_shows_it():
    class Log:
        def __getattr__(self, name):
            return lambda *details: events.append((name, str(details)))

    logs = []
    for kind in (clingo.Control, hwasp.Control):
        control, events = kind(), []
        control.register_observer(Log())
        control.add("s(0,0). #program day(d). 1 {s(S..S+1,d)} 1 :- s(S,d-1). :- not s(d,d).")
        control.ground()
        for day in range(1, 6):
            control.ground([("day", [Number(day)])])
            control.solve()
        logs.append(events)
    assert logs[0] == logs[1] and len(logs[0]) > 20


def test_models_and_atoms_outlive_a_cleanup():
    control, models = hwasp.Control(), []
    step(control, "{a; b}. #show a/0.")
    control.solve([(A, True), (B, True)], on_model=models.append)
    atoms = list(control.symbolic_atoms)
    step(control, ":- a. #show b/0.")
    control.solve()
    control.cleanup()
    assert A not in control.symbolic_atoms and [atom.symbol for atom in atoms] == [A, B]
    assert list(models[0].symbols(shown=True)) == [A] and models[0].contains(A)
    assert list(models[0].symbols(atoms=True)) == [A, B]


@both
def test_a_show_counts_from_a_syntax_tree_and_not_from_a_comment_or_string(control):
    step(control, 'a. -b. c("#show a/0."). % #show.\n%* #show a/0. *% #show "t".')
    assert answers(control) == ['"t" -b a c("#show a/0.")']
    with ast.ProgramBuilder(control) as builder:
        ast.parse_string("#show -b/0.", builder.add)
    assert answers(control) == ['"t" -b']


@each_kind
def test_shown_predicates_may_be_arguments(kind):
    control = kind(["--show-preds=a/0,-p/1"])
    step(control, "a. b. p(1). -p(2).")
    assert answers(control) == ["-p(2) a"]


@both
def test_the_complement_lacks_what_was_only_mentioned(control):
    step(control, "p(1) :- not p(2). {p(3)}. :- p(3).")
    with control.solve(yield_=True) as handle:
        assert list(map(str, handle.model().symbols(atoms=True, complement=True))) == ["p(3)"]


def test_dead_rules_are_dropped():
    control = hwasp.Control()
    control.add("{p(0,0)}. #program next(t). {p(X+1,t); p(X,t)} :- p(X,t-1). :- p(X,t), X > 1.")
    control.ground()
    sizes = []
    for time in range(1, 30):
        control.ground([("next", [Number(time)])])
        control.solve()
        sizes.append(control.statistics["problem"]["generator"]["vars"])
    assert sizes[-1] - sizes[-2] == sizes[5] - sizes[4]


def test_a_loop_through_two_steps_is_refused():
    control = hwasp.Control()
    step(control, "#external e. #external f. a :- e.")
    control.solve()
    step(control, "f :- a.")
    assert answers(control) == [""]
    step(control, "e :- f.")
    for _ in range(2):
        with pytest.raises(RuntimeError, match="e lies on a positive loop"):
            control.solve()


def test_a_refused_rule_leaves_the_program_as_it_was():
    control = hwasp.Control(["0"])
    step(control, "{a; b}.")
    control.solve()
    with pytest.raises(hwasp.InputError):
        step(control, "a :- b.")
    with pytest.raises(hwasp.InputError, match="expected a literal"), control.backend() as backend:
        backend.add_rule([], [0])
    assert answers(control) == ["", "a", "a b", "b"]


@both
def test_the_atoms_of_a_core_are_still_there(control):
    step(control, "#external e. {a; b; c}. :- a, b. :- a, not b, c. :- a, not b, not c.")
    control.solve([(A, False)])
    control.assign_external(E, True)
    cores = []
    control.solve([(A, True)], on_core=cores.extend)
    assert control.symbolic_atoms[A].literal in cores


def test_a_base_part_that_gets_a_second_step_keeps_its_atoms_and_says_nothing_twice(tmp_path):
    (tmp_path / "p.lp").write_text("{p(1..n)}. :- p(1). bad(1/0).")
    said = []
    control = hwasp.Control(["0", "-c", "n=2"], lambda _, message: said.append(message))
    control.load(str(tmp_path / "p.lp"))
    control.add("#show q/1. :~ p(X). [1,X]")
    control.ground()
    (tmp_path / "p.lp").unlink()
    numbers = [atom.literal for atom in control.symbolic_atoms]
    control.solve()
    control.remove_minimize()
    step(control, "q(X) :- p(X).")
    assert control.symbolic_atoms[Function("p", [Number(2)])].literal == numbers[1]
    assert answers(control) == ["", "q(2)"] and len(control.symbolic_atoms) == 2
    assert sum("undefined" in message for message in said) == 1


@both
def test_a_base_part_with_calls_of_its_context_may_get_a_second_step(control):
    class Context:
        def label(self, number):
            return Number(number.number + 1)

    control.add("{a(1)}. #show. #show @label(X) : a(X).")
    control.ground(context=Context())
    answers(control)
    step(control, ":- not a(1).")
    assert answers(control) == ["2"]


@both
def test_releases_before_the_second_step_keep_their_order_with_the_calls(control):
    control.add("#external a. #external e. b :- e.")
    control.ground()
    control.release_external(A)
    answers(control)
    control.release_external(E)
    step(control, "{a; e}. #show b/0. #show a/0.")
    assert answers(control) == ["", "a", "a b", "b"]


@both
def test_a_bare_show_may_have_a_comment_and_a_builder_may_hold_one_back(control):
    class Choosy(ast.ProgramBuilder):
        def add(self, statement):
            if "b/0" not in str(statement):
                super().add(statement)

    step(control, "a. b. #show %* all *% .")
    with Choosy(control) as builder:
        ast.parse_string("#show a/0. #show b/0.", builder.add)
    assert answers(control) == ["a"]


def test_no_text_makes_the_grounder_start_again_under_a_background_search():
    control = hwasp.Control(["0"])
    control.add("{a(1..40)}.")
    control.ground()
    with control.solve(on_model=lambda model: None, async_=True):
        with pytest.raises(RuntimeError, match="under way"):
            control.add("z.")


@both
def test_a_control_whose_base_part_was_unsafe_still_solves(control):
    control.add("p(X).")
    for _ in range(2):
        with pytest.raises(RuntimeError, match="errors"):
            control.ground()
    assert answers(control) == [""]


def test_a_driver_names_atoms_after_the_grounder_has_started_again(monkeypatch):
    class Keeper(hwasp.Driver):
        def on_atoms(self, atoms):
            self.atoms = atoms

    driver = Keeper()
    control = hwasp.Control(heuristic=driver)
    control.add("{ p(1..600) }.")
    control.ground()
    control.solve()
    start, others = Grounder._start, []

    def start_elsewhere(grounder, arguments):
        """The new control would mostly get the very memory of the old one."""
        others.extend(clingo.Control() for _ in range(20))
        start(grounder, arguments)

    monkeypatch.setattr(Grounder, "_start", start_elsewhere)
    control.cleanup()
    assert others and driver.atoms.name(driver.atoms.literal("p(7)")) == "p(7)"


def test_a_later_edge_that_is_never_there_takes_no_answer():
    """clingo loses three here."""
    control = hwasp.Control(["0"])
    step(
        control,
        "#external e. [true] { q(1..2); b; a }. #edge (2,1) : not e. #edge (1,0) : a."
        "#edge (0,2) : not b, not q(1..2).",
    )
    assert len(answers(control)) == 16
    step(control, "#edge (2,0) : not e.")
    assert len(answers(control)) == 16


@pytest.mark.parametrize("is_observed", [False, True])
def test_a_last_atom_with_a_void_rule_is_not_mistaken_for_one_of_clasps(is_observed):
    control = hwasp.Control(["0", "--warn=none"])
    if is_observed:
        control.register_observer(clingo.Observer())
    step(control, "#show e/0. {p}.")
    step(control, "r :- q; not r : r. #sum { 3 : q; 1 : a } != -1 :- not q.")
    step(control, "void :- p, a, not a.")
    assert len(answers(control)) == 4
    step(control, "{e}. :- void.")
    assert answers(control) == [""] * 4 + ["e"] * 4
    step(control, ":- not e.")
    assert answers(control) == ["e"] * 4


def test_a_propagator_hears_of_a_fact_once_when_counters_come_to_stay():
    """The counters of this drawn case have fixed variables, and its propagator checks each call."""
    case = random_case(7205866, ["calls"])
    assert judge(case, play(case), [])["sequences with a propagator"]
