"""Planning domains in the parts `base`, `step(t)` and `check(t)`, and generators of their facts."""

from collections.abc import Callable, Iterator
from itertools import pairwise, product
from random import Random

Cell = tuple[int, int]


def neighbours(cells: list[Cell]) -> dict[Cell, list[Cell]]:
    return {c: [d for d in cells if abs(c[0] - d[0]) + abs(c[1] - d[1]) == 1] for c in cells}


def ways(near: dict[Cell, list[Cell]]) -> Iterator[str]:
    return (f"next({cell},{other})." for cell in near for other in near[cell])


def wander(rng: Random, near: dict[Cell, list[Cell]], cell: Cell, length: int) -> list[Cell]:
    """It turns back only where it must."""
    path = [cell]
    for _ in range(length):
        onward = [each for each in near[path[-1]] if each not in path[-2:]]
        path.append(rng.choice(onward or near[path[-1]] or path[-1:]))
    return path


def blocks(rng: Random, count: int) -> Iterator[str]:
    yield f"block(1..{count})."
    for kind in ("start", "goal"):
        for below, block in pairwise(["table", *rng.sample(range(1, count + 1), count)]):
            yield f"{kind}({block},{'table' if rng.random() < 0.15 else below})."


def hanoi(rng: Random, disks: int) -> Iterator[str]:
    yield f"disk(1..{disks}). peg(1..4)."
    for disk in range(1, disks + 1):
        start, goal = rng.sample(range(1, 5), 2)
        yield f"start({disk},{start}). goal({disk},{goal})."


def tiles(rng: Random, moves: int) -> Iterator[str]:
    near = neighbours(list(product(range(4), repeat=2)))
    board = {cell: tile for tile, cell in enumerate(near)}
    yield from ways(near)
    yield from (f"goal({tile},{cell})." for cell, tile in board.items())
    for gap, cell in pairwise(wander(rng, near, (0, 0), moves)):
        board[gap], board[cell] = board[cell], board[gap]
    yield from (f"start({tile},{cell})." for cell, tile in board.items())


def robots(rng: Random, side: int) -> Iterator[str]:
    """Walls stand only where both coordinates are odd, so they cut nothing off."""
    grid = product(range(side), repeat=2)
    cells = [(x, y) for x, y in grid if x * y % 2 == 0 or rng.random() < 0.3]
    yield from ways(neighbours(cells))
    for kind in ("start", "goal"):
        yield from (f"{kind}({n},{cell})." for n, cell in enumerate(rng.sample(cells, side)))


def parcels(rng: Random, count: int) -> Iterator[str]:
    cells = list(product(range(4), repeat=2))
    yield from ways(neighbours(cells))
    yield from (f"van(v({n})). start(v({n}),{rng.choice(cells)})." for n in range(3))
    for parcel in range(count):
        start, goal = rng.sample(cells, 2)
        yield f"parcel({parcel}). start({parcel},{start}). goal({parcel},{goal})."


def jugs(rng: Random, size: int) -> Iterator[str]:
    yield "scoop(7; -4)."
    for jug in range(3):
        yield f"size({jug},{size - rng.randrange(9)}). goal({jug},{rng.randint(9, size - 20)})."


# The generator of each, and its sizes.
DOMAINS: dict[str, tuple[Callable[[Random, int], Iterator[str]], tuple[int, ...]]] = {
    "blocks": (blocks, (20, 30)),
    "hanoi": (hanoi, (8, 9)),
    "tiles": (tiles, (24, 30)),
    "robots": (robots, (11, 15)),
    "parcels": (parcels, (5, 7)),
    "jugs": (jugs, (100, 200)),
}
