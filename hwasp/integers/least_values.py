"""The values that clingo-dl gives to the variables of an answer.

They are the least solution without negative numbers, in which zero is a node like any other, less
the value of zero. Each connected part of the constraints has a zero of its own. A variable in no
constraint that holds has no value.

The layer's lower bounds satisfy all edges. Measured against them no edge has a negative length, so
Dijkstra's algorithm finds the solution.
"""

from heapq import heapify, heappop, heappush

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.core.trail import Trail
    from hwasp.integers.bounds import Bounds
    from hwasp.integers.constants import ZERO
    from hwasp.vectors import ByteVec, IntVec, LongVec


class LeastValues:
    """Variable x is node 2x, and the zero of the part that x leads is node 2x + 1."""

    def __init__(self, trail: Trail, bounds: Bounds) -> None:
        self.trail = trail
        self.bounds = bounds
        self.edges = LongVec()  # (literal, source, target, weight)..., between variables
        self.leaders = IntVec()
        self.leaving = Lists()  # by node: offsets into `edges`
        self.indexed = 0
        self.values = LongVec()
        self.is_used = ByteVec()

    def add(self, lit: int, source: int, target: int, weight: int) -> None:
        """While the literal is true, `target >= source + weight`."""
        self.edges.push(lit)
        self.edges.push(source)
        self.edges.push(target)
        self.edges.push(weight)
        while self.leaders.size < self.bounds.count:
            self.leaders.push(self.leaders.size)
        if source != ZERO and target != ZERO:
            self.leaders.data[self.leader(source)] = self.leader(target)

    def leader(self, variable: int) -> int:
        leaders = self.leaders.data
        while leaders[variable] != variable:
            leaders[variable] = leaders[leaders[variable]]
            variable = leaders[variable]
        return variable

    def node(self, variable: int, other: int) -> int:
        return 2 * variable if variable != ZERO else 2 * self.leader(other) + 1

    def drop_from(self, size: int) -> None:
        """The last edges, each of which has zero at one end."""
        self.edges.size = size
        self.indexed = -1

    def index(self) -> None:
        if self.indexed != self.edges.size:
            self.indexed = self.edges.size
            self.leaving = Lists(2 * self.leaders.size)
            for edge in range(0, self.edges.size, 4):
                source = self.node(self.edges.data[edge + 1], self.edges.data[edge + 2])
                self.leaving.push(source, edge)

    def key_of(self, node: int) -> int:
        return (0 if node & 1 else self.bounds.low.data[node]) - self.values.data[node]

    @cython.locals(key=cython.longlong, node=cython.int, value=cython.longlong)
    def solve(self) -> None:
        """For the answer on the trail."""
        self.index()
        edges = self.edges.data
        self.values.size = self.is_used.size = 0
        self.values.grow(2 * self.leaders.size, 0)
        self.is_used.grow(2 * self.bounds.count, 0)
        heap = []
        for node in range(self.values.size):
            if self.leaving.length(node):
                heap.append((self.key_of(node), node))
        heapify(heap)
        while heap:
            key, node = heappop(heap)
            if key == self.key_of(node):
                for place in range(self.leaving.start(node), self.leaving.end(node)):
                    edge = self.leaving.pool.data[place]
                    if self.trail.values.data[edges[edge]] > 0:
                        target = self.node(edges[edge + 2], edges[edge + 1])
                        self.is_used.data[node] = self.is_used.data[target] = 1
                        value = self.values.data[node] + edges[edge + 3]
                        if value > self.values.data[target]:
                            self.values.data[target] = value
                            heappush(heap, (self.key_of(target), target))

    def value(self, variable: int) -> int | None:
        if not self.is_used.data[2 * variable]:
            return None
        return self.values.data[2 * variable] - self.values.data[2 * self.leader(variable) + 1]
