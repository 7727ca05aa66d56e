"""The program's minimize statements, as propagators of a solver."""

from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.propagators.cost_bound import ALWAYS_AWAKE, CostBound
from hwasp.propagators.inequality import Inequality
from hwasp.translate.translation import Translation
from hwasp.vectors import ByteVec, IntVec


class Objective:
    """It is also the `CostView`, which a `Standing` keeps up to date."""

    def __init__(self, program: Program, translation: Translation, solver: Solver) -> None:
        # The open rank as cores have rewritten it. It runs first, since it knows more.
        self.rewritten = CostBound(solver)
        self.bound = CostBound(solver)
        solver.add_propagator(self.rewritten)
        solver.add_propagator(self.bound)
        self.upper_bound: tuple[int, ...] = ()
        self.answer = ByteVec()
        records = program.minimize.tolist()
        literals = translation.literals(IntVec(records[1::3]))
        terms: dict[int, list[tuple[int, int]]] = {each: [] for each in program.priorities}
        for priority, lit, weight in zip(records[::3], literals, records[2::3], strict=True):
            terms[priority].append((lit, weight))
        total = Inequality()
        for priority in sorted(terms, reverse=True):
            total.start(0)
            for lit, weight in terms[priority]:
                total.add(lit, weight)
            self.bound.add_rank(total)
        self.lower_bound = tuple(self.bound.offsets)

    def costs(self) -> tuple[int, ...]:
        return self.bound.costs()

    def admit(self, costs: tuple[int, ...], condition: int) -> None:
        """Start from the user's bound. The condition of any earlier limit is false for good."""
        self.bound.restrict(self.bound.ceiling, costs, condition)
        self.bound.waking_level = ALWAYS_AWAKE
