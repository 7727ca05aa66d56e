"""Reading an answer off the assignment, quickly enough for millions of them."""

import cython

if not cython.compiled:
    from hwasp.vectors import ByteVec, IntVec, LongVec


def holding(literals: IntVec, values: ByteVec) -> list[int]:
    """The indices of the true literals."""
    return [index for index in range(literals.size) if values.data[literals.data[index]] > 0]


def assigned(literals: IntVec, values: ByteVec) -> list[int]:
    """The indices of the literals that have a value."""
    return [index for index in range(literals.size) if values.data[literals.data[index]]]


def held_items(items: LongVec, literals: IntVec, values: ByteVec) -> bytes:
    """The items at the indices of the true literals."""
    held = LongVec()
    held.reserve(literals.size)
    for index in range(literals.size):
        if values.data[literals.data[index]] > 0:
            held.push(items.data[index])
    return held.store[: held.size].tobytes()


def truth_values(literals: IntVec, values: ByteVec) -> bytes:
    flags = ByteVec()
    flags.grow(literals.size, 0)
    for index in range(literals.size):
        flags.data[index] = values.data[literals.data[index]] > 0
    return flags.store[: flags.size].tobytes()


def copy_of(values: ByteVec) -> ByteVec:
    copy = ByteVec()
    copy.grow(values.size, 0)
    for index in range(values.size):
        copy.data[index] = values.data[index]
    return copy
