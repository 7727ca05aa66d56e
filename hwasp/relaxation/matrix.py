"""The linear program in whole numbers, of which the simplex method gets a copy in floats.

A column is any integer between two bounds. A row keeps a sum of columns between two bounds, of
which one may be UNBOUNDED. The *norm* of a row or of the cost is at least the size of its bounds
and of any of its partial sums, so norms tell what could overflow.
"""

from array import array
from math import inf

import cython

from hwasp.relaxation.simplex import Simplex

if not cython.compiled:
    from hwasp.vectors import ByteVec, IntVec, LongVec, RealVec

UNBOUNDED = 2**62
LARGEST_NORM = 2**60
LARGEST_FLOAT_COST = 1e4  # the method's tolerances are absolute


class Matrix:
    def __init__(self, simplex: Simplex) -> None:
        self.simplex = simplex
        # By column.
        self.lowers, self.uppers = LongVec(), LongVec()
        self.spans = LongVec()  # the largest size that it can ever have
        self.costs = LongVec()
        self.constant = 0  # of the cost
        self.cost_norm = 1
        self.cost_scale = 1.0  # the method's costs are divided by it
        self.moved = IntVec()  # whose bounds the method does not have yet
        # By row.
        self.starts = IntVec([0])
        self.columns, self.coefficients = IntVec(), LongVec()
        self.row_lowers, self.row_uppers = LongVec(), LongVec()
        self.norms = LongVec()
        self.scales = RealVec()  # the method's row is divided by it
        self.origins = IntVec()  # what its author knows it by, or -1 if it must stay
        self.last_uses = IntVec()  # the last solve in which it had a dual
        self.solves = 0
        self.sent_columns = self.sent_rows = 0

    def add_column(self, lower: int, upper: int, cost: int) -> None:
        """Before the first solve. The caller keeps the cost's norm below LARGEST_NORM."""
        self.lowers.push(lower)
        self.uppers.push(upper)
        self.spans.push(max(1, -lower, upper))
        self.costs.push(cost)
        self.cost_norm += abs(cost) * max(1, -lower, upper)

    def add_constant(self, cost: int) -> None:
        self.constant += cost
        self.cost_norm += abs(cost)

    def add_term(self, column: int, coefficient: int) -> None:
        """To the next row, which has each column at most once."""
        self.columns.push(column)
        self.coefficients.push(coefficient)

    def end_row(self, lower: int, upper: int, origin: int) -> bool:
        """False if it is left out, since it is empty or could overflow."""
        start = self.starts.data[self.norms.size]
        norm = max(1, abs(lower) % UNBOUNDED, abs(upper) % UNBOUNDED)
        largest = 0
        for term in range(start, self.columns.size):
            size = abs(self.coefficients.data[term])
            span = self.spans.data[self.columns.data[term]]
            if norm >= LARGEST_NORM or size > (LARGEST_NORM - norm) // span:
                largest = 0
                break
            norm += size * span
            largest = max(largest, size)
        if largest == 0:
            self.columns.size = self.coefficients.size = start
            return False
        self.starts.push(self.columns.size)
        self.row_lowers.push(lower)
        self.row_uppers.push(upper)
        self.norms.push(norm)
        self.scales.grow(self.norms.size, largest)
        self.origins.push(origin)
        self.last_uses.push(self.solves)
        return True

    def set_bounds(self, column: int, lower: int, upper: int) -> None:
        """Within the first ones, and once between two solves."""
        if lower != self.lowers.data[column] or upper != self.uppers.data[column]:
            self.lowers.data[column] = lower
            self.uppers.data[column] = upper
            self.moved.push(column)

    def solve(self, pivots: int, room: int) -> int:
        """Gives up once the cost exceeds `room`. Returns the method's ending."""
        if self.sent_columns < self.costs.size:
            self.send_columns()
        if self.moved.size:
            self.send_bounds()
        if self.sent_rows < self.norms.size:
            self.send_rows()
        self.solves += 1
        cutoff = (room - self.constant + 0.01) / self.cost_scale
        ending: int = self.simplex.solve(pivots, cutoff + 1e-7 * abs(cutoff))
        return ending

    def send_columns(self) -> None:
        self.sent_columns = self.costs.size
        costs = self.costs.tolist()
        self.cost_scale = max(1.0, max(max(costs), -min(costs)) / LARGEST_FLOAT_COST)
        costs = [cost / self.cost_scale for cost in costs]
        self.simplex.add_columns(costs, self.lowers.tolist(), self.uppers.tolist())

    def send_bounds(self) -> None:
        lowers, uppers = array("d"), array("d")
        for index in range(self.moved.size):
            lowers.append(self.lowers.data[self.moved.data[index]])
            uppers.append(self.uppers.data[self.moved.data[index]])
        self.simplex.set_bounds(self.moved.store[: self.moved.size], lowers, uppers)
        self.moved.size = 0

    def send_rows(self) -> None:
        first = self.starts.data[self.sent_rows]
        lowers, uppers, starts = array("d"), array("d"), array("i")
        scaled = RealVec()
        scaled.grow(self.columns.size - first, 0.0)
        for row in range(self.sent_rows, self.norms.size):
            scale = self.scales.data[row]
            lower, upper = self.row_lowers.data[row], self.row_uppers.data[row]
            lowers.append(-inf if lower == -UNBOUNDED else lower / scale)
            uppers.append(inf if upper == UNBOUNDED else upper / scale)
            starts.append(self.starts.data[row] - first)
            for term in range(self.starts.data[row], self.starts.data[row + 1]):
                scaled.data[term - first] = self.coefficients.data[term] / scale
        self.sent_rows = self.norms.size
        columns = self.columns.store[first : self.columns.size]
        self.simplex.add_rows(lowers, uppers, starts, columns, scaled.store[: scaled.size])

    def count_idle(self, age: int) -> int:
        count = 0
        for row in range(self.norms.size):
            if self.is_idle(row, age):
                count += 1
        return count

    def is_idle(self, row: int, age: int) -> bool:
        return self.origins.data[row] >= 0 and self.solves - self.last_uses.data[row] > age

    def drop_idle(self, age: int, origins: IntVec) -> None:
        """After a solve: drops the rows without a dual for so many, and appends their origins."""
        is_dropped = ByteVec()
        is_dropped.grow(self.norms.size, 0)
        for row in self.simplex.loose_rows():
            is_dropped.data[row] = self.is_idle(row, age)
        dropped = array("i")
        kept = size = 0
        for row in range(self.norms.size):
            if is_dropped.data[row]:
                dropped.append(row)
                origins.push(self.origins.data[row])
                continue
            start, end = self.starts.data[row], self.starts.data[row + 1]
            self.starts.data[kept] = size
            for term in range(start, end):
                self.columns.data[size] = self.columns.data[term]
                self.coefficients.data[size] = self.coefficients.data[term]
                size += 1
            self.row_lowers.data[kept] = self.row_lowers.data[row]
            self.row_uppers.data[kept] = self.row_uppers.data[row]
            self.norms.data[kept] = self.norms.data[row]
            self.scales.data[kept] = self.scales.data[row]
            self.origins.data[kept] = self.origins.data[row]
            self.last_uses.data[kept] = self.last_uses.data[row]
            kept += 1
        self.starts.data[kept] = self.columns.size = self.coefficients.size = size
        self.starts.size = kept + 1
        self.row_lowers.size = self.row_uppers.size = self.norms.size = self.scales.size = kept
        self.origins.size = self.last_uses.size = self.sent_rows = kept
        self.simplex.delete_rows(dropped)
