"""Arguments, configuration, observers, and what a `Control` refuses."""

import re
from unittest.mock import Mock

import clingo
import pytest
from clingo import BackendType, Function, Number, ast
from clingo.theory import Theory

import hwasp
from support.controls import answers, both, each_kind, step


@each_kind
def test_arguments_reach_the_grounder_and_the_search(kind):
    control = kind(["-n", "2", "-c", "n=3", "--project", "-t2", "--configuration=jumpy"])
    step(control, "{p(1..n); q}. #show p/1.")
    assert control.get_const("n") == Number(3)
    assert control.configuration.solve.models == "2" and len(answers(control)) == 2
    setattr(control.configuration, "solve.models", 0)
    assert len(answers(control)) == 8
    control.configuration.solve.project = "no"
    assert len(answers(control)) == 16
    control.configuration.solve.solve_limit = "0"
    assert control.solve().unknown


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        ("--keep-facts", "a b [1]"),
        ("--preserve-facts=all", "a b [1]"),
        ("--show-preds=a/0", "a [1]"),
        ("--rewrite-minimize", "_criteria(0,1,()) a b"),
    ],
)
@each_kind
def test_the_grounder_takes_its_own_arguments(kind, argument, expected):
    control = kind([argument])
    step(control, "a. b. :~ a. [1]")
    assert answers(control) == [expected]


@each_kind
@pytest.mark.parametrize(("dom_mod", "found"), [("5,16", "a,b,c"), ("true,show", "a b,a c,b c")])
def test_dom_mod_can_be_configured(kind, dom_mod, found):
    control = kind(["0"])
    control.configuration.solve.enum_mode = "domRec"
    control.configuration.solver[0].heuristic = "Domain"
    control.configuration.solver[0].dom_mod = dom_mod
    step(control, "1 {a; b; c} 2.")
    assert answers(control) == found.split(",")


@both
def test_heuristic_statements_count_under_domain(control):
    control.configuration.solve.models = 1
    control.configuration.solver.heuristic = "Domain"
    for name in "ab":
        step(control, f"{{{name}}}. #heuristic {name}. [1,true]")
        assert name in answers(control)[0]


def test_a_best_answer_that_is_not_proven_is_still_an_answer():
    for limit in range(1, 12):
        control = hwasp.Control(["--best=2", f"--solve-limit={limit}"])
        step(control, "{at(P,1..6)} = 1 :- P = 0..6. :~ at(P,H), at(Q,H), P < Q. [1,P,Q]")
        assert [len(answer.split()) for answer in answers(control)] == [8]


def test_a_search_stops_at_a_good_enough_answer():
    control = hwasp.Control(["--opt-stop=100"])
    step(control, "{p(1..9)}. :- not 3 {p(X)}. :~ p(X). [X]")
    assert len(answers(control)) == 1


@pytest.mark.parametrize(
    "argument",
    ["--supp-models", "--outf=2", "--explain", "--time-limit=1", "--configuration=my.txt", "--x"],
)
def test_an_argument_that_would_be_ignored_is_refused_by_name(argument):
    with pytest.raises(RuntimeError, match=re.escape(argument.partition("=")[0])):
        hwasp.Control([argument])


def test_a_setting_that_would_be_ignored_is_refused_or_warned_of():
    messages = []
    configuration = hwasp.Control(logger=lambda _, text: messages.append(text)).configuration
    configuration.asp.supp_models = 0
    with pytest.raises(hwasp.UsageError, match="supp-models"):
        configuration.asp.supp_models = 1
    assert configuration.asp.supp_models == "0"
    configuration.solver.restarts = "L,100"
    assert messages == []
    configuration.solver[0].opt_heuristic = "sign"
    assert "--opt-heuristic is ignored" in messages[0]


def test_each_key_of_the_configuration_takes_its_own_value():
    def copy(group):
        for key in group.keys:
            value = getattr(group, key)
            if isinstance(value, clingo.Configuration):
                copy(value)
            elif value:
                setattr(group, key, value)

    control = hwasp.Control(["0"])
    copy(control.configuration)
    step(control, "{a}.")
    assert answers(control) == ["", "a"]


def test_what_is_left_out_raises_an_error_that_names_it():
    control = hwasp.Control()
    theory = Mock()
    with pytest.raises(RuntimeError, match="theories in C"):
        Theory.register(theory, control)
    control.solve()
    with pytest.raises(KeyError, match="no statistic 'eqs'"):
        control.statistics["problem"]["lp"]["eqs"]


@both
def test_a_program_builder_adds_statements(control):
    with ast.ProgramBuilder(control) as builder:
        ast.parse_string("{a}.", builder.add)
    control.ground()
    assert answers(control) == ["", "a"]


class Diary:
    def __init__(self):
        self.entries = []

    def __getattr__(self, name):
        return lambda *arguments: self.entries.append((name, arguments))


def play(control):
    step(control, "#external e. {a} :- e. :~ a. [1]")
    control.assign_external(Function("e"), True)
    control.solve([(Function("a"), True)])
    control.assign_external(Function("e"), None)
    return control.solve()


@pytest.mark.parametrize("replace", [False, True])
def test_an_observer_hears_what_it_does_in_clingo(replace):
    stories = []
    for kind in (clingo.Control, hwasp.Control):
        control, diary = kind(), Diary()
        control.register_observer(diary, replace)
        stories.append((play(control).satisfiable, diary.entries))
    assert stories[0] == stories[1] and stories[0][0] is (None if replace else True)


@pytest.mark.parametrize("backend", list(BackendType))
def test_a_backend_writes_what_it_does_in_clingo(backend, tmp_path):
    for name, kind in (("clingo", clingo.Control), ("hwasp", hwasp.Control)):
        control = kind()
        control.register_backend(backend, str(tmp_path / name))
        assert play(control).satisfiable
        del control  # which closes the file
    assert (tmp_path / "hwasp").read_text() == (tmp_path / "clingo").read_text() != ""


@pytest.mark.parametrize(
    "arguments",
    [[], ["--dom-mod=false,show", "--opt-strategy=usc", "--sat-prepro=no", "--heuristic=Vsids"]],
)
def test_a_value_that_is_read_restores_the_search(arguments):
    control = hwasp.Control(arguments)
    root, before = control.configuration, control._hwasp_settings.options
    others = {"solver.opt_strategy": "bb", "solver.heuristic": "berkmin", "solver.seed": "7"}
    others |= {"solver.dom_mod": "true", "sat_prepro": "2", "solve.models": "4"}
    for key, other in others.items():
        saved = getattr(root, key)
        setattr(root, key, other)
        setattr(root, key, saved)
    for group in (root.solve, root.solver):
        for key in set(group.keys) & set(control._hwasp_settings.flags):
            setattr(group, key, getattr(group, key))
    assert control._hwasp_settings.options == before
    assert root.solver.opt_strategy.startswith("usc" if arguments else "auto")


@pytest.mark.parametrize(
    ("switches", "count"),
    [("none all", 1), ("none other", 1), ("all no-other", 0), ("other none", 0)],
)
def test_the_last_switch_for_our_warnings_counts(switches, count):
    messages = []
    arguments = ["--sign-fix", *(f"--warn={switch}" for switch in switches.split())]
    hwasp.Control(arguments, logger=lambda code, text: messages.append(text))
    assert len(messages) == count
