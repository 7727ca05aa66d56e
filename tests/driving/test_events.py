from itertools import product

import pytest

from hwasp import AddClause, Choice, Driver, Fallback
from hwasp.driving.changes import Changes
from hwasp.reasoning.options import Techniques
from support.driving import Named, Scripted, answers_of, drive, pigeons

NO_PREPROCESSING = Techniques(sat_prepro=False)
# Choosing x and then y fails at once, and the learnt clause leads to a second conflict.
TWO_CONFLICTS = "{ x; y; u; v; w }. :- x, y, u. :- x, y, not u. :- x, not y, v. :- x, not y, not v."


class Recording(Scripted):
    def note(self, event, *literals):
        self.log.append((event, *sorted(map(self.atoms.name, literals))))

    def on_inco_choice(self, lit):
        self.note("inco", lit)

    def on_conflict(self, lit):
        self.note("conflict", lit)

    def on_lit_in_conflict(self, lit):
        self.note("involved", lit)

    def on_learn_clause(self, clause):
        self.note("learn", *clause)


def test_the_events_of_two_conflicts():
    driver = Recording(lambda d: Choice([d["x"], d["y"]]))
    drive(TWO_CONFLICTS, driver, techniques=NO_PREPROCESSING)
    events = [entry for entry in driver.log if isinstance(entry, tuple)]
    assert [event for event in events if event[0] != "involved"] == [
        ("inco", "y"),
        ("conflict", "y"),
        ("learn", "not x", "not y"),
        ("conflict", "x"),
        ("learn", "not x"),
    ]
    involved = {event[1] for event in events[:5] if event[0] == "involved"}
    assert involved in ({"not x", "not y", "u"}, {"not x", "not y", "not u"})


def test_a_false_clause_is_no_failed_choice_and_its_guard_stays_hidden():
    driver = Recording(
        lambda d: Choice([d["a"], d["b"]]),
        lambda d: AddClause([d["not a"], d["not b"]], tentative=True),
    )
    assert drive("{ a; b; c }.", driver).story["failed_choices"] == 0
    assert [
        entry for entry in driver.log if isinstance(entry, tuple) and entry[0] != "involved"
    ] == [
        ("conflict", "b"),
        ("learn", "not a", "not b"),
    ]


def test_events_agree_with_the_statistics_and_outlast_a_fallback():
    class Counting(Named):
        restarted = conflicts = learnt = deleted = 0

        def get_choice(self, assignment):
            return Fallback()

        def on_search(self, formula):
            self.variables = set(formula.variables)

        def on_restart(self):
            self.restarted += 1

        def on_conflict(self, lit):
            self.conflicts += 1

        def on_learn_clause(self, clause):
            self.learnt += self.variables.issuperset(map(abs, clause))

        def on_deletion(self, clause):
            self.deleted += self.variables.issuperset(map(abs, clause))

    driver = Counting()
    search = drive(pigeons(7, 6), driver, techniques=Techniques(first_reduction=50)).search
    assert driver.conflicts == driver.learnt == search["conflicts"] > 100
    assert driver.restarted == search["restarts"] > 0
    assert driver.deleted == search["deleted_clauses"] > 0


@pytest.mark.parametrize(
    ("extra", "options"),
    [("", {"models": 0}), ("#minimize { H,P : in(P,H) }.", {"opt_strategy": "usc"})],
)
def test_unrolled_literals_and_changes_keep_a_mirror_true(extra, options):
    class Mirror(Named):
        def on_search(self, formula):
            self.assignment, self.variables = formula.assignment, formula.variables
            self.changes = Changes(self.assignment, self.literals.values())
            self.held, self.stack = set(), []

        def get_choice(self, assignment):
            now = set(assignment.true(s * lit for lit in self.variables for s in (1, -1)))
            assert self.held <= now
            self.held = now
            kept, literals, levels = self.changes.take()
            self.stack[kept:] = zip(literals, levels, strict=True)
            true = assignment.true(self.literals.values())
            assert sorted(self.stack) == sorted((lit, assignment.level_of(lit)) for lit in true)

        def on_unroll_lit(self, lit):
            assert abs(lit) in self.variables and self.assignment.is_free(lit)
            self.held.discard(lit)

    outcome = drive("fact. " + pigeons(4, 4) + extra, Mirror(), **options)
    assert outcome.story["methods"]["on_unroll_lit"]["calls"] > 20


def test_each_answer_is_announced():
    class Collecting(Named):
        def on_answer(self, assignment):
            self.log.append([name for name in self.true_names(assignment) if "not" not in name])

    driver = Collecting()
    assert drive(pigeons(3, 3), driver, models=0).answers == driver.log
    assert sorted(driver.log) == answers_of(pigeons(3, 3))


def test_the_formula_has_the_answers_of_the_program():
    class Reading(Named):
        def on_search(self, formula):
            self.variables, self.clauses = formula.variables, formula.clauses

    source = "{ a; b; c; d }. f. :- a, b. :- b, c, d. :- not a, not b, not c, not d."
    driver = Reading()
    drive(source, driver)
    assert sorted(map(driver.atoms.name, driver.variables)) == ["a", "b", "c", "d"]
    assert sorted(map(len, driver.clauses)) == [2, 3, 4]
    models = [
        sorted(["f", *(driver.atoms.name(lit) for lit in model if lit > 0)])
        for model in product(*((lit, -lit) for lit in driver.variables))
        if all(set(model).intersection(clause) for clause in driver.clauses)
    ]
    assert sorted(models) == answers_of(source)


def test_only_the_methods_that_a_driver_has_are_called_and_timed():
    class Small(Driver):
        def on_restart(self):
            pass

    assert drive("{a}.", Small()).story["methods"] == {"on_restart": {"calls": 0}}
    timed = drive("{a}.", Scripted(), timed=True).story["methods"]
    assert set(timed) == {"on_atoms", "get_choice"}
    assert timed["get_choice"]["calls"] == 1 and timed["get_choice"]["seconds"] > 0


def test_a_driver_that_never_decides_is_warned_of():
    class Misspelt(Driver):
        def get_choise(self, assignment):
            return 1

    assert drive("{a}.", Scripted(lambda d: d["a"])).warnings == []
    assert "left every choice" in drive("{a}.", Scripted()).warnings[0]
    assert "already assigned" in drive("{a}. b.", Scripted(lambda d: d["b"])).warnings[0]
    typo, idle = drive("{a}.", Misspelt()).warnings
    assert "get_choise is never called; did you mean get_choice?" in typo
    assert "Misspelt never decided anything" in idle
