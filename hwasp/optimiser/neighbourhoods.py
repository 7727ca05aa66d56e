"""Draws the part of an answer that a round keeps.

Start with some candidates that hold in the answer, ask for a share of them, and free that share in
one of the ways below. Variables that are freed together should be able to trade places.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.lists import Lists
    from hwasp.core.noise import next_noise
    from hwasp.core.solver import Solver
    from hwasp.optimiser.links import Links
    from hwasp.propagators.cost_bound import CostBound
    from hwasp.vectors import ByteVec, IntVec, RealVec

KEPT = 1
FREED = 2
FRACTION = 0.01
WALK_LENGTH = 6  # from a cost through its rules to a guessed atom is seldom further
WALKS_PER_LITERAL = 4  # that find nothing new, before the walks start from another cost
MAX_SCAN = 200  # of the members of one link, so that a huge aggregate costs no more


class Neighbourhood:
    def __init__(self, solver: Solver, answer: ByteVec, noise: int) -> None:
        self.solver = solver
        self.noise = noise
        self.answer = answer  # values by literal
        self.candidates = IntVec()
        self.states = ByteVec()  # by variable: 0 for no candidate, KEPT or FREED
        self.freed = IntVec()  # variables
        self.wanted = 0
        self.paid = IntVec()

    def draw(self, count: int) -> int:
        """A random number below `count`."""
        self.noise = next_noise(self.noise)
        return (self.noise * count) >> 31

    def follow_trail(self) -> None:
        values = self.solver.trail.values
        self.answer.grow(values.size, 0)
        for lit in range(values.size):
            self.answer.data[lit] = values.data[lit]

    def is_open(self, lit: int) -> bool:
        return not (self.solver.trail.is_fixed(lit) or self.solver.trail.is_fixed(lit ^ 1))

    def admit(self, lit: int) -> None:
        if self.answer.data[lit] > 0 and not self.states.data[lit >> 1] and self.is_open(lit):
            self.states.data[lit >> 1] = KEPT
            self.candidates.push(lit)

    def reset(self) -> None:
        self.states.grow(self.solver.trail.variable_count, 0)
        for index in range(self.candidates.size):
            self.states.data[self.candidates.data[index] >> 1] = 0
        self.candidates.size = 0
        self.freed.size = 0

    def start_with_true(self, literals: IntVec) -> None:
        self.reset()
        self.solver.charge(literals.size >> 2)
        for index in range(literals.size):
            self.admit(literals.data[index])

    def start_with_values(self, literals: IntVec) -> None:
        self.reset()
        for index in range(literals.size):
            self.admit(literals.data[index])
            self.admit(literals.data[index] ^ 1)

    def start_with_unpaid(self, objective: CostBound, rank: int) -> None:
        self.reset()
        for term in range(objective.starts.data[rank], objective.starts.data[rank + 1]):
            self.admit(objective.literals.data[term] ^ 1)

    def ask_for(self, share: float) -> None:
        self.wanted = min(int(share * self.candidates.size) + 1, self.candidates.size)

    def free(self, variable: int) -> None:
        if self.states.data[variable] == KEPT:
            self.states.data[variable] = FREED
            self.freed.push(variable)

    def free_at_random(self) -> None:
        kept = self.candidates.size - self.freed.size
        for index in range(self.candidates.size):
            variable = self.candidates.data[index] >> 1
            if self.states.data[variable] == KEPT:
                if self.draw(kept) < self.wanted - self.freed.size:
                    self.free(variable)
                kept -= 1

    def free_unlike(self, values: RealVec) -> None:
        """Those that are not true in a fractional solution, which is by variable."""
        offset = self.draw(self.candidates.size)
        for index in range(offset, offset + self.candidates.size):
            lit = self.candidates.data[index % self.candidates.size]
            value = values.data[lit >> 1] if lit >> 1 < values.size else -1.0
            if (
                value >= 0
                and abs(value + (lit & 1) - 1) > FRACTION
                and self.freed.size < self.wanted
            ):
                self.free(lit >> 1)

    def free_windows(self) -> None:
        """One or two runs of candidates: the grounder numbers related atoms in a row."""
        count = 1 + self.draw(2)
        for _ in range(count):
            start = self.draw(self.candidates.size)
            for index in range(start, start + (self.wanted + count - 1) // count):
                self.free(self.candidates.data[index % self.candidates.size] >> 1)

    def free_groups(self, groups_of: Lists, members_of: Lists, place: int) -> None:
        """Whole groups of random candidates, with a random part of the last one.

        A literal's groups come in pairs. Takes the second of pair `place`, or for -1 any first one.
        """
        pool = members_of.pool.data
        for _ in range(2 * self.wanted):
            seed = self.candidates.data[self.draw(self.candidates.size)]
            if self.freed.size < self.wanted and groups_of.length(seed):
                pairs = groups_of.length(seed) >> 1
                slot = 2 * self.draw(pairs) if place < 0 else 2 * (place % pairs) + 1
                group = groups_of.pool.data[groups_of.start(seed) + slot]
                size = members_of.length(group)
                offset = self.draw(size)
                self.solver.charge(size >> 2)
                for index in range(offset, offset + size):
                    lit = pool[members_of.start(group) + index % size]
                    if self.freed.size < self.wanted and self.answer.data[lit] > 0:
                        self.free(lit >> 1)

    def free_linked(self, links: Links, objective: CostBound, rank: int) -> None:
        """Walk along the rules from a term that is paid, and on from what that has freed."""
        self.paid.size = 0
        for term in range(objective.starts.data[rank], objective.starts.data[rank + 1]):
            lit = objective.literals.data[term]
            if self.answer.data[lit] > 0 and self.is_open(lit):
                self.paid.push(lit >> 1)
        seed = first = 0
        failures = WALKS_PER_LITERAL
        for _ in range(4 * WALKS_PER_LITERAL * self.wanted if self.paid.size else 0):
            known = self.freed.size
            if known >= self.wanted:
                break
            if failures >= WALKS_PER_LITERAL * (1 + known - first):
                seed = self.paid.data[self.draw(self.paid.size)]
                first = known
                failures = 0
                self.free(seed)
            place = first + self.draw(self.freed.size - first + 1)
            self.walk(links, self.freed.data[place] if place < self.freed.size else seed)
            if self.freed.size == known:
                failures += 1
        self.free_at_random()

    def walk(self, links: Links, variable: int) -> None:
        """Up to the first candidate that is still kept. True atoms are the likelier way on."""
        members = links.members.data
        of_variable = links.of_variable
        for _ in range(WALK_LENGTH):
            if of_variable.length(variable) == 0:
                return
            slot = of_variable.start(variable) + self.draw(of_variable.length(variable))
            start = links.starts.data[of_variable.pool.data[slot]]
            size = links.starts.data[of_variable.pool.data[slot] + 1] - start
            offset = self.draw(size)
            self.solver.charge(2 + (min(size, MAX_SCAN) >> 2))
            following = variable
            seeks_true = self.draw(2)
            for index in range(offset, offset + min(size, MAX_SCAN)):
                lit = members[start + index % size]
                if self.states.data[lit >> 1] == KEPT:
                    self.free(lit >> 1)
                    return
                if lit >> 1 != variable:
                    if following == variable or (seeks_true and self.answer.data[lit] > 0):
                        following = lit >> 1
            variable = following

    def any_freed(self) -> int:
        """A freed literal as it holds in the answer, or NO_LITERAL."""
        if self.freed.size == 0:
            return NO_LITERAL
        lit = 2 * self.freed.data[self.draw(self.freed.size)]
        return lit if self.answer.data[lit] > 0 else lit ^ 1

    def push_kept(self, kept: IntVec) -> None:
        for index in range(self.candidates.size):
            if self.states.data[self.candidates.data[index] >> 1] == KEPT:
                kept.push(self.candidates.data[index])
