"""What one call may ask for, and the removal of costs between calls."""

import threading

import clingo
import pytest
from clingo import Number

import hwasp
from hwasp.engine.call import Plugin
from hwasp.errors import Stopped
from support.controls import each_kind, step


def costs(control):
    control.solve()
    return control.statistics["summary"]["costs"]


def test_a_time_limit_ends_one_call():
    control = hwasp.Control(["0"])
    step(control, "#external many. {p(1..60)} :- many.")
    control.assign_external(clingo.Function("many"), True)
    result = control.solve(time_limit=0.05)
    assert result.interrupted and not result.exhausted
    control.assign_external(clingo.Function("many"), False)
    assert control.solve().exhausted


def test_a_warm_start_is_the_first_answer_of_its_call():
    control, found = hwasp.Control(), []
    step(control, "{p(1..9)}.")
    for atoms in (["p(2)", "p(7)"], [clingo.parse_term("p(3)")]):
        control.solve(warm_start=atoms, on_model=lambda model: found.append(str(model)))
    assert found == ["p(2) p(7)", "p(3)"]


@each_kind
def test_removed_costs_are_gone_and_new_ones_count(kind):
    control = kind()
    control.add("1 {p(1..3)} 1. #program price(t). :~ p(X). [(X-t)**2 + t@t, X, t]")
    control.ground()
    for t in (1, 2, 3):
        control.remove_minimize()
        control.ground([("price", [Number(t)])])
        assert costs(control) == [t]
    control.remove_minimize()
    control.solve(on_model=lambda model: model.cost == [] or pytest.fail("a cost is left"))


@each_kind
def test_a_removed_tuple_may_be_ground_again(kind):
    control = kind()
    control.add(
        "{a}. 1 {b; c}. #program one. :~ not a. [3,x] #program two. :~ b. [3,x] :~ c. [2,y]"
    )
    control.ground([("base", []), ("one", [])])
    assert costs(control) == [0]
    control.remove_minimize()
    control.ground([("two", [])])
    assert costs(control) == [2]


@each_kind
def test_the_sizes_of_a_program_are_counted(kind):
    control = kind(["--stats"])
    step(control, "{a; b; c}. d :- a, b. e :- a, b. f :- 2 {a; b; c}.")
    control.solve()
    sizes = control.statistics["problem"]["lp"]
    assert (sizes["rules_choice"], sizes["count_bodies"], sizes["sum_bodies"]) == (1, 1, 0)
    assert sizes["bodies"] in (3, 4)  # hwasp counts the body that gringo adds for `f` too


def test_solve_assigns_externals_and_declares_none():
    text = "#external on(1..3). #external off. [true] fixed. {free}. :- free."
    values = {"on(1)": True, clingo.parse_term("on(2)"): None, "off": False}
    values |= {"fixed": False, "free": True, "unknown": True}
    found = sorted(
        sorted(each.atoms) for each in hwasp.solve(text=text, externals=values, models=0)
    )
    assert found == [["fixed", "on(1)"], ["fixed", "on(1)", "on(2)"]]


class Prices:
    def __init__(self):
        self.table = {clingo.Function("tea"): 3}

    def price(self, item):
        return Number(self.table[item])


@pytest.mark.parametrize("beside_a_thread", [False, True])
def test_solve_calls_the_functions_of_a_context(beside_a_thread):
    done = threading.Event()
    if beside_a_thread:
        threading.Thread(target=done.wait).start()
    try:
        run = hwasp.solve(text="cost(@price(tea)).", context=Prices()).finish()
    finally:
        done.set()
    assert run.last.atoms == ("cost(3)",)


def test_a_context_that_fails_is_an_error_with_a_place():
    with pytest.raises(hwasp.InputError, match=r"<string>:1:\d+: error: @price failed:\s+KeyError"):
        hwasp.solve(text="cost(@price(oil)).", context=Prices()).finish()


def test_a_stop_between_two_provisional_answers_gives_the_first_with_its_own_atoms():
    class StopAtSecond(Plugin):
        models = 0

        def on_model(self, reasoner, model):
            self.models += 1
            if self.models == 2:
                raise Stopped

    control, found = hwasp.Control(["--best=2"]), []
    step(control, "{p(1..5)}. #maximize {1,X : p(X)}.")
    control._hwasp_plugins.append(StopAtSecond())
    control.solve(on_model=lambda model: found.append((len(model.symbols(shown=True)), model.cost)))
    [(size, cost)] = found
    assert cost == [-size]
