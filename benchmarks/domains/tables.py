"""Instances that are tables of numbers."""

from collections.abc import Iterator
from itertools import product
from random import Random


def latin_square(rng: Random, order: int) -> list[list[int]]:
    """The cyclic square, scrambled by swapping cycles between pairs of rows or columns."""
    square = [[(r + c) % order + 1 for c in range(order)] for r in range(order)]
    for _ in range(50 * order):
        upper, lower = rng.sample(square, 2)
        column = rng.randrange(order)
        displaced = upper[column]
        while lower[column] != displaced:
            following = upper.index(lower[column])
            upper[column], lower[column] = lower[column], upper[column]
            column = following
        upper[column], lower[column] = lower[column], upper[column]
        square = [list(line) for line in zip(*square, strict=True)]
    return square


def quasigroup(rng: Random, order: int) -> Iterator[str]:
    """Each row and column has as many holes as any other, which is the hard case."""
    square, pattern = latin_square(rng, order), latin_square(rng, order)
    yield f"index(1..{order})."
    for r, c in product(range(order), repeat=2):
        hidden = pattern[r][c] <= 0.37 * order
        yield f"hole({r + 1},{c + 1})." if hidden else f"cell({r + 1},{c + 1},{square[r][c]})."


def packing(rng: Random, items: int) -> Iterator[str]:
    """The bins have next to no room to spare."""
    sizes = [rng.randint(100, 400) for _ in range(items)]
    bins = items // 4
    yield f"bin(1..{bins}). capacity({sum(sizes) // bins + 2})."
    yield from (f"item({item},{size})." for item, size in enumerate(sizes, 1))


def scheduling(rng: Random, tasks: int) -> Iterator[str]:
    """The horizon is a little longer than the busiest resource needs."""
    capacity = 20
    lengths = [rng.randint(1, 9) for _ in range(tasks)]
    work = []
    for resource in (1, 2, 3):
        amounts = [rng.randint(1, 10) for _ in range(tasks)]
        work.append(sum(a * length for a, length in zip(amounts, lengths, strict=True)))
        yield f"resource({resource},{capacity})."
        yield from (f"uses({task},{resource},{a})." for task, a in enumerate(amounts, 1))
    yield f"horizon({round(1.1 * max(work) / capacity)})."
    for task, length in enumerate(lengths, 1):
        yield f"task({task},{length})."
        if task > 4:
            yield f"before({rng.randrange(1, task)},{task})."


def market_split(rng: Random, retailers: int) -> Iterator[str]:
    for item in (1, 2, 3):
        demands = [rng.randrange(100) for _ in range(retailers)]
        yield f"share({item},{sum(demands) // 2})."
        yield from (f"demand({r},{item},{d})." for r, d in enumerate(demands, 1))
