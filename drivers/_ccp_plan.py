"""Plans a whole Combined Configuration in plain Python, for ccp.py to propose to the solver.

Border elements are matched to areas, as few to each as possible. The elements of one area need
one colour, so they and the track between them form a block. Blocks are then gathered in regions,
one for each colour. A plan may be incomplete: the solver has the last word.

Matching comes first because A2, which ignores the areas, may choose colours that leave none. The
track of a block is the lightest one. Regions are connected and fit the bins, and neighbouring ones
are regrown until the colours suffice.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from random import Random

from _ccp_layout import Area, Layout, Vertex

Group = list[Vertex]


def pack(layout: Layout, vertices: Group) -> list[Group] | None:
    """The bins of one colour by first fit, largest first; None if the vertices cannot share one."""
    if {1, 2} <= set(map(layout.path.get, vertices)):
        return None
    bins: list[Group] = [[] for _ in layout.bins]
    room = [layout.bin_size for _ in layout.bins]
    for vertex in sorted(vertices, key=layout.size.__getitem__, reverse=True):
        size = layout.size[vertex]
        for number, left in enumerate(room):
            if size <= left:
                bins[number].append(vertex)
                room[number] -= size
                break
        else:
            return None
    return bins


def routes(layout: Layout, start: Vertex, barred_path: int) -> Iterator[Group]:
    """The lightest route from `start` to each vertex that keeps off a path, lightest first."""
    tick = count()
    heap = [(layout.size[start], next(tick), [start])]
    seen = {start}
    while heap and heap[0][0] <= layout.bin_size * len(layout.bins):
        weight, _, route = heappop(heap)
        yield route
        for vertex in layout.neighbours[route[-1]]:
            if vertex not in seen and layout.path.get(vertex) != barred_path:
                seen.add(vertex)
                heappush(heap, (weight + layout.size[vertex], next(tick), [*route, vertex]))


def tie(layout: Layout, borders: Group) -> Group | None:
    """The border elements and some track that connects them, if all that fits in one colour."""
    for barred_path in (1, 2):
        missing = set(borders)
        track: Group = []
        for route in routes(layout, borders[0], barred_path):
            if route[-1] in missing:
                missing.remove(route[-1])
                track = list(dict.fromkeys(track + route))
            if not missing:
                break
        if not missing and pack(layout, track):
            return track
    return None


def match(layout: Layout, random: Random) -> dict[Area, Group]:
    """Give every area one border element at most, then two, and so on, until all have an area."""
    members: dict[Area, Group] = defaultdict(list)

    def admit(newcomer: Vertex, limit: int) -> bool:
        # Breadth-first over chains of moves, in which each element displaces the next.
        chains: list[tuple[Vertex, dict[Area, Group]]] = [(newcomer, {})]
        seen = {newcomer}
        for vertex, moves in chains:
            for area in random.sample(list(layout.area[vertex]), len(layout.area[vertex])):
                if area in moves:
                    continue
                joined = [*members[area], vertex]
                if len(joined) <= limit and tie(layout, joined):
                    members.update(moves | {area: joined})
                    return True
                for other in members[area]:
                    rest = [member for member in joined if member != other]
                    if other not in seen and tie(layout, rest):
                        seen.add(other)
                        chains.append((other, moves | {area: rest}))
        return False

    waiting = random.sample(list(layout.area), len(layout.area))
    for limit in range(1, layout.area_size + 1):
        waiting = [vertex for vertex in waiting if not admit(vertex, limit)]
        if all(len(borders) < limit for borders in members.values()):
            break
    return members


def blocks(layout: Layout, areas: Iterable[Group]) -> list[Group]:
    """The vertices in groups that must share a colour: ties that overlap form one block."""
    block_of = {vertex: [vertex] for vertex in layout.vertices}
    for borders in filter(None, areas):
        tied = tie(layout, borders) or []
        merged = list(dict.fromkeys(member for vertex in tied for member in block_of[vertex]))
        if pack(layout, merged):
            block_of.update(dict.fromkeys(merged, merged))
    return [block for vertex, block in block_of.items() if vertex == block[0]]


class Regions:
    """Gathers blocks, known by their numbers, in connected regions that each fit in a colour."""

    def __init__(self, layout: Layout, blocks: list[Group], random: Random) -> None:
        self.layout, self.blocks, self.random = layout, blocks, random
        number = {vertex: n for n, block in enumerate(blocks) for vertex in block}
        self.weight = [sum(layout.size[vertex] for vertex in block) for block in blocks]
        self.touching = [
            {number[other] for vertex in block for other in layout.neighbours[vertex]} - {n}
            for n, block in enumerate(blocks)
        ]
        self.regions = self.grow(set(range(len(blocks))), noise=1)

    def vertices(self, region: list[int]) -> Group:
        return [vertex for block in region for vertex in self.blocks[block]]

    def load(self, region: list[int]) -> int:
        return sum(self.weight[block] for block in region)

    def grow(self, pool: set[int], noise: float) -> list[list[int]]:
        """Take the block with the fewest free neighbours first, so that none is left stranded."""
        freedom = {b: len(self.touching[b] & pool) + noise * self.random.random() for b in pool}
        regions = []
        while freedom:
            region: list[int] = []
            frontier = {min(freedom, key=freedom.__getitem__)}
            while frontier:
                block = min(frontier, key=freedom.__getitem__)
                frontier.remove(block)
                if region and not pack(self.layout, self.vertices([*region, block])):
                    continue
                region.append(block)
                del freedom[block]
                for other in self.touching[block] & freedom.keys():
                    freedom[other] -= 1
                    frontier.add(other)
            regions.append(region)
        return regions

    def regrow(self) -> None:
        """Grow a few adjacent regions anew. Uneven loads are progress: a light one may vanish."""
        region_of = {block: region for region in self.regions for block in region}
        old = [min(self.random.choices(self.regions, k=3), key=self.load)]
        pool = set(old[0])
        for _ in range(self.random.randint(1, 4)):
            if around := [other for block in pool for other in self.touching[block] - pool]:
                old.append(region_of[self.random.choice(around)])
                pool.update(old[-1])
        new = self.grow(pool, noise=self.random.choice((1, 2, 4)))
        if self.badness(new) <= self.badness(old):
            self.regions = [region for region in self.regions if region[0] not in pool] + new

    def badness(self, regions: list[list[int]]) -> tuple[int, int]:
        return len(regions), -sum(self.load(region) ** 2 for region in regions)

    def shrink(self, patience: float) -> None:
        """Regrow until the colours suffice, or `patience` tries a region have not saved one."""
        tries = 0
        while len(self.regions) > len(self.layout.colours) and tries < patience * len(self.regions):
            before = len(self.regions)
            self.regrow()
            tries = tries + 1 if len(self.regions) == before else 0


def plan(layout: Layout, random: Random, patience: float) -> tuple[dict[Area, Group], list[Group]]:
    """The border elements of each area, and the vertices of each colour."""
    areas = match(layout, random)
    gathered = Regions(layout, blocks(layout, areas.values()), random)
    gathered.shrink(patience)
    return areas, [gathered.vertices(region) for region in gathered.regions]
