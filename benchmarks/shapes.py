"""Ground programs of any size whose shape invites recursion or quadratic work. All have answers."""

from collections.abc import Callable, Iterable, Iterator


def atoms(size: int) -> str:
    return " ".join(map(str, range(1, size + 1)))


def free_atoms(size: int) -> str:
    return f"1 1 {size} {atoms(size)} 0 0"


def rule(head: int, body: int) -> str:
    return f"1 0 1 {head} 0 1 {body}"


def require(literal: int) -> str:
    return f"1 0 0 0 1 {-literal}"


def at_least(head: int, bound: int, weights: Iterable[int]) -> str:
    terms = [f"{atom} {weight}" for atom, weight in enumerate(weights, 1)]
    return f"1 0 1 {head} 1 {bound} {len(terms)} {' '.join(terms)}"


def chain(size: int) -> Iterator[str]:
    yield free_atoms(1)
    yield from (rule(atom + 1, atom) for atom in range(1, size))
    yield require(size)


def loop(size: int) -> Iterator[str]:
    yield from chain(size)
    yield rule(2, size)


def loop_with_entries(size: int) -> Iterator[str]:
    yield free_atoms(size)
    for entry in range(1, size + 1):
        yield rule(size + entry, entry)
        yield rule(size + entry % size + 1, size + entry)
    yield require(size + 1)


def count(size: int) -> Iterator[str]:
    yield free_atoms(size)
    yield at_least(size + 1, size // 2, [1] * size)
    yield require(size + 1)


def weighted_sum(size: int) -> Iterator[str]:
    yield free_atoms(size)
    yield at_least(size + 1, 25 * size, (atom % 100 + 1 for atom in range(size)))
    yield require(size + 1)


def disjunction(size: int) -> Iterator[str]:
    yield f"1 0 {size} {atoms(size)} 0 0"


SHAPES: dict[str, Callable[[int], Iterator[str]]] = {
    "a chain": chain,
    "a loop": loop,
    "a loop with an entry at each atom": loop_with_entries,
    "one count": count,
    "one weighted sum": weighted_sum,
    "one disjunction": disjunction,
}


def aspif(shape: str, size: int) -> str:
    return "\n".join(["asp 1 0 0", *SHAPES[shape](size), "0\n"])
