"""An unfounded set of nodes, and the false literals that cut it off from the outside.

In an answer, the first member of a set to be derived has a support that needs no other member. So
if every such external support is blocked, all members are false. One false condition blocks a plain
support, enough lost weight a weighted one, and a true rival outside the set a disjunctive one.
Literals that are old or in the reason already are preferred, for short clauses and long backjumps.

Invariants: `is_member` marks exactly `nodes`, and `in_reason` is all zero between calls.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.trail import Trail
    from hwasp.propagators.constants import CONDITION_COUNT, MISSING, NO_NODE, SUPPORT_HEADER
    from hwasp.propagators.supports import Supports
    from hwasp.vectors import ByteVec, IntVec

FEW_RIVALS = 64  # comparing more for each of them would take quadratic time


class LoopFormula:
    def __init__(self, trail: Trail, supports: Supports) -> None:
        self.trail = trail
        self.supports = supports
        self.nodes = IntVec()
        self.is_member = ByteVec()
        self.reason = IntVec()
        self.in_reason = ByteVec()
        self.grow()

    def grow(self) -> None:
        self.is_member.grow(self.supports.node_literals.size, 0)
        self.in_reason.grow(self.trail.variable_count, 0)

    def clear(self) -> None:
        for index in range(self.nodes.size):
            self.is_member.data[self.nodes.data[index]] = 0
        self.nodes.size = 0

    def admit(self, node: int) -> None:
        self.is_member.data[node] = 1
        self.nodes.push(node)

    def is_internal(self, support: int) -> bool:
        """Whether a plain support needs a member of the set."""
        supports = self.supports
        for position in range(supports.internals_start(support), supports.internals_end(support)):
            if self.is_member.data[supports.records.data[position]]:
                return True
        return False

    def outside_weight(self, support: int, false_too: bool) -> int:
        """What a weighted support can reach with no member of the set."""
        records = self.supports.records.data
        count = records[support + CONDITION_COUNT]
        total = 0
        for position in range(support + SUPPORT_HEADER, support + SUPPORT_HEADER + count):
            node = records[position + count]
            if node == NO_NODE or not self.is_member.data[node]:
                if false_too or self.trail.values.data[records[position] >> 1] >= 0:
                    total += records[position + 2 * count]
        return total

    def false_condition(self, support: int) -> int:
        """One that is in the reason already, or else the oldest, or NO_LITERAL."""
        records = self.supports.records.data
        positions = self.trail.positions.data
        start = support + SUPPORT_HEADER
        best = -1
        for position in range(start, start + records[support + CONDITION_COUNT]):
            lit = records[position] >> 1
            if self.trail.values.data[lit] < 0:
                if self.in_reason.data[lit >> 1]:
                    return lit
                if best < 0 or positions[lit >> 1] < positions[best >> 1]:
                    best = lit
        return best

    def explain(self) -> None:
        """Fill `reason`. With the complement of any member's literal it forms a valid clause."""
        of_node = self.supports.of_node
        self.reason.size = 0
        for index in range(self.nodes.size):
            node = self.nodes.data[index]
            for position in range(of_node.start(node), of_node.end(node)):
                support = of_node.pool.data[position]
                if self.supports.records.data[support + MISSING] < 0:
                    self.explain_weighted(support)
                elif not self.is_internal(support):
                    self.explain_plain(support)
        for index in range(self.reason.size):
            self.in_reason.data[self.reason.data[index] >> 1] = 0

    def explain_plain(self, support: int) -> None:
        lit = self.false_condition(support)
        if lit == NO_LITERAL:
            lit = self.true_rival(support) ^ 1
        elif self.supports.rivals and 0 < len(self.supports.rivals.get(support, ())) <= FEW_RIVALS:
            # In a saturated candidate the rival is fixed, and costs the clause no literal.
            rival = self.true_rival(support)
            levels = self.trail.levels.data
            if rival != NO_LITERAL and levels[rival >> 1] < levels[lit >> 1]:
                lit = rival ^ 1
        self.blame(lit)

    def explain_weighted(self, support: int) -> None:
        records = self.supports.records.data
        count = records[support + CONDITION_COUNT]
        excess = self.outside_weight(support, True) + records[support + MISSING]
        for position in range(support + SUPPORT_HEADER, support + SUPPORT_HEADER + count):
            node = records[position + count]
            outside = node == NO_NODE or not self.is_member.data[node]
            if excess >= 0 and outside and self.trail.values.data[records[position] >> 1] < 0:
                self.blame(records[position] >> 1)
                excess -= records[position + 2 * count]

    def true_rival(self, support: int) -> int:
        """Another head of the disjunction, which satisfies it from outside the set."""
        rivals = self.supports.rivals[support]
        best = -1
        for index in range(rivals.size):
            lit = self.supports.node_literals.data[rivals.data[index]]
            if self.trail.values.data[lit] > 0 and not self.is_member.data[rivals.data[index]]:
                if best < 0 or self.trail.levels.data[lit >> 1] < self.trail.levels.data[best >> 1]:
                    best = lit
        return best

    def blame(self, lit: int) -> None:
        if self.trail.levels.data[lit >> 1] and not self.in_reason.data[lit >> 1]:
            self.in_reason.data[lit >> 1] = 1
            self.reason.push(lit)
