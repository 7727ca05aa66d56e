"""Sets of literals of which at most one is true, grown from the constraints' own.

Pairs say little to a linear program, since one half for each literal satisfies them all. A clique
says it for all its pairs at once. Its members may be negative, so that `not used(S)` joins those
that would use S, and the clique then counts towards a cost.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.relaxation.constraints import Constraints
    from hwasp.vectors import ByteVec, IntVec, LongVec, RealVec

LEAST_VIOLATION = 0.02
NEARLY_ZERO = 1e-6
RANKS = 1_000_000  # to which values are rounded for sorting


class Cliques:
    @cython.locals(constraints=Constraints)
    def __init__(self, constraints: Constraints) -> None:
        self.constraints = constraints
        literal_count = constraints.values.size
        self.members = IntVec()  # of clique c from starts[c] on
        self.starts = IntVec([0])
        self.origins = IntVec()  # by clique: its constraint
        self.of_literal = Lists(literal_count)
        self.grown_of = Lists(literal_count)  # by literal: the cliques that have grown to hold it
        self.votes = IntVec()  # by literal: how many of the group, from its first on, exclude it
        self.votes.grow(literal_count, 0)
        self.is_taken = ByteVec()
        self.is_taken.grow(literal_count, 0)
        self.group, self.candidates, self.keys = IntVec(), IntVec(), LongVec()
        self.work = 0
        for constraint in range(constraints.bounds.size):
            if not constraints.is_dropped.data[constraint]:
                self.collect(constraint)
        self.stamps = IntVec()  # by clique: a literal that it has grown to hold
        self.stamps.grow(self.origins.size, -1)

    def collect(self, constraint: int) -> None:
        """The heaviest members, of which no two fit the slack."""
        constraints = self.constraints
        weights = constraints.weights.data
        start = constraints.starts.data[constraint]
        end = start + 1
        while (
            end < constraints.starts.data[constraint + 1]
            and weights[end - 1] + weights[end] > constraints.slacks.data[constraint]
        ):
            end += 1
        if end > start + 1:
            for term in range(start, end):
                self.members.push(constraints.literals.data[term] ^ 1)
                self.of_literal.push(constraints.literals.data[term] ^ 1, self.origins.size)
            self.starts.push(self.members.size)
            self.origins.push(constraint)

    def grow_all(self, work: int, pulse: Pulse) -> None:
        """Replaces the constraints that are cliques by maximal ones, within so much work."""
        end = self.work + work
        for are_pairs in range(2):
            for clique in range(self.origins.size):
                size = self.starts.data[clique + 1] - self.starts.data[clique]
                if are_pairs == (size == 2) and self.work < end:
                    self.grow(clique)
                    if clique & 255 == 0:
                        pulse()

    def grow(self, clique: int) -> None:
        constraints = self.constraints
        start = self.starts.data[clique]
        size = self.starts.data[clique + 1] - start
        origin = self.origins.data[clique]
        is_whole = constraints.is_clique(origin)
        if size == 2 and self.is_covered(self.members.data[start], self.members.data[start + 1]):
            constraints.is_dropped.data[origin] |= is_whole
        else:
            self.grow_from(clique, is_whole)

    def grow_from(self, clique: int, is_whole: bool) -> None:
        constraints = self.constraints
        start = self.starts.data[clique]
        size = self.starts.data[clique + 1] - start
        origin = self.origins.data[clique]
        self.group.size = self.candidates.size = 0
        for position in range(start, start + size):
            self.join(self.members.data[position], clique)
        for position in range(start, start + size):
            self.votes.data[self.members.data[position]] = 0
        self.join_candidates()
        grown = origin
        if self.group.size > size or not is_whole:
            constraints.is_dropped.data[origin] |= is_whole
            grown = constraints.add_clique(self.group)
        for index in range(self.group.size if grown >= 0 else 0):
            self.grown_of.push(self.group.data[index], clique)

    def is_covered(self, first: int, second: int) -> bool:
        grown_of = self.grown_of
        self.work += grown_of.length(first) + grown_of.length(second)
        for position in range(grown_of.start(first), grown_of.end(first)):
            self.stamps.data[grown_of.pool.data[position]] = first
        for position in range(grown_of.start(second), grown_of.end(second)):
            if self.stamps.data[grown_of.pool.data[position]] == first:
                return True
        return False

    def join(self, lit: int, skipped: int) -> None:
        """The first to join names the candidates. Each later one votes for those it excludes."""
        votes = self.votes.data
        members = self.members.data
        count = self.group.size
        for slot in range(self.of_literal.start(lit), self.of_literal.end(lit)):
            clique = self.of_literal.pool.data[slot]
            if clique != skipped:
                self.work += 2 + self.starts.data[clique + 1] - self.starts.data[clique]
                for position in range(self.starts.data[clique], self.starts.data[clique + 1]):
                    other = members[position]
                    if votes[other] == count and other != lit:
                        votes[other] = count + 1
                        if count == 0:
                            self.candidates.push(other)
        self.group.push(lit)

    def join_candidates(self) -> None:
        """In their order. It leaves no vote."""
        for index in range(self.candidates.size):
            lit = self.candidates.data[index]
            if self.votes.data[lit] == self.group.size:
                self.join(lit, -1)
        for index in range(self.candidates.size):
            self.votes.data[self.candidates.data[index]] = 0

    def separate(self, point: RealVec, work: int) -> None:
        """Adds cliques that the point violates, each grown from a literal that is fractional."""
        end = self.work + work
        seeds = LongVec()
        for lit in range(self.votes.size):
            self.is_taken.data[lit] = 0
            if self.of_literal.length(lit) > 1 and NEARLY_ZERO < point.data[lit] < 1 - NEARLY_ZERO:
                seeds.push(self.key(point, lit))
        sort_keys(seeds)
        for index in range(seeds.size):
            if self.work < end and not self.is_taken.data[unpack(seeds.data[index])]:
                self.separate_from(point, unpack(seeds.data[index]))

    def key(self, point: RealVec, lit: int) -> int:
        return pack(cython.cast(cython.int, (1 - point.data[lit]) * RANKS), lit)

    def separate_from(self, point: RealVec, seed: int) -> None:
        self.group.size = self.candidates.size = self.keys.size = 0
        self.join(seed, -1)
        for index in range(self.candidates.size):
            if point.data[self.candidates.data[index]] > NEARLY_ZERO:
                self.keys.push(self.key(point, self.candidates.data[index]))
        sort_keys(self.keys)
        self.work += 8 * self.keys.size
        total = point.data[seed]
        for index in range(self.keys.size):
            lit = unpack(self.keys.data[index])
            if self.votes.data[lit] == self.group.size:
                self.join(lit, -1)
                total += point.data[lit]
        if total > 1 + LEAST_VIOLATION:
            for index in range(self.group.size):
                self.is_taken.data[self.group.data[index]] = 1
            self.join_candidates()
            self.constraints.add_clique(self.group)
        for index in range(self.candidates.size):
            self.votes.data[self.candidates.data[index]] = 0
