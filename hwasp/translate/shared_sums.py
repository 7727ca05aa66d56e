"""Finds the weight bodies that differ in their bound alone, and has them share one sum."""

from itertools import pairwise

import cython

if not cython.compiled:
    from hwasp.core.solver import Solver
    from hwasp.propagators.inequality import Inequality
    from hwasp.propagators.sums import Sums
    from hwasp.translate.aggregates import Aggregates
    from hwasp.vectors import IntVec, LongVec

# Smaller families are cheap as they are, and may become counters, which learn better.
LEAST_TERMS = 16
LEAST_BOUNDS = 16


class SharedSums:
    def __init__(self, aggregates: Aggregates, all_sizes: bool) -> None:
        """Takes their records out of `aggregates`."""
        self.aggregates = aggregates
        # The literals and then the weights, and each rising bound with the literal that reaches it.
        self.families: list[tuple[IntVec, list[tuple[int, int]]]] = []
        taken = set()
        for starts in self.group(1 if all_sizes else LEAST_TERMS).values():
            if len(starts) >= (2 if all_sizes else LEAST_BOUNDS):
                self.take(starts)
                taken.update(starts)
        if taken:
            self.drop_taken(taken)

    def group(self, least_terms: int) -> dict[bytes, list[int]]:
        records = self.aggregates.records
        groups: dict[bytes, list[int]] = {}
        start = 0
        while start < records.size:
            end = start + 3 + 2 * records.data[start + 2]
            if records.data[start + 2] >= least_terms:
                groups.setdefault(records.store[start + 3 : end].tobytes(), []).append(start)
            start = end
        return groups

    def take(self, starts: list[int]) -> None:
        records = self.aggregates.records
        cnf = self.aggregates.cnf
        start = starts[0]
        terms = IntVec()
        terms.extend(records, start + 3, start + 3 + 2 * records.data[start + 2])
        for index in range(terms.size // 2):
            cnf.freeze(terms.data[index])
        bounds = sorted([(records.data[start + 1], records.data[start]) for start in starts])
        cnf.freeze_all(IntVec([lit for _, lit in bounds]))
        for (_, lower), (_, higher) in pairwise(bounds):
            cnf.add_binary(higher ^ 1, lower)
        self.families.append((terms, bounds))

    def drop_taken(self, taken: set[int]) -> None:
        records = self.aggregates.records
        start = 0
        size = 0
        while start < records.size:
            end = start + 3 + 2 * records.data[start + 2]
            if start not in taken:
                for position in range(start, end):
                    records.data[size] = records.data[position]
                    size += 1
            start = end
        records.size = size

    def rename(self, literals: IntVec) -> None:
        """Replace each literal by its item of `literals`."""
        for terms, bounds in self.families:
            for index in range(len(terms) // 2):
                terms[index] = literals[terms[index]]
            bounds[:] = [(bound, literals[lit]) for bound, lit in bounds]

    def attach(self, solver: Solver) -> None:
        """A bound that is not reached caps the sum, and one that is caps the sum's negation."""
        if self.families:
            sums = Sums(solver)
            total = Inequality()
            for terms, bounds in self.families:
                size = terms.size // 2
                below = [(bound - 1, lit ^ 1) for bound, lit in bounds]
                above = [(-bound, lit) for bound, lit in reversed(bounds)]
                for side in range(2):
                    total.start(0)
                    for index in range(size):
                        total.add(terms.data[index], terms.data[size + index] * (1 - 2 * side))
                    caps = above if side else below
                    literals = IntVec([lit for _, lit in caps])
                    sums.add(total, literals, LongVec([limit for limit, _ in caps]))
            solver.add_propagator(sums)
