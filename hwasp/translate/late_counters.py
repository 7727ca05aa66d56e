"""In a program of many calls, sums get their counters only once a call has turned out hard.

Counters shorten a long search, and make a short one several times dearer. Those of a call leave
with it, unless hard calls are the rule. The sums stay with `Weights` all the same.
"""

from hwasp.core.solver import Solver
from hwasp.pulse import idle
from hwasp.translate.aggregates import Aggregates
from hwasp.translate.joint import Joint, formula_over
from hwasp.translate.satelite import SatElite
from hwasp.translate.seeding import seed_heuristic
from hwasp.translate.step import SIMPLIFICATION_STEPS
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec


class LateCounters:
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.waiting: list[Aggregates] = []
        self._hard_conflicts = 0  # of the calls that have needed them
        self._call_start = 0
        self._has_needed = False  # in the last call

    def are_to_stay(self) -> bool:
        """At the start of each call."""
        conflicts = self.solver.conflicts
        self._hard_conflicts += self._has_needed * (conflicts - self._call_start)
        self._call_start, self._has_needed = conflicts, False
        return bool(self.waiting) and 2 * self._hard_conflicts > conflicts

    def write_for_good(self) -> None:
        self._write()
        self.waiting.clear()

    def write_for_call(self) -> None:
        self._has_needed = True
        self._write()

    def _write(self) -> None:
        self.solver.backtrack(0)
        cnf = formula_over(self.solver)
        for aggregates in self.waiting:
            aggregates.write_counters(cnf)
        cnf.simplify(idle)
        translation = Translation(IntVec(), cnf.variable_count)
        SatElite(cnf, translation, SIMPLIFICATION_STEPS, idle).run()
        joint = Joint(self.solver, cnf)
        joint.match_in_order(translation)
        seed_heuristic(self.solver, cnf, 0, joint.added)
        joint.add_clauses()
