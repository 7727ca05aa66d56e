"""A driver's view of the simplified formula."""

import cython

if not cython.compiled:
    from hwasp.core.constants import (
        BINARY,
        FALSE,
        GLUE,
        HEADER,
        PERMANENT,
        SIZE,
        TERNARY,
        WATCH_KINDS,
    )
    from hwasp.driving.assignment import Assignment
    from hwasp.vectors import IntVec


class Formula:
    """Literals that hold for good are simplified away. Each list is built when first read."""

    def __init__(self, assignment: "Assignment") -> None:
        self.assignment = assignment
        self._variables: list[int] | None = None
        self._clauses: list[list[int]] | None = None

    @property
    def variables(self) -> list[int]:
        """The positive literal of each variable that is left to the search."""
        if self._variables is None:
            self._variables = self._list_variables()
        return self._variables

    @property
    def clauses(self) -> list[list[int]]:
        """Weight constraints and the conditions on loops are not among them."""
        if self._clauses is None:
            self._clauses = self._list_clauses()
        return self._clauses

    def _source(self) -> "Assignment":
        if self.assignment is None:
            raise TypeError("only the solver makes a Formula")
        self.assignment._attached()
        return self.assignment

    def _list_variables(self) -> list[int]:
        assignment = self._source()
        trail = assignment._solver.trail
        variables = []
        for variable in range(1, assignment._literals.variable_count):
            if not (trail.is_fixed(2 * variable) or trail.is_fixed(2 * variable + 1)):
                lit = assignment._literals.outward(2 * variable)
                if lit:
                    variables.append(abs(lit))
        variables.sort()
        return variables

    def _list_clauses(self) -> list[list[int]]:
        store = self._source()._solver.clauses
        clauses: list[list[int]] = []
        short = IntVec((FALSE, FALSE, FALSE))
        pool = store.watches.pool
        # A short clause is stored under each of its literals; take it from the lowest.
        for lit in range(2 * self.assignment._literals.variable_count):
            short.data[0] = lit
            for kind in range(BINARY, TERNARY + 1):
                position = store.watches.start(WATCH_KINDS * lit + kind)
                while position < store.watches.end(WATCH_KINDS * lit + kind):
                    short.data[1] = pool.data[position]
                    position += 1 if kind == BINARY else 2
                    short.data[2] = pool.data[position - 1]
                    if lit < min(short.data[1], short.data[2]):
                        self._append(clauses, short, 0, 2 if kind == BINARY else 3)
        clause = 0
        while clause < store.arena.size:
            end = clause + HEADER + store.arena.data[clause + SIZE]
            if store.arena.data[clause + GLUE] == PERMANENT:
                self._append(clauses, store.arena, clause + HEADER, end)
            clause = end
        return clauses

    def _append(self, clauses: list[list[int]], source: "IntVec", start: int, end: int) -> None:
        trail = self.assignment._solver.trail
        clause = []
        for position in range(start, end):
            solver_lit = source.data[position]
            if not trail.is_fixed(solver_lit ^ 1):
                lit = self.assignment._literals.outward(solver_lit)
                if lit == 0 or trail.is_fixed(solver_lit):
                    return
                clause.append(lit)
        clauses.append(clause)
