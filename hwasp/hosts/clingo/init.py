"""What a propagator may do before each search. All that it adds then stays for good."""

import operator
from collections.abc import Iterable, Iterator
from typing import Protocol

import clingo
from clingo import PropagatorCheckMode, PropagatorUndoMode

from hwasp.core.solver import Solver
from hwasp.hosts.clingo.objects import Assignment
from hwasp.hosts.clingo.view import outward
from hwasp.propagators.inequality import Inequality
from hwasp.propagators.weights import Weights
from hwasp.vectors import IntVec


class Stage(Protocol):
    """The program so far, and a solver on level 0 that has it. Literals `lit` are the solver's."""

    solver: Solver
    weights: Weights

    def symbolic_atoms(self) -> clingo.SymbolicAtoms: ...

    def theory_atoms(self) -> Iterator[clingo.TheoryAtom]:
        """Those that are new since the last call."""

    def solver_literal(self, program_literal: int) -> int: ...

    def add_cost(self, lit: int, weight: int, priority: int) -> None: ...


def small_integer(number: int) -> int:
    if not -(2**31) <= operator.index(number) < 2**31:
        raise OverflowError(f"{number} does not fit 32 bits")
    return operator.index(number)


class PropagateInit(clingo.PropagateInit):
    # Plain attributes in place of clingo's properties.
    assignment: Assignment = None  # type: ignore[assignment]
    check_mode = PropagatorCheckMode.Total
    undo_mode = PropagatorUndoMode.Default
    number_of_threads = 1

    def __init__(self, stage: Stage, assignment: Assignment) -> None:
        self._stage = stage
        self._is_open = False
        self._watches: dict[int, bool] = {}  # the last wish for each literal
        self._inequality = Inequality()
        self.assignment = assignment

    def _solver(self) -> Solver:
        if not self._is_open:
            raise RuntimeError("a PropagateInit can change the solver only within init")
        return self._stage.solver

    @property
    def symbolic_atoms(self) -> clingo.SymbolicAtoms:
        return self._stage.symbolic_atoms()

    @property
    def theory_atoms(self) -> Iterator[clingo.TheoryAtom]:
        return self._stage.theory_atoms()

    def solver_literal(self, literal: int) -> int:
        return outward(self._stage.solver_literal(small_integer(literal)))

    def add_literal(self, freeze: bool = True) -> int:
        return outward(self._solver().add_variable())

    def freeze_literal(self, literal: int) -> None:
        """No variable that a propagator can name is ever eliminated."""
        self.assignment._solver_literal(literal)

    def add_watch(self, literal: int, thread_id: int | None = None) -> None:
        self._wish(literal, thread_id, True)

    def remove_watch(self, literal: int, thread_id: int | None = None) -> None:
        self._wish(literal, thread_id, False)

    def _wish(self, literal: int, thread_id: int | None, is_wanted: bool) -> None:
        self._solver()
        if not thread_id:
            self._watches[self.assignment._solver_literal(literal)] = is_wanted

    def add_clause(self, clause: Iterable[int]) -> bool:
        solver = self._solver()
        solver.add_clause(IntVec(map(self.assignment._solver_literal, clause)))
        return not solver.inconsistent

    def propagate(self) -> bool:
        solver = self._solver()
        if not (solver.inconsistent or solver.propagate()):
            solver.add_clause(IntVec())
        return not solver.inconsistent

    def add_minimize(self, literal: int, weight: int, priority: int = 0) -> None:
        self._solver()
        lit = self.assignment._solver_literal(literal)
        self._stage.add_cost(lit, small_integer(weight), small_integer(priority))

    def add_weight_constraint(
        self,
        literal: int,
        literals: Iterable[tuple[int, int]],
        bound: int,
        type_: int = 0,
        compare_equal: bool = False,
    ) -> bool:
        solver, inward = self._solver(), self.assignment._solver_literal
        head, bound = inward(literal), small_integer(bound)
        terms = [(inward(each), small_integer(weight)) for each, weight in literals]
        negated = [(lit, -weight) for lit, weight in terms]
        # For equality, clingo ties the head's complement to a sum above the bound in the same way.
        for lit, least in [(head, bound), (head ^ 1, bound + 1)][: 1 + bool(compare_equal)]:
            if type_ >= 0:
                self._imply_sum(lit, terms, least)
            if type_ <= 0:
                self._imply_sum(lit ^ 1, negated, 1 - least)
        return not solver.inconsistent

    def _imply_sum(self, condition: int, terms: list[tuple[int, int]], bound: int) -> None:
        lowest = sum(min(weight, 0) for _, weight in terms)
        if lowest < bound and not self._stage.solver.inconsistent:
            inequality = self._inequality
            inequality.start(bound)
            for lit, weight in (*terms, (condition ^ 1, bound - lowest)):
                inequality.add(lit, weight)
            self._stage.weights.add(inequality)
