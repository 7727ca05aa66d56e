"""Groups of terms of which at most one can go unpaid.

Cores would find a group of k terms in k - 1 steps, each with a larger counter. Propagation finds it
at once: leave a term unpaid, note the terms that this forces, and pick cliques greedily.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import ASSUMED
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.core.sorting import pack, sort_keys, unpack
    from hwasp.vectors import IntVec, LongVec

MAX_PAIRS = 4_000_000  # bounds the memory


class Exclusions:
    def __init__(self, solver: Solver, charges: LongVec) -> None:
        """A literal is a term for as long as its charge is positive."""
        self.solver = solver
        self.charges = charges
        self.forced = Lists(charges.size)
        self.votes = IntVec()  # by literal: how many members of the group at hand force it
        self.votes.grow(charges.size, 0)
        self.seeds = LongVec()  # the terms with the fewest partners come last

    def probe_all(self, terms: IntVec, effort: int) -> None:
        """From level 0 and back to it."""
        solver = self.solver
        end = solver.effort() + effort
        for index in range(terms.size):
            if not solver.propagate() or solver.effort() > end or self.forced.pool.size > MAX_PAIRS:
                break
            lit = terms.data[index]
            if solver.trail.values.data[lit] == 0:
                self.probe(lit)
            if self.forced.length(lit):
                self.seeds.push(pack(MAX_PAIRS - self.forced.length(lit), lit))
            if index & 255 == 0:
                solver.pulse()
        sort_keys(self.seeds)

    def probe(self, lit: int) -> None:
        trail = self.solver.trail
        start = trail.literals.size
        self.solver.decide(lit ^ 1, ASSUMED)
        if self.solver.propagate() and trail.level:  # a lazy constraint may have backtracked
            for position in range(trail.level_starts.data[0], trail.literals.size):
                other = trail.literals.data[position]
                if position > start and other < self.charges.size and self.charges.data[other]:
                    self.forced.push(lit, other)
        self.solver.backtrack(0)

    def next_group(self, group: IntVec) -> bool:
        """The caller takes the charge of some member away before it asks again."""
        forced = self.forced
        while self.seeds.size:
            seed = unpack(self.seeds.data[self.seeds.size - 1])
            group.size = 0
            if self.charges.data[seed]:
                group.push(seed)
                self.vote(seed, 1)
                for position in range(forced.start(seed), forced.end(seed)):
                    lit = forced.pool.data[position]
                    if self.charges.data[lit] and self.votes.data[lit] == group.size:
                        group.push(lit)
                        self.vote(lit, 1)
                for index in range(group.size):
                    self.vote(group.data[index], -1)
            if group.size > 1:
                return True
            self.seeds.size -= 1
        return False

    def vote(self, lit: int, change: int) -> None:
        self.solver.charge(self.forced.length(lit) >> 3)
        for position in range(self.forced.start(lit), self.forced.end(lit)):
            self.votes.data[self.forced.pool.data[position]] += change
