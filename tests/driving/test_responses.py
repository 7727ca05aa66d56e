import pytest

from hwasp import AddClause, AnySign, Choice, Driver, DriverError, Fallback, Unroll
from hwasp.driving import progress
from hwasp.hosts.loading import load_driver
from hwasp.loading import load
from hwasp.reasoning.options import Options, Techniques
from hwasp.text.sources import Text
from support.driving import Named, Scripted, answers_of, drive, ground, pigeons
from support.reasoners import reasoner_for

FREE = "{ a; b; c; d }."
ONE = "1 { a; b; c; d } 1."
NO_PREPROCESSING = Techniques(sat_prepro=False)


def test_a_bare_literal_is_decided_with_its_sign():
    driver = Scripted(lambda d: d["c"], lambda d: d["not a"], lambda d: d["b"])
    assert drive(FREE, driver).answers == [["b", "c"]]
    assert driver.log[:3] == [[], ["c"], ["c", "not a"]]


def test_a_plan_skips_what_is_assigned():
    driver = Scripted(lambda d: Choice([d["a"], d["not b"], d["c"]]))
    story = drive(FREE + ":- a, not b.", driver).story
    assert driver.log == [[], ["a", "b", "c"]]
    assert (story["choices"], story["skipped_choices"], story["default_choices"]) == (2, 1, 1)


def test_a_conflict_drops_the_rest_of_a_plan():
    driver = Scripted(lambda d: Choice([d["a"], d["d"]]))
    source = FREE + ":- a, b, c. :- a, not b, c. :- a, not c."
    story = drive(source, driver, techniques=NO_PREPROCESSING).story
    assert driver.log[1] == ["not a"]
    assert (story["choices"], story["failed_choices"]) == (1, 1)


def test_with_no_free_literal_the_solver_makes_one_choice():
    driver = Scripted(lambda d: d["a"], lambda d: d["not a"], lambda d: Choice([]))
    drive(FREE, driver)
    assert [len(names) for names in driver.log] == [0, 1, 2, 3]


@pytest.mark.parametrize("truth", [True, False])
def test_any_sign_takes_the_sign_of_the_solver(truth):
    driver = Scripted(
        lambda d: Fallback(1, activity={d["a"]: 9}, sign={d["c"]: truth}), lambda d: AnySign(d["c"])
    )
    drive(FREE, driver)
    assert driver.log[2] == sorted(["not a", "c" if truth else "not c"])


@pytest.mark.parametrize(
    ("target", "left"), [("b", ["a"]), ("not b", ["a"]), ("d", ["a", "b", "c"]), ("a", [])]
)
def test_unroll_backtracks_until_the_literal_is_free(target, left):
    driver = Scripted(lambda d: Choice([d["a"], d["b"], d["c"]]), lambda d: Unroll(d[target]))
    outcome = drive(FREE, driver)
    assert driver.log[2] == left
    assert (outcome.story["unrolls"], outcome.search["restarts"]) == (1, 0)


def test_unroll_without_a_literal_restarts():
    driver = Scripted(lambda d: Choice([d["a"], d["b"]]), lambda d: Unroll())
    assert drive(FREE, driver).search["restarts"] == 1
    assert driver.log[2] == []


def test_unrolling_a_fact_undoes_all_choices_but_repeats_no_answer():
    class Restless(Named):
        turn = 0

        def get_choice(self, assignment):
            self.turn += 1
            return Unroll(self["fact"]) if self.turn % 5 == 0 else None

    source = FREE + "fact."
    assert sorted(drive(source, Restless(), models=0).answers) == answers_of(source)


@pytest.mark.parametrize(("count", "sizes"), [(2, [0, 2, 3]), (0, [0]), (-1, [0]), (10**30, [0])])
def test_fallback_hands_over_n_choices(count, sizes):
    driver = Scripted(lambda d: Fallback(count))
    drive(FREE, driver)
    assert [len(names) for names in driver.log] == sizes


@pytest.mark.parametrize("name", "abcd")
def test_fallback_sets_activities_and_signs(name):
    driver = Scripted(lambda d: Fallback(activity={d[name]: 5}, sign={d["not " + name]: False}))
    assert drive(ONE, driver).answers == [[name]]


def test_a_factor_amplifies_what_conflicts_add():
    def first_after_conflict(name):
        driver = Scripted(
            lambda d: Fallback(1, activity={d["d"]: 5}, factor={d[name]: 1000}),
            lambda d: d["a"],
        )
        source = FREE + ":- a, not b. :- a, not c. :- a, b, c."
        drive(source, driver, techniques=NO_PREPROCESSING)
        return driver.log[3]

    assert first_after_conflict("b") == ["b", "not a"]
    assert first_after_conflict("c") == ["c", "not a"]


@pytest.mark.parametrize(
    "clause", [["a", "c"], ["not a", "c"], ["c", "d"], ["not a", "not b"], ["not a"], ["c"], []]
)
def test_a_firm_clause_joins_the_program_in_any_state(clause):
    driver = Scripted(
        lambda d: Choice([d["a"], d["b"]]), lambda d: AddClause([d[name] for name in clause])
    )
    constraint = ":- " + ", ".join(["#true", *(f"not {name}" for name in clause)]) + "."
    assert sorted(drive(FREE, driver, models=0).answers) == answers_of(FREE + constraint)


