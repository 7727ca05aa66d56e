"""Atoms as rows of values, each with a literal, and indexes over some of their columns."""

from collections.abc import Iterable

import cython

if not cython.compiled:
    from hwasp.joins.constants import HOLDS, NO_KEY
    from hwasp.joins.keys import Keys
    from hwasp.vectors import ByteVec, IntVec, LongVec

# Keys are addressed directly if the box that holds them has at most so many places for each row.
BOX_PLACES = 4


class Table:
    def __init__(self, width: int, cells: "LongVec", literals: "IntVec") -> None:
        self.width = width
        self.cells = cells
        self.literals = literals
        self.indexes: dict[tuple[int, ...], Index] = {}
        # These hold only the rows that are entered, which are those whose literals are true.
        self.true_indexes: dict[tuple[int, ...], Index] = {}
        self.ranges: dict[int, tuple[int, int]] = {}

    def __len__(self) -> int:
        return self.literals.size

    def __reduce__(self) -> tuple[object, ...]:
        return Table, (self.width, self.cells, self.literals)

    def index(self, columns: Iterable[int], only_true: bool = False) -> "Index":
        key = tuple(columns)
        indexes = self.true_indexes if only_true else self.indexes
        if key not in indexes:
            indexes[key] = Index(self, key, only_true)
        return indexes[key]

    def value_range(self, column: int) -> tuple[int, int]:
        if column not in self.ranges:
            low = high = self.cells.data[column] if self.literals.size else 0
            for row in range(self.literals.size):
                low = min(low, self.cells.data[row * self.width + column])
                high = max(high, self.cells.data[row * self.width + column])
            self.ranges[column] = low, high
        return self.ranges[column]

    def count(self, values: "ByteVec", value: int) -> int:
        """How many rows have a literal of this value."""
        count = 0
        for row in range(self.literals.size):
            if values.data[self.literals.data[row]] == value:
                count += 1
        return count

    def renamed(self, literals: "IntVec") -> "Table":
        """The same rows, with the literal that is given for each atom. Facts stay as they are."""
        renamed = IntVec()
        for row in range(self.literals.size):
            lit = self.literals.data[row]
            renamed.push((literals.data[lit >> 1] if lit >> 1 else HOLDS) ^ (lit & 1))
        return Table(self.width, self.cells, renamed)

    def negated(self) -> "Table":
        negated = IntVec()
        for row in range(self.literals.size):
            negated.push(self.literals.data[row] ^ 1)
        return Table(self.width, self.cells, negated)

    def without(self, lit: int) -> "Table":
        """The rows that have another literal."""
        cells, literals = LongVec(), IntVec()
        for row in range(self.literals.size):
            if self.literals.data[row] != lit:
                literals.push(self.literals.data[row])
                for column in range(self.width):
                    cells.push(self.cells.data[row * self.width + column])
        return self if literals.size == self.literals.size else Table(self.width, cells, literals)


class Index:
    """The rows with one key form a bucket, which lies in `rows` from its start to its end."""

    @cython.locals(table=Table, places=object)
    def __init__(self, table: Table, columns: tuple[int, ...], only_true: bool) -> None:
        self.width = table.width
        self.cells = table.cells
        self.columns = IntVec(columns)
        self.lows, self.spans = LongVec(), LongVec()
        places = 1
        for column in columns:
            low, high = table.value_range(column)
            self.lows.push(low)
            self.spans.push(high - low + 1)
            places *= high - low + 1
        is_boxed = places <= BOX_PLACES * (len(table) + 1)
        self.keys = None if is_boxed else Keys(len(columns))
        self.row_buckets = IntVec()
        self.starts, self.ends = IntVec(), IntVec()
        self.rows, self.literals = IntVec(), IntVec()
        self.distinct = 0
        self.lay_out(table.literals.size, places if is_boxed else 0)
        if not only_true:
            self.fill(table.literals)

    def lay_out(self, row_count: int, places: int) -> None:
        self.ends.grow(places, 0)
        self.row_buckets.grow(row_count, 0)
        for row in range(row_count):
            if self.keys is None:
                bucket = self.bucket(self.cells, row * self.width, self.columns)
            else:
                bucket = self.keys.add(self.cells, row * self.width, self.columns)
                self.ends.grow(bucket + 1, 0)
            self.row_buckets.data[row] = bucket
            self.ends.data[bucket] += 1
        self.starts.grow(self.ends.size, 0)
        start = 0
        for bucket in range(self.ends.size):
            size = self.ends.data[bucket]
            self.starts.data[bucket] = start
            self.ends.data[bucket] = start
            start += size
            if size:
                self.distinct += 1
        self.rows.grow(row_count, 0)
        self.literals.grow(row_count, 0)

    def fill(self, literals: "IntVec") -> None:
        for row in range(literals.size):
            self.enter(row, literals.data[row])
        self.row_buckets.release()

    def bucket(self, source: "LongVec", offset: int, places: "IntVec") -> int:
        """The bucket of a key that is given as to `Keys`, or NO_KEY."""
        if self.keys is not None:
            return self.keys.find(source, offset, places)
        bucket = 0
        for column in range(places.size):
            step = source.data[offset + places.data[column]] - self.lows.data[column]
            if step < 0 or step >= self.spans.data[column]:
                return NO_KEY
            bucket = bucket * self.spans.data[column] + step
        return bucket

    def enter(self, row: int, lit: int) -> None:
        bucket = self.row_buckets.data[row]
        end = self.ends.data[bucket]
        self.rows.data[end] = row
        self.literals.data[end] = lit
        self.ends.data[bucket] = end + 1

    def leave(self, row: int) -> None:
        """Rows leave in the reverse order of their entering."""
        self.ends.data[self.row_buckets.data[row]] -= 1
