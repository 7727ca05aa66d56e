"""Shorten good learnt clauses: assume their literals false until unit propagation objects.

A clause is learnt from one trail, and the clauses that came later often make a part of it enough.
Only the literals behind the objection are kept. Common literals are assumed first.

It starts and ends on level 0, and no propagator, listener or heuristic hears of what lies between.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.analysis import Analysis
    from hwasp.core.clauses import Clauses
    from hwasp.core.constants import DECIDED, GLUE, HEADER, NO_CLAUSE, ONE_USE, SIZE, USES, VIVIFIED
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.core.trail import Trail
    from hwasp.vectors import IntVec, LongVec

MAX_GLUE = 8  # worse clauses are mostly deleted before a shorter form could pay
EFFORT_DIVISOR = 10  # of the propagation since the last run
MOST_USES = 4096  # that count, so that a clause which is kept for good ranks above all others


class Vivification:
    def __init__(self, trail: Trail, clauses: Clauses, analysis: Analysis) -> None:
        self.trail = trail
        self.clauses = clauses
        self.analysis = analysis
        self.candidates = LongVec()
        self.counts = IntVec()  # how many candidates hold each literal
        self.keys = LongVec()
        self.shorter = IntVec()
        self.culprit = IntVec()
        self.last_ticks = 0
        self.shortened = 0

    def run(self, pulse: Pulse) -> bool:
        """Returns False on a level 0 conflict."""
        limit = self.clauses.ticks + (self.clauses.ticks - self.last_ticks) // EFFORT_DIVISOR
        self.select()
        consistent = True
        while consistent and self.candidates.size and self.clauses.ticks < limit:
            self.candidates.size -= 1
            clause = unpack(self.candidates.data[self.candidates.size])
            self.clauses.arena.data[clause + USES] |= VIVIFIED
            refuted = self.refute(clause)
            if self.trail.level:
                self.trail.undo(0)
            if refuted and self.shorter.size < self.clauses.arena.data[clause + SIZE]:
                self.replace(clause)
                consistent = self.clauses.propagate()
            if self.candidates.size & 63 == 0:
                pulse()
        self.last_ticks = self.clauses.ticks
        return consistent

    def select(self) -> None:
        """Line up the clauses not tried yet, with the most used ones at the end."""
        arena = self.clauses.arena.data
        self.counts.size = 0
        self.counts.grow(2 * self.trail.variable_count, 0)
        self.candidates.size = 0
        clause = self.clauses.loaded_end
        while clause < self.clauses.arena.size:
            end = clause + HEADER + arena[clause + SIZE]
            glue = arena[clause + GLUE]
            if 0 < glue <= MAX_GLUE and not arena[clause + USES] & VIVIFIED:
                worth = min(arena[clause + USES] // ONE_USE + 1, MOST_USES) * 64 // glue
                self.candidates.push(pack(worth if glue > 2 else 1 << 20, clause))
                for position in range(clause + HEADER, end):
                    self.counts.data[arena[position]] += 1
            clause = end
        sort_keys(self.candidates)

    def refute(self, clause: int) -> bool:
        """Leave in `shorter` the literals that are needed to make the clause hold."""
        trail = self.trail
        arena = self.clauses.arena.data
        self.keys.size = 0
        for position in range(clause + HEADER, clause + HEADER + arena[clause + SIZE]):
            if trail.values.data[arena[position]] > 0:
                return False
            self.keys.push(pack(self.counts.data[arena[position]], arena[position]))
        sort_keys(self.keys)
        self.shorter.size = 0
        for index in range(self.keys.size - 1, -1, -1):
            lit = unpack(self.keys.data[index])
            if trail.values.data[lit] > 0:
                self.shorter.push(lit)
                self.culprit.size = 0
                self.culprit.push(lit ^ 1)
                self.analysis.decisions_behind(self.culprit, self.shorter)
                return True
            if trail.values.data[lit] == 0:
                trail.open_level()
                trail.assign(lit ^ 1, DECIDED, 0)
                if not self.clauses.propagate():
                    self.analysis.decisions_behind(trail.conflict, self.shorter)
                    return True
        return False

    def replace(self, clause: int) -> None:
        self.shortened += 1
        size = self.shorter.size
        glue = max(1, min(self.clauses.arena.data[clause + GLUE], size - 1))
        uses = self.clauses.arena.data[clause + USES]
        self.clauses.discard(clause)
        if size == 1:
            self.clauses.imply_first(self.shorter, NO_CLAUSE)
        else:
            replacement = self.clauses.attach(self.shorter, 0, size, glue)
            if replacement != NO_CLAUSE:
                self.clauses.arena.data[replacement + USES] = uses
