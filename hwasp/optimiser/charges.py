"""One rank's objective as the OLL algorithm rewrites it: a lower bound, and charges beyond that.

One member of a core is paid in any case. So the lightest member's charge moves from all members
into the lower bound, and a new literal is charged for a second true member, later for a third, and
so on.

Invariant: an answer costs at least `lower` plus the charges of its true literals. It costs exactly
`lower` if there are none and no core is waiting.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.solver import Solver
    from hwasp.optimiser.exclusions import Exclusions
    from hwasp.optimiser.totalizers import Totalizers
    from hwasp.propagators.cost_bound import CostBound
    from hwasp.propagators.inequality import Inequality
    from hwasp.vectors import ByteVec, IntVec, LongVec


class Charges:
    @cython.locals(objective=CostBound, rank=cython.int)
    def __init__(self, solver: Solver, objective: CostBound, rank: int, condition: int) -> None:
        """Cores hold only while `condition` does."""
        self.solver = solver
        self.condition = condition
        self.totalizers = Totalizers(solver)
        self.lower = objective.offsets[rank]
        self.core_count = 0
        self.amounts = LongVec()  # by literal
        self.terms = IntVec()  # every literal with a charge, and some that had one
        self.is_listed = ByteVec()
        # Cores that share no new literal are smaller, so each waits until no more are found.
        self.waiting = IntVec()  # each is its size and its members
        self.waiting_weights = LongVec()
        self.members = IntVec()
        self.fresh = IntVec()  # what the last relaxation has charged
        for term in range(objective.starts.data[rank], objective.starts.data[rank + 1]):
            self.add(objective.literals.data[term], objective.weights.data[term])

    def add(self, lit: int, amount: int) -> None:
        self.amounts.grow(lit + 1, 0)
        self.is_listed.grow(lit + 1, 0)
        self.amounts.data[lit] += amount
        if not self.is_listed.data[lit]:
            self.is_listed.data[lit] = 1
            self.terms.push(lit)

    def take(self, literals: IntVec) -> int:
        """Take the lightest one's charge from each."""
        weight = self.amounts.data[literals.data[0]]
        for index in range(literals.size):
            weight = min(weight, self.amounts.data[literals.data[index]])
        for index in range(literals.size):
            self.amounts.data[literals.data[index]] -= weight
        return weight

    def charge_exclusions(self, effort: int) -> list[int]:
        """All but one of a group are paid in any case. The solver is on level 0.

        Returns the lower bound after each group.
        """
        bounds = []
        solver = self.solver
        exclusions = Exclusions(solver, self.amounts)
        exclusions.probe_all(self.terms, effort)
        group = IntVec()
        clause = IntVec()
        while exclusions.next_group(group):
            weight = self.take(group)
            self.lower += weight * (group.size - 1)
            bounds.append(self.lower)
            self.core_count += 1
            everyone = solver.add_variable()
            self.add(everyone, weight)
            for index in range(group.size):
                clause.size = 0
                clause.push(everyone ^ 1)
                clause.push(group.data[index])
                solver.add_clause(clause)
                group.data[index] ^= 1
            group.push(everyone)
            solver.add_clause(group)
        return bounds

    def charge_core(self, core: IntVec) -> bool:
        """False if an earlier core has used up the charge of a member."""
        weight = self.take(core)
        if weight:
            self.lower += weight
            self.core_count += 1
            self.waiting.push(core.size)
            self.waiting.extend(core, 0, core.size)
            self.waiting_weights.push(weight)
        return weight > 0

    def relax(self) -> bool:
        """Charge for further members of the waiting cores. Returns whether there were any."""
        self.fresh.size = 0
        if self.waiting.size == 0:
            return False
        self.solver.backtrack(0)
        end = 0
        for index in range(self.waiting_weights.size):
            start = end + 1
            end = start + self.waiting.data[end]
            first = self.fresh.size
            self.members.size = 0
            self.members.extend(self.waiting, start, end)
            if self.members.size > 1:
                self.fresh.push(self.totalizers.second_of(self.members))
            self.members.push(self.condition ^ 1)
            self.solver.add_clause(self.members)
            for position in range(start, end):
                successor = self.totalizers.successor(self.waiting.data[position])
                if successor != NO_LITERAL:
                    self.fresh.push(successor)
            for position in range(first, self.fresh.size):
                self.add(self.fresh.data[position], self.waiting_weights.data[index])
            if index & 1023 == 1023:
                self.solver.pulse()
        self.waiting.size = self.waiting_weights.size = 0
        return True

    def tidy(self) -> None:
        """Drop the terms that cost nothing any more."""
        kept = 0
        for index in range(self.terms.size):
            lit = self.terms.data[index]
            if self.amounts.data[lit] and not self.solver.trail.is_fixed(lit ^ 1):
                self.terms.data[kept] = lit
                kept += 1
            else:
                self.is_listed.data[lit] = 0
        self.solver.charge(self.terms.size >> 2)
        self.terms.size = kept

    def heaviest_below(self, amount: int) -> int:
        heaviest = 0
        for index in range(self.terms.size):
            if heaviest < self.amounts.data[self.terms.data[index]] < amount:
                heaviest = self.amounts.data[self.terms.data[index]]
        return heaviest

    def write(self, bound: CostBound) -> None:
        """Make this the one rank of `bound`. The solver is on level 0."""
        self.tidy()
        terms = Inequality()
        terms.start(-self.lower)
        for index in range(self.terms.size):
            terms.add(self.terms.data[index], self.amounts.data[self.terms.data[index]])
        bound.clear()
        bound.add_rank(terms)
        self.solver.charge(8 * self.terms.size)

    def forbid_above(self, room: int) -> None:
        """No literal whose charge exceeds `room` is true."""
        for index in range(self.terms.size):
            if self.amounts.data[self.terms.data[index]] > room:
                self.members.size = 0
                self.members.push(self.terms.data[index] ^ 1)
                self.members.push(self.condition ^ 1)
                self.solver.add_clause(self.members)
