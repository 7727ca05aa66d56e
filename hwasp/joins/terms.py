"""Ground terms as 64-bit values, with gringo's order and arithmetic.

A number is its own value. Any other term is a node, and its value lies above all numbers. A node is
a functor, or another node applied to one more argument. Equal terms are the same node.
"""

from collections.abc import Sequence
from typing import TypeAlias

import cython

if not cython.compiled:
    from hwasp.joins.constants import (
        ABSOLUTE,
        ADD,
        ALL_BUT_LAST,
        APPLY,
        AS_NUMBER,
        BIT_AND,
        BIT_NOT,
        BIT_OR,
        BIT_XOR,
        DIVIDE,
        LAST,
        MULTIPLY,
        NEGATE,
        OR_ELSE,
        ORDER,
        POWER,
        SCALE,
        SUBTRACT,
        UNSCALE,
    )
    from hwasp.joins.keys import Keys
    from hwasp.vectors import IntVec, LongVec

# Its kind, whether it is negated, its arity and its name: the order of these is that of the terms.
Functor: TypeAlias = tuple[int, bool, int, str]
INFIMUM, CONSTANT, STRING, FUNCTION, SUPREMUM = range(5)

FIRST_NODE = 2**31  # which is `#inf`, the one term below the numbers
LOW_32_BITS = 2**32 - 1
UNDEFINED = -(2**40)


def wrapped(number: int) -> int:
    return ((number + FIRST_NODE) & LOW_32_BITS) - FIRST_NODE


def is_number(value: int) -> bool:
    return value < FIRST_NODE


def quotient(left: int, right: int) -> int:
    """Rounded towards zero."""
    size = (left if left > 0 else -left) // (right if right > 0 else -right)
    return size if (left < 0) == (right < 0) else -size


def power(base: int, exponent: int) -> int:
    if exponent < 0:
        return 0 if base else UNDEFINED
    result = 1
    while exponent:
        if exponent & 1:
            result = wrapped(result * base)
        base = wrapped(base * base)
        exponent >>= 1
    return result


def arithmetic(operation: int, left: int, right: int) -> int:
    if operation == ADD:
        return wrapped(left + right)
    if operation == SUBTRACT:
        return wrapped(left - right)
    if operation == MULTIPLY:
        return wrapped(left * right)
    if operation == ABSOLUTE:
        return wrapped(left if left > 0 else -left)
    if operation == AS_NUMBER:
        return left
    if operation == BIT_AND:
        return left & right
    if operation == BIT_OR:
        return left | right
    if operation == BIT_XOR:
        return left ^ right
    if operation == BIT_NOT:
        return ~left
    if operation == POWER:
        return power(left, right)
    if operation == SCALE:
        return left * right if wrapped(left * right) == left * right else UNDEFINED
    if right == 0:
        return UNDEFINED
    whole = quotient(left, right)
    if operation == DIVIDE:
        return wrapped(whole)
    if operation == UNSCALE:
        return whole if wrapped(whole) * right == left else UNDEFINED
    return left - whole * right


class Terms:
    def __init__(self, functors: Sequence[Functor] = (), nodes: Sequence[int] = ()) -> None:
        """The arguments restore what was pickled."""
        self.functors = list(functors) or [(INFIMUM, False, 0, "")]
        self.functor_numbers = {functor: number for number, functor in enumerate(self.functors)}
        self.nodes = Keys(2)
        self.node_functors = IntVec()
        self.ranks = IntVec()  # by functor; out of date while it is short
        self.pair = LongVec([0, 0])
        self.node(UNDEFINED, 0)
        for start in range(0, len(nodes), 2):
            self.node(nodes[start], nodes[start + 1])

    def __reduce__(self) -> tuple[object, ...]:
        return Terms, (self.functors, self.nodes.cells.tolist())

    def node(self, applied: int, argument: int) -> int:
        self.pair.data[0] = applied
        self.pair.data[1] = argument
        node = self.nodes.add(self.pair, 0, self.nodes.own_places)
        if node == self.node_functors.size:
            self.node_functors.push(argument if applied == UNDEFINED else self.number_of(applied))
        return FIRST_NODE + node

    def number_of(self, value: int) -> int:
        """The number of a node's functor."""
        return self.node_functors.data[value - FIRST_NODE]

    def part(self, value: int, side: int) -> int:
        return self.nodes.cells.data[2 * (value - FIRST_NODE) + side]

    def make(self, functor: Functor, arguments: Sequence[int] = ()) -> int:
        """With no arguments, the functor itself."""
        if functor not in self.functor_numbers:
            self.functor_numbers[functor] = len(self.functors)
            self.functors.append(functor)
        value = self.node(UNDEFINED, self.functor_numbers[functor])
        for argument in arguments:
            value = self.node(value, argument)
        return value

    def take_apart(self, value: int) -> tuple[Functor, list[int]]:
        arguments = []
        while self.part(value, 0) != UNDEFINED:
            arguments.append(self.part(value, 1))
            value = self.part(value, 0)
        return self.functors[self.number_of(value)], arguments[::-1]

    def has_functor(self, value: int, functor: int) -> bool:
        return value >= FIRST_NODE and self.number_of(value) == self.number_of(functor)

    def order(self, left: int, right: int) -> int:
        if left == right:
            return 0
        if left < FIRST_NODE or right < FIRST_NODE:
            if left == FIRST_NODE or right == FIRST_NODE:
                return -1 if left == FIRST_NODE else 1
            return -1 if left < right else 1
        first, second = self.number_of(left), self.number_of(right)
        if first == second:
            earlier = self.order(self.part(left, 0), self.part(right, 0))
            return earlier if earlier else self.order(self.part(left, 1), self.part(right, 1))
        if self.ranks.size < len(self.functors):
            self.rank_functors()
        return -1 if self.ranks.data[first] < self.ranks.data[second] else 1

    def rank_functors(self) -> None:
        self.ranks.grow(len(self.functors), 0)
        for rank, functor in enumerate(sorted(self.functors)):
            self.ranks[self.functor_numbers[functor]] = rank

    def negated(self, value: int) -> int:
        (kind, negative, arity, name), arguments = self.take_apart(value)
        if kind != CONSTANT and kind != FUNCTION:
            return UNDEFINED
        return self.make((kind, not negative, arity, name), arguments)

    def calculate(self, operation: int, left: int, right: int) -> int:
        """The result, or UNDEFINED. An operation with one operand has it on both sides."""
        if operation >= ADD:
            if left >= FIRST_NODE or right >= FIRST_NODE:
                return UNDEFINED
            return arithmetic(operation, left, right)
        if operation == NEGATE:
            return wrapped(-left) if left < FIRST_NODE else self.negated(left)
        if operation == APPLY:
            return self.node(left, right)
        if operation == ORDER:
            return self.order(left, right)
        if operation == OR_ELSE:
            return left if left else right
        assert operation == ALL_BUT_LAST or operation == LAST
        return self.part(left, 1 if operation == LAST else 0)

    def result(self, operation: int, left: int, right: int) -> int | None:
        value = self.calculate(operation, left, right)
        return None if value == UNDEFINED else value
