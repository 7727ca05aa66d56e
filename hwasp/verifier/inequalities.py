"""The verifier's own little solver for sums of weighted literals: plain rather than fast.

It decides the atoms from the most active on, each to true, and learns first-UIP clauses.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from heapq import heappop, heappush

from hwasp.pulse import Pulse


@dataclass(slots=True)
class Inequality:
    weights: Mapping[int, int]
    heaviest: int
    slack: int  # by how much the literals that are not false exceed the bound


class Inequalities:
    def __init__(self, atoms: Iterable[int], pulse: Pulse) -> None:
        self.pulse = pulse
        self.occurrences: dict[int, list[Inequality]] = defaultdict(list)
        self.pending: list[Inequality] = []  # those that may imply something
        self.trail: list[int] = []
        self.positions: dict[int, int] = {}  # of the true literals
        self.reasons: dict[int, Inequality | None] = {}
        self.level_starts: list[int] = []
        self.activities = dict.fromkeys(atoms, 0)
        self.rank_atoms()

    def rank_atoms(self) -> None:
        """Build the heap of candidates afresh, since stale items pile up in it."""
        self.candidates = sorted((-activity, atom) for atom, activity in self.activities.items())

    def require(self, weights: Mapping[int, int], bound: int) -> None:
        """The weights of the true literals must add up to at least the bound."""
        reachable = sum(weight for lit, weight in weights.items() if -lit not in self.positions)
        inequality = Inequality(weights, max(weights.values(), default=0), reachable - bound)
        for lit in weights:
            self.occurrences[lit].append(inequality)
        self.pending.append(inequality)

    def solve(self) -> list[int]:
        """The true literals of a solution, or none if there is no solution."""
        conflicts = 0
        while True:
            self.pulse()
            if conflict := self.propagate():
                if not self.level_starts:
                    return []
                conflicts += 1
                self.learn(conflict, conflicts)
            elif len(self.trail) == len(self.activities):
                return self.trail
            else:
                self.decide()

    def is_free(self, lit: int) -> bool:
        return lit not in self.positions and -lit not in self.positions

    def decide(self) -> None:
        _, atom = heappop(self.candidates)
        if self.is_free(atom):
            self.level_starts.append(len(self.trail))
            self.assign(atom, None)

    def assign(self, lit: int, reason: Inequality | None) -> None:
        self.positions[lit] = len(self.trail)
        self.reasons[lit] = reason
        self.trail.append(lit)
        for inequality in self.occurrences[-lit]:
            inequality.slack -= inequality.weights[-lit]
            if inequality.slack < inequality.heaviest:
                self.pending.append(inequality)

    def propagate(self) -> Inequality | None:
        """Returns a violated inequality, if it meets one."""
        while self.pending:
            inequality = self.pending.pop()
            if inequality.slack < 0:
                self.pending.clear()
                return inequality
            for lit, weight in inequality.weights.items():
                if weight > inequality.slack and self.is_free(lit):
                    self.assign(lit, inequality)
        return None

    def causes(self, inequality: Inequality, before: int) -> set[int]:
        """The trail positions of its false literals, those of level 0 aside."""
        positions = (self.positions.get(-lit, before) for lit in inequality.weights)
        return {position for position in positions if self.level_starts[0] <= position < before}

    def learn(self, conflict: Inequality, activity: int) -> None:
        causes = self.causes(conflict, len(self.trail))
        current = sum(position >= self.level_starts[-1] for position in causes)
        position = len(self.trail)
        while current > 1:
            position -= 1
            if position in causes and (reason := self.reasons[self.trail[position]]):
                self.activities[abs(self.trail[position])] = activity
                added = self.causes(reason, position) - causes
                current += sum(cause >= self.level_starts[-1] for cause in added) - 1
                causes |= added
                causes.remove(position)
        clause = {-self.trail[position]: 1 for position in causes}
        self.activities.update((abs(lit), activity) for lit in clause)
        keep = max(causes - {max(causes)}, default=-1)
        while self.level_starts and self.level_starts[-1] > keep:
            self.undo_level()
        self.require(clause, 1)
        if len(self.candidates) > 4 * len(self.activities):
            self.rank_atoms()

    def undo_level(self) -> None:
        start = self.level_starts.pop()
        for lit in self.trail[start:]:
            del self.positions[lit]
            heappush(self.candidates, (-self.activities[abs(lit)], abs(lit)))
            for inequality in self.occurrences[-lit]:
                inequality.slack += inequality.weights[-lit]
        del self.trail[start:]
