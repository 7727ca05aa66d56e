"""Cuts from one capacity: of members that do not fit it together, one is left out.

The cover is sought among the fractional members, with the true ones taken as given. The others are
then *lifted* one by one, as by Gu, Nemhauser and Savelsbergh: each gets the best count that keeps
the cut valid, which a table of the least weight for each count tells. The point only chooses the
cover and the order, so the cut is exact whatever the point is.
"""

import cython

if not cython.compiled:
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.relaxation.constraints import Constraints
    from hwasp.vectors import IntVec, LongVec, RealVec

LEAST_VIOLATION = 0.02
NEARLY_ZERO = 1e-6
RANKS = 1_000_000  # to which values are rounded for sorting
LARGEST_TOTAL = 2000  # of the counts, which is the size of the table
UNSEEN, GIVEN = -1, -2  # in place of a count


class Covers:
    def __init__(self, constraints: Constraints) -> None:
        self.constraints = constraints
        self.keys = LongVec()  # the members' places, those nearest to true first
        self.counts = IntVec()  # by place
        self.lightest = LongVec()  # by count: the least weight of lifted members that reaches it
        self.start = 0  # of the constraint's terms
        self.room = 0  # what the given members leave
        self.most = 0  # the cut's bound on the count
        self.work = 0

    def weight(self, place: int) -> int:
        return self.constraints.weights.data[self.start + place]

    def missing(self, place: int, point: RealVec) -> float:
        return point.data[self.constraints.literals.data[self.start + place]]

    def separate(self, constraint: int, point: RealVec) -> None:
        constraints = self.constraints
        self.start = constraints.starts.data[constraint]
        if self.weight(0) > 1 and self.choose(constraint, point) and self.lift_all(point):
            value = 0.0
            total = 0
            for place in range(self.counts.size):
                value += self.counts.data[place] * (1 - self.missing(place, point))
                total += self.counts.data[place]
            if value > self.most + LEAST_VIOLATION:
                constraints.terms.start(total - self.most)
                for place in range(self.counts.size):
                    lit = constraints.literals.data[self.start + place]
                    constraints.terms.add(lit, self.counts.data[place])
                constraints.add()

    def choose(self, constraint: int, point: RealVec) -> bool:
        """A minimal cover of the members that are nearest to true. Its true ones are given."""
        size = self.constraints.size(constraint)
        self.counts.size = self.keys.size = 0
        self.counts.grow(size, UNSEEN)
        self.work += 16 * size
        for place in range(size):
            self.keys.push(pack(cython.cast(cython.int, self.missing(place, point) * RANKS), place))
        sort_keys(self.keys)
        self.room = self.constraints.slacks.data[constraint]
        excess = -self.room
        taken = 0
        while excess <= 0 and taken < size:
            place = unpack(self.keys.data[taken])
            if self.missing(place, point) > 1 - NEARLY_ZERO:
                return False
            excess += self.weight(place)
            taken += 1
        self.lightest.size = 0
        self.lightest.push(0)
        for index in range(taken - 1, -1, -1):
            place = unpack(self.keys.data[index])
            if self.weight(place) < excess:
                excess -= self.weight(place)
            elif self.missing(place, point) < NEARLY_ZERO and self.lightest.size > 1:
                self.counts.data[place] = GIVEN
                self.room -= self.weight(place)
            elif self.lightest.size <= LARGEST_TOTAL:
                self.admit(place, 1)
            else:
                return False
        self.most = self.lightest.size - 2
        return excess > 0

    def lift_all(self, point: RealVec) -> bool:
        """First the members that are not false and fit, then the given ones, then the rest."""
        for index in range(self.keys.size):
            place = unpack(self.keys.data[index])
            if self.counts.data[place] == UNSEEN and self.weight(place) <= self.room:
                if self.missing(place, point) < 1 - NEARLY_ZERO:
                    self.lift(place)
        for place in range(self.counts.size):
            if self.counts.data[place] == GIVEN:
                self.room += self.weight(place)
                count = max(0, self.reach(self.room) - self.most)
                if self.lightest.size + count > LARGEST_TOTAL:
                    return False
                self.most += count
                self.admit(place, count)
        for index in range(self.keys.size):
            if self.counts.data[unpack(self.keys.data[index])] == UNSEEN:
                self.lift(unpack(self.keys.data[index]))
        return True

    def lift(self, place: int) -> None:
        count = self.most - self.reach(self.room - self.weight(place))
        self.admit(place, max(0, min(count, LARGEST_TOTAL - self.lightest.size)))

    def reach(self, room: int) -> int:
        """The highest count that the lifted members reach within so much room."""
        count = 0
        while count + 1 < self.lightest.size and self.lightest.data[count + 1] <= room:
            count += 1
        self.work += count
        return count

    def admit(self, place: int, count: int) -> None:
        self.counts.data[place] = count
        if count:
            known = self.lightest.size
            self.lightest.grow(known + count, 0)
            lightest = self.lightest.data
            self.work += known
            for total in range(known + count - 1, 0, -1):
                weight = lightest[max(0, total - count)] + self.weight(place)
                lightest[total] = min(weight, lightest[total]) if total < known else weight
