"""Write the instances of the suites on lazy rules: python -m benchmarks.huge_joins FOLDER

Each has an answer, and one rule that makes up nearly all of its ground program.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from instances.generate_pup import generate


def pattern(rng: Random, length: int) -> Iterator[str]:
    """Permutation pattern matching, with the pattern taken from a fifth of the text."""
    text = rng.sample(range(1, length + 1), length)
    chosen = [text[place] for place in sorted(rng.sample(range(length), length // 5))]
    yield from (f"t({place},{value})." for place, value in enumerate(text, 1))
    yield from (f"p({place},{sorted(chosen).index(v) + 1})." for place, v in enumerate(chosen, 1))
    yield f"patternlength({len(chosen)})."


def marriage(rng: Random, couples: int) -> Iterator[str]:
    yield f"man(1..{couples}). woman({couples + 1}..{2 * couples})."
    men, women = range(1, couples + 1), range(couples + 1, 2 * couples + 1)
    for side, others in ((men, women), (women, men)):
        for person in side:
            ranking = enumerate(rng.sample(others, couples), 1)
            yield " ".join(f"likes({person},{other},{rank})." for rank, other in ranking)


def project(rng: Random, tasks: int) -> Iterator[str]:
    """The horizon is enough to do one task after another."""
    lengths = [rng.randint(1, 9) for _ in range(tasks)]
    yield f"horizon({sum(lengths)}). worker(1..4)."
    for task, length in enumerate(lengths):
        yield f"lasts({task},{length}). does({rng.randint(1, 4)},{task})."
        yield from (f"before({other},{task})." for other in rng.sample(range(task), min(task, 2)))


def antennas(rng: Random, count: int) -> Iterator[str]:
    """The gaps are those of a hidden plan, or less."""
    channels = 200
    plan = [rng.randint(1, channels) for _ in range(count)]
    yield f"antenna(0..{count - 1}). channels({channels})."
    for antenna in range(count):
        for other in rng.sample(range(count), 4):
            yield f"near({antenna},{other},{min(abs(plan[antenna] - plan[other]), 40)})."


SIZES = {pattern: (150, 200, 250), marriage: (60, 70), project: (60, 80), antennas: (100, 150)}

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for family, sizes in SIZES.items():
        for size in sizes:
            lines = family(Random(size), size)
            (folder / f"{family.__name__}-{size}.lp").write_text("\n".join(lines) + "\n")
    for size in (600, 1000):
        (folder / f"double-{size}.lp").write_text(generate("double", size))
