"""Several drivers in one search."""

import json

import pytest

import hwasp
from hwasp import AddClause, Driver, UsageError
from support.command import run_inside, run_process
from support.driving import answers_of
from support.steered import write

FREE = "{ x(1..6) }."
# Each forbids x(k), for its parameter k.
FILES = {
    "ban.py": """
        from hwasp import AddClause, Driver
        class Ban(Driver):
            def __init__(self, k=1): self.k = k
            def on_atoms(self, atoms): self.lit = atoms.literal("x", self.k)
            def check_answer(self, now): return [AddClause([-self.lit])] * now.is_true(self.lit)
        """,
    "ban.pl": """
        use Hwasp;
        my %param = params(k => 2);
        my $lit;
        sub on_atoms { $lit = $_[0]->literal('x', $param{k}) }
        sub get_inferences { Infer(-$lit, []) }
        """,
    "ban.c": """
        #include <hwasp.h>
        static long long k;
        static int lit;
        static void *create(hwasp_solver *h) { k = hwasp_param_int(h, "k", 3); return 0; }
        static void on_atoms(hwasp_solver *h) { lit = -hwasp_lookup(h, "x/1")->literals[k - 1]; }
        static void check(hwasp_solver *h) {
            if (hwasp_is_false(h, lit)) hwasp_add_clause(h, &lit, 1);
        }
        static const hwasp_driver d = {
            .create = create, .on_atoms = on_atoms, .check_answer = check};
        HWASP_EXPORT(d)
        """,
    "ban.lp": """
        #const k = 4.
        add_clause(c) :- check_answer, true(x(k)).
        in_clause(c,x(k),n) :- add_clause(c).
        """,
    "wasp_ban.py": """
        names = {}
        def addedVarName(variable, name): names[name] = variable
        def simplifyAtLevelZero(): return [-names["x(5)"]]
        """,
}


class Greedy(Driver):
    def __init__(self, reverse: bool = False):
        self.reverse = reverse

    def on_atoms(self, atoms):
        self.plan = [lit for _, lit in sorted(atoms["x/1"].items(), reverse=self.reverse)]

    def get_choice(self, assignment):
        return assignment.first_free(self.plan)


class Counter(Driver):
    answers = 0

    def on_answer(self, assignment):
        self.answers += 1


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {**FILES, "free.lp": FREE}.items():
        write(tmp_path, name, text)


def answers(**options):
    return sorted(sorted(answer.atoms) for answer in hwasp.solve(FREE, models=0, **options))


def without(*numbers):
    return answers_of(FREE + "".join(f":- x({number})." for number in numbers))


@pytest.mark.parametrize("heuristic", [None, Greedy, [Greedy, None]])
def test_constraints_of_all_languages_join_the_heuristic_and_every_racer(heuristic):
    assert answers(heuristic=heuristic, constraints=list(FILES)) == without(1, 2, 3, 4, 5)


def test_constraints_join_the_racers_that_fill_up_and_hold_for_optima():
    program = FREE + "#maximize { X : x(X) }."
    assert hwasp.solve(program, constraints="ban.py", threads=2).finish().costs == (-20,)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_parameter_reaches_whoever_has_it_and_a_named_one_wins(threads):
    params = {"./ban.pl:k": 1, "k": 6, "reverse": True}
    found = answers(heuristic=Greedy, constraints=FILES, params=params, threads=threads)
    assert found == without(1, 5, 6)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("revers", "no driver has a parameter revers; did you mean reverse"),
        ("size", "no driver has a parameter size; they take reverse, k"),
        ("Greedy:k", "Greedy has no parameter k"),
        ("other.py:k", "there is no driver to take the parameter other.py:k"),
    ],
)
def test_a_parameter_that_no_one_takes_is_refused(key, message, threads):
    with pytest.raises(UsageError, match=message):
        answers(
            heuristic=Greedy, constraints=["ban.py", Counter()], params={key: 1}, threads=threads
        )


def test_a_constraint_cannot_choose():
    with pytest.raises(UsageError, match=r"Greedy makes choices.* --heuristic"):
        answers(constraints=[Greedy])


def test_the_refusal_to_race_a_lazy_constraint_names_the_flag():
    with pytest.raises(UsageError, match=r"ban\.py has a lazy constraint.* --constraint"):
        answers(heuristic=["ban.py", Greedy])


@pytest.mark.parametrize("role", ["heuristic", "constraints"])
def test_an_observer_gets_no_warning(role, tmp_path):
    for observer in (counter := Counter(), write(tmp_path, "seen.py", "def onAnswerSet(*_): pass")):
        assert hwasp.solve(FREE, models=5, **{role: observer}).finish().warnings() == []
    assert counter.answers == 5


def test_a_constraint_with_nothing_to_call_gets_a_warning():
    (warning,) = hwasp.solve(FREE, heuristic=Greedy, constraints=[Driver]).finish().warnings()
    assert warning.startswith("the driver Driver did nothing")


def test_an_answer_that_a_constraint_rejects_is_no_failed_choice():
    class NotAll(Greedy):
        get_choice = None

        def check_answer(self, assignment):
            if assignment.count_true(self.plan) == len(self.plan):
                # Both are false on the last level, so this is a conflict.
                return AddClause([-self.plan[-1], -self.plan[-2]])
            return None

    run = hwasp.solve("{ x(1..2) }. x(3) :- x(2).", heuristic=Greedy, constraints=NotAll).finish()
    assert run.statistics()["constraints"]["NotAll"]["rejected_answers"] == 1
    assert run.statistics()["driver"]["failed_choices"] == 0


def test_statistics_name_each_driver():
    run = hwasp.solve(FREE, heuristic=Greedy, constraints=[Counter, Counter]).finish()
    assert run.statistics()["driver"]["name"] == "Greedy"
    assert list(run.statistics()["constraints"]) == ["Counter", "Counter (2)"]
    command = "free.lp", "0", "--stats", "--constraint", "ban.py", "--constraint=ban.pl"
    lines = run_inside(*command).out.splitlines()
    assert {"Models       : 16", "Constraint   : ban.py", "Constraint   : ban.pl"} <= set(lines)
    python, perl = json.loads(run_inside(*command, "--outf=2").out)["Stats"]["Constraints"]
    assert (python["Name"], python["RejectedAnswers"], perl["Inferences"]) == ("ban.py", 1, 1)


def test_a_crash_is_blamed_on_the_right_one_of_two_c_drivers(tmp_path):
    write(
        tmp_path,
        "crash.c",
        FILES["ban.c"].replace("if (hwasp_is_false", "abort(); if (hwasp_is_false"),
    )
    done = run_process("free.lp", "--constraint=crash.c", "--constraint=ban.c")
    assert done.code == 70 and "crash.c: in check_answer: the driver crashed" in done.err
