"""Colour refinement: vertices share a cell until their neighbours tell them apart.

A symmetry can map a vertex only to one of its own cell. Marking a vertex gives it a cell of its
own, and refining then splits off all that depends on it. A cell's colour is a hash of how it arose,
so two partitions that were marked alike give the same colour to the cells that correspond.

Only vertices that have changed their cell are shown to their neighbours, and when all of a cell is
affected, its largest part stays. So a mark costs about as much as it changes, and so does its
undoing.
"""

import cython

if not cython.compiled:
    from hwasp.reasoning.symmetry.graph import Graph
    from hwasp.reasoning.symmetry.statements import Statements, mix
    from hwasp.vectors import IntVec, LongVec

NONE = -1
KEY_MASK = 2**62 - 1
IS_TOUCHED = 2**62
VERTEX_STEPS = 4  # sorting a vertex into its part takes as long as so many links
PULSE_STEPS = 500_000


class Partition:
    @cython.locals(graph=Graph)
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.cells = IntVec()  # by vertex
        self.keys = LongVec()  # by vertex: what its neighbours have shown it in this round
        self.colours = LongVec([0])  # by cell, as are the next two
        self.sizes = IntVec([graph.size])
        self.stayers = IntVec([NONE])  # the largest part in this round
        self.moved = IntVec()  # the vertices that have changed their cell, in order
        self.origins = IntVec()  # the cell that each has left
        self.shown = 0  # of those
        self.settled_count = 1  # of the cells that `reset` keeps
        self.touched = IntVec()
        self.table = IntVec()  # finds a part by its colour
        self.part_colours = LongVec()
        self.part_sizes = IntVec()
        self.part_cells = IntVec()  # at first the cell that it is a part of, and then its own
        self.steps = self.next_pulse = 0
        self.cells.grow(graph.size, 0)
        self.keys.grow(graph.size, 0)

    def settle(self, statements: Statements) -> None:
        """Refines the kinds of the vertices. That is the state to which `reset` returns."""
        first = self.graph.member_count
        for vertex in range(self.graph.size):
            self.touch(vertex, 0 if vertex < first else mix(statements.kinds.data[vertex - first]))
        self.split()
        self.moved.size = self.origins.size = 0
        for vertex in range(self.graph.size):
            self.moved.push(vertex)
        self.refine()
        self.moved.release()
        self.origins.release()
        self.shown, self.settled_count = 0, self.sizes.size

    def copy(self) -> "Partition":
        """Of one with no mark."""
        twin: Partition = Partition(self.graph)
        twin.cells.assign(self.cells)
        twin.sizes.assign(self.sizes)
        twin.stayers.assign(self.stayers)
        twin.colours.size = 0
        for cell in range(self.sizes.size):
            twin.colours.push(self.colours.data[cell])
        twin.settled_count = self.settled_count
        return twin

    def reset(self) -> None:
        while self.moved.size:
            cell = self.origins.pop()
            self.cells.data[self.moved.pop()] = cell
            self.sizes.data[cell] += 1
        self.colours.size = self.sizes.size = self.stayers.size = self.settled_count
        self.shown = 0

    def colour(self, vertex: int) -> int:
        return self.colours.data[self.cells.data[vertex]]

    def is_alone(self, vertex: int) -> bool:
        return self.sizes.data[self.cells.data[vertex]] == 1

    def mark(self, vertex: int) -> None:
        cell = self.cells.data[vertex]
        self.sizes.data[cell] -= 1
        self.move(vertex, self.add_cell(mix(self.colours.data[cell] + self.sizes.size), 1))

    def add_cell(self, colour: int, size: int) -> int:
        self.colours.push(colour)
        self.sizes.push(size)
        self.stayers.push(NONE)
        return self.sizes.size - 1

    def move(self, vertex: int, cell: int) -> None:
        self.moved.push(vertex)
        self.origins.push(self.cells.data[vertex])
        self.cells.data[vertex] = cell

    def refine(self) -> None:
        graph = self.graph
        while self.shown < self.moved.size:
            for index in range(self.shown, self.moved.size):
                vertex = self.moved.data[index]
                colour = self.colour(vertex)
                for link in range(graph.starts.data[vertex], graph.starts.data[vertex + 1]):
                    if not self.is_alone(graph.neighbours.data[link]):
                        self.touch(
                            graph.neighbours.data[link], mix(colour + graph.roles.data[link])
                        )
                self.steps += graph.starts.data[vertex + 1] - graph.starts.data[vertex]
                if self.steps >= self.next_pulse:
                    self.next_pulse = self.steps + PULSE_STEPS
                    graph.pulse()
            self.shown = self.moved.size
            self.split()

    def touch(self, vertex: int, key: int) -> None:
        keys = self.keys.data
        if keys[vertex] == 0:
            self.touched.push(vertex)
        keys[vertex] = (((keys[vertex] & KEY_MASK) + key) & KEY_MASK) | IS_TOUCHED

    def split(self) -> None:
        self.steps += VERTEX_STEPS * self.touched.size
        self.gather_parts()
        sizes = self.part_sizes.data
        colours = self.part_colours.data
        for part in range(self.part_sizes.size):
            cell = self.part_cells.data[part]
            self.sizes.data[cell] -= sizes[part]
            rival = self.stayers.data[cell]
            if rival == NONE or sizes[part] > sizes[rival]:
                self.stayers.data[cell] = part
            elif sizes[part] == sizes[rival] and colours[part] < colours[rival]:
                self.stayers.data[cell] = part
        for part in range(self.part_sizes.size):
            cell = self.part_cells.data[part]
            if self.stayers.data[cell] == part:
                self.stayers.data[cell] = NONE
                if self.sizes.data[cell] == 0:
                    self.sizes.data[cell] = sizes[part]
                    continue
            cell = self.add_cell(colours[part], sizes[part])
            self.part_cells.data[part] = cell
        for index in range(self.touched.size):
            vertex = self.touched.data[index]
            cell = self.part_cells.data[self.keys.data[vertex]]
            self.keys.data[vertex] = 0
            if cell != self.cells.data[vertex]:
                self.move(vertex, cell)
        self.touched.size = 0

    def gather_parts(self) -> None:
        """The touched vertices of one cell and key are a part. Its number replaces the key."""
        mask = 1
        while mask < 2 * self.touched.size:
            mask = 2 * mask + 1
        self.table.size = self.part_colours.size = self.part_sizes.size = self.part_cells.size = 0
        self.table.grow(mask + 1, NONE)
        table = self.table.data
        for index in range(self.touched.size):
            vertex = self.touched.data[index]
            cell = self.cells.data[vertex]
            colour = mix(self.colours.data[cell] + (self.keys.data[vertex] & KEY_MASK))
            slot = colour & mask
            while table[slot] != NONE and (
                self.part_colours.data[table[slot]] != colour
                or self.part_cells.data[table[slot]] != cell
            ):
                slot = (slot + 1) & mask
            if table[slot] == NONE:
                table[slot] = self.part_sizes.size
                self.part_colours.push(colour)
                self.part_sizes.push(0)
                self.part_cells.push(cell)
            self.part_sizes.data[table[slot]] += 1
            self.keys.data[vertex] = table[slot]

    def crowded(self, count: int) -> IntVec:
        """Those of the first vertices that share their cell."""
        found = IntVec()
        for vertex in range(1, count):
            if not self.is_alone(vertex):
                found.push(vertex)
        return found
