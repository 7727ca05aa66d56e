"""Products of two variables, for `&nsum`.

Once the signs of both factors are known, there are views with `product = left * right` and none of
them negative, whose bounds multiply and divide. Until then nothing is inferred: each sign has a
literal, so the search soon settles it.
"""

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import EVENT_SIZE, VIEW
    from hwasp.vectors import IntVec


class Products:
    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.variables = IntVec()  # (product, left, right)...
        self.uses = Lists()  # by variable: offsets into those
        self.introduced = 0
        self.counted = 0  # events

    def add(self, product: int, left: int, right: int) -> None:
        for variable in (product, left, right):
            self.uses.push(variable, self.variables.size)
        for variable in (product, left, right):
            self.variables.push(variable)

    def propagate(self) -> bool:
        while self.introduced < self.variables.size:
            self.introduced += 3
            if not self.enforce(self.introduced - 3):
                return False
        end = self.bounds.events.size
        while self.variables.size and self.counted < end:
            variable = self.bounds.events.data[self.counted + VIEW] >> 1
            self.counted += EVENT_SIZE
            for place in range(self.uses.start(variable), self.uses.end(variable)):
                if not self.enforce(self.uses.pool.data[place]):
                    return False
        self.counted = end
        return True

    def enforce(self, offset: int) -> bool:
        low = self.bounds.low.data
        left = 2 * self.variables.data[offset + 1]
        right = 2 * self.variables.data[offset + 2]
        left += 1 if low[left] < 0 else 0
        right += 1 if low[right] < 0 else 0
        if low[left] < 0 or low[right] < 0:
            return True
        product = 2 * self.variables.data[offset] + ((left ^ right) & 1)
        return (
            self.infer(product, low[left] * low[right], left, right, left, right)
            and self.infer(
                product ^ 1, -low[left ^ 1] * low[right ^ 1], left ^ 1, right ^ 1, left, right
            )
            and self.divide(product, left, right)
            and self.divide(product, right, left)
        )

    def divide(self, product: int, left: int, right: int) -> bool:
        low = self.bounds.low.data
        if low[product] > 0 and low[right ^ 1] < 0:
            value = (low[product] - 1) // -low[right ^ 1] + 1
            if not self.infer(left, value, product, right ^ 1, left, right):
                return False
        if low[right] > 0:
            value = -(-low[product ^ 1] // low[right])
            return self.infer(left ^ 1, value, product ^ 1, right, left, right)
        return True

    def infer(self, view: int, value: int, first: int, second: int, left: int, right: int) -> bool:
        """From the bounds of two views, and the signs of the factors."""
        if not self.bounds.is_news(view, value):
            return True
        record = self.bounds.begin_list()
        self.bounds.list_bound(record, first, self.bounds.low.data[first])
        self.bounds.list_bound(record, second, self.bounds.low.data[second])
        self.bounds.list_bound(record, left, 0)
        self.bounds.list_bound(record, right, 0)
        return self.bounds.lift_by(view, value, record)

    def is_violated(self, offset: int) -> bool:
        """If each variable takes its lowest value."""
        left = self.bounds.lowest(self.variables.data[offset + 1])
        right = self.bounds.lowest(self.variables.data[offset + 2])
        return left * right != self.bounds.lowest(self.variables.data[offset])
