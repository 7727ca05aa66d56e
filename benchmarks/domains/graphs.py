"""Instances that are graphs or boards."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, product
from random import Random

Edge = tuple[int, int]


def random_edges(rng: Random, nodes: int, edges: int) -> list[Edge]:
    return sorted(rng.sample(list(combinations(range(1, nodes + 1), 2)), edges))


def graph(nodes: int, edges: Iterable[Edge]) -> Iterator[str]:
    yield f"vertex(1..{nodes})."
    yield from (f"edge({u},{v})." for u, v in edges)


def connected_edges(rng: Random, nodes: int, edges: int) -> list[Edge]:
    """A random tree, filled up with random edges."""
    chosen = {(rng.randrange(1, v), v) for v in range(2, nodes + 1)}
    while len(chosen) < edges:
        u, v = sorted(rng.sample(range(1, nodes + 1), 2))
        chosen.add((u, v))
    return sorted(chosen)


def colouring(rng: Random, nodes: int) -> Iterator[str]:
    """Four colours, at the density where random graphs stop being colourable."""
    yield "colour(1..4)."
    yield from graph(nodes, random_edges(rng, nodes, round(4.25 * nodes)))


def graceful(rng: Random, edges: int) -> Iterator[str]:
    nodes = edges // 2 + 1
    yield from graph(nodes, connected_edges(rng, nodes, edges))


def hamiltonian(rng: Random, nodes: int) -> Iterator[str]:
    """A random cubic graph: the union of three perfect matchings."""
    edges: set[Edge] = set()
    while len(edges) < nodes * 3 // 2:
        order = rng.sample(range(1, nodes + 1), nodes)
        matching = {(min(pair), max(pair)) for pair in zip(order[::2], order[1::2], strict=True)}
        if matching.isdisjoint(edges):
            edges |= matching
    yield "start(1)."
    yield from graph(nodes, sorted(edges))


def knights(rng: Random, length: int) -> Iterator[str]:
    """A narrow board. Holes come in pairs of both colours, or there would be no tour."""
    pairs = rng.sample(range(5, length - 4, 4), length // 16)
    holes = {(x + dx, 3) for x in pairs for dx in (0, 1)}
    squares = product(range(1, length + 1), range(1, 7))
    yield from (f"square(({x},{y}))." for x, y in squares if (x, y) not in holes)


def backbone(rng: Random, nodes: int) -> Iterator[str]:
    yield f"start(1). budget({round(0.2 * nodes)})."
    yield from graph(nodes, connected_edges(rng, nodes, 3 * nodes))


def salesman(rng: Random, towns: int) -> Iterator[str]:
    """Points in the plane, each with roads to its five nearest and to the next by number."""
    places = {town: (rng.randrange(100), rng.randrange(100)) for town in range(1, towns + 1)}
    roads = set()
    for town, place in places.items():
        by_distance = sorted((math.dist(place, at), other) for other, at in places.items())
        for other in {town % towns + 1, *(other for _, other in by_distance[:6])} - {town}:
            roads |= {(town, other), (other, town)}
    yield f"town(1..{towns}). start(1)."
    for u, v in sorted(roads):
        yield f"road({u},{v},{round(math.dist(places[u], places[v]))})."


def clique(rng: Random, nodes: int) -> Iterator[str]:
    yield from graph(nodes, random_edges(rng, nodes, nodes * (nodes - 1) * 3 // 10))


def seating(rng: Random, guests: int) -> Iterator[str]:
    yield f"guest(1..{guests}). table(1..4). chairs({math.ceil(guests / 4)})."
    for g, h in random_edges(rng, guests, 4 * guests):
        yield (
            f"rivals({g},{h})." if rng.random() < 0.6 else f"friends({g},{h},{rng.randint(1, 9)})."
        )
