"""A second solver that looks for an unfounded set within components with head cycles.

It has a variable for keeping each node, and a mirror of each outer literal that matters. The
candidate arrives as assumptions on the mirrors, so what it learns serves all later candidates.
Its clauses say that the kept nodes are true, satisfy the reduct, and leave out a true node. What
they leave out is then unfounded.

A set that is unfounded on a prefix of the trail already refutes far more candidates. To find one,
mirrors of literals that turned false after the prefix are assumed true. Only the heads on a head
cycle have exact mirrors, because just a true one can satisfy a disjunction.
"""

import cython

from hwasp.core.budget import ENDLESS

if not cython.compiled:
    from hwasp.core.budget import Budget
    from hwasp.core.constants import FALSE, SATISFIED, TRUE
    from hwasp.core.solver import Solver
    from hwasp.propagators.constants import CONDITION_COUNT, MISSING, NO_NODE
    from hwasp.propagators.inequality import Inequality
    from hwasp.propagators.loop_formula import LoopFormula
    from hwasp.propagators.supports import Supports
    from hwasp.propagators.weights import Weights
    from hwasp.vectors import IntVec

PREFIX_CONFLICTS = 200  # a test on a prefix or a partial trail is optional, so it gives up early
# A shorter prefix refutes more, but a test that finds nothing is wasted. After each success, the
# next prefix is shorter by one level for so many successes in a row.
STREAK_PER_LEVEL = 3


