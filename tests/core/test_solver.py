from itertools import combinations, product
from random import Random

import pytest

from hwasp.core.budget import Budget
from hwasp.core.constants import (
    ASSUMPTION_FAILED,
    DISCOUNTING,
    INCONSISTENT,
    LIMIT_REACHED,
    SATISFIED,
)
from hwasp.core.interfaces import Listener
from hwasp.core.policy import Policy
from hwasp.core.solver import Solver
from hwasp.core.sorting import sort_keys
from hwasp.errors import Stopped
from hwasp.native import CHECKED
from hwasp.pulse import idle
from hwasp.vectors import IntVec, LongVec


def solver_of(variables, clauses, pulse=idle, **policy):
    solver = Solver(pulse, Policy(**policy))
    solver.grow(variables + 1)
    for clause in clauses:
        solver.add_clause(IntVec(clause))
    return solver


def random_clause(rng, variables, size):
    return [2 * v + rng.randrange(2) for v in rng.sample(range(1, variables + 1), size)]


def pigeons(holes):
    def sits(pigeon, hole):
        return 2 * (pigeon * holes + hole + 1)

    clauses = [[sits(pigeon, hole) for hole in range(holes)] for pigeon in range(holes + 1)]
    for hole, (first, second) in product(range(holes), combinations(range(holes + 1), 2)):
        clauses.append([sits(first, hole) + 1, sits(second, hole) + 1])
    return holes * (holes + 1), clauses


class Lessons(Listener):
    def __init__(self):
        self.learnt = []
        self.deleted = 0

    def on_learn(self, clause, involved):
        self.learnt.append(clause.tolist())
        return 0

    def on_delete(self, clause):
        self.deleted += 1
        return 0


@pytest.mark.parametrize("seed", range(20))
def test_clauses_added_at_any_time_leave_exactly_the_models(seed):
    rng = Random(seed)
    clauses = [random_clause(rng, 7, rng.randint(2, 5)) for _ in range(12)]
    candidates = product(*[(2 * v, 2 * v + 1) for v in range(1, 8)])
    wanted = [model for model in candidates if all(set(c) & set(model) for c in clauses)]
    solver, found = solver_of(7, clauses), []
    while solver.solve(Budget(), 0) == SATISFIED:
        found.append(tuple(sorted(solver.trail.literals)[1:]))
        solver.add_clause(IntVec([lit ^ 1 for lit in found[-1]]))
    assert sorted(found) == wanted


def test_learnt_clauses_hold_in_a_planted_solution():
    rng = Random(1)
    planted = set(random_clause(rng, 120, 120))
    drawn = (random_clause(rng, 120, 3) for _ in range(900))
    clauses = [clause for clause in drawn if len(planted & set(clause)) in (1, 2)][:520]
    solver, lessons = solver_of(120, clauses, first_reduction=10), Lessons()
    solver.add_listener(lessons)
    assert solver.solve(Budget(), 0) == SATISFIED
    assert len(lessons.learnt) > 20
    assert all(planted & set(clause) for clause in lessons.learnt)
    assert all(any(solver.trail.values[lit] > 0 for lit in clause) for clause in clauses)


def test_a_refutation_survives_restarts_deletion_and_vivification():
    solver, lessons = solver_of(*pigeons(6), first_reduction=30), Lessons()
    solver.add_listener(lessons)
    assert solver.solve(Budget(), 0) == INCONSISTENT
    assert solver.restart_count and lessons.deleted and solver.vivification.shortened


def test_a_failed_assumption_is_traced_to_the_assumptions_that_matter():
    solver = solver_of(4, [[3, 6], [7, 9]])
    for lit in (2, 4, 8):
        solver.assumptions.push(lit)
    assert solver.solve(Budget(), 0) == ASSUMPTION_FAILED
    assert solver.assumptions[solver.trail.level] == 8
    culprits = IntVec()
    solver.analysis.decisions_behind(IntVec([8]), culprits)
    assert culprits.tolist() == [3]


def test_the_search_goes_on_after_its_limit_is_raised():
    solver = solver_of(*pigeons(5))
    assert (solver.solve(Budget(conflict_limit=10), 0), solver.conflicts < 20) == (
        LIMIT_REACHED,
        True,
    )
    assert solver.solve(Budget(), 0) == INCONSISTENT


def test_the_pulse_can_stop_a_hopeless_search():
    beats = iter(range(3))

    def pulse():
        if next(beats, None) is None:
            raise Stopped

    with pytest.raises(Stopped):
        solver_of(*pigeons(14), pulse=pulse).solve(Budget(), 0)


def test_keys_are_sorted():
    numbers = [Random(seed).randint(-(2**50), 2**50) for seed in range(101)]
    keys = LongVec(numbers)
    sort_keys(keys)
    assert keys.tolist() == sorted(numbers)


