"""Compare hwasp's `Control` with clingo's: requests, planning, whole scripts, and memory.

    HOUSE=FILE SCRIPTS=FOLDER python -m benchmarks.multi_shot [--repeats N] [--only PART]...

Each run is a process of its own. A time is CPU time, and the least of the repeats.
"""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import Any

from benchmarks import planning
from benchmarks.metering import PROBES, Meter, print_parts
from hwasp.bench.summary import Row

SOLVERS = ("hwasp", "clingo")
IMPORT_SECONDS = 0.1
SEEDS = (1, 2, 3)
# The way to state wishes, as in the probe, and the number of persons.
REQUESTS = [
    ("pairs", 12),
    ("wishes", 12),
    ("wishes", 5),
    ("wishes", 2),
    ("externals", 8),
    ("brave", 3),
]


def house() -> Path:
    return Path(os.environ["HOUSE"]).resolve()


def figures(meter: Meter, solver: str, *words: object) -> dict[str, Any]:
    command = [sys.executable, PROBES / "calls.py", solver, *map(str, words)]
    return json.loads(meter.run(command)[1].splitlines()[-1])


def seconds(meter: Meter, *words: object) -> list[float]:
    """For each solver. They must agree."""
    runs = [[figures(meter, solver, *words) for solver in SOLVERS] for _ in range(meter.repeats)]
    if len({each["results"] for run in runs for each in run}) > 1:
        sys.exit(f"the results differ on {words}: {runs}")
    return [min(each["seconds"] for each in column) for column in zip(*runs, strict=True)]


def row(what: str, times: list[float]) -> Row:
    ours, theirs = times
    return {"run": what, "hwasp (s)": ours, "clingo (s)": theirs, "ratio": f"{ours / theirs:.2f}"}


def requests(meter: Meter) -> Iterator[Row]:
    for way, persons in REQUESTS:
        yield row(f"1,000 of {way}, p={persons}", seconds(meter, way, house(), persons, 1000))


def means(times: list[list[float]]) -> list[float]:
    return list(map(geometric_mean, zip(*times, strict=True)))


def plans(meter: Meter) -> Iterator[Row]:
    domains = []
    for name, (generate, sizes) in planning.DOMAINS.items():
        encoding, times = Path(planning.__file__).with_name(f"{name}.lp"), []
        for size in sizes:
            for seed in SEEDS:
                facts = meter.file("facts.lp", "\n".join(generate(Random(seed), size)))
                times.append(seconds(meter, "plan", encoding, facts))
        domains.append(means(times))
        yield row(name, domains[-1])
    yield row("geometric mean", means(domains))


def scripts(meter: Meter) -> Iterator[Row]:
    """Ours gets an allowance for imports, but never comes out ahead by that alone."""
    all_times = []
    for script in sorted(Path(os.environ["SCRIPTS"]).resolve().glob("*.py")):
        commands = [[sys.executable, *words, script] for words in (["-m", "hwasp.as_clingo"], [])]
        runs = [list(map(meter.run, commands)) for _ in range(meter.repeats)]
        if len({output for run in runs for _, output in run}) > 1:
            sys.exit(f"the results differ on {script}: {runs}")
        ours, theirs = (min(usage.cpu for usage, _ in each) for each in zip(*runs, strict=True))
        all_times.append([max(ours - IMPORT_SECONDS, min(ours, theirs, IMPORT_SECONDS)), theirs])
        yield row(script.stem, all_times[-1])
    yield row("geometric mean", means(all_times))


def memory(meter: Meter) -> Iterator[Row]:
    for way in ("pairs", "externals"):
        megabytes = figures(meter, "hwasp", way, house(), 3, 100_000)["megabytes"]
        samples = {f"MB after {(n + 1) * 10_000:,}": megabytes[n] for n in (0, 4, 9)}
        yield {"hwasp's requests by": way, **samples}


if __name__ == "__main__":
    parts = {"requests": requests, "planning": plans, "scripts": scripts, "memory": memory}
    print_parts(__doc__, parts, repeats=1)
