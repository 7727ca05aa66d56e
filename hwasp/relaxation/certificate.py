"""What the duals of a solve prove, worked out again in whole numbers.

Any multiples of the rows, each taken at its proper bound, may be subtracted from a multiple of the
cost. What is left is a sum of columns, each of which is least at one of its bounds. So every choice
of multipliers proves some bound, and wrong duals only prove a weak one. Floats choose the
multipliers, and nothing else. A row whose multiple could overflow is left out.

Invariant: `scale` times the cost is at least `bound`, plus the size of each column's `reduced` cost
times its distance from the bound at which it is least. A ray has a scale of 0.
"""

import cython

if not cython.compiled:
    from hwasp.relaxation.matrix import UNBOUNDED, Matrix
    from hwasp.vectors import LongVec, RealVec

ROOM = 2**61  # for the sum of all norms times their multipliers
FLOAT_ROOM = 2.0**60
LARGEST_SCALE = 2.0**40  # more digits than these would be noise
LEAST_DUAL, LARGEST_DUAL = 1e-11, 1e30


class Certificate:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.duals = RealVec()
        self.reduced = LongVec()  # by column
        self.scale = self.bound = 0

    def derive(self, duals: list[float], is_ray: bool) -> None:
        matrix = self.matrix
        size = self.read(duals, 1.0 if is_ray else matrix.cost_scale)
        if is_ray:
            self.scale = 0
            factor = FLOAT_ROOM / size if size else 0.0
        else:
            factor = min(FLOAT_ROOM / (size + matrix.cost_norm), LARGEST_SCALE)
            self.scale = min(cython.cast(cython.longlong, factor), ROOM // matrix.cost_norm)
            factor = self.scale
        self.reduced.grow(matrix.costs.size, 0)
        for column in range(matrix.costs.size):
            self.reduced.data[column] = self.scale * matrix.costs.data[column]
        self.bound = self.scale * matrix.constant
        room = ROOM - self.scale * matrix.cost_norm
        for row in range(matrix.norms.size):
            if self.duals.data[row]:
                multiplier = cython.cast(cython.longlong, self.duals.data[row] * factor)
                if 0 < abs(multiplier) <= room // matrix.norms.data[row]:
                    room -= abs(multiplier) * matrix.norms.data[row]
                    self.subtract(row, multiplier)
        for column in range(matrix.costs.size):
            cost = self.reduced.data[column]
            least = matrix.lowers.data[column] if cost > 0 else matrix.uppers.data[column]
            self.bound += cost * least

    def read(self, duals: list[float], cost_scale: float) -> float:
        """Keeps the duals that have a bound to go with. Returns their sum, weighted by norms."""
        matrix = self.matrix
        self.duals.size = 0
        self.duals.grow(matrix.norms.size, 0.0)
        size = 0.0
        for row in range(min(len(duals), matrix.norms.size)):
            dual = duals[row]
            side = matrix.row_lowers.data[row] if dual > 0 else matrix.row_uppers.data[row]
            if LEAST_DUAL < abs(dual) < LARGEST_DUAL and abs(side) != UNBOUNDED:
                self.duals.data[row] = dual * cost_scale / matrix.scales.data[row]
                size += abs(self.duals.data[row]) * matrix.norms.data[row]
                matrix.last_uses.data[row] = matrix.solves
        return size

    def subtract(self, row: int, multiplier: int) -> None:
        matrix = self.matrix
        side = matrix.row_lowers.data[row] if multiplier > 0 else matrix.row_uppers.data[row]
        if abs(side) != UNBOUNDED:
            self.bound += multiplier * side
            reduced = self.reduced.data
            columns = matrix.columns.data
            coefficients = matrix.coefficients.data
            for term in range(matrix.starts.data[row], matrix.starts.data[row + 1]):
                reduced[columns[term]] -= multiplier * coefficients[term]

    def slack(self, room: int) -> int:
        """What is left if the cost is at most `room`, which is at most its norm in size."""
        return self.scale * room - self.bound

    def least_cost(self) -> int:
        """Costs are never negative."""
        if self.scale == 0 or self.bound <= 0:
            return 0
        return (self.bound + self.scale - 1) // self.scale
