"""Reasons that cannot be worked out later, kept for as long as their inferences last.

A loop formula or a path depends on the state of a search that has moved on by the time of a
conflict. Reasons are stored in the order of the trail, so backtracking frees them like a stack.
"""

import cython

if not cython.compiled:
    from hwasp.core.trail import Trail
    from hwasp.vectors import IntVec


class StoredReasons:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.literals = IntVec()
        self.starts = IntVec([0])
        self.trail_sizes = IntVec()

    def store(self, reason: IntVec) -> int:
        """Keep false literals for the assignments that come next. Returns their detail."""
        self.literals.extend(reason, 0, reason.size)
        self.starts.push(self.literals.size)
        self.trail_sizes.push(self.trail.literals.size)
        return self.trail_sizes.size - 1

    def explain(self, index: int, clause: IntVec) -> None:
        clause.extend(self.literals, self.starts.data[index], self.starts.data[index + 1])

    def undo(self) -> None:
        count = self.trail_sizes.size
        while count and self.trail_sizes.data[count - 1] >= self.trail.literals.size:
            count -= 1
        self.trail_sizes.size = count
        self.starts.size = count + 1
        self.literals.size = self.starts.data[count]