def test_a_conflict_before_the_last_assumption_stays_within_its_arrays():
    """Only a checked or interpreted build can tell. The glue counts levels not yet opened."""
    solver = Solver()
    a, b, c, *others = (solver.add_variable() for _ in range(40))
    solver.add_clause(IntVec([a ^ 1, b, c]), 3)
    solver.add_clause(IntVec([a ^ 1, b ^ 1]))
    solver.add_clause(IntVec([a ^ 1, c ^ 1]))
    solver.assumptions.assign(IntVec([a, *others]))
    assert solver.solve(Budget(), DISCOUNTING) == ASSUMPTION_FAILED
    assert solver.trail.is_fixed(a ^ 1)


@pytest.mark.skipif(not CHECKED, reason="only a checked build has the check")
def test_a_checked_build_holds_clauses_against_a_known_answer():
    solver = solver_of(*pigeons(3))
    solver.clauses.witness.grow(2 * solver.trail.variable_count, -1)
    with pytest.raises(AssertionError, match="excludes the known answer"):
        solver.solve(Budget(), 0)


class Activities(Listener):
    """Counts the choices that pass over a more active free variable."""

    def __init__(self, solver):
        self.solver = solver
        self.choices = self.wrong = 0

    def on_decision(self, lit, chooser):
        activities, values = self.solver.order.activities.tolist(), self.solver.trail.values
        free = [activity for v, activity in enumerate(activities) if not values[2 * v]]
        self.choices += 1
        self.wrong += activities[lit >> 1] < max(free, default=0)
        return 0


@pytest.mark.parametrize("seed", range(5))
def test_each_choice_is_a_most_active_variable(seed):
    rng = Random(seed)
    solver = solver_of(90, [random_clause(rng, 70, 3) for _ in range(250)])
    for variable in range(1, 91):
        solver.order.set_activity(variable, rng.random())
    watcher = Activities(solver)
    solver.add_listener(watcher)
    for turn in range(40):
        if solver.solve(Budget(), 0) == SATISFIED:
            solver.add_clause(IntVec([lit ^ 1 for lit in solver.trail.literals if lit < 40]))
        solver.order.set_activity(rng.randint(1, 90), rng.random())
        if turn % 10 == 9:
            solver.order.forget()
    assert watcher.choices > 100
    assert watcher.wrong == 0


def test_forgetting_goes_back_to_the_seeds():
    variables, clauses = pigeons(5)
    solver = solver_of(variables, clauses)
    solver.order.set_activity(7, 0.5)
    solver.solve(Budget(conflict_limit=50), 0)
    solver.order.forget()
    assert [v for v, activity in enumerate(solver.order.activities) if activity] == [7]


def test_the_reasons_of_a_learnt_clause_gain_activity():
    a, b, c, d, e = 2, 4, 6, 8, 10

    def bumped(bumping_reasons):
        clauses = [[a ^ 1, b], [b ^ 1, c], [c ^ 1, d ^ 1, e], [c ^ 1, d ^ 1, e ^ 1]]
        solver = solver_of(5, clauses, bumping_reasons=bumping_reasons)
        solver.assumptions.push(a)
        solver.assumptions.push(d)
        assert solver.solve(Budget(), 0) == ASSUMPTION_FAILED
        return {2 * v for v, activity in enumerate(solver.order.activities) if activity}

    assert bumped(False) == {c, d, e}
    assert bumped(True) == {a, b, c, d, e}


def test_reasons_gain_no_activity_soon_after_an_answer():
    a, b, c, d, e = 2, 4, 6, 8, 10
    solver = solver_of(5, [[a ^ 1, b], [b ^ 1, c], [c ^ 1, d ^ 1, e], [c ^ 1, d ^ 1, e ^ 1]])
    assert solver.solve(Budget(), 0) == SATISFIED
    solver.backtrack(0)
    solver.assumptions.push(a)
    solver.assumptions.push(d)
    assert solver.solve(Budget(), 0) == ASSUMPTION_FAILED
    assert {2 * v for v, activity in enumerate(solver.order.activities) if activity} == {c, d, e}


def test_unrelated_choices_outlast_a_conflict():
    def choices(long_jump):
        # Each trap is met last, and its clause ties it to the first choice.
        first, idle, traps = 2, 300, 5
        clauses = []
        for trap in range(idle + 2, idle + 2 + 2 * traps, 2):
            clauses += [[first, 2 * trap, 2 * trap + 2 + sign] for sign in (0, 1)]
        solver = solver_of(idle + 1 + 2 * traps, clauses, long_jump=long_jump)
        for variable in range(1, solver.trail.variable_count):
            solver.order.set_activity(variable, 1 / variable)
        assert solver.solve(Budget(), 0) == SATISFIED
        assert solver.conflicts == traps
        return solver.choices

    assert choices(Policy().long_jump) < 400
    assert choices(2**62) > 1500
