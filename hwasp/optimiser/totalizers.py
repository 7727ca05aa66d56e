"""Literals that say how many of a core's members are true, built as far as they are asked for.

A totalizer is a balanced tree whose nodes count in unary. Its partial counts give learning
something to name, which a single counter does not. Each output is defined in both directions, so
that it adds no answer. The solver is on level 0 throughout.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import FALSE, NO_LITERAL, TRUE
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.vectors import IntVec

NO_NODE = -1


class Totalizers:
    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.sizes = IntVec()  # by node: its number of leaves
        self.lefts = IntVec()
        self.rights = IntVec()
        self.outputs = Lists()  # by node: "at least 1", "at least 2"...
        self.roots = IntVec()  # by literal: the root whose output it is
        self.counts = IntVec()
        self.clause = IntVec()

    def second_of(self, literals: IntVec) -> int:
        """A literal for "at least two of these", of which one is known to be true."""
        return self.root_output(self.build(literals, 0, literals.size), 2)

    def successor(self, lit: int) -> int:
        """For "at least k", the literal for "at least k + 1". NO_LITERAL if there is none."""
        root = self.roots.data[lit] if lit < self.roots.size else NO_NODE
        if root == NO_NODE or self.counts.data[lit] == self.sizes.data[root]:
            return NO_LITERAL
        return self.root_output(root, self.counts.data[lit] + 1)

    def build(self, literals: IntVec, start: int, end: int) -> int:
        left = right = NO_NODE
        if end - start > 1:
            left = self.build(literals, start, (start + end) // 2)
            right = self.build(literals, (start + end) // 2, end)
        node = self.sizes.size
        self.sizes.push(end - start)
        self.lefts.push(left)
        self.rights.push(right)
        self.outputs.grow(node + 1)
        if left == NO_NODE:
            self.outputs.push(node, literals.data[start])
        return node

    def root_output(self, root: int, count: int) -> int:
        lit = self.output(root, count)
        self.roots.grow(lit + 1, NO_NODE)
        self.counts.grow(lit + 1, 0)
        self.roots.data[lit] = root
        self.counts.data[lit] = count
        return lit

    def output(self, node: int, count: int) -> int:
        if count == 0:
            return TRUE
        if count > self.sizes.data[node]:
            return FALSE
        while self.outputs.length(node) < count:
            self.extend(node)
        return self.outputs.pool.data[self.outputs.start(node) + count - 1]

    def extend(self, node: int) -> None:
        count = self.outputs.length(node) + 1
        lit = self.solver.add_variable()
        self.outputs.push(node, lit)
        left = self.lefts.data[node]
        right = self.rights.data[node]
        for share in range(min(count, self.sizes.data[left]) + 1):
            rest = self.output(right, count - share)
            self.add(self.output(left, share) ^ 1, rest ^ 1, lit)
            if share < count:
                self.add(self.output(left, share + 1), rest, lit ^ 1)

    def add(self, first: int, second: int, third: int) -> None:
        self.clause.size = 0
        self.clause.push(first)
        self.clause.push(second)
        self.clause.push(third)
        self.solver.charge(8)
        self.solver.add_clause(self.clause)
