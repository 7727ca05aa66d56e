"""Instances for the encodings that ship with hwasp."""

from collections.abc import Iterator
from itertools import product
from random import Random

from instances import generate_pup


def pup(rng: Random, zones: int) -> Iterator[str]:
    yield generate_pup.generate("double", zones, seed=rng.randrange(1, 2**30))


def planning(rng: Random, moves: int) -> Iterator[str]:
    """The 15-puzzle in STRIPS: undo a random walk, in as many moves or two fewer."""
    cells = list(product(range(4), repeat=2))
    near = {a: [b for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1] for a in cells}
    tiles = dict(enumerate(cells[1:], 1))
    yield from (f"goal(at({tile},{cell}))." for tile, cell in tiles.items())
    gap = previous = cells[0]
    for _ in range(moves):
        previous, gap = gap, rng.choice([cell for cell in near[gap] if cell != previous])
        tiles = {tile: previous if cell == gap else cell for tile, cell in tiles.items()}
    yield from (f"init(at({tile},{cell}))." for tile, cell in tiles.items())
    yield f"init(gap({gap})). horizon({moves - rng.choice((0, 2))})."
    yield from (f"action(slide(1..15,{a},{b}))." for a in cells for b in near[a])
    yield "pre(slide(T,A,B),(at(T,A); gap(B))) :- action(slide(T,A,B))."
    yield "add(slide(T,A,B),(at(T,B); gap(A))) :- action(slide(T,A,B))."
    yield "del(A,F) :- pre(A,F)."
