"""A propagator for clingo's API, whose meaning depends on its seed and not on the search.

Each solve call draws nogoods, sums and costs over the given symbols, and enforces them by means
that are drawn too. So two solvers must find the same answers, each with a copy of its own. On the
way it asserts what clingo promises to propagators.
"""

from collections import Counter
from random import Random
from typing import NamedTuple

import clingo
from clingo import PropagatorCheckMode as CheckMode
from clingo import PropagatorUndoMode as UndoMode

EAGER, LATE, BY_DECISIONS, BY_NEW_LITERAL = STYLES = range(4)
WEAK_NOGOODS = 100  # one over the decisions may exclude just one of exponentially many answers


class Nogood(NamedTuple):
    literals: list[int]
    style: int
    tag: bool  # it holds in one call only
    lock: bool


class RandomPropagator(clingo.Propagator):
    def __new__(cls, seed, *_, **__):
        """clingo looks for `decide` in the class."""
        return super().__new__(DecidingPropagator if Random(seed).random() < 0.4 else cls)

    def __init__(self, seed, symbols, costs=True):
        """A symbol that is no atom yet counts as false in what is drawn before it becomes one."""
        self.seed, self.symbols, self.costs = seed, sorted(symbols), costs
        self.whim = Random(seed)  # for all that must not change an answer
        self.calls = 0
        self.nogoods = []
        self.watched = set()
        self.conjunctions = {}  # the new literals of one call
        self.told = []  # the level and the literal of each change that stands
        self.counts = Counter()

    def init(self, init):
        assert all(level == 0 for level, _ in self.told)
        self.calls += 1
        rng = Random(f"{self.seed} {self.calls}")
        atoms = [init.symbolic_atoms[symbol] for symbol in self.symbols]
        pool = [init.solver_literal(a.literal) if a and a.literal else -1 for a in atoms] or [1]

        def draw(least, most):
            return [rng.choice(pool) * rng.choice((1, -1)) for _ in range(rng.randint(least, most))]

        for _ in range(rng.randint(0, 2)):
            pool.append(self.define(init, rng, draw(1, 4)))
        if rng.random() < 0.2:
            init.add_clause(draw(2, 4))
        if rng.random() < 0.3:
            init.propagate()
        if rng.random() < 0.2 and self.costs:
            for lit in draw(1, 4):
                init.add_minimize(lit, rng.randint(-3, 5), rng.randint(0, 1))
        self.nogoods = [nogood for nogood in self.nogoods if not nogood.tag]
        for _ in range(rng.randint(0, 1 + len(pool) // 2)):
            literals = draw(1 if rng.random() < 0.1 else 3, 4)
            style, tag, lock = rng.choice(STYLES), rng.random() < 0.5, rng.random() < 0.3
            self.nogoods.append(Nogood(literals, style, tag, lock))
        self.prepare_search(init)

    def define(self, init, rng, literals):
        """A new literal that the others determine, so that it doubles no answer."""
        new = init.add_literal()
        if rng.random() < 0.5:
            init.add_clause([new, *(-lit for lit in literals)])
            for lit in literals:
                init.add_clause([-new, lit])
        else:
            terms, bound = [(lit, rng.randint(-2, 3)) for lit in literals], rng.randint(0, 3)
            for direction in rng.choice([(0,), (1, -1)]):
                init.add_weight_constraint(new, terms, bound, direction)
        return new

    def prepare_search(self, init):
        init.check_mode = self.check_mode = self.whim.choice(list(CheckMode))
        init.undo_mode = self.undo_mode = self.whim.choice(list(UndoMode))
        self.waiting = []  # clauses that define new literals
        self.watched.difference_update(self.conjunctions.values())
        self.conjunctions.clear()
        for nogood in self.nogoods:
            for lit in nogood.literals:
                init.freeze_literal(lit)
                if self.check_mode == CheckMode.Off or nogood.style == EAGER:
                    init.add_watch(lit)
                    self.watched.add(lit)
        # A nogood of a later call may be violated by literals that were reported in an earlier one.
        if self.check_mode == CheckMode.Off:
            start = init.add_literal()
            init.add_clause([start])
            init.add_watch(start)
            self.watched.add(start)

    def propagate(self, control, changes):
        assignment = control.assignment
        level = assignment.decision_level
        assert changes and self.watched.issuperset(changes)
        assert all(assignment.is_true(lit) and assignment.level(lit) == level for lit in changes)
        self.told += [(level, lit) for lit in changes]
        self.counts["propagate"] += 1
        self.enforce(control, self.check_mode == CheckMode.Off)

    def undo(self, thread_id, assignment, changes):
        level = assignment.decision_level
        assert level > 0 and all(map(assignment.is_free, changes))
        assert changes or self.undo_mode == UndoMode.Always
        kept = len(self.told) - len(changes)
        assert self.told[kept:] == [(level, lit) for lit in changes]
        del self.told[kept:]
        assert all(each < level for each, _ in self.told)
        self.counts["undo"] += 1

    def check(self, control):
        assignment = control.assignment
        level = assignment.decision_level
        assert self.check_mode != CheckMode.Off
        true = sorted(filter(assignment.is_true, self.watched))
        assert sorted(lit for _, lit in self.told) == true
        trail = assignment.trail
        assert trail[trail.begin(level)] == assignment.decision(level)
        assert trail.end(level) == len(trail) and assignment.level(trail[-1]) == level
        self.counts["check"] += 1
        self.enforce(control, True)

    def enforce(self, control, must):
        assignment = control.assignment
        for nogood in self.nogoods:
            if not self.add_definitions(control):
                return
            others = {lit for lit in nogood.literals if not assignment.is_true(lit)}
            is_unit = len(others) == 1 and assignment.is_free(min(others))
            if (is_unit and nogood.style == EAGER) or (
                not others and (must or nogood.style == EAGER)
            ):
                level = assignment.decision_level
                goes_on = self.state(control, nogood)
                assert assignment.decision_level == level
                assert is_unit or not goes_on or level <= assignment.root_level
                if not goes_on or (self.whim.random() < 0.7 and not control.propagate()):
                    return

    def state(self, control, nogood):
        assignment, literals = control.assignment, nogood.literals
        self.counts["nogoods"] += 1
        is_early = self.counts["nogoods"] < WEAK_NOGOODS
        if nogood.style == BY_DECISIONS and is_early and not any(map(assignment.is_free, literals)):
            levels = range(1, assignment.decision_level + 1)
            return control.add_nogood(map(assignment.decision, levels), True, nogood.lock)
        return control.add_nogood(self.shortened(control, nogood), nogood.tag, nogood.lock)

    def shortened(self, control, nogood):
        """With a new literal for its first two, once that is defined."""
        pair = tuple(nogood.literals[:2])
        if nogood.style != BY_NEW_LITERAL or self.check_mode == CheckMode.Off:
            return nogood.literals
        if pair not in self.conjunctions:
            new = self.conjunctions[pair] = control.add_literal()
            self.waiting += [[new, *(-lit for lit in pair)], *([-new, lit] for lit in pair)]
            self.counts["literals"] += 1
            assert not control.has_watch(new) and not control.has_watch(-new)
            control.add_watch(new)
            control.add_watch(-new)
            control.remove_watch(-new)
            self.watched.add(new)
        new = self.conjunctions[pair]
        return [new, *nogood.literals[2:]] if control.assignment.is_true(new) else nogood.literals

    def add_definitions(self, control):
        while self.waiting:
            if not (control.add_clause(self.waiting.pop(), lock=True) and control.propagate()):
                return False
        return True


class DecidingPropagator(RandomPropagator):
    def decide(self, thread_id, assignment, fallback):
        assert assignment.is_free(fallback)
        self.counts["decide"] += 1
        free = [lit for lit in assignment if assignment.is_free(lit)]
        return self.whim.choice([0, fallback, self.whim.choice(free), -self.whim.choice(free)])
