"""Local search for phases, after Balint and Schöning's probSAT.

It takes a false clause at random and flips one of its literals, preferring those that break few
others. That proves nothing, but finds answers of loosely structured programs much sooner than
learning does. The best assignment becomes the saved phases, from which the search goes on.

Only permanent and binary clauses count, and what is on the trail stays as it is.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.clauses import Clauses
    from hwasp.core.constants import BINARY, GLUE, HEADER, PERMANENT, SIZE, TERNARY, WATCH_KINDS
    from hwasp.core.lists import Lists
    from hwasp.core.noise import next_noise
    from hwasp.vectors import ByteVec, IntVec, RealVec

MOST_BREAKS = 32  # that are told apart
VISIT_SHIFT = 2  # four visits to a tick
PULSE_MASK = 0x3FFF  # a pulse every 16,384 flips


class Walk:
    @cython.locals(clauses=Clauses)
    def __init__(self, clauses: Clauses, base: float, noise: int) -> None:
        """Each broken clause makes a flip `base` times less likely."""
        self.fixed = clauses.trail.values
        self.noise = noise
        self.visits = 0
        self.chances = RealVec()
        self.chances.grow(MOST_BREAKS + 1, 1.0)
        for breaks in range(MOST_BREAKS):
            self.chances.data[breaks + 1] = self.chances.data[breaks] / base
        self.literals = IntVec()
        self.starts = IntVec([0])
        self.copy_short(clauses)
        self.copy_long(clauses)
        self.occurrences = Lists(self.fixed.size)
        for position in range(self.literals.size):
            self.occurrences.expect(self.literals.data[position], 1)
        self.occurrences.allocate()
        self.is_true = ByteVec()  # by literal
        self.true_counts = IntVec()  # by clause
        self.false_clauses = IntVec()
        self.slots = IntVec()  # of the false clauses among them
        self.flipped = IntVec()  # since the best assignment
        self.sums = RealVec()

    def copy_short(self, clauses: Clauses) -> None:
        watches = clauses.watches
        for lit in range(self.fixed.size):
            for kind in range(BINARY, TERNARY + 1):
                position = watches.start(WATCH_KINDS * lit + kind)
                while position < watches.end(WATCH_KINDS * lit + kind):
                    if lit < min(watches.pool.data[position], watches.pool.data[position + kind]):
                        self.literals.push(lit)
                        self.literals.extend(watches.pool, position, position + kind + 1)
                        self.close_clause()
                    position += kind + 1

    def copy_long(self, clauses: Clauses) -> None:
        clause = 0
        while clause < clauses.arena.size:
            end = clause + HEADER + clauses.arena.data[clause + SIZE]
            if clauses.arena.data[clause + GLUE] == PERMANENT:
                self.literals.extend(clauses.arena, clause + HEADER, end)
                self.close_clause()
            clause = end

    def close_clause(self) -> None:
        """Keeps its free literals, unless it is satisfied."""
        start = write = self.starts.data[self.starts.size - 1]
        for read in range(start, self.literals.size):
            lit = self.literals.data[read]
            if self.fixed.data[lit] > 0:
                write = start
                break
            if self.fixed.data[lit] == 0:
                self.literals.data[write] = lit
                write += 1
        self.literals.size = write
        if write > start:
            self.starts.push(write)

    def start_from(self, phases: ByteVec) -> None:
        self.is_true.grow(self.fixed.size, 0)
        for variable in range(phases.size):
            self.is_true.data[2 * variable + (phases.data[variable] < 0)] = 1
        self.slots.grow(self.starts.size, 0)
        for clause in range(self.starts.size - 1):
            count = 0
            for position in range(self.starts.data[clause], self.starts.data[clause + 1]):
                count += self.is_true.data[self.literals.data[position]]
                self.occurrences.push(self.literals.data[position], clause)
            self.true_counts.push(count)
            if count == 0:
                self.note_false(clause)

    def note_false(self, clause: int) -> None:
        self.slots.data[clause] = self.false_clauses.size
        self.false_clauses.push(clause)

    def improve(self, phases: ByteVec, ticks: int, pulse: Pulse) -> int:
        """No phase is 0. Returns how many clauses they leave false in the end."""
        self.start_from(phases)
        fewest = self.false_clauses.size
        flips = 0
        while fewest and self.visits >> VISIT_SHIFT < ticks:
            self.flip(self.pick())
            if self.false_clauses.size < fewest:
                fewest = self.false_clauses.size
                self.save(phases)
            flips += 1
            if flips & PULSE_MASK == 0:
                pulse()
        return fewest

    def save(self, phases: ByteVec) -> None:
        """A full list has missed some flips."""
        is_full = self.flipped.size == phases.size
        for index in range(self.flipped.size):
            variable = index if is_full else self.flipped.data[index]
            phases.data[variable] = 2 * self.is_true.data[2 * variable] - 1
        self.flipped.size = 0

    def draw(self) -> float:
        self.noise = next_noise(self.noise)
        return self.noise / 2147483648.0

    def pick(self) -> int:
        slot = cython.cast(cython.int, self.draw() * self.false_clauses.size)
        start = self.starts.data[self.false_clauses.data[slot]]
        size = self.starts.data[self.false_clauses.data[slot] + 1] - start
        self.sums.grow(size, 0.0)
        total = 0.0
        for index in range(size):
            total += self.chances.data[self.breaks(self.literals.data[start + index])]
            self.sums.data[index] = total
        total *= self.draw()
        index = 0
        while index < size - 1 and self.sums.data[index] <= total:
            index += 1
        return self.literals.data[start + index]

    def breaks(self, lit: int) -> int:
        pool = self.occurrences.pool.data
        counts = self.true_counts.data
        start = self.occurrences.start(lit ^ 1)
        end = self.occurrences.end(lit ^ 1)
        broken = 0
        for position in range(start, end):
            broken += counts[pool[position]] == 1
        self.visits += 4 + (end - start) // 2
        return min(broken, MOST_BREAKS)

    def flip(self, lit: int) -> None:
        pool = self.occurrences.pool.data
        counts = self.true_counts.data
        self.is_true.data[lit] = 1
        self.is_true.data[lit ^ 1] = 0
        if 2 * self.flipped.size < self.is_true.size:
            self.flipped.push(lit >> 1)
        for position in range(self.occurrences.start(lit), self.occurrences.end(lit)):
            clause = pool[position]
            counts[clause] += 1
            if counts[clause] == 1:
                last = self.false_clauses.pop()
                self.false_clauses.data[self.slots.data[clause]] = last
                self.slots.data[last] = self.slots.data[clause]
        for position in range(self.occurrences.start(lit ^ 1), self.occurrences.end(lit ^ 1)):
            clause = pool[position]
            counts[clause] -= 1
            if counts[clause] == 0:
                self.note_false(clause)
        self.visits += self.occurrences.length(lit) + self.occurrences.length(lit ^ 1)
