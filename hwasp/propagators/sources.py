"""Source pointers: for each node, one support that can still derive it.

Following sources from a node gives a derivation of it, so a node with a source is not unfounded.
Backtracking makes no condition false, so sources survive it, and work is due only when one is lost.

Invariants: sources form no cycle. A source is usable, unless its head is false and has been for at
least as long. A node without a source is on one of three lists: unchecked, unfounded or parked.
Only sources are watched, so a literal that turns false costs nothing in the other supports.

A weighted support is read again only when enough of its conditions have changed. A node's margin is
how many its source can still lose or, if it has none, how many it can gain and still have none.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import LIST_HEADER, LIST_SIZE
    from hwasp.core.lists import Lists
    from hwasp.core.noise import next_noise
    from hwasp.core.trail import Trail
    from hwasp.native import prefetch
    from hwasp.propagators.constants import (
        CONDITION_COUNT,
        HEAD,
        MISSING,
        NO_NODE,
        NO_SUPPORT,
        SUPPORT_HEADER,
    )
    from hwasp.propagators.supports import Supports
    from hwasp.vectors import ByteVec, IntVec

# When more nodes lose their sources at once, they look for new ones in a shuffled order. For fewer,
# even quadratic work is small.
LARGE_LOSS = 1000
WEIGHING_SHIFT = 4  # 16 conditions count as one tick: they lie side by side in memory
FETCHED_AHEAD = 8  # supports, since those of one node lie far apart


class Sources:
    def __init__(self, trail: Trail, supports: Supports) -> None:
        self.trail = trail
        self.supports = supports
        self.sources = IntVec()
        self.cursors = IntVec()  # which of its supports each node tries first
        self.margins = IntVec()
        self.unchecked = IntVec()
        self.is_unchecked = ByteVec()
        self.unfounded = IntVec()
        self.parked = IntVec()  # false nodes need no source until backtracking frees them
        self.parked_at = IntVec()
        self.changed = IntVec()
        self.watches = Lists()  # by literal: (support, its position there)
        self.seen = 0
        self.ticks = 0
        self.visits = 0  # of supports, which the schedules of the search itself leave out
        self.noise = 0
        self.grow()

    def grow(self) -> None:
        """Take in the new nodes and variables."""
        count = self.supports.node_literals.size
        for node in range(self.sources.size, count):
            self.unchecked.push(node)
        self.sources.grow(count, NO_SUPPORT)
        self.cursors.grow(count, 0)
        self.margins.grow(count, 0)
        self.is_unchecked.grow(count, 1)
        self.watches.grow(2 * self.trail.variable_count)

    def update(self) -> None:
        """Give a source to every node that is not false and can have one."""
        heads = self.watches.heads
        waiting = self.unchecked.size
        while self.seen < self.trail.literals.size:
            lit = self.trail.literals.data[self.seen] ^ 1
            self.seen += 1
            if LIST_HEADER * lit < heads.size and heads.data[LIST_HEADER * lit + LIST_SIZE]:
                self.falsify(lit)
        if self.unchecked.size - waiting > LARGE_LOSS:
            self.shuffle_unchecked(waiting)
        while self.unchecked.size:
            node = self.unchecked.pop()
            self.is_unchecked.data[node] = 0
            if self.is_open(node) and not self.find_source(node):
                self.unfounded.push(node)

    def shuffle_unchecked(self, start: int) -> None:
        """The first node to find a source carries the rest of its loop.

        In a regular order that may each time be the next to lose it, which takes quadratic time.
        """
        nodes = self.unchecked.data
        for index in range(start + 1, self.unchecked.size):
            self.noise = next_noise(self.noise)
            other = start + (self.noise * (index - start + 1) >> 31)
            nodes[index], nodes[other] = nodes[other], nodes[index]

    def falsify(self, lit: int) -> None:
        records = self.supports.records.data
        pool = self.watches.pool.data
        write = self.watches.start(lit)
        for read in range(write, self.watches.end(lit), 2):
            support = pool[read]
            node = records[support + HEAD]
            if self.sources.data[node] == support:
                if self.trail.values.data[self.supports.node_literals.data[node]] < 0:
                    pool[write] = support
                    pool[write + 1] = pool[read + 1]
                    write += 2
                    continue
                if self.exceeds_margin(node):
                    self.unsource(node)
            records[pool[read + 1]] = 2 * lit
        self.watches.cut(lit, write)

    def exceeds_margin(self, node: int) -> bool:
        """Count one changed condition."""
        if self.margins.data[node] == 0:
            return True
        self.margins.data[node] -= 1
        return False

    def unsource(self, node: int) -> None:
        """Take the source from a node, and from all that rest on it."""
        records = self.supports.records.data
        dependents = self.supports.dependents
        self.sources.data[node] = NO_SUPPORT
        self.changed.push(node)
        while self.changed.size:
            node = self.changed.pop()
            self.recheck(node)
            self.ticks += 1
            self.visits += dependents.length(node)
            for position in range(dependents.start(node), dependents.end(node)):
                support = dependents.pool.data[position]
                if records[support + MISSING] >= 0:
                    records[support + MISSING] += 1
                head = records[support + HEAD]
                if self.sources.data[head] == support and self.exceeds_margin(head):
                    self.sources.data[head] = NO_SUPPORT
                    self.changed.push(head)

    def recheck(self, node: int) -> None:
        if not self.is_unchecked.data[node]:
            self.is_unchecked.data[node] = 1
            self.unchecked.push(node)

    def is_open(self, node: int) -> bool:
        """Whether the node needs a source and has none. Parks it if it is false."""
        if self.sources.data[node] != NO_SUPPORT:
            return False
        lit = self.supports.node_literals.data[node]
        if self.trail.values.data[lit] >= 0:
            return True
        if self.trail.levels.data[lit >> 1]:
            self.parked.push(node)
            self.parked_at.push(self.trail.literals.size)
        return False

    def find_source(self, node: int) -> bool:
        of_node = self.supports.of_node
        start = of_node.start(node)
        count = of_node.length(node)
        cursor = self.cursors.data[node]
        self.ticks += 1
        self.margins.data[node] = self.supports.records.size
        for _ in range(count):
            support = of_node.pool.data[start + cursor]
            self.visits += 1
            if cython.compiled and cursor >= FETCHED_AHEAD:
                ahead = of_node.pool.data[start + cursor - FETCHED_AHEAD]
                prefetch(self.supports.records.data, ahead)
            if self.is_usable(support):
                self.cursors.data[node] = cursor
                self.adopt(support)
                return True
            cursor = cursor - 1 if cursor else count - 1
        return False

    def is_usable(self, support: int) -> bool:
        records = self.supports.records.data
        missing = records[support + MISSING]
        if missing > 0:
            return False
        if missing < 0:
            return self.weigh(support)
        start = support + SUPPORT_HEADER
        for position in range(start, start + records[support + CONDITION_COUNT]):
            if self.trail.values.data[records[position] >> 1] < 0:
                return False
        return True

    def weigh(self, support: int) -> bool:
        """Whether a weighted support is usable. Sets the margin of its head to match."""
        records = self.supports.records.data
        start = support + SUPPORT_HEADER
        count = records[support + CONDITION_COUNT]
        head = records[support + HEAD]
        excess = records[support + MISSING]
        heaviest = 1
        for position in range(start, start + count):
            heaviest = max(heaviest, records[position + 2 * count])
            if self.counts(support, position):
                excess += records[position + 2 * count]
        self.ticks += count >> WEIGHING_SHIFT
        if excess >= 0:
            self.margins.data[head] = excess // heaviest
        else:
            self.margins.data[head] = min(self.margins.data[head], (-excess - 1) // heaviest)
        return excess >= 0

    def counts(self, support: int, position: int) -> bool:
        """Whether a weighted support can count on its condition at `position`."""
        records = self.supports.records.data
        node = records[position + records[support + CONDITION_COUNT]]
        return self.trail.values.data[records[position] >> 1] >= 0 and (
            node == NO_NODE or self.sources.data[node] != NO_SUPPORT
        )

    def adopt(self, support: int) -> None:
        """Make a usable support the source of its head, and go on with what that makes usable."""
        records = self.supports.records.data
        dependents = self.supports.dependents
        self.changed.size = 0
        self.watch(support)
        done = 0
        while done < self.changed.size:
            node = self.changed.data[done]
            done += 1
            self.visits += dependents.length(node)
            for position in range(dependents.start(node), dependents.end(node)):
                support = dependents.pool.data[position]
                missing = records[support + MISSING]
                if missing > 0:
                    records[support + MISSING] = missing - 1
                if missing <= 1 and self.sources.data[records[support + HEAD]] == NO_SUPPORT:
                    if missing < 0:
                        if self.exceeds_margin(records[support + HEAD]):
                            self.recheck(records[support + HEAD])
                    elif self.is_usable(support):
                        self.watch(support)
        self.changed.size = 0

    def watch(self, support: int) -> None:
        records = self.supports.records.data
        start = support + SUPPORT_HEADER
        count = records[support + CONDITION_COUNT]
        is_plain = records[support + MISSING] >= 0
        if is_plain:
            self.margins.data[records[support + HEAD]] = 0
        for position in range(start, start + count):
            if not records[position] & 1 and (is_plain or self.counts(support, position)):
                self.watches.push_pair(records[position] >> 1, support, position)
                records[position] |= 1
        self.sources.data[records[support + HEAD]] = support
        self.changed.push(records[support + HEAD])

    def next_unfounded(self) -> int:
        """A node that is not false although nothing can derive it, or NO_NODE."""
        while self.unfounded.size:
            node = self.unfounded.data[self.unfounded.size - 1]
            if self.is_open(node):
                return node
            self.unfounded.size -= 1
        return NO_NODE

    def undo(self) -> None:
        size = self.trail.literals.size
        self.seen = min(self.seen, size)
        while self.unfounded.size:
            self.recheck(self.unfounded.pop())
        while self.parked.size and self.parked_at.data[self.parked.size - 1] > size:
            self.parked_at.size -= 1
            self.recheck(self.parked.pop())
