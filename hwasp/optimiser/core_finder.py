"""Finds cores: sets of charged literals of which one must be true.

All literals with a high enough charge are assumed false, and a failure is traced back to them.
Every later core builds on a core's counter, so a small core pays for ever. It is polished by
trimming, which assumes it alone, and by minimising, which tries it without each member. A new
counter is exhausted: tried alone, for as long as it fails at once. Polishing may take a fixed
multiple of the effort that finding took.
"""

import cython

if not cython.compiled:
    from hwasp.core.budget import Budget
    from hwasp.core.constants import ASSUMPTION_FAILED, TRUE
    from hwasp.core.solver import Solver
    from hwasp.optimiser.charges import Charges
    from hwasp.vectors import IntVec

MAX_TRIMS = 3  # further ones hardly ever shrink a core
TRIAL_CONFLICTS = 50  # a member that is not needed mostly shows it quickly
POLISHING_SHARE = 3
GATHERING_LITERALS = 4  # for each assumption; cores that overlap could take quadratic time


class CoreFinder:
    def __init__(self, solver: Solver, charges: Charges, base: int, mode: int) -> None:
        """The first `base` assumptions stay, and are left out of the cores."""
        self.solver = solver
        self.charges = charges
        self.base = base
        self.mode = mode
        self.budget = Budget()  # of the latest turn
        self.blamed_level = 0  # the first of those that the last extraction needed, or 0
        self.credit = 0  # the effort that polishing may take
        self.core = IntVec()
        self.found = IntVec()
        self.gathered = IntVec()  # each is its size and its members
        self.culprits = IntVec()
        self.trial = IntVec()
        self.pending = IntVec()

    def find(self, threshold: int, budget: Budget) -> int:
        """Returns the solver's result. ASSUMPTION_FAILED means that cores have been charged,
        unless `blamed_level` is 1 or the other base assumptions fail by themselves."""
        solver = self.solver
        charges = self.charges
        start = solver.effort()
        self.budget = budget
        solver.keep_assumptions(self.base)
        charges.tidy()
        for index in range(charges.terms.size):
            if charges.amounts.data[charges.terms.data[index]] >= threshold:
                solver.assumptions.push(charges.terms.data[index] ^ 1)
        result = solver.solve(budget, self.mode)
        self.credit += POLISHING_SHARE * (solver.effort() - start)
        if result == ASSUMPTION_FAILED and self.extract(self.core):
            self.gather()
            self.settle()
            self.blamed_level = 0
        return result

    def extract(self, core: IntVec) -> bool:
        """After a failed assumption. False if it is no core, or rests on the first assumption."""
        solver = self.solver
        trail = solver.trail
        failed = solver.assumptions.data[trail.level]
        self.blamed_level = trail.level + 1
        if trail.level < self.base:
            return False
        self.blamed_level = 0
        self.trial.size = 0
        self.trial.push(failed)
        self.culprits.size = 0
        solver.analysis.decisions_behind(self.trial, self.culprits)
        solver.charge(4 + solver.analysis.marked.size)
        core.size = 0
        core.push(failed ^ 1)
        for index in range(self.culprits.size):
            level = trail.levels.data[self.culprits.data[index] >> 1]
            if level == 1:
                self.blamed_level = 1
            elif level > self.base:
                core.push(self.culprits.data[index])
        return self.blamed_level == 0

    def gather(self) -> None:
        """Skip each failed assumption and note its core, for as long as that takes no search."""
        solver = self.solver
        budget = self.budget.until(self.budget.effort, solver.conflicts)
        self.gathered.size = 0
        while self.gathered.size <= GATHERING_LITERALS * solver.assumptions.size:
            self.gathered.push(self.core.size)
            self.gathered.extend(self.core, 0, self.core.size)
            solver.assumptions.data[solver.trail.level] = TRUE
            if solver.conflicts > budget.conflicts:
                break
            if solver.solve(budget, self.mode) != ASSUMPTION_FAILED or not self.extract(self.core):
                break

    def settle(self) -> None:
        """Polish and charge the gathered cores whose members all still have a charge."""
        end = 0
        while end < self.gathered.size:
            start = end + 1
            end = start + self.gathered.data[end]
            self.core.size = 0
            for position in range(start, end):
                if self.charges.amounts.data[self.gathered.data[position]]:
                    self.core.push(self.gathered.data[position])
            if self.core.size == end - start:
                self.trim()
                self.minimise()
                self.charges.charge_core(self.core)

    def refutes(self, literals: IntVec, conflicts: int) -> bool:
        """Whether a short search shows that one of them is true. Leaves the core in `found`."""
        solver = self.solver
        start = solver.effort()
        solver.keep_assumptions(self.base)
        for index in range(literals.size):
            solver.assumptions.push(literals.data[index] ^ 1)
        budget = self.budget.until(start + self.credit, solver.conflicts + conflicts)
        refuted = solver.solve(budget, self.mode) == ASSUMPTION_FAILED and self.extract(self.found)
        solver.backtrack(self.base)
        self.credit -= solver.effort() - start
        return refuted

    def trim(self) -> None:
        for _ in range(MAX_TRIMS):
            size = self.core.size
            if size < 3 or self.credit <= 0 or not self.refutes(self.core, TRIAL_CONFLICTS):
                break
            self.core.assign(self.found)
            if self.core.size == size:
                break

    def minimise(self) -> None:
        """The lightest members go first, since the lightest one decides what the core is worth."""
        amounts = self.charges.amounts.data
        self.pending.assign(self.core)
        while self.pending.size and self.core.size > 1 and self.credit > 0:
            lightest = 0
            for index in range(self.pending.size):
                if amounts[self.pending.data[index]] < amounts[self.pending.data[lightest]]:
                    lightest = index
            spared = self.pending.data[lightest]
            self.pending.data[lightest] = self.pending.data[self.pending.size - 1]
            self.pending.size -= 1
            self.credit -= self.core.size
            self.trial.size = 0
            for index in range(self.core.size):
                if self.core.data[index] != spared:
                    self.trial.push(self.core.data[index])
            if self.trial.size < self.core.size and self.refutes(self.trial, TRIAL_CONFLICTS):
                self.core.assign(self.found)

    def relax(self) -> bool:
        """Relax the waiting cores and exhaust their counters. Returns whether there were any."""
        charges = self.charges
        if not charges.relax():
            return False
        self.pending.assign(charges.fresh)
        while self.pending.size and self.credit > 0:
            self.core.size = 0
            self.core.push(self.pending.pop())
            if self.refutes(self.core, TRIAL_CONFLICTS) and charges.charge_core(self.core):
                charges.relax()
                self.pending.extend(charges.fresh, 0, charges.fresh.size)
        return True
