"""Instances that are formulas or programs, given as facts."""

from collections.abc import Iterator
from random import Random


def random_loops(rng: Random, atoms: int) -> Iterator[str]:
    """Rules of three body literals, each positive or negative."""
    for rule in range(1, 10 * atoms + 1):
        head, *body = rng.sample(range(1, atoms + 1), 4)
        yield f"rule({rule},{head})."
        yield from (f"{rng.choice(('positive', 'negative'))}({rule},{atom})." for atom in body)


def qbf(rng: Random, variables: int) -> Iterator[str]:
    """Each term has one existential and three universal literals."""
    outer = variables // 4
    yield f"exists(1..{outer}). forall({outer + 1}..{variables})."
    for term in range(1, round(4.4 * variables) + 1):
        yield f"term({term})."
        for variable in [rng.randint(1, outer), *rng.sample(range(outer + 1, variables + 1), 3)]:
            yield f"literal({term},{variable},{rng.randrange(2)})."


def strategic(rng: Random, companies: int) -> Iterator[str]:
    everyone = range(1, companies + 1)
    yield f"product(1..{3 * companies}). wanted(1..{companies // 4})."
    for item in range(1, 3 * companies + 1):
        yield from (f"makes({company},{item})." for company in rng.sample(everyone, 4))
    for group in range(1, 3 * companies + 1):
        company, *owners = rng.sample(everyone, 5)
        yield f"controlled({company},{group})."
        yield from (f"member({group},{owner})." for owner in owners)