class SubsetSearch:
    @cython.locals(outer=Solver, supports=Supports, nodes=IntVec)
    def __init__(self, outer: Solver, supports: Supports, components: list[IntVec]) -> None:
        """The outer trail is total."""
        self.payer = outer  # of the tests' effort
        self.outer = outer.trail
        self.supports = supports
        self.nodes = nodes = IntVec()
        self.components = IntVec()  # by index into `nodes`
        for number, members in enumerate(components):
            nodes.extend(members, 0, len(members))
            self.components.grow(nodes.size, number)
        self.prefix = outer.trail.level  # the level on which the next test begins
        self.streak = 0
        self.tester = Solver(outer.pulse)
        self.weights = Weights(self.tester)
        self.mirrors: dict[tuple[int, bool], int] = {}
        self.outer_literals, self.mirror_literals, self.exactness = IntVec(), IntVec(), IntVec()
        self.head_literals = IntVec()  # the one that was last found free comes first
        self.kept = {node: self.tester.add_variable() for node in nodes}
        self.kept_literals = IntVec(self.kept.values())
        self.holds_literals = IntVec()
        self.dropped_literals = IntVec()
        for index in range(nodes.size):
            self.dropped_literals.push(self.add_node(nodes.data[index]))
            outer.pulse()
        self.tester.add_clause(self.dropped_literals)

    def mirror(self, lit: int, exact: bool) -> int:
        if self.outer.levels.data[lit >> 1] == 0:
            return TRUE if self.outer.values.data[lit] > 0 else FALSE
        if (lit, exact) not in self.mirrors:
            mirror = self.tester.add_variable()
            self.tester.order.exclude(mirror >> 1)
            self.mirrors[lit, exact] = mirror
            self.outer_literals.push(lit)
            self.mirror_literals.push(mirror)
            self.exactness.push(exact)
            if exact:
                self.head_literals.push(lit)
        return self.mirrors[lit, exact]

    def add_node(self, node: int) -> int:
        """Returns a literal that says that the node is on a head cycle, true and not kept.

        Every unfounded set that source pointers miss has such a member.
        """
        supports = self.supports
        start = supports.of_node.start(node)
        end = supports.of_node.end(node)
        is_rival = False
        for position in range(start, end):
            is_rival = is_rival or supports.of_node.pool.data[position] in supports.rivals
        kept = self.kept[node]
        holds = self.mirror(supports.node_literals.data[node], is_rival)
        self.holds_literals.push(holds)
        self.tester.add_clause(IntVec([kept ^ 1, holds]))
        for position in range(start, end):
            support = supports.of_node.pool.data[position]
            if supports.is_weighted(support):
                self.add_weighted(node, support)
            elif support not in supports.rivals or supports.rivals[support][0] == node:
                self.add_plain(node, holds, support)
                if end - start == 1 and not is_rival:
                    self.add_determined(kept, support)
        if not is_rival:
            # A node kept for no reason would weaken the loop formula.
            self.tester.phases.force(kept >> 1, -1)
            return FALSE
        if holds == TRUE:
            return kept ^ 1
        dropped = self.tester.add_variable()
        self.tester.order.exclude(dropped >> 1)
        for clause in ([holds, dropped ^ 1], [kept ^ 1, dropped ^ 1], [holds ^ 1, kept, dropped]):
            self.tester.add_clause(IntVec(clause))
        return dropped

    def add_determined(self, kept: int, support: int) -> None:
        """A node with one support is kept only for that one, and so needs no decision."""
        self.tester.order.exclude(kept >> 1)
        for lit in self.premises(support):
            self.tester.add_clause(IntVec([kept ^ 1, lit]))

    def premises(self, support: int) -> IntVec:
        supports = self.supports
        middle = supports.internals_start(support)
        literals = IntVec()
        for position in range(supports.conditions_start(support), middle):
            literals.push(self.mirror(supports.records.data[position] >> 1, False))
        for position in range(middle, supports.internals_end(support)):
            literals.push(self.kept[supports.records.data[position]])
        return literals

    def add_plain(self, node: int, holds: int, support: int) -> None:
        clause = self.premises(support)
        for index in range(clause.size):
            clause.data[index] ^= 1
        if support in self.supports.rivals:
            rivals = self.supports.rivals[support]
            for index in range(rivals.size):
                clause.push(self.kept[rivals.data[index]])
        else:
            clause.push(self.kept[node])
            clause.push(holds ^ 1)  # it may be a choice
        self.tester.add_clause(clause)

    def add_weighted(self, node: int, support: int) -> None:
        """Unless the node is kept, the weight stays below the bound."""
        records = self.supports.records.data
        count = records[support + CONDITION_COUNT]
        start = self.supports.conditions_start(support)
        inequality = Inequality()
        inequality.start(records[support + MISSING] + 1)
        total = 0
        for position in range(start, start + count):
            internal = records[position + count]
            weight = records[position + 2 * count]
            if internal == NO_NODE:
                inequality.add(self.mirror(records[position] >> 1, False), -weight)
            else:
                inequality.add(self.kept[internal], -weight)
            total += weight
        inequality.add(self.kept[node], total)
        self.weights.add(inequality)

    def find(self, loop: LoopFormula) -> bool:
        """Put an unfounded set within one component, with a true member, into `loop`, if any."""
        level = min(self.prefix, self.outer.level)
        step = 1
        while not self.test(level):
            if level == self.outer.level:
                self.prefix = level + 1  # answers are about, and prefix tests are wasted on them
                return False
            level = min(level + step, self.outer.level)
            step *= 2  # so that the whole trail is reached in few tests
            self.streak = 0
        self.streak += 1
        self.prefix = max(0, level - self.streak // STREAK_PER_LEVEL)
        self.read_set(loop)
        return True

    def has_heads_assigned(self) -> bool:
        heads = self.head_literals.data
        for index in range(self.head_literals.size):
            if self.outer.values.data[heads[index]] == 0:
                heads[0], heads[index] = heads[index], heads[0]
                return False
        return True

    def find_early(self, loop: LoopFormula) -> bool:
        """The same on a partial trail that has the heads assigned. It may give up."""
        if not self.test(self.outer.level):
            return False
        self.read_set(loop)
        return True

    def read_set(self, loop: LoopFormula) -> None:
        values = self.tester.trail.values.data
        first = 0
        while values[self.dropped_literals.data[first]] <= 0:
            first += 1
        loop.clear()
        for index in range(self.nodes.size):
            if self.components.data[index] == self.components.data[first]:
                if values[self.holds_literals.data[index]] > values[self.kept_literals.data[index]]:
                    loop.admit(self.nodes.data[index])

    def test(self, level: int) -> bool:
        tester = self.tester
        effort = tester.effort()
        tester.charge(self.outer_literals.size)
        tester.assumptions.grow(self.outer_literals.size, FALSE)
        for index in range(self.outer_literals.size):
            lit = self.outer_literals.data[index]
            mirror = self.mirror_literals.data[index]
            if self.outer.values.data[lit] < 0:
                if self.exactness.data[index] or self.outer.levels.data[lit >> 1] <= level:
                    mirror ^= 1
            if tester.assumptions.data[index] != mirror:
                tester.backtrack(index)
                tester.assumptions.data[index] = mirror
        is_prefix = level < self.outer.level or not self.outer.is_total()
        limit = tester.conflicts + PREFIX_CONFLICTS if is_prefix else ENDLESS
        result = tester.solve(Budget(ENDLESS, ENDLESS, limit), 0)
        self.payer.charge(tester.effort() - effort)
        return result == SATISFIED
