"""The constraints as rows. Most are never tight, so they wait here until a point violates them.

A constraint and its opposite, such as "at least one" and "at most one", share a row.
"""

import cython

if not cython.compiled:
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.relaxation.constraints import Constraints
    from hwasp.relaxation.matrix import UNBOUNDED, Matrix
    from hwasp.vectors import ByteVec, IntVec, LongVec, RealVec

NO_PARTNER = PERMANENT_ROW = -1
FEW_ROWS = 300  # so many are all there from the start
LEAST_VIOLATION = 1e-4  # of the heaviest weight
RANKS = 1e9  # to which violations are rounded for sorting


class Pool:
    @cython.locals(constraints=Constraints)
    def __init__(self, constraints: Constraints, matrix: Matrix) -> None:
        self.constraints = constraints
        self.matrix = matrix
        self.point = RealVec()  # by literal: its value in the latest solution
        self.point.grow(constraints.values.size, 0.0)
        self.is_row = ByteVec()  # by constraint
        self.is_row.grow(constraints.bounds.size, 0)
        self.partners = IntVec()  # by constraint: its opposite
        self.partners.grow(constraints.bounds.size, NO_PARTNER)
        self.marks = LongVec()  # by literal: a weight; 0 between uses
        self.marks.grow(constraints.values.size, 0)
        self.keys = LongVec()
        self.work = 0

    def fill(self, tight_count: int) -> None:
        """Makes the rows that are likely to be tight, as the first few constraints are."""
        constraints = self.constraints
        self.pair_opposites()
        for constraint in range(constraints.bounds.size):
            if not (constraints.is_dropped.data[constraint] or self.is_row.data[constraint]):
                if self.partners.data[constraint] != NO_PARTNER:
                    self.write(constraint, PERMANENT_ROW)
                elif constraint < tight_count or constraints.bounds.size <= FEW_ROWS:
                    self.write(constraint, constraint)

    def pair_opposites(self) -> None:
        """It drops repeats as well."""
        constraints = self.constraints
        firsts: dict[int, int] = {}
        for constraint in range(constraints.bounds.size):
            if not constraints.is_dropped.data[constraint]:
                first = firsts.setdefault(self.signature(constraint), constraint)
                if first != constraint:
                    self.pair(first, constraint)

    def signature(self, constraint: int) -> int:
        constraints = self.constraints
        total = 0
        start = constraints.starts.data[constraint]
        for term in range(start, start + constraints.size(constraint)):
            mixed = constraints.literals.data[term] >> 1
            mixed = mixed * 0x2545F491 & 0x7FFFFFFF
            total += (mixed ^ mixed >> 15) * 0x5BD1E995 & 0x7FFFFFFF
        return total

    def pair(self, first: int, second: int) -> None:
        constraints = self.constraints
        if self.has_terms_of(first, second, 0):
            if constraints.bounds.data[second] <= constraints.bounds.data[first]:
                constraints.is_dropped.data[second] = 1
        elif self.partners.data[first] == NO_PARTNER and self.has_terms_of(first, second, 1):
            if constraints.slacks.data[second] >= constraints.bounds.data[first]:
                self.partners.data[first] = second
                self.is_row.data[second] = 1

    def has_terms_of(self, first: int, second: int, sign: int) -> bool:
        constraints = self.constraints
        literals = constraints.literals.data
        weights = constraints.weights.data
        starts = constraints.starts.data
        matches = 0
        for term in range(starts[first], starts[first + 1]):
            self.marks.data[literals[term]] = weights[term]
        for term in range(starts[second], starts[second + 1]):
            if self.marks.data[literals[term] ^ sign] == weights[term]:
                matches += 1
        for term in range(starts[first], starts[first + 1]):
            self.marks.data[literals[term]] = 0
        return matches == constraints.size(first) and matches == constraints.size(second)

    def write(self, constraint: int, origin: int) -> None:
        constraints = self.constraints
        self.is_row.data[constraint] = 1
        shift = 0
        start = constraints.starts.data[constraint]
        for term in range(start, start + constraints.size(constraint)):
            lit = constraints.literals.data[term]
            weight = constraints.weights.data[term]
            shift += weight * (lit & 1)
            self.matrix.add_term(lit >> 1, -weight if lit & 1 else weight)
        upper = UNBOUNDED
        if origin == PERMANENT_ROW:  # the opposite's members are this one's literals
            upper = constraints.slacks.data[self.partners.data[constraint]] - shift
        self.matrix.end_row(constraints.bounds.data[constraint] - shift, upper, origin)

    def take_point(self, values: list[float]) -> None:
        point = self.point.data
        for column in range(min(len(values), self.point.size >> 1)):
            value = values[column]
            value = min(value, 1.0) if value > 0 else 0.0
            point[2 * column] = value
            point[2 * column + 1] = 1 - value

    def add_violated(self, first: int, most: int) -> int:
        """Makes rows of the most violated constraints from `first` on. Returns how many.

        Long ones go first: they are the cliques that count, and often satisfy many short ones.
        """
        constraints = self.constraints
        self.is_row.grow(constraints.bounds.size, 0)
        literals = constraints.literals.data
        weights = constraints.weights.data
        starts = constraints.starts.data
        point = self.point.data
        self.keys.size = 0
        self.work += constraints.bounds.size - first
        for constraint in range(first, constraints.bounds.size):
            if not (self.is_row.data[constraint] or constraints.is_dropped.data[constraint]):
                missing = cython.cast(cython.double, constraints.bounds.data[constraint])
                term = starts[constraint]
                while term < starts[constraint + 1] and missing > 0:
                    missing -= weights[term] * point[literals[term]]
                    term += 1
                self.work += term - starts[constraint]
                missing /= weights[starts[constraint]]
                if missing > LEAST_VIOLATION:
                    depth = missing * missing * constraints.size(constraint)
                    self.keys.push(pack(cython.cast(cython.int, RANKS / (1 + depth)), constraint))
        if self.keys.size > most:
            sort_keys(self.keys)
            self.work += 16 * self.keys.size
            self.keys.size = most
        for index in range(self.keys.size):
            self.write(unpack(self.keys.data[index]), unpack(self.keys.data[index]))
        return self.keys.size

    def drop_idle(self, age: int) -> None:
        origins = IntVec()
        self.matrix.drop_idle(age, origins)
        for index in range(origins.size):
            self.is_row.data[origins.data[index]] = 0