def test_a_tentative_clause_steers_but_removes_no_answer():
    outcome = drive(FREE, Scripted(lambda d: AddClause([d["c"]], tentative=True)), models=0)
    assert ["c" in answer for answer in outcome.answers] == [True] * 8 + [False] * 8
    assert sorted(outcome.answers) == answers_of(FREE)
    assert outcome.story["clauses_withdrawn"] == 1


@pytest.mark.parametrize("strategy", ["bb", "usc"])
def test_a_tentative_clause_hides_no_optimum(strategy):
    source = ONE + "#minimize { 1: a; 2: b; 3: c; 4: d }."
    driver = Scripted(lambda d: AddClause([d["not a"]], tentative=True))
    assert drive(source, driver, opt_strategy=strategy).answers[-1] == ["a"]


def test_after_a_withdrawal_the_driver_is_not_asked_again():
    driver = Scripted(lambda d: AddClause([], tentative=True))
    assert len(drive(FREE, driver).answers) == 1
    assert driver.log == [[]]


def test_a_generator_is_resumed_and_starts_afresh_after_a_backjump():
    class Generating(Named):
        def get_choice(self, assignment):
            self.log.append("start")
            yield self["a"]
            self.log.append("resumed")
            if len(self.log) == 2:
                yield Unroll(self["a"])
                self.log.append("never")
            yield self["b"]

    driver = Generating()
    assert drive(FREE, driver).answers == [["a", "b"]]
    assert driver.log == ["start", "resumed", "start", "resumed"]


def test_what_a_generator_returns_is_a_response():
    class Returning(Named):
        def get_choice(self, assignment):
            yield self["a"]
            return Fallback(sign={self["d"]: True})

    outcome = drive(FREE, Returning())
    assert (outcome.answers, outcome.story["requests"]) == ([["a", "d"]], 2)


def test_restarts_can_be_paused_while_the_driver_chooses():
    class First(Named):
        def get_choice(self, assignment):
            return assignment.first_free(self.literals.values())

    class Steady(First):
        restarts = False

    class Leaving(Steady):
        def get_choice(self, assignment):
            return Fallback() if assignment.conflicts else super().get_choice(assignment)

    counts = [drive(pigeons(8, 7), each()).search["restarts"] for each in (First, Steady, Leaving)]
    assert [count > 0 for count in counts] == [True, False, True]


def test_an_idle_driver_leaves_the_search_as_it_is():
    class Idle(Driver):
        def get_choice(self, assignment):
            return Fallback()

    alone, driven = (
        reasoner_for(load([Text(ground(pigeons(8, 7)))]), Options(symmetry="no"), driver=driver)
        for driver in (None, load_driver(Idle, {}))
    )
    assert list(alone.models()) == list(driven.models()) == []
    assert driven.statistics() == alone.statistics()
    assert (driven.solver.heuristic, driven.solver.listeners) == (None, [])
    assert len(driven.solver.propagators) == len(alone.solver.propagators)


@pytest.mark.parametrize(
    "cycle",
    [
        [lambda d: Unroll()],
        [lambda d: Unroll(d["a"])],
        [lambda d: d["a"], lambda d: Unroll(d["a"]), lambda d: d["b"], lambda d: Unroll()],
        [lambda d: None, lambda d: Unroll()],
        [lambda d: AddClause([d["a"], d["b"]])],
        [lambda d: AddClause([d["a"]], tentative=True), lambda d: AddClause([d["b"], d["not b"]])],
    ],
)
def test_going_round_in_circles_is_an_error(cycle, monkeypatch):
    monkeypatch.setattr(progress, "MAX_REPEATS", 100)
    with pytest.raises(DriverError, match=r"driving.py:\d+: in get_choice: no progress"):
        drive(FREE, Scripted(*cycle * 1000))


def test_slow_circles_are_caught_by_the_clock(monkeypatch):
    monkeypatch.setattr(progress, "MAX_SECONDS", 0)
    with pytest.raises(DriverError, match="no progress"):
        drive(FREE, Scripted(*[lambda d: Unroll()] * 100))


def test_a_search_by_unrolling_and_ever_new_clauses_are_progress(monkeypatch):
    monkeypatch.setattr(progress, "MAX_REPEATS", 2)

    class Busy(Named):
        def on_search(self, formula):
            self.script = self.responses(formula.variables)

        def responses(self, variables):
            for number in range(512):
                signed = [lit if number >> bit & 1 else -lit for bit, lit in enumerate(variables)]
                yield Choice(signed[:9])
                yield Unroll()
                yield AddClause(signed)

        def get_choice(self, assignment):
            return next(self.script, None)

    story = drive("{ p(1..11) }.", Busy()).story
    assert (story["unrolls"], story["clauses_added"]) == (512, 512)
