"""Extends a wish, that some atoms go to some others, to a symmetry of the whole program.

One partition is marked at the atoms and another at their images. After refining, a member goes to
the one that has its colour on the other side. Members that are tied go by their numbers, since a
grounder numbers like things alike. If that fails, each tie is broken by marking a statement of
theirs that can stay in place, or else by pairing two of them, with no second try.

All that is a guess. The proof is apart from it: the mapping must be a permutation, and the
statements of the members that it moves must have the same fingerprint after it as before.
"""

from collections.abc import Sequence
from typing import TypeAlias

import cython

if not cython.compiled:
    from hwasp.reasoning.symmetry.graph import Graph
    from hwasp.reasoning.symmetry.partition import Partition
    from hwasp.reasoning.symmetry.statements import Statements
    from hwasp.vectors import ByteVec, IntVec

Symmetry: TypeAlias = dict[int, int]  # the image of each member that moves

ENTRY_STEPS = 50  # for sorting and mapping a member, where a link takes one


class Matcher:
    @cython.locals(statements=Statements)
    def __init__(self, statements: Statements) -> None:
        self.statements = statements
        self.graph: Graph = Graph(statements)
        self.left: Partition = Partition(self.graph)
        self.left.settle(statements)
        self.right: Partition | None = None  # most programs never need it
        self.images = IntVec()
        self.is_affected = ByteVec()  # by statement
        self.own_steps = 0

    def steps(self) -> int:
        return self.own_steps + self.left.steps + (0 if self.right is None else self.right.steps)

    def match(self, atoms: Sequence[int], images: Sequence[int], most: int) -> Symmetry | None:
        """None if there is none, or if it is not found until `steps` has reached `most`."""
        if self.right is None:
            self.right = self.left.copy()
            for member in range(self.graph.member_count):
                self.images.push(member)
            self.is_affected.grow(self.statements.kinds.size, 0)
        right: Partition = self.right
        for index in range(len(atoms)):
            self.left.mark(atoms[index])
            right.mark(images[index])
        self.left.refine()
        right.refine()
        symmetry = self.read(right)
        if symmetry is None and self.break_ties(right, most):
            symmetry = self.read(right)
        self.left.reset()
        right.reset()
        return symmetry

    def break_ties(self, right: Partition, most: int) -> bool:
        left = self.left
        index = 0
        while self.steps() < most:
            left.refine()
            right.refine()
            if left.moved.size != right.moved.size:
                break
            end = 2 * left.moved.size
            while index < end and not self.is_tied(right, self.changed(right, index)):
                index += 1
            if index == end:
                return True
            member = self.changed(right, index)
            if not (self.pin_statement(right, member) or self.pair(right, member)):
                break
        return False

    def moves(self, right: Partition, vertex: int) -> bool:
        return self.left.colour(vertex) != right.colour(vertex)

    def is_tied(self, right: Partition, vertex: int) -> bool:
        is_member = vertex < self.graph.member_count
        return is_member and not self.left.is_alone(vertex) and self.moves(right, vertex)

    def pin_statement(self, right: Partition, member: int) -> bool:
        graph = self.graph
        self.own_steps += graph.degree(member)
        for link in range(graph.starts.data[member], graph.starts.data[member + 1]):
            vertex = graph.neighbours.data[link]
            if not (self.left.is_alone(vertex) or self.moves(right, vertex)):
                self.left.mark(vertex)
                right.mark(vertex)
                return True
        return False

    def pair(self, right: Partition, member: int) -> bool:
        """The first of its cell on either side."""
        left = self.left
        colour = left.colour(member)
        image = self.graph.size
        self.own_steps += left.moved.size
        for index in range(2 * left.moved.size):
            vertex = self.changed(right, index)
            if vertex < member and left.colour(vertex) == colour and self.moves(right, vertex):
                member = vertex
            if vertex < image and right.colour(vertex) == colour and self.moves(right, vertex):
                image = vertex
        if image == self.graph.size:
            return False
        is_swap = left.colour(image) == right.colour(member)
        left.mark(member)
        right.mark(image)
        if is_swap:
            left.mark(image)
            right.mark(member)
        return True

    def changed(self, right: Partition, index: int) -> int:
        """The vertices that have left their cell, from either side in turn."""
        return right.moved.data[index >> 1] if index & 1 else self.left.moved.data[index >> 1]

    def read(self, right: Partition) -> Symmetry | None:
        if self.left.moved.size != right.moved.size:
            return None
        members = set()
        for index in range(2 * right.moved.size):
            vertex = self.changed(right, index)
            if vertex < self.graph.member_count and self.moves(right, vertex):
                members.add(vertex)
        self.own_steps += ENTRY_STEPS * len(members)
        sources = sorted([(self.left.colour(member), member) for member in members])
        targets = sorted([(right.colour(member), member) for member in members])
        symmetry = {sources[index][1]: targets[index][1] for index in range(len(sources))}
        return symmetry if self.proves(symmetry) else None

    def proves(self, symmetry: Symmetry) -> bool:
        if not symmetry or 0 in symmetry or symmetry.keys() != set(symmetry.values()):
            return False
        graph = self.graph
        affected = IntVec()
        for member in symmetry:
            for link in range(graph.starts.data[member], graph.starts.data[member + 1]):
                statement = graph.neighbours.data[link] - graph.member_count
                if not self.is_affected.data[statement]:
                    self.is_affected.data[statement] = 1
                    affected.push(statement)
                    self.own_steps += graph.degree(graph.neighbours.data[link])
        before = self.statements.fingerprint(affected, self.images)
        for member in symmetry:
            self.images.data[member] = symmetry[member]
        after = self.statements.fingerprint(affected, self.images)
        for member in symmetry:
            self.images.data[member] = member
        for index in range(affected.size):
            self.is_affected.data[affected.data[index]] = 0
        return before == after
