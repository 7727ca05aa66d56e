"""Forgetting: learnt clauses that earn too little, and clauses that are satisfied for good.

Every clause slows propagation, and most are never used again. Short ones of low glue and recent use
are the likeliest to be, so the others go. The interval grows, so the search stays complete.
"""

import cython

if not cython.compiled:
    from hwasp.core.clauses import Clauses
    from hwasp.core.constants import (
        BINARY,
        BY_CLAUSE,
        FALSE,
        GARBAGE,
        GLUE,
        HEADER,
        LONG,
        NO_CLAUSE,
        ONE_USE,
        PERMANENT,
        SIZE,
        TERNARY,
        USES,
        VIVIFIED,
        WATCH_KINDS,
    )
    from hwasp.core.interfaces import Listener
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.core.trail import Trail
    from hwasp.vectors import ByteVec, IntVec, LongVec

KEPT_GLUE = 2  # such a clause links just two levels, and is kept for good, as in Glucose
DELETED_PERCENT = 70  # of the others; uses are halved each time, so a good one must stay good
WORTH_SCALE = 16384  # keeps the ratio of uses to burden apart in whole numbers
# The interval grows by a twentieth, and later by a constant, so the store grows like a square root.
GROWTH_DIVISOR = 20
LARGEST_GROWTH = 100


