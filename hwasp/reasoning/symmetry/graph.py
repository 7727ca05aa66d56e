"""The statements as a graph, in which each is linked to its members.

The members are the first vertices, and the statements follow. A link is a neighbour and a role.
"""

import cython

if not cython.compiled:
    from hwasp.reasoning.symmetry.statements import Statements
    from hwasp.vectors import IntVec

LARGEST_ROLE = 2**31 - 1
SHORT_STATEMENT = 8  # members; a longer one hardly ties any two of them together


class Graph:
    @cython.locals(statements=Statements)
    def __init__(self, statements: Statements) -> None:
        self.pulse = statements.pulse
        self.member_count = statements.size
        self.size = statements.size + statements.kinds.size
        self.starts = IntVec()  # of each vertex's links, and then their end
        self.neighbours = IntVec()
        self.roles = IntVec()
        self.link(statements)

    def link(self, statements: Statements) -> None:
        count = statements.members.size
        self.starts.grow(self.size + 1, 0)
        self.neighbours.grow(2 * count, 0)
        self.roles.grow(2 * count, 0)
        starts = self.starts.data
        for position in range(count):
            starts[statements.members.data[position]] += 1
        for member in range(1, self.member_count):
            starts[member] += starts[member - 1]
        starts[self.member_count] = count
        position = 0
        for vertex in range(self.member_count, self.size):
            if vertex & 0xFFFF == 0:
                self.pulse()
            end = statements.ends.data[vertex - self.member_count]
            starts[vertex + 1] = count + end
            while position < end:
                member = statements.members.data[position]
                role = statements.roles.data[position]
                if role > LARGEST_ROLE:
                    role %= LARGEST_ROLE
                starts[member] -= 1
                self.neighbours.data[starts[member]] = vertex
                self.neighbours.data[count + position] = member
                self.roles.data[starts[member]] = self.roles.data[count + position] = role
                position += 1

    def degree(self, vertex: int) -> int:
        return self.starts.data[vertex + 1] - self.starts.data[vertex]

    def load(self, member: int) -> int:
        """How much it takes part in, with each weight counted."""
        total = 0
        for link in range(self.starts.data[member], self.starts.data[member + 1]):
            total += abs(self.roles.data[link])
        return total

    def partners(self, member: int) -> set[int]:
        """The members of its short statements."""
        found = set()
        for link in range(self.starts.data[member], self.starts.data[member + 1]):
            vertex = self.neighbours.data[link]
            if self.degree(vertex) <= SHORT_STATEMENT:
                for other in range(self.starts.data[vertex], self.starts.data[vertex + 1]):
                    found.add(self.neighbours.data[other])
        return found

    def statements_of(self, member: int) -> set[int]:
        found = set()
        for link in range(self.starts.data[member], self.starts.data[member + 1]):
            found.add(self.neighbours.data[link])
        return found
