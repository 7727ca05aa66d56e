"""The ways in which atoms can be derived, for those atoms where clauses do not say it all.

Such an atom is a node. A support derives its head when its conditions hold and its internal nodes,
those on a positive cycle with the head, are derived. A weighted support needs enough of them.
"""

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.propagators.constants import (
        CONDITION_COUNT,
        HEAD,
        INTERNAL_COUNT,
        MISSING,
        NO_NODE,
        SUPPORT_HEADER,
    )
    from hwasp.vectors import IntVec


class Supports:
    def __init__(self) -> None:
        self.node_literals = IntVec()
        # A support is named by its offset. A condition is twice its literal, plus 1 while watched.
        self.records = IntVec()
        # For a support from a disjunction with a head cycle: the heads on that cycle.
        self.rivals: dict[int, IntVec] = {}
        self.of_node = Lists()
        self.dependents = Lists()  # by node: the supports in which it is internal

    def add_node(self) -> int:
        self.node_literals.push(0)
        return self.node_literals.size - 1

    def add(self, head: int, conditions: IntVec, internals: IntVec) -> int:
        support = self.records.size
        self.records.push(head)
        self.records.push(internals.size)
        self.records.push(conditions.size)
        self.records.push(internals.size)
        for index in range(conditions.size):
            self.records.push(2 * conditions.data[index])
        self.records.extend(internals, 0, internals.size)
        return support

    def add_weighted(
        self, head: int, bound: int, conditions: IntVec, internals: IntVec, weights: IntVec
    ) -> None:
        support = self.add(head, conditions, internals)
        self.records.data[support + MISSING] = -bound
        self.records.extend(weights, 0, weights.size)

    def index(self) -> None:
        """Call once, after the last support is added."""
        records = self.records.data
        self.of_node.grow(self.node_literals.size)
        self.dependents.grow(self.node_literals.size)
        support = 0
        while support < self.records.size:
            self.of_node.expect(records[support + HEAD], 1)
            support = self.following(support)
        self.of_node.allocate()
        self.index_from(0)

    def index_from(self, support: int) -> None:
        records = self.records.data
        while support < self.records.size:
            self.of_node.push(records[support + HEAD], support)
            for position in range(self.internals_start(support), self.internals_end(support)):
                if records[position] != NO_NODE:
                    self.dependents.push(records[position], support)
            support = self.following(support)

    def absorb(self, other: "Supports", literals: IntVec) -> None:
        """Append the nodes of another step, each literal replaced by its item of `literals`."""
        first, start = self.node_literals.size, self.records.size
        for node in range(other.node_literals.size):
            self.node_literals.push(literals.data[other.node_literals.data[node]])
        self.records.extend(other.records, 0, other.records.size)
        records = self.records.data
        support = start
        while support < self.records.size:
            records[support + HEAD] += first
            for position in range(self.conditions_start(support), self.internals_start(support)):
                records[position] = 2 * literals.data[records[position] >> 1]
            for position in range(self.internals_start(support), self.internals_end(support)):
                if records[position] != NO_NODE:
                    records[position] += first
            support = self.following(support)
        moved: dict[int, IntVec] = {}  # the supports of one disjunction share their rivals
        for support, rivals in other.rivals.items():
            if id(rivals) not in moved:
                moved[id(rivals)] = IntVec([first + rival for rival in rivals])
            self.rivals[start + support] = moved[id(rivals)]
        self.of_node.grow(self.node_literals.size)
        self.dependents.grow(self.node_literals.size)
        self.index_from(start)

    def following(self, support: int) -> int:
        weights = self.records.data[support + INTERNAL_COUNT] if self.is_weighted(support) else 0
        return self.internals_end(support) + weights

    def is_weighted(self, support: int) -> bool:
        return self.records.data[support + MISSING] < 0

    def conditions_start(self, support: int) -> int:
        return support + SUPPORT_HEADER

    def internals_start(self, support: int) -> int:
        return support + SUPPORT_HEADER + self.records.data[support + CONDITION_COUNT]

    def internals_end(self, support: int) -> int:
        return self.internals_start(support) + self.records.data[support + INTERNAL_COUNT]
