"""Literals that stand for bounds: each is true exactly if a variable is at least some number.

The thresholds of a variable form its *ladder*. A small domain gets all its rungs at once, so that
learnt clauses can speak of its values. A large one gets a rung only when a constraint, a choice, a
cost or a driver wants it. A rung that is made during the search may miss what earlier levels imply,
which costs at most a conflict.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, LIST_HEADER, LIST_SIZE, LIST_START, NO_LITERAL, TRUE
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import NO_EVENT, NO_VIEW, OLD_VALUE, VALUE, VIEW
    from hwasp.vectors import IntVec, LongVec


class Thresholds:
    @cython.locals(solver=Solver)
    def __init__(self, solver: Solver, bounds: Bounds) -> None:
        self.solver = solver
        self.trail: Trail = solver.trail
        self.bounds = bounds
        self.ladders = Lists()  # by variable: the literals of its lower bounds, in rising order
        self.views = IntVec()  # by literal: the view that it lifts, or NO_VIEW
        self.amounts = LongVec()  # by literal: to what
        self.short = IntVec()

    def fixed(self, lit: int) -> int:
        """On level 0: TRUE or FALSE in place of a literal that has its value."""
        value = self.trail.values.data[lit]
        return lit if value == 0 else TRUE if value > 0 else FALSE

    def rung_count(self, variable: int) -> int:
        return self.ladders.heads.data[LIST_HEADER * variable + LIST_SIZE]

    def start(self, variable: int) -> int:
        """As in `Lists`, but the C compiler cannot inline a call into another module."""
        return self.ladders.heads.data[LIST_HEADER * variable + LIST_START]

    def end(self, variable: int) -> int:
        return self.start(variable) + self.rung_count(variable)

    def find(self, variable: int, value: int) -> int:
        """The place in the pool of the first rung that is at least so high."""
        pool = self.ladders.pool.data
        amounts = self.amounts.data
        first = self.start(variable)
        beyond = self.end(variable)
        if first < beyond:
            guess = first + value - amounts[pool[first]]  # right if no rung is missing
            if guess <= first:
                return first
            if guess < beyond and amounts[pool[guess]] == value:
                return guess
        while first < beyond:
            middle = (first + beyond) >> 1
            if amounts[pool[middle]] < value:
                first = middle + 1
            else:
                beyond = middle
        return first

    def weakest(self, view: int, value: int) -> int:
        """The literal that lifts the view least among those that reach the value, or NO_LITERAL."""
        variable = view >> 1
        if view & 1:
            place = self.find(variable, 2 - value) - 1
            if place >= self.start(variable):
                return self.ladders.pool.data[place] ^ 1
        else:
            place = self.find(variable, value)
            if place < self.end(variable):
                return self.ladders.pool.data[place]
        return NO_LITERAL

    def known(self, view: int, value: int) -> int:
        """The literal of `view >= value`, or NO_LITERAL."""
        if value <= self.bounds.root.data[view]:
            return TRUE
        if value + self.bounds.root.data[view ^ 1] > 0:
            return FALSE
        lit = self.weakest(view, value)
        return lit if lit != NO_LITERAL and self.amounts.data[lit] == value else NO_LITERAL

    def literal(self, view: int, value: int) -> int:
        """The literal of `view >= value`, on any level. A new one leans towards small values."""
        lit = self.known(view, value)
        if lit == NO_LITERAL:
            lit = self.solver.add_variable() ^ (view & 1)
            self.insert(view, value, lit)
        return lit

    def bind(self, view: int, value: int, lit: int) -> None:
        """Has `lit` be true exactly if `view >= value`. The solver is on level 0."""
        is_spare = lit >= self.views.size or self.views.data[lit] == NO_VIEW
        if is_spare and self.trail.values.data[lit] == 0 and self.known(view, value) == NO_LITERAL:
            self.insert(view, value, lit)
        else:
            rung = self.literal(view, value)
            self.add_clause(lit ^ 1, rung, FALSE)
            self.add_clause(lit, rung ^ 1, FALSE)

    def insert(self, view: int, value: int, lit: int) -> None:
        self.views.grow(2 * self.trail.variable_count, NO_VIEW)
        self.amounts.grow(2 * self.trail.variable_count, 0)
        self.views.data[lit] = view
        self.amounts.data[lit] = value
        self.views.data[lit ^ 1] = view ^ 1
        self.amounts.data[lit ^ 1] = 1 - value
        variable = view >> 1
        rung = lit ^ (view & 1)
        index = self.find(variable, self.amounts.data[rung]) - self.start(variable)
        self.ladders.push(variable, rung)
        pool = self.ladders.pool.data
        place = self.start(variable) + index
        for later in range(self.end(variable) - 1, place, -1):
            pool[later] = pool[later - 1]
        pool[place] = rung

    def complete(self, variable: int) -> None:
        """Makes all rungs, and clauses that chain them. The solver is on level 0."""
        below = TRUE
        for value in range(self.bounds.lowest(variable) + 1, self.bounds.highest(variable) + 1):
            rung = self.literal(2 * variable, value)
            self.add_clause(rung ^ 1, below, FALSE)
            below = rung

    def equal(self, variable: int, value: int) -> int:
        """A literal, most often a new one, for this very value. The solver is on level 0."""
        reached = self.literal(2 * variable, value)
        passed = self.literal(2 * variable, value + 1)
        if reached == TRUE or passed == TRUE:
            return passed ^ 1
        if reached == FALSE or passed == FALSE:
            return reached
        lit = self.solver.add_variable()
        self.add_clause(lit ^ 1, reached, FALSE)
        self.add_clause(lit ^ 1, passed ^ 1, FALSE)
        self.add_clause(lit, reached ^ 1, passed)
        return lit

    def add_clause(self, first: int, second: int, third: int) -> None:
        self.short.size = 0
        self.short.push(first)
        self.short.push(second)
        self.short.push(third)
        self.solver.add_clause(self.short)

    def climb(self, event: int, reason: int) -> None:
        """Assigns the rungs that an event has passed, the weakest first."""
        events = self.bounds.events.data
        view = events[event + VIEW]
        sign = view & 1
        value = events[event + VALUE]
        old = events[event + OLD_VALUE]
        start = self.start(view >> 1)
        end = self.end(view >> 1)
        place = self.find(view >> 1, 1 - old) - 1 if sign else self.find(view >> 1, old + 1)
        while start <= place < end:
            lit = self.ladders.pool.data[place] ^ sign
            surplus = value - self.amounts.data[lit]
            if surplus < 0:
                break
            if self.trail.values.data[lit] == 0:
                self.trail.assign(lit, reason, self.bounds.pair(event, NO_EVENT, surplus))
            place += 1 - 2 * sign

    def shrink(self) -> None:
        """Drops the rungs whose literals the solver has lost."""
        first_lost = 2 * self.trail.variable_count
        pool = self.ladders.pool.data
        for lit in range(first_lost, self.views.size, 2):
            if self.views.data[lit] != NO_VIEW:
                variable = self.views.data[lit] >> 1
                kept = self.start(variable)
                for place in range(self.start(variable), self.end(variable)):
                    if pool[place] < first_lost:
                        pool[kept] = pool[place]
                        kept += 1
                self.ladders.cut(variable, kept)
        self.views.size = self.amounts.size = min(self.views.size, first_lost)
