"""Breadth-first search over the active edges of a graph, in one direction and a node at a time.

Stepping lets the caller run two searches side by side and stop at the cheaper. Breadth first gives
shortest paths, and so short reasons.

Invariant: `via` holds the edge by which each node of `reached` was found, and leads to the root.
"""

import cython

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.vectors import ByteVec, IntVec

UNREACHED = -1
ROOT = -2


class Reach:
    @cython.locals(origins=IntVec, targets=IntVec)
    def __init__(self, node_count: int, origins: IntVec, targets: IntVec) -> None:
        self.origins = origins
        self.targets = targets
        self.edges_at = Lists(node_count)
        for edge in range(origins.size):
            self.edges_at.push(origins.data[edge], edge)
        self.via = IntVec()
        self.via.grow(node_count, UNREACHED)
        self.reached = IntVec()
        self.expanded = 0  # so many of the reached nodes have had their edges followed
        self.effort = 0  # in nodes and edges, the next node's included

    def start(self, root: int) -> None:
        for index in range(self.reached.size):
            self.via.data[self.reached.data[index]] = UNREACHED
        self.reached.size = 0
        self.reached.push(root)
        self.via.data[root] = ROOT
        self.expanded = 0
        self.effort = 1 + self.edges_at.length(root)

    def is_complete(self) -> bool:
        return self.expanded == self.reached.size

    def has_reached(self, node: int) -> bool:
        return self.via.data[node] != UNREACHED

    def expand(self, is_active: ByteVec) -> None:
        node = self.reached.data[self.expanded]
        self.expanded += 1
        for position in range(self.edges_at.start(node), self.edges_at.end(node)):
            edge = self.edges_at.pool.data[position]
            if is_active.data[edge] and not self.has_reached(self.targets.data[edge]):
                self.via.data[self.targets.data[edge]] = edge
                self.reached.push(self.targets.data[edge])
        if not self.is_complete():
            self.effort += 1 + self.edges_at.length(self.reached.data[self.expanded])

    def blame_path(self, node: int, literals: IntVec, clause: IntVec) -> None:
        while self.via.data[node] != ROOT:
            clause.push(literals.data[self.via.data[node]] ^ 1)
            node = self.origins.data[self.via.data[node]]
