"""Drivers, lazy constraints and the optimiser in a `Control`."""

import shutil

import pytest
from clingo import Function, Number

import hwasp
from hwasp import AddClause, Driver, Keep
from support.controls import answers, step

# Each makes true the free `p` atom with the highest number, and leaves the rest to the default.
HIGHEST_FIRST = {
    "highest.py": """
from hwasp import Driver
class Highest(Driver):
    def on_atoms(self, atoms):
        self.order = [lit for _, lit in sorted(atoms["p/1"].items(), reverse=True)]
    def get_choice(self, assignment):
        return assignment.first_free(self.order)
""",
    "highest.pl": """
use Hwasp;
my @order;
sub on_atoms { @order = map { $_->[1] } sort { $b->[0] <=> $a->[0] } $_[0]->get('p/1') }
sub get_choice { return $_[0]->first_free(@order) }
""",
    "highest.c": """
#include <hwasp.h>
static const hwasp_atoms *p;
static void on_atoms(hwasp_solver *h) { p = hwasp_lookup(h, "p/1"); }
static void get_choice(hwasp_solver *h) {
    for (int i = p->size - 1; i >= 0; i--)
        if (hwasp_is_free(h, p->literals[i])) { hwasp_choose(h, p->literals[i]); return; }
}
static const hwasp_driver highest = {.on_atoms = on_atoms, .get_choice = get_choice};
HWASP_EXPORT(highest)
""",
    "highest.lp": "choice(p(X),p,-X) :- get_choice, free(p(X)).",
}


def p(number):
    return Function("p", [Number(number)])


@pytest.mark.parametrize("name", HIGHEST_FIRST)
def test_a_driver_in_any_language_learns_of_each_step(name, tmp_path):
    if not shutil.which({"pl": "perl", "c": "cc"}.get(name.partition(".")[2], "sh")):
        pytest.skip("its language is not installed")
    (tmp_path / name).write_text(HIGHEST_FIRST[name])
    control = hwasp.Control(heuristic=tmp_path / name)
    control.add("more", ["n"], "{p(2*n-1..2*n)}. :- p(X), p(Y), X < Y.")
    for number in range(1, 4):
        control.ground([("more", [Number(number)])])
        assert answers(control) == [f"p({2 * number})"]
        assert answers(control, [(p(2 * number), False)]) == [f"p({2 * number - 1})"]
        assert control.statistics["driver"]["choices"] == 1


class AtLeastOne(Driver):
    def __init__(self):
        self.rejections = 0

    def on_atoms(self, atoms):
        self.literals = list(atoms["p/1"].values())

    def check_answer(self, assignment):
        if not assignment.first_true(self.literals):
            self.rejections += 1
            return AddClause(self.literals)


def test_a_lazy_constraints_clauses_last_until_the_next_step():
    constraint = AtLeastOne()
    control = hwasp.Control(["0"], constraints=constraint)
    step(control, "{p(1)}.")
    assert answers(control) == answers(control) == ["p(1)"]
    assert constraint.rejections == 1
    cores = []
    control.solve([(p(1), False)], on_core=cores.append)
    assert cores == [[-control.symbolic_atoms[p(1)].literal]]
    step(control, "{p(2)}.")
    assert answers(control) == ["p(1)", "p(1) p(2)", "p(2)"]


def test_a_firm_clause_stays_and_a_tentative_one_goes():
    class Once(Driver):
        def on_atoms(self, atoms):
            self.due = [
                AddClause([atoms["p/1"][1,]]),
                AddClause([atoms["p/1"][2,]], tentative=True),
            ]

        def get_choice(self, assignment):
            return self.due.pop() if self.due else None

    control = hwasp.Control(heuristic=Once())
    step(control, "{p(1..3)}.")
    assert answers(control) == ["p(1) p(2)"]
    assert control.solve([(p(2), False)]).satisfiable
    assert control.solve([(p(1), False)]).unsatisfiable


def test_a_missing_predicate_is_empty_and_warned_of_once():
    messages = []
    control = hwasp.Control(logger=lambda _, text: messages.append(text), constraints=AtLeastOne())
    for text in ("a.", "b."):
        step(control, text)
        assert answers(control) == []
    step(control, "{p(1)}.")
    assert answers(control) == ["a b p(1)"]
    assert len(messages) == 1 and "no predicate p/1" in messages[0]


def test_a_driver_that_raises_leaves_the_control_usable():
    class Moody(Driver):
        is_angry = True

        def get_choice(self, assignment):
            if self.is_angry:
                raise ValueError("not now")

    driver = Moody()
    control = hwasp.Control(["0"], heuristic=driver)
    step(control, "{a}.")
    with pytest.raises(hwasp.DriverError, match="not now"):
        control.solve()
    driver.is_angry = False
    assert answers(control) == ["", "a"]


def test_parameters_reach_a_shipped_driver():
    with pytest.raises(hwasp.HwaspError, match="scoring=best is none of"):
        hwasp.Control(heuristic="minisat.py", params={"scoring": "best"})
    control = hwasp.Control(["0", "--heuristic=minisat.py", "--param=scoring=VMTF"])
    step(control, "{a}.")
    assert answers(control) == ["", "a"]
    step(control, "{b} :- a.")
    assert answers(control) == ["", "a", "a b"]
    assert control.statistics["driver"]["choices"] > 0


def test_a_wasp_script_is_refused_at_the_second_call(tmp_path):
    script = tmp_path / "old.py"
    script.write_text("def addedVarName(var, name): pass\ndef choiceVars(): return [0, 2, 0]\n")
    control = hwasp.Control(heuristic=script)
    step(control, "{a}.")
    assert control.solve().satisfiable
    with pytest.raises(hwasp.DriverError, match="cannot solve many times"):
        control.solve()


def test_each_call_finds_its_own_optimum():
    class Rounds(Driver):
        def get_neighbourhood(self, best):
            return Keep([])

    control = hwasp.Control(heuristic=Rounds())
    control.add("more", ["n"], "{p(n)}. :- not p(n), not p(n-1). :~ p(n). [n,n]")
    optima = []
    for number in range(1, 7):
        control.ground([("more", [Number(number)])])
        for assumptions in ([], [(p(number), True)]):
            control.solve(assumptions, on_last=lambda model: optima.extend(model.cost))
    assert optima == [1, 1, 1, 3, 3, 4, 4, 7, 7, 9, 9, 13]
