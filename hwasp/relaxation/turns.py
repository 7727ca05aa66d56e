"""The relaxation's turns in a search with nothing to improve: for an answer, or for a refutation.

The plain search goes first. Now and then the relaxation is shown the earlier half of its trail,
which changes nothing. If it refutes that, the search is wasting its time and the relaxation gets a
turn. If not, it is asked less and less often.
"""

from math import inf

from hwasp.core.constants import ASSUMPTION_FAILED, PAUSED, SATISFIED
from hwasp.reasoning.search import Search
from hwasp.relaxation.constants import PROVING
from hwasp.relaxation.relaxer import Relaxer

# Of the search so far.
ASKING_SHARE = 0.05
ROOT_SHARE = 0.5  # of a relaxation that looks promising
TURN_SHARE = 0.3
PATIENCE = 20  # times the effort of a question that was in vain, and doubled by each


class Turns:
    def __init__(self, relaxer: Relaxer, chooses: bool) -> None:
        """Unless it `chooses`, the relaxation only prunes."""
        self.relaxer = relaxer
        self.solver = relaxer.solver
        self.choices = PROVING if chooses else None
        self.start = self.solver.effort()
        self.due = self.start + relaxer.delay
        self.late = self.start + relaxer.late_delay
        self.patience = PATIENCE
        self.root_tries = 0
        self.has_root = False
        self.credit = 0  # once it has refuted assumptions: the effort for seeing the next at once

    def run(self, search: Search, effort: int) -> int:
        """Searches on for so much effort, and returns the solver's result."""
        relaxer, solver = self.relaxer, self.solver
        end = solver.effort() + effort
        result = self._check_assumptions(search) if self.credit > 0 else PAUSED
        while result == PAUSED and (now := solver.effort()) < end:
            if now < self.due:
                result = search.stretch(min(self.due, end) - now)
            elif not relaxer.build(search.scope, 0):
                result = search.stretch(end - now)
            elif relaxer.is_forced or self._is_refuted():
                result = self._take(search)
        if result == SATISFIED:
            self.due = max(self.due, solver.effort() + relaxer.delay)
        return result

    def _length(self, share: float) -> int:
        return max(self.relaxer.least_turn, int(share * (self.solver.effort() - self.start)))

    def _check_assumptions(self, search: Search) -> int:
        if not self.relaxer.build(search.scope, 0):
            return PAUSED
        length = self._length(ROOT_SHARE)
        start = self.solver.effort()
        with self.relaxer.awake(self.relaxer.prepare(0), length, None):
            result = search.stretch(length, conflicts=0)
        if result != ASSUMPTION_FAILED:
            self.credit -= self.solver.effort() - start
        return result

    def _is_refuted(self) -> bool:
        """Whether the assumptions are, or else the earlier half of the trail."""
        relaxer, solver = self.relaxer, self.solver
        start, assumed = solver.effort(), len(solver.assumptions)
        is_promising = not self.has_root and relaxer.is_promising(assumed, inf, 0)
        if not (is_promising or self.root_tries) and start < self.late:
            self.due = min(
                self.late, start + PATIENCE * max(relaxer.delay, solver.effort() - start)
            )
            return False
        relaxation, bounding = relaxer.prepare(0), relaxer.bounding
        assert bounding
        end = start + self._length(ROOT_SHARE if is_promising else ASKING_SHARE)
        is_refuted = False
        if not self.has_root:
            self.root_tries += 1
            is_refuted = bounding.is_refuted_up_to(relaxation, assumed, True, end)
            self.has_root = solver.effort() < end
        if self.has_root and not is_refuted:
            middle = max(assumed, (assumed + solver.trail.level) // 2)
            is_refuted = bounding.is_refuted_up_to(relaxation, middle, False, end)
        if is_refuted:
            self.patience = PATIENCE
            solver.backtrack(assumed)
        elif is_promising and not self.has_root:
            self.due = solver.effort() + 2**self.root_tries * (solver.effort() - start)
        else:
            self.due = solver.effort() + self.patience * max(relaxer.delay, solver.effort() - start)
            self.patience *= 2
        return bool(is_refuted)

    def _take(self, search: Search) -> int:
        length = self._length(TURN_SHARE)
        with self.relaxer.awake(self.relaxer.prepare(0), length, self.choices) as bounding:
            conflicts = bounding.conflicts
            result = search.stretch(length)
        if result == PAUSED:
            self.due = self.solver.effort() + length
        elif result == ASSUMPTION_FAILED and bounding.conflicts > conflicts:
            self.credit = length
        return result
