"""Problems with prices and capacities, whose proofs need counting."""

from collections.abc import Iterator
from itertools import combinations
from random import Random


def auction(rng: Random, bids: int) -> Iterator[str]:
    """A bundle is worth a little more than its goods."""
    worths = [rng.randint(10, 100) for _ in range(bids // 4)]
    yield f"good(0..{len(worths) - 1})."
    for bid in range(bids):
        goods = rng.sample(range(len(worths)), rng.randint(2, 5))
        price = sum(worths[good] for good in goods) * rng.uniform(0.7, 1.5)
        yield f"bid({bid},{round(price)}). wants({bid},({';'.join(map(str, goods))}))."


def workshop(rng: Random, jobs: int) -> Iterator[str]:
    """Each machine has four fifths of the hours that an even share of the jobs would take it."""
    machines = max(4, jobs // 12)
    yield f"job(1..{jobs})."
    for machine in range(machines):
        hours = [rng.randint(5, 25) for _ in range(jobs)]
        yield f"hours({machine},{4 * sum(hours) // (5 * machines)})."
        for job, needed in enumerate(hours, 1):
            yield f"offer({machine},{job},{needed},{rng.randint(10, 50)})."


def crates(rng: Random, goods: int) -> Iterator[str]:
    weights = [rng.randint(10, 60) for _ in range(goods)]
    yield f"capacity(150). crate(1..{sum(weights) // 150 + 5})."
    yield from (f"good({good},{weight})." for good, weight in enumerate(weights))
    yield from (f"apart({a},{b})." for a, b in combinations(range(goods), 2) if rng.random() < 0.05)


def duties(rng: Random, people: int) -> Iterator[str]:
    hours = 24
    yield f"person(1..{people})."
    for hour in range(hours):
        yield f"need({hour},{round(people * rng.uniform(0.12, 0.3))})."
    for person in range(1, people + 1):
        wage = rng.randint(12, 30)
        for start in rng.sample(range(-3, hours - 2), 6):
            length = rng.randint(4, 8)
            yield f"may({person},{start},{length},{wage * length + rng.randint(0, 20)})."
