"""The program's minimize statements, as propagators of a solver."""

from typing import TYPE_CHECKING

from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.propagators.cost_bound import ALWAYS_AWAKE, CostBound
from hwasp.propagators.inequality import Inequality
from hwasp.translate.translation import Translation
from hwasp.vectors import ByteVec, IntVec

if TYPE_CHECKING:
    from hwasp.integers.encoding import Encoding


class Objective:
    """It is also the `CostView`, which a `Standing` keeps up to date."""

    def __init__(
        self,
        program: Program,
        translation: Translation,
        solver: Solver,
        integers: "Encoding | None" = None,
    ) -> None:
        # The open rank as cores have rewritten it. It runs first, since it knows more.
        self.rewritten = CostBound(solver)
        self.bound: CostBound = CostBound(solver)
        self.integers = integers
        if integers and integers.costs and not solver.inconsistent:
            self.bound = integers.cost_bound(sorted(program.priorities, reverse=True))
        solver.add_propagator(self.rewritten)
        solver.add_propagator(self.bound)
        self.upper_bound: tuple[int, ...] = ()
        self.answer = ByteVec()  # the one that rounds start from
        self.answer_costs: tuple[int, ...] = ()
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

    def note_answer(self) -> None:
        """`answer` is now that of the trail."""
        self.answer_costs = self.costs()
        if self.integers:
            self.integers.note_answer()

    def admit(self, costs: tuple[int, ...], condition: int) -> None:
        """Start from the user's bound. The condition of any earlier limit is false for good."""
        self.bound.restrict(self.bound.ceiling, costs, condition)
        self.bound.waking_level = ALWAYS_AWAKE
