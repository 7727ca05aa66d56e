"""A driver's view of the solver's assignment."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import cython

from hwasp.driving.faults import Misuse

if not cython.compiled:
    from hwasp.core.solver import Solver
    from hwasp.driving.literals import LiteralMap, as_literal
    from hwasp.driving.native import plain_literal

if TYPE_CHECKING:
    from hwasp.driving.integers import Integer
    from hwasp.driving.objective import Optimisation

Key = TypeVar("Key")


class Assignment:
    """It is live: there is one for the whole search, and it always shows the current state.

    A second one shows the best answer of an optimisation, with all literals on level 0.
    """

    def __init__(
        self, solver: "Solver", literals: "LiteralMap", optimisation: "Optimisation | None" = None
    ) -> None:
        if solver is None or literals is None:
            raise TypeError("only the solver makes an Assignment")
        self._solver = solver
        self._literals = literals
        self._values = self._solver.trail.values
        self._optimisation = optimisation
        self._is_best = False

    @property
    def level(self) -> int:
        """How many choices stand."""
        return self._visible_level(self._attached().trail.level)

    @property
    def conflicts(self) -> int:
        """How many conflicts the search has met."""
        return self._attached().conflicts

    @property
    def backjumps(self) -> int:
        """How often the search has backtracked, for whatever reason."""
        return self._attached().backtracks

    @property
    def costs(self) -> tuple[int, ...]:
        """What is paid so far, highest priority first. A free literal counts at its cheapest."""
        if self._optimisation is None:
            return ()
        # Not the upper bound, since this search may have failed to find a racer's answer again.
        return self._optimisation.answer_costs if self._is_best else self._optimisation.costs()

    @property
    def upper_bound(self) -> tuple[int, ...]:
        """The costs of the best answer so far, whoever found it. Empty while there is none."""
        return () if self._optimisation is None else self._optimisation.upper_bound

    @property
    def lower_bound(self) -> tuple[int, ...]:
        """No answer has lower costs."""
        return () if self._optimisation is None else self._optimisation.lower_bound

    def relaxed(self, lit: int) -> float | None:
        """The literal's value in the latest linear relaxation, from 0 to 1, if it has one."""
        solver_lit = self._checked(lit)
        for propagator in self._solver.propagators:
            if hasattr(propagator, "relaxed"):  # of a layer that this one cannot import
                value: float | None = propagator.relaxed(solver_lit)
                return value
        return None

    def is_true(self, lit: int) -> bool:
        return self._value(lit) > 0

    def is_false(self, lit: int) -> bool:
        return self._value(lit) < 0

    def is_free(self, lit: int) -> bool:
        return self._value(lit) == 0

    def level_of(self, lit: int) -> int | None:
        """The level on which the literal became true or false, or None while it is free."""
        solver_lit = self._checked(lit)
        if self._values.data[solver_lit] == 0:
            return None
        return self._visible_level(self._solver.trail.levels.data[solver_lit >> 1])

    def lowest(self, variable: "Integer") -> int:
        """The least value that an integer can still take. In an answer, its value."""
        return self._extent(variable)[0]

    def highest(self, variable: "Integer") -> int:
        return self._extent(variable)[1]

    def _extent(self, variable: object) -> tuple[int, int]:
        self._attached()
        if self._literals.integers is None:
            raise Misuse("the program has no integer variables")
        return self._literals.integers.extent(variable, self._is_best)

    def first_true(self, literals: Iterable[int]) -> int | None:
        return self._first(literals, 1)

    def first_false(self, literals: Iterable[int]) -> int | None:
        return self._first(literals, -1)

    def first_free(self, literals: Iterable[int]) -> int | None:
        return self._first(literals, 0)

    def best_free(self, literals: Iterable[int]) -> int | None:
        """The free one that the default heuristic would decide first; of equals, the earliest."""
        best = None
        best_variable = 0
        for lit in literals:
            if self._value(lit) == 0:
                variable = self._checked(lit) >> 1
                if best is None or self._solver.order.precedes(variable, best_variable):
                    best, best_variable = lit, variable
        return best

    def default_sign(self, lit: int) -> bool:
        """Whether the default heuristic, deciding the literal now, would make it true."""
        solver_lit = self._checked(lit)
        return self._solver.phases.literal(solver_lit >> 1) == solver_lit

    def true(self, literals: Iterable[int]) -> list[int]:
        return self._filter(literals, 1)

    def false(self, literals: Iterable[int]) -> list[int]:
        return self._filter(literals, -1)

    def free(self, literals: Iterable[int]) -> list[int]:
        return self._filter(literals, 0)

    def count_true(self, literals: Iterable[int]) -> int:
        return len(self._filter(literals, 1))

    def count_free(self, literals: Iterable[int]) -> int:
        return len(self._filter(literals, 0))

    def first_true_key(self, literals: Mapping[Key, int]) -> Key | None:
        keys: list[Key] = self._keys(literals, 1, True)
        return keys[0] if keys else None

    def first_free_key(self, literals: Mapping[Key, int]) -> Key | None:
        keys: list[Key] = self._keys(literals, 0, True)
        return keys[0] if keys else None

    def true_keys(self, literals: Mapping[Key, int]) -> list[Key]:
        return self._keys(literals, 1, False)

    def free_keys(self, literals: Mapping[Key, int]) -> list[Key]:
        return self._keys(literals, 0, False)

    def _of_best_answer(self) -> "Assignment":
        assert self._optimisation is not None and len(self._optimisation.answer)
        best = Assignment(self._solver, self._literals, self._optimisation)
        best._values = self._optimisation.answer
        best._is_best = True
        return best

    def _spelt_out(self) -> str:
        """A character for each positive literal from 0 on: its value plus 1, or `?` for none."""
        table = self._literals.table
        digits = bytearray(b"?") * table.size
        for atom in range(table.size):
            if table.data[atom] >= 0:
                digits[atom] = ord("1") + self._values.data[table.data[atom]]
        return digits.decode()

    def _attached(self) -> "Solver":
        # `copy` and `__new__` can make an instance without running `__init__`.
        if self._solver is None:
            raise TypeError("only the solver makes an Assignment")
        return self._solver

    def _visible_level(self, level: int) -> int:
        """Assumptions are the solver's own business, and count as level 0."""
        if self._is_best:
            return 0
        return max(0, level - self._solver.assumptions.size)

    def _value(self, lit: Any) -> int:
        """The inner loop of all queries, so it reads the map's table itself when it can."""
        number = plain_literal(lit)
        atom = -number if number < 0 else number
        found = -1
        if self._literals is not None and atom < self._literals.table.size:
            found = self._literals.table.data[atom]
        found = found ^ (number < 0) if found >= 0 else self._checked(lit)
        return self._values.data[found]

    def _checked(self, lit: Any) -> int:
        self._attached()
        return self._literals.existing(as_literal(lit))

    def _first(self, literals: Iterable[int], value: int) -> int | None:
        for lit in literals:
            if self._value(lit) == value:
                return lit
        return None

    def _filter(self, literals: Iterable[int], value: int) -> list[int]:
        return [lit for lit in literals if self._value(lit) == value]

    def _keys(self, literals: Mapping[Any, int], value: int, just_one: bool) -> list[Any]:
        keys = []
        for key, lit in literals.items():
            if self._value(lit) == value:
                keys.append(key)
                if just_one:
                    break
        return keys
