"""Measure programs of a million atoms, and how soon a run stops when it is told to.

    python -m benchmarks.extremes [--repeats N] [--only PART]...

Times are the least of their repeats, and delays the greatest.
"""

from collections.abc import Iterator

from benchmarks.metering import CLINGO, HWASP, Meter, print_parts
from benchmarks.shapes import SHAPES, aspif
from benchmarks.stopping import LARGE, stopping
from hwasp.bench.summary import Row

CLINGO_SECONDS = 30


def large_programs(meter: Meter) -> Iterator[Row]:
    for shape in SHAPES:
        small, large = (meter.file(f"{n}.aspif", aspif(shape, n)) for n in (LARGE // 10, LARGE))
        (tenth, _), (seconds, megabytes) = meter.least([*HWASP, "-q", small], [*HWASP, "-q", large])
        peer, output = meter.attempt([*CLINGO, "--mode=clasp", "-q", large], CLINGO_SECONDS)
        failure = "out of time" if peer.exit_code is None else f"exit code {peer.exit_code}"
        solved = "SATISFIABLE" in output.split()
        yield {
            "program": shape,
            "seconds": seconds,
            "MB": round(megabytes),
            "to a tenth of the size": seconds / tenth,
            "to clingo": f"{seconds / peer.wall:.2f}" if solved else f"clingo: {failure}",
        }


if __name__ == "__main__":
    print_parts(__doc__, {"large": large_programs, "stopping": stopping}, repeats=1)