class Reduction:
    def __init__(
        self, trail: Trail, clauses: Clauses, listeners: list[Listener], interval: int
    ) -> None:
        self.trail = trail
        self.clauses = clauses
        self.listeners = listeners
        self.interval = interval  # in conflicts
        self.last_conflicts = 0
        self.rounds = 0
        self.deleted = 0
        self.swept_count = 0
        self.recent = 0  # no clause that came after this was set lies before this offset
        self.call_start = 0  # the same, for the call at hand
        self.has_swept = False  # in that call
        self.next_sweep_ticks = 0
        self.keys = LongVec()
        self.literals = IntVec()
        self.flushed = ByteVec()

    def due(self, conflicts: int) -> bool:
        return conflicts - self.last_conflicts >= self.interval

    def reduce(self, conflicts: int) -> None:
        arena = self.clauses.arena.data
        self.keys.size = 0
        clause = self.clauses.loaded_end
        while clause < self.clauses.arena.size:
            glue = arena[clause + GLUE]
            if glue > KEPT_GLUE and not self.is_reason(clause):
                uses = arena[clause + USES] // ONE_USE
                arena[clause + USES] = uses // 2 * ONE_USE + (arena[clause + USES] & VIVIFIED)
                burden = glue + 2 * arena[clause + SIZE]
                worth = min((uses + 1) * WORTH_SCALE // burden, 1 << 30)
                self.keys.push(pack(worth, clause))
            clause += HEADER + arena[clause + SIZE]
        sort_keys(self.keys)
        for index in range(self.keys.size * DELETED_PERCENT // 100):
            self.delete(unpack(self.keys.data[index]))
        self.collect(self.clauses.loaded_end)
        self.rounds += 1
        self.last_conflicts = conflicts
        self.interval += min(self.interval // GROWTH_DIVISOR + 1, LARGEST_GROWTH)

    def delete(self, clause: int) -> None:
        self.clauses.discard(clause)
        self.deleted += 1
        for listener in self.listeners:
            end = clause + HEADER + self.clauses.arena.data[clause + SIZE]
            self.literals.size = 0
            self.literals.extend(self.clauses.arena, clause + HEADER, end)
            listener.on_delete(self.literals)

    def drop_recent_with(self, lit: int) -> None:
        """Delete the recent clauses that hold a free literal, as if they had never been learnt."""
        watches = self.clauses.watches
        pool = watches.pool.data
        own = WATCH_KINDS * lit + BINARY
        for position in range(watches.start(own), watches.end(own)):
            other = WATCH_KINDS * pool[position] + BINARY
            last = watches.end(other) - 1
            found = last
            while pool[found] != lit:
                found -= 1
            pool[found] = pool[last]
            watches.cut(other, last)
        watches.cut(own, watches.start(own))
        arena = self.clauses.arena.data
        clause = self.recent
        while clause < self.clauses.arena.size:
            end = clause + HEADER + arena[clause + SIZE]
            for position in range(clause + HEADER, end):
                if arena[position] == lit:
                    self.clauses.discard(clause)
                    self.last_conflicts += 1
            clause = end
        self.collect(self.recent)

    def mark_call(self) -> None:
        self.recent = self.call_start = self.clauses.arena.size
        self.has_swept = False

    def shrink(self, variable_count: int) -> None:
        """Drops each clause with a variable beyond the count. They all came after `mark_call`."""
        self.swept_count = min(self.swept_count, self.trail.literals.size)
        first = self.clauses.discard_beyond(2 * variable_count, self.call_start)
        if first != NO_CLAUSE:
            self.collect(first)
        # A sweep empties the lists of a false literal, but leaves it in those of others.
        self.clauses.drop_short_beyond(2 * variable_count, self.has_swept)

    def is_reason(self, clause: int) -> bool:
        lit = self.clauses.arena.data[clause + HEADER]
        return (
            self.trail.values.data[lit] > 0
            and self.trail.reasons.data[lit >> 1] == BY_CLAUSE
            and self.trail.details.data[lit >> 1] == clause
        )

    def collect(self, first: int) -> None:
        """Close the gaps that garbage leaves in the arena from offset `first` on."""
        self.unwatch_from(first)
        self.recent = min(self.recent, first)
        self.call_start = min(self.call_start, first)
        clauses = self.clauses
        arena = clauses.arena.data
        loaded_end = clauses.loaded_end
        clause = first
        write = first
        while clause < clauses.arena.size:
            length = HEADER + arena[clause + SIZE]
            is_reason = self.is_reason(clause)
            kept = is_reason or arena[clause + GLUE] != GARBAGE
            if clause == clauses.replaceable:
                clauses.replaceable = write if kept else NO_CLAUSE
            if kept:
                if is_reason:
                    self.trail.details.data[arena[clause + HEADER] >> 1] = write
                for offset in range(length):
                    arena[write + offset] = arena[clause + offset]
                clauses.watch(write)
                write += length
            if clause < loaded_end:
                clauses.loaded_end = write
            clause += length
        clauses.arena.size = write
        clauses.garbage = 0

    def unwatch_from(self, first: int) -> None:
        arena = self.clauses.arena.data
        self.flushed.grow(2 * self.trail.variable_count, 0)
        self.literals.size = 0
        clause = first
        while clause < self.clauses.arena.size:
            for position in range(clause + HEADER, clause + HEADER + 2):
                if not self.flushed.data[arena[position]]:
                    self.flushed.data[arena[position]] = 1
                    self.literals.push(arena[position])
                    self.flush(arena[position], first)
            clause += HEADER + arena[clause + SIZE]
        for index in range(self.literals.size):
            self.flushed.data[self.literals.data[index]] = 0

    def flush(self, lit: int, first: int) -> None:
        watches = self.clauses.watches
        pool = watches.pool.data
        index = WATCH_KINDS * lit + LONG
        write = watches.start(index)
        for read in range(write, watches.end(index), 2):
            if pool[read + 1] < first:
                pool[write] = pool[read]
                pool[write + 1] = pool[read + 1]
                write += 2
        watches.cut(index, write)

    def sweep_due(self) -> bool:
        return (
            self.trail.fixed_count() > self.swept_count
            and self.clauses.ticks >= self.next_sweep_ticks + self.clauses.watches.pool.size
        )

    def sweep(self) -> None:
        """Simplify all clauses by level 0, which is the current level and fully propagated."""
        for position in range(self.swept_count, self.trail.literals.size):
            self.trail.reasons.data[self.trail.literals.data[position] >> 1] = FALSE
        self.swept_count = self.trail.literals.size
        for lit in range(2 * self.trail.variable_count):
            self.sweep_short(lit)
        clause = 0
        end = self.clauses.arena.size
        while clause < end:
            if self.clauses.arena.data[clause + GLUE] != GARBAGE:
                self.sweep_long(clause)
            clause += HEADER + self.clauses.arena.data[clause + SIZE]
        self.collect(0)
        self.has_swept = True
        self.next_sweep_ticks = self.clauses.ticks + 2 * self.clauses.arena.size

    def sweep_short(self, lit: int) -> None:
        watches = self.clauses.watches
        pool = watches.pool.data
        values = self.trail.values.data
        for kind in range(BINARY, TERNARY + 1):
            index = WATCH_KINDS * lit + kind
            write = watches.start(index)
            read = write
            end = watches.end(index) if values[lit] == 0 else write
            while read < end:
                if values[pool[read]] <= 0 and values[pool[read + kind]] <= 0:
                    pool[write] = pool[read]
                    pool[write + kind] = pool[read + kind]
                    write += kind + 1
                read += kind + 1
            watches.cut(index, write)

    def sweep_long(self, clause: int) -> None:
        """Drop a satisfied clause. A learnt one with false literals is replaced by the rest."""
        arena = self.clauses.arena.data
        self.literals.size = 0
        for position in range(clause + HEADER, clause + HEADER + arena[clause + SIZE]):
            if self.trail.values.data[arena[position]] > 0:
                self.clauses.discard(clause)
                return
            if self.trail.values.data[arena[position]] == 0:
                self.literals.push(arena[position])
        glue = arena[clause + GLUE]
        if self.literals.size < arena[clause + SIZE] and glue != PERMANENT:
            uses = arena[clause + USES]
            self.clauses.discard(clause)
            shorter = self.clauses.attach(self.literals, 0, self.literals.size, glue)
            if shorter != NO_CLAUSE:
                self.clauses.arena.data[shorter + USES] = uses
