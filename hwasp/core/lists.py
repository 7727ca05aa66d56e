"""Many growable lists of integers in one pool."""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_CAPACITY, LIST_HEADER, LIST_SIZE, LIST_START
    from hwasp.vectors import IntVec


class Lists:
    """List i is `pool.data[start(i):end(i)]`.

    A full list moves to the end of the pool with twice the room, so less than half of the pool is
    ever abandoned. A push moves no other list, but it may move `pool.data`.
    """

    def __init__(self, count: int = 0) -> None:
        self.heads = IntVec()
        self.pool = IntVec()
        self.grow(count)

    def grow(self, count: int) -> None:
        self.heads.grow(LIST_HEADER * count, 0)

    def start(self, index: int) -> int:
        return self.heads.data[LIST_HEADER * index + LIST_START]

    def end(self, index: int) -> int:
        return self.start(index) + self.length(index)

    def length(self, index: int) -> int:
        return self.heads.data[LIST_HEADER * index + LIST_SIZE]

    def cut(self, index: int, end: int) -> None:
        """Drop the list's items from pool position `end` on."""
        self.heads.data[LIST_HEADER * index + LIST_SIZE] = end - self.start(index)

    def expect(self, index: int, count: int) -> None:
        """Announce items to an empty `Lists`, so that `allocate` can lay it out without waste."""
        self.heads.data[LIST_HEADER * index + LIST_CAPACITY] += count

    def allocate(self) -> None:
        total = 0
        for index in range(self.heads.size // LIST_HEADER):
            head = LIST_HEADER * index
            self.heads.data[head + LIST_START] = total
            total += self.heads.data[head + LIST_CAPACITY]
        self.pool.reserve(total)
        self.pool.size = total

    def relocate(self, head: int) -> None:
        heads = self.heads.data
        start = self.pool.size
        capacity = 2 * heads[head + LIST_SIZE] + 4
        self.pool.reserve(start + capacity)
        self.pool.size = start + capacity
        pool = self.pool.data
        old_start = heads[head + LIST_START]
        for offset in range(heads[head + LIST_SIZE]):
            pool[start + offset] = pool[old_start + offset]
        heads[head + LIST_START] = start
        heads[head + LIST_CAPACITY] = capacity

    def push(self, index: int, value: int) -> None:
        heads = self.heads.data
        head = LIST_HEADER * index
        size = heads[head + LIST_SIZE]
        if size == heads[head + LIST_CAPACITY]:
            self.relocate(head)
        self.pool.data[heads[head + LIST_START] + size] = value
        heads[head + LIST_SIZE] = size + 1

    def push_pair(self, index: int, first: int, second: int) -> None:
        heads = self.heads.data
        head = LIST_HEADER * index
        size = heads[head + LIST_SIZE]
        if size + 2 > heads[head + LIST_CAPACITY]:
            self.relocate(head)
        end = heads[head + LIST_START] + size
        self.pool.data[end] = first
        self.pool.data[end + 1] = second
        heads[head + LIST_SIZE] = size + 2
