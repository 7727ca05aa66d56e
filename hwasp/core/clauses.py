"""The clause store, and unit propagation over it.

A clause can only propagate once all but one of its literals are false, so it is enough to watch two
that are not, and backtracking changes no watch. A true blocking literal saves the visit altogether.

Binary clauses and permanent ternary ones live in the watch lists alone, under each of their
literals. Other clauses lie in the arena and are named by their offset. Their watches are pairs of a
blocking literal and the clause.

A unit that is assigned above level 0 waits in the binary list of FALSE, until level 0 comes again.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.constants import (
        BINARY,
        BY_CLAUSE,
        CURSOR,
        FALSE,
        GARBAGE,
        GLUE,
        HEADER,
        LIST_CAPACITY,
        LIST_HEADER,
        LIST_SIZE,
        LIST_START,
        LONG,
        NO_CLAUSE,
        PERMANENT,
        SIZE,
        TERNARY,
        WATCH_KINDS,
    )
    from hwasp.core.lists import Lists
    from hwasp.core.trail import Trail
    from hwasp.native import CHECKED, prefetch
    from hwasp.vectors import ByteVec, IntVec


class Clauses:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.arena = IntVec()
        self.watches = Lists()
        self.loaded_end = 0  # clauses below this offset came with the formula
        self.replaceable = NO_CLAUSE  # one clause whose offset is kept up to date
        self.garbage = 0
        self.witness = ByteVec()  # by literal: an answer that a checked build holds clauses against
        self.ticks = 0  # a repeatable measure of the time spent propagating

    def grow(self, variable_count: int) -> None:
        self.watches.grow(2 * WATCH_KINDS * variable_count)

    def load(self, formula: IntVec, pulse: Pulse) -> None:
        """Fill the empty store from records of a size, at least 2, and that many literals."""
        start = 0
        while start < formula.size:
            size = formula.data[start]
            kind = min(size - 2, LONG)
            for offset in range(1, 4 if kind == TERNARY else 3):
                index = WATCH_KINDS * formula.data[start + offset] + kind
                self.watches.expect(index, 1 if kind == BINARY else 2)
            start += size + 1
        self.watches.allocate()
        start = 0
        count = 0
        while start < formula.size:
            size = formula.data[start]
            self.attach(formula, start + 1, size, PERMANENT)
            start += size + 1
            count += 1
            if count & 0xFFFF == 0:
                pulse()
        self.loaded_end = self.arena.size

    def append(self, formula: IntVec) -> None:
        """As `load`, for a store that has clauses already."""
        has_learnt = self.loaded_end < self.arena.size
        start = 0
        while start < formula.size:
            self.attach(formula, start + 1, formula.data[start], PERMANENT)
            start += 1 + formula.data[start]
        if not has_learnt:
            self.loaded_end = self.arena.size

    def attach(self, literals: IntVec, start: int, size: int, glue: int) -> int:
        """Store a clause that watches its first two literals. Returns it, if it is in the arena."""
        if CHECKED:
            self.check(literals, start, start + size)
        first = literals.data[start]
        second = literals.data[start + 1]
        if size == 2:
            self.watches.push(WATCH_KINDS * first + BINARY, second)
            self.watches.push(WATCH_KINDS * second + BINARY, first)
            return NO_CLAUSE
        if size == 3 and glue == PERMANENT:
            third = literals.data[start + 2]
            self.watches.push_pair(WATCH_KINDS * first + TERNARY, second, third)
            self.watches.push_pair(WATCH_KINDS * second + TERNARY, first, third)
            self.watches.push_pair(WATCH_KINDS * third + TERNARY, first, second)
            return NO_CLAUSE
        clause = self.arena.size
        self.arena.grow(clause + HEADER, 0)
        self.arena.extend(literals, start, start + size)
        self.arena.data[clause + SIZE] = size
        self.arena.data[clause + GLUE] = glue
        self.arena.data[clause + CURSOR] = 2
        self.watch(clause)
        return clause

    def check(self, literals: IntVec, start: int, end: int) -> None:
        for position in range(start, end):
            lit = literals.data[position]
            if lit >= self.witness.size or self.witness.data[lit] >= 0:
                break
        else:
            raise AssertionError("a clause excludes the known answer")

    def watch(self, clause: int) -> None:
        first = self.arena.data[clause + HEADER]
        second = self.arena.data[clause + HEADER + 1]
        self.watches.push_pair(WATCH_KINDS * first + LONG, second, clause)
        self.watches.push_pair(WATCH_KINDS * second + LONG, first, clause)

    def discard(self, clause: int) -> None:
        """Mark a clause that follows from the others. It works on until it is collected."""
        self.arena.data[clause + GLUE] = GARBAGE
        self.garbage += HEADER + self.arena.data[clause + SIZE]

    def discard_beyond(self, first_new: int, clause: int) -> int:
        """From an offset on, those with a literal from `first_new` on. Returns the first."""
        arena = self.arena.data
        first = NO_CLAUSE
        while clause < self.arena.size:
            end = clause + HEADER + arena[clause + SIZE]
            for position in range(clause + HEADER, end):
                if arena[position] >= first_new:
                    self.discard(clause)
                    first = clause if first == NO_CLAUSE else first
                    break
            clause = end
        return first

    def drop_short_beyond(self, first_new: int, everywhere: bool) -> None:
        """The lists of the new literals keep their room, for the next call."""
        watches = self.watches
        partners: set[int] = set()
        for lit in range(first_new, 2 * self.trail.variable_count):
            for index in range(WATCH_KINDS * lit + BINARY, WATCH_KINDS * lit + TERNARY + 1):
                for position in range(watches.start(index), watches.end(index)):
                    partners.add(watches.pool.data[position])
                watches.cut(index, watches.start(index))
        for lit in range(first_new) if everywhere else partners:
            self.filter_short(lit, first_new)

    def filter_short(self, lit: int, first_new: int) -> None:
        pool = self.watches.pool.data
        for kind in range(BINARY, TERNARY + 1):
            index = WATCH_KINDS * lit + kind
            read = write = self.watches.start(index)
            while read < self.watches.end(index):
                if max(pool[read], pool[read + kind]) < first_new:
                    pool[write] = pool[read]
                    pool[write + kind] = pool[read + kind]
                    write += kind + 1
                read += kind + 1
            self.watches.cut(index, write)

    def imply_first(self, literals: IntVec, clause: int) -> None:
        """Assign the first literal of a clause just attached, whose other literals are false."""
        if CHECKED:
            self.check(literals, 0, literals.size)
        if literals.size == 1 and self.trail.level:
            self.watches.push(WATCH_KINDS * FALSE + BINARY, literals.data[0])
        if clause != NO_CLAUSE:
            self.trail.assign(literals.data[0], BY_CLAUSE, clause)
        else:
            second = literals.data[1] if literals.size > 1 else FALSE
            third = literals.data[2] if literals.size > 2 else FALSE
            self.trail.assign(literals.data[0], second, third)

    def propagate(self) -> bool:
        """Run unit propagation to its fixpoint, or record a conflict and return False."""
        trail = self.trail
        if trail.level == 0 and self.watches.length(WATCH_KINDS * FALSE + BINARY):
            is_consistent = self.propagate_short(FALSE)
            self.watches.heads.data[LIST_HEADER * (WATCH_KINDS * FALSE + BINARY) + LIST_SIZE] = 0
            if not is_consistent:
                return False
        while trail.propagated < trail.literals.size:
            falsified = trail.literals.data[trail.propagated] ^ 1
            trail.propagated += 1
            if cython.compiled and trail.propagated < trail.literals.size:
                self.prefetch_watches(trail.literals.data[trail.propagated] ^ 1)
            if not (self.propagate_short(falsified) and self.propagate_long(falsified)):
                return False
        return True

    def prefetch_watches(self, lit: int) -> None:
        """On a large formula, propagation mostly waits for memory."""
        for index in range(WATCH_KINDS * lit, WATCH_KINDS * (lit + 1)):
            start = self.watches.heads.data[LIST_HEADER * index + LIST_START]
            prefetch(self.watches.pool.data, start)

    def assign(self, lit: int, reason: int, detail: int) -> None:
        """`Trail.assign` once more: the C compiler cannot inline a call into another module."""
        variable = lit >> 1
        position = self.trail.literals.size
        self.trail.levels.data[variable] = self.trail.level
        self.trail.reasons.data[variable] = reason
        self.trail.details.data[variable] = detail
        self.trail.positions.data[variable] = position
        self.trail.literals.data[position] = lit
        self.trail.literals.size = position + 1
        values = self.trail.values.data
        values[lit] = 1
        values[lit ^ 1] = -1
        if cython.compiled:
            prefetch(self.watches.heads.data, LIST_HEADER * WATCH_KINDS * (lit ^ 1))

    def propagate_short(self, falsified: int) -> bool:
        values = self.trail.values.data
        heads = self.watches.heads.data
        pool = self.watches.pool.data
        head = LIST_HEADER * (WATCH_KINDS * falsified + BINARY)
        start = heads[head + LIST_START]
        binary_size = heads[head + LIST_SIZE]
        for position in range(start, start + binary_size):
            other = pool[position]
            if values[other] <= 0:
                if values[other] < 0:
                    return self.fail_short(falsified, other, FALSE)
                self.assign(other, falsified, FALSE)
        head = LIST_HEADER * (WATCH_KINDS * falsified + TERNARY)
        position = heads[head + LIST_START]
        end = position + heads[head + LIST_SIZE]
        self.ticks += 1 + ((binary_size + end - position) >> 4)
        while position < end:
            first = pool[position]
            second = pool[position + 1]
            position += 2
            if values[first] + values[second] < 0:
                if values[first] == 0:
                    self.assign(first, falsified, second)
                elif values[second] == 0:
                    self.assign(second, falsified, first)
                else:
                    return self.fail_short(falsified, first, second)
        return True

    def propagate_long(self, falsified: int) -> bool:
        heads = self.watches.heads.data
        head = LIST_HEADER * (WATCH_KINDS * falsified + LONG)
        if heads[head + LIST_SIZE] == 0:
            return True
        values = self.trail.values.data
        arena = self.arena.data
        pool = self.watches.pool.data
        start = heads[head + LIST_START]
        end = start + heads[head + LIST_SIZE]
        read = start
        write = start
        failed = -1
        visits = 1
        while read < end:
            blocker = pool[read]
            clause = pool[read + 1]
            read += 2
            pool[write] = blocker
            pool[write + 1] = clause
            write += 2
            if values[blocker] > 0:
                continue
            visits += 1
            if cython.compiled and read < end:
                prefetch(arena, pool[read + 1])
            literals = clause + HEADER
            other = arena[literals] ^ arena[literals + 1] ^ falsified
            if values[other] > 0:
                pool[write - 2] = other
                continue
            # The search for a new watch goes on where the last one ended, and wraps around.
            cursor = literals + arena[clause + CURSOR]
            stop = literals + arena[clause + SIZE]
            position = cursor
            while position < stop and values[arena[position]] < 0:
                position += 1
            if position == stop:
                position = literals + 2
                stop = cursor
                while position < stop and values[arena[position]] < 0:
                    position += 1
            if position < stop:
                arena[clause + CURSOR] = position - literals
                replacement = arena[position]
                if values[replacement] > 0:
                    pool[write - 2] = replacement
                    continue
                arena[literals] = other
                arena[literals + 1] = replacement
                arena[position] = falsified
                write -= 2
                target = LIST_HEADER * (WATCH_KINDS * replacement + LONG)
                size = heads[target + LIST_SIZE]
                if size + 2 > heads[target + LIST_CAPACITY]:
                    self.watches.relocate(target)
                    pool = self.watches.pool.data
                heads[target + LIST_SIZE] = size + 2
                size += heads[target + LIST_START]
                pool[size] = other
                pool[size + 1] = clause
            elif values[other] == 0:
                arena[literals] = other
                arena[literals + 1] = falsified
                self.assign(other, BY_CLAUSE, clause)
            else:
                failed = clause
                break
        while read < end:
            pool[write] = pool[read]
            read += 1
            write += 1
        heads[head + LIST_SIZE] = write - start
        self.ticks += visits
        return failed < 0 or self.fail_long(failed)

    def fail_short(self, first: int, second: int, third: int) -> bool:
        self.trail.start_conflict()
        self.trail.conflict.push(first)
        self.trail.conflict.push(second)
        self.trail.conflict.push(third)
        return False

    def fail_long(self, clause: int) -> bool:
        start = clause + HEADER
        self.trail.start_conflict()
        self.trail.conflict.extend(self.arena, start, start + self.arena.data[clause + SIZE])
        self.trail.conflict_clause = clause
        return False
