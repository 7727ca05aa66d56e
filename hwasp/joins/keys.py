"""Numbers for tuples of values, in the order in which they are first met."""

import cython

if not cython.compiled:
    from hwasp.joins.constants import NO_KEY
    from hwasp.vectors import IntVec, LongVec

GOLDEN_RATIO = 0x9E3779B97F4A7C15  # of 2^64: multiples of it spread evenly in their high bits
LOW_63_BITS = 0x7FFFFFFFFFFFFFFF


class Keys:
    """A key is given as the `places`, counted from `offset`, that hold its values in `source`."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.count = 0
        self.cells = LongVec()
        self.own_places = IntVec(range(width))
        self.slots = IntVec()
        self.slots.grow(8, NO_KEY)
        self.shift = 60

    def slot(self, source: LongVec, offset: int, places: IntVec) -> int:
        """Where the key is, or belongs."""
        mixed = 0
        for column in range(self.width):
            mixed = (mixed + source.data[offset + places.data[column]]) * GOLDEN_RATIO & LOW_63_BITS
        slot = mixed >> self.shift
        while self.slots.data[slot] != NO_KEY:
            start = self.slots.data[slot] * self.width
            column = 0
            while (
                column < self.width
                and self.cells.data[start + column] == source.data[offset + places.data[column]]
            ):
                column += 1
            if column == self.width:
                break
            slot = (slot + 1) & (self.slots.size - 1)
        return slot

    def find(self, source: LongVec, offset: int, places: IntVec) -> int:
        return self.slots.data[self.slot(source, offset, places)]

    def add(self, source: LongVec, offset: int, places: IntVec) -> int:
        slot = self.slot(source, offset, places)
        if self.slots.data[slot] != NO_KEY:
            return self.slots.data[slot]
        for column in range(self.width):
            self.cells.push(source.data[offset + places.data[column]])
        self.slots.data[slot] = self.count
        self.count += 1
        if 2 * self.count > self.slots.size:
            self.spread()
        return self.count - 1

    def spread(self) -> None:
        size = 2 * self.slots.size
        self.slots.size = 0
        self.slots.grow(size, NO_KEY)
        self.shift -= 1
        for key in range(self.count):
            self.slots.data[self.slot(self.cells, key * self.width, self.own_places)] = key
