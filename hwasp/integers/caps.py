"""Keeps integer costs within the limits of a `CostBound`, by making thresholds true.

Learnt clauses then speak of a threshold and not of the limit's condition, so they serve every later
search whose limit is as tight.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE
    from hwasp.core.interfaces import Propagator
    from hwasp.core.trail import Trail
    from hwasp.propagators.cost_bound import CostBound, Limit
    from hwasp.propagators.reasons import StoredReasons
    from hwasp.vectors import IntVec


class Caps(Propagator):
    def __init__(self, trail: Trail, bound: CostBound) -> None:
        self.trail = trail
        self.bound = bound
        # By rank: that it keeps to the limit, and that it reaches the limit, if that matters.
        self.ceiling = IntVec()
        self.aim = IntVec()
        self.premises = IntVec()
        self.stored = StoredReasons(self.trail)

    def propagate(self) -> bool:
        rank_count = self.ceiling.size >> 1
        if self.trail.level > self.bound.waking_level:
            rank_count = min(rank_count, self.bound.ceiling.apart)
        if not self.enforce(self.bound.ceiling, self.ceiling, rank_count):
            return False
        return self.enforce(self.bound.aim, self.aim, self.aim.size >> 1)

    def enforce(self, limit: Limit, thresholds: IntVec, rank_count: int) -> bool:
        values = self.trail.values.data
        if values[limit.condition] <= 0:
            return True
        self.premises.size = 0
        self.premises.push(limit.condition ^ 1)
        for rank in range(rank_count):
            lit = thresholds.data[2 * rank]
            if values[lit] < 0:
                self.trail.start_conflict()
                self.trail.conflict.assign(self.premises)
                self.trail.conflict.push(lit)
                return False
            if values[lit] == 0 and self.premises.size == 1:
                self.trail.assign(lit, limit.condition ^ 1, FALSE)
            elif values[lit] == 0:
                self.trail.assign(lit, self.reason, self.stored.store(self.premises))
            if rank >= limit.apart:
                if values[thresholds.data[2 * rank + 1]] <= 0:
                    break
                self.premises.push(thresholds.data[2 * rank + 1] ^ 1)
        return True

    def explain(self, lit: int, detail: int, clause: IntVec) -> None:
        self.stored.explain(detail, clause)

    def undo(self) -> None:
        self.stored.undo()
