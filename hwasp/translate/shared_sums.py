"""Finds the weight bodies that differ in their bound alone, as `N = #count { ... }` grounds to.

Reaching a bound implies reaching the lower ones, which no single weight constraint can tell. gringo
also writes most bounds twice, and only one of each stays. A large family shares one sum.
"""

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
        taken: set[int] = set()
        least_terms = 1 if all_sizes else LEAST_TERMS
        least_bounds = 2 if all_sizes else LEAST_BOUNDS
        for starts in self.group().values():
            if len(starts) > 1:
                bounds = self.chain(starts, taken)
                size = self.aggregates.records[starts[0] + 2]
                if len(bounds) >= least_bounds and size >= least_terms:
                    self.take(starts[0], bounds)
                    taken.update(starts)
        if taken:
            self.drop_taken(taken)

    def group(self) -> dict[bytes, list[int]]:
        records = self.aggregates.records
        groups: dict[bytes, list[int]] = {}
        start = 0
        while start < records.size:
            end = start + 3 + 2 * records.data[start + 2]
            groups.setdefault(records.store[start + 3 : end].tobytes(), []).append(start)
            start = end
        return groups

    def chain(self, starts: list[int], repeats: set[int]) -> list[tuple[int, int]]:
        """Returns each rising bound once, with its literal. Adds the other records to `repeats`."""
        records = self.aggregates.records
        cnf = self.aggregates.cnf
        bounds: list[tuple[int, int]] = []
        for bound, start in sorted([(records.data[start + 1], start) for start in starts]):
            lit = records.data[start]
            if bounds:
                last_bound, last_lit = bounds[len(bounds) - 1]
                cnf.add_binary(lit ^ 1, last_lit)
                if bound == last_bound:
                    cnf.add_binary(lit, last_lit ^ 1)
                    repeats.add(start)
                    continue
            bounds.append((bound, lit))
        return bounds

    def take(self, start: int, bounds: list[tuple[int, int]]) -> None:
        records = self.aggregates.records
        cnf = self.aggregates.cnf
        terms = IntVec()
        terms.extend(records, start + 3, start + 3 + 2 * records.data[start + 2])
        for index in range(terms.size // 2):
            cnf.freeze(terms.data[index])
        cnf.freeze_all(IntVec([lit for _, lit in bounds]))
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
