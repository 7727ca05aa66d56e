"""In-place sorting of 64-bit keys. A key may pack a rank with the item that it ranks."""

import cython

if not cython.compiled:
    from hwasp.vectors import LongVec


def pack(rank: int, item: int) -> int:
    return (rank << 32) + item


def unpack(key: int) -> int:
    """The item."""
    return key & 0x7FFFFFFF


def sift_down(keys: LongVec, root: int, end: int) -> None:
    data = keys.data
    key = data[root]
    child = 2 * root + 1
    while child < end:
        if child + 1 < end and data[child + 1] > data[child]:
            child += 1
        if data[child] <= key:
            break
        data[root] = data[child]
        root = child
        child = 2 * root + 1
    data[root] = key


def sort_keys(keys: LongVec) -> None:
    """Ascending heapsort: no recursion, no allocation and no bad case."""
    for root in range(keys.size // 2 - 1, -1, -1):
        sift_down(keys, root, keys.size)
    for end in range(keys.size - 1, 0, -1):
        keys.data[0], keys.data[end] = keys.data[end], keys.data[0]
        sift_down(keys, 0, end)
