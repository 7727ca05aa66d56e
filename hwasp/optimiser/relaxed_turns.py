"""Optimisation with the linear relaxation: its root, and then dives, rounds and a tree by turns.

The root gives a lower bound, and fixes literals for the other kinds of turn too. Its share follows
its lead over the cores' bound. Tentative clauses would spoil its proofs, so it waits for their end.
"""

from collections.abc import Callable, Iterator

from hwasp.core.constants import ASSUMPTION_FAILED, SATISFIED
from hwasp.optimiser.attempts import OWN, Attempts
from hwasp.optimiser.neighbourhood_turns import NeighbourhoodTurns
from hwasp.optimiser.relaxed_rounds import RelaxedRounds
from hwasp.optimiser.relaxed_tree import RelaxedTree
from hwasp.optimiser.schedule import RELAXATION
from hwasp.optimiser.shares import Clocks
from hwasp.relaxation.relaxer import Relaxer
from hwasp.vectors import IntVec

DIVE, ROUND, TREE = "dive", "round", "tree"
STRETCHES = 3  # of the tree in one turn
# Against the tree's share of 1. One that keeps finding better answers gets as much again.
SHARES = {DIVE: 0.05, ROUND: 0.15}
PAY_MEMORY = 0.8
# Against the shares of the other kinds of turn.
LEAST_SHARE, ROOT_SHARE, LARGEST_SHARE = 0.1, 2.0, 30.0
SCREENED_LEAD, FULL_LEAD = 0.1, 0.7  # of the gap that the cores leave
GOOD_PROGRESS = 0.5  # of the gap that the root leaves; with less, its share fades after a while
PATIENT_TURNS = 10


class RelaxedTurns:
    """Serves one rank."""

    def __init__(
        self,
        attempts: Attempts,
        neighbourhoods: NeighbourhoodTurns,
        relaxer: Relaxer,
        cores_bound: Callable[[], int],
    ) -> None:
        self.attempts = attempts
        self.standing = attempts.standing
        self.search = attempts.search
        self.solver = attempts.solver
        self.relaxer = relaxer
        self._cores_bound = cores_bound
        self.first_lower = 0  # what the other kinds had shown when it began
        self.tree = RelaxedTree(attempts, relaxer)
        self.rounds = RelaxedRounds(attempts, neighbourhoods, relaxer)
        self.clocks = Clocks[str]()
        self.pay = {DIVE: 0.0, ROUND: 1.0}
        self.start = self.due = self.solver.effort()
        self.late = self.start + relaxer.late_delay
        self.rooted: object = self  # the best costs when the root was last solved
        self.is_promising = False
        self.turns = 0

    @property
    def is_ready(self) -> bool:
        is_due = self.solver.effort() >= self.due
        return is_due and not (self.relaxer.is_hopeless or self.search.tentative)

    def cores_bound(self) -> int:
        return max(self.first_lower, self._cores_bound())

    def share(self) -> float:
        best, root_bound, cores_bound = self.standing.best, self.tree.root_bound, self.cores_bound()
        if self.relaxer.is_forced or not self.turns:
            return LARGEST_SHARE
        if root_bound <= cores_bound:
            # An integer's known bound is a row, so to reach it shows nothing.
            is_level = root_bound == cores_bound and self.standing.bound.is_literal(self.tree.rank)
            is_hopeful = self.is_promising and (self.rooted is self or is_level)
            return max(LEAST_SHARE, is_hopeful * ROOT_SHARE / self.turns)
        lead = progress = 0.5
        if best is not None and (cost := best[self.tree.rank]) > root_bound:
            lead = (root_bound - cores_bound) / (cost - cores_bound)
            progress = (self.standing.lower[self.tree.rank] - root_bound) / (cost - root_bound)
        share: float = LEAST_SHARE * (LARGEST_SHARE / LEAST_SHARE) ** min(1, lead / FULL_LEAD)
        if progress < GOOD_PROGRESS and self.turns > PATIENT_TURNS:
            share = max(min(share, 1), share * (PATIENT_TURNS / self.turns) ** 2)
        return share

    def take(self, effort: int) -> Iterator[str]:
        solver, standing, relaxer = self.solver, self.standing, self.relaxer
        effort = max(effort, relaxer.least_turn)
        self.attempts.guide(OWN)
        if not self.turns:
            self.first_lower = standing.lower[standing.rank]
        if not (self._build(effort) and (self.turns or self._passes_screening())):
            return
        self.turns += 1
        end = solver.effort() + effort
        while standing.is_open and solver.effort() < end and not self.search.tentative:
            if self.rooted != standing.best or relaxer.relaxation is None:  # it was built anew
                finders = self._solve_root(end - solver.effort())
            elif self.tree.root_bound < self.cores_bound() and solver.effort() < self.late:
                self.due = self.late
                break
            else:
                finders = self._follow_next(effort)
            for finder in finders:
                relaxer.answers += 1
                yield finder

    def _build(self, effort: int) -> bool:
        search = self.search
        search.assume([])
        self.attempts.run(effort, conflicts=0)
        return not search.tentative and self.relaxer.build(search.scope, search.base)

    def _passes_screening(self) -> bool:
        best, now = self.standing.best, self.solver.effort()
        margin = SCREENED_LEAD * (best[self.tree.rank] - self.cores_bound()) if best else 0
        room = self.cores_bound() - self.tree.offset + margin
        self.is_promising = self.relaxer.is_promising(self.search.base, room, margin / 2)
        if self.is_promising or now >= self.late:
            return True
        self.due = min(self.late, now + 2 * (now - self.start + self.relaxer.delay))
        return False

    def _follow_next(self, effort: int) -> Iterator[str]:
        relaxation, start, best = self.relaxer.relaxation, self.solver.effort(), self.standing.best
        assert relaxation is not None
        way = self.clocks.choose([DIVE, ROUND, TREE] if self.attempts.adoptions else [DIVE, TREE])
        if way == TREE:
            yield from self.tree.search_on(relaxation, effort // STRETCHES + 1)
            share = 1.0
        else:
            yield from (self.tree.dive if way == DIVE else self.rounds.take)(relaxation, effort)
            is_paid = self.standing.best != best or best is None
            self.pay[way] = PAY_MEMORY * self.pay[way] + (1 - PAY_MEMORY) * is_paid
            share = SHARES[way] + self.pay[way]
        self.clocks.charge(way, self.solver.effort() - start + 1, share)

    def _solve_root(self, effort: int) -> Iterator[str]:
        search, standing = self.search, self.standing
        if not self._build(effort):
            return
        with self.relaxer.awake(self.relaxer.prepare(search.base), effort, None) as bounding:
            result = self.attempts.run(effort, conflicts=0)
            is_solved = bounding.is_settled()
        if search.tentative:
            return
        self.tree.raise_root_bound(bounding.least_cost)
        if result == SATISFIED:
            yield from self.attempts.take_answer(RELAXATION)
        elif result == ASSUMPTION_FAILED:
            self.attempts.meet_refutation()
        elif is_solved:
            self.rooted = standing.best
            self.rounds.remember(bounding.values)
            self._keep_fixed(bounding.fixed_literals())

    def _keep_fixed(self, literals: IntVec) -> None:
        """They hold under the base assumptions, for which the ceiling's condition stands."""
        for lit in literals:
            self.solver.backtrack(0)
            self.solver.add_clause(self.search.scoped(IntVec([lit, self.standing.condition ^ 1])))

    def close(self) -> None:
        self.tree.close()
