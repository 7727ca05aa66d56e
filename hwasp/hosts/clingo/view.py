"""The trail as clingo shows it to a propagator.

Ours has an empty level for each assumption that held already. clasp has none, so they are not
counted. clasp also takes back one level at a time and calls `undo` on each, with its literals free
but the level still open. We backtrack in one go, so that state is shown beforehand.
"""

import operator
from typing import Any

import cython

if not cython.compiled:
    from hwasp.core.solver import Solver
    from hwasp.driving.native import plain_literal
    from hwasp.vectors import IntVec

NO_HORIZON = 2**31 - 1
LEVEL_OF_FREE = 2**32 - 1  # clasp's


def outward(lit: int) -> int:
    return -1 - (lit >> 1) if lit & 1 else 1 + (lit >> 1)


class View:
    """Its public members are those of `clingo.Assignment`."""

    @cython.locals(solver=Solver)
    def __init__(self, solver: "Solver") -> None:
        self._trail = solver.trail
        self._shown_levels = IntVec((0,))  # by the solver's level, as far as has been asked
        self._true_levels = IntVec((0,))  # the other way
        self._undone_level = 0  # during `undo`
        self._horizon = NO_HORIZON  # the literals from this position on count as free
        self._base = 0  # the assumptions of the call

    def _inward(self, literal: Any) -> int:
        number = plain_literal(literal)
        if number == 0:
            number = plain_literal(int(operator.index(literal)))
        variable = (-number if number < 0 else number) - 1
        if variable < 0 or variable >= self._trail.variable_count:
            raise RuntimeError(f"Invalid literal: {literal} is no solver literal")
        return 2 * variable + (number < 0)

    def _solver_literal(self, literal: int) -> int:
        """`_inward` for code that is not compiled."""
        return self._inward(literal)

    def _value(self, lit: int) -> int:
        if self._trail.positions.data[lit >> 1] >= self._horizon:
            return 0
        return self._trail.values.data[lit]

    def _top(self) -> int:
        """The solver's highest level that is not empty."""
        trail = self._trail
        if self._undone_level:
            return self._undone_level
        return trail.levels.data[trail.literals.data[trail.literals.size - 1] >> 1]

    def _shown(self, level: int) -> int:
        trail = self._trail
        while self._shown_levels.size <= level:
            following = self._shown_levels.size
            first = trail.literals.data[trail.level_starts.data[following - 1]]
            if trail.levels.data[first >> 1] == following:
                self._true_levels.push(following)
            self._shown_levels.push(self._true_levels.size - 1)
        return self._shown_levels.data[level]

    def _pretend_undone(self, level: int) -> None:
        self._undone_level = level
        self._horizon = self._trail.level_starts.data[level - 1]

    def _go_back(self, level: int) -> None:
        """Stops pretending. The level itself may be empty now and filled later."""
        self._undone_level = 0
        self._horizon = NO_HORIZON
        self._shown_levels.size = min(self._shown_levels.size, max(level, 1))
        self._true_levels.size = self._shown_levels.data[self._shown_levels.size - 1] + 1

    def _variable_count(self) -> int:
        return self._trail.variable_count

    def _trail_size(self) -> int:
        return min(self._trail.literals.size, self._horizon)

    def _trail_literal(self, position: int) -> int:
        return outward(self._trail.literals.data[position])

    def _trail_start(self, level: int) -> int:
        if level < 0 or level > self._shown(self._top()):
            raise RuntimeError(f"Invalid decision level: {level}")
        return self._trail.level_starts.data[self._true_levels.data[level] - 1] if level else 0

    def decision(self, level: int) -> int:
        return self._trail_literal(self._trail_start(level))

    def has_literal(self, literal: int) -> bool:
        return 0 < abs(literal) <= self._trail.variable_count

    def is_true(self, literal: int) -> bool:
        return self._value(self._inward(literal)) > 0

    def is_false(self, literal: int) -> bool:
        return self._value(self._inward(literal)) < 0

    def is_free(self, literal: int) -> bool:
        return self._value(self._inward(literal)) == 0

    def is_fixed(self, literal: int) -> bool:
        lit = self._inward(literal)
        return self._value(lit) != 0 and self._trail.levels.data[lit >> 1] == 0

    def value(self, literal: int) -> bool | None:
        value = self._value(self._inward(literal))
        return value > 0 if value else None

    def level(self, literal: int) -> int:
        lit = self._inward(literal)
        if self._value(lit) == 0:
            return LEVEL_OF_FREE
        return self._shown(self._trail.levels.data[lit >> 1])

    @property
    def decision_level(self) -> int:
        return self._shown(self._top())

    @property
    def root_level(self) -> int:
        return self._shown(min(self._base, self._top()))

    @property
    def has_conflict(self) -> bool:
        return self._trail.conflicting and not self._undone_level

    @property
    def is_total(self) -> bool:
        return self._trail_size() == self._trail.variable_count
