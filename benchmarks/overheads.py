"""Measure fixed costs: start-up, an idle driver, the growth of loading, choices and events.

    python -m benchmarks.overheads [--repeats N] [--only PART]...

The commands that are compared take turns, and each figure is the least of its repeats.
"""

import re
import sys
from collections.abc import Iterator

from benchmarks.generate import DOMAINS
from benchmarks.metering import CLINGO, HWASP, PROBES, Command, Meter, print_parts
from hwasp.bench.summary import Row

CHOICES = 100_000
DECLARATIVE_CHOICES = 200  # here the cost of a choice grows with the atoms that the driver reads
RULES = 200_000
FOUR_RULES_EACH = """
{ p(1..n) }.
q(X) :- p(X), not p(X+1).
q(X) :- p(X+2), p(X+3), X = 1..n.
:- q(X), q(X+2), p(X+5).
"""


def microseconds(meter: Meter, command: Command, count: int) -> list[float]:
    """What a probe reports for making `count` choices and, if it does, unrolling them."""
    program = meter.file("choices.lp", f"{{ p(0..{count}) }}.")
    outputs = [meter.run([*command, program])[1] for _ in range(meter.repeats)]
    reports = [re.findall(r"^seconds (.*)", output, re.MULTILINE)[0] for output in outputs]
    steps = zip(*(map(float, report.split()) for report in reports), strict=True)
    return [min(seconds) / count * 1e6 for seconds in steps]


def row(what: str, value: float, against: str, other: float) -> Row:
    return {
        "measured": what,
        "value": value,
        "against": against,
        "its value": other,
        "ratio": f"{value / other:.3f}",
    }


def start_up(meter: Meter) -> Iterator[Row]:
    program = meter.file("line.lp", "a :- not b. b :- not a.\n")
    (ours, _), (theirs, _) = meter.least([*HWASP, program], [*CLINGO, program], turns=4)
    yield row("a one-line program (ms)", 1000 * ours, "clingo", 1000 * theirs)


def idle_driver(meter: Meter) -> Iterator[Row]:
    for name in ("colouring", "random-sat"):
        domain = DOMAINS[name]
        instance = meter.file(name, domain.instance(*domain.sizes_and_seeds[-1]))
        plain: Command = [*HWASP, "-q", *filter(None, [domain.encoding]), instance]
        (driven, _), (alone, _) = meter.least([*plain, "--heuristic", PROBES / "idle.py"], plain)
        yield row(f"{name} with Fallback() (s)", driven, "no driver", alone)


def loading(meter: Meter) -> Iterator[Row]:
    """Everything up to the search, less what the smallest program takes."""
    sources = [
        meter.file(f"rules-{rules}.lp", f"#const n = {rules // 4}.{FOUR_RULES_EACH}")
        for rules in (40, RULES, 10 * RULES)
    ]
    ground = [source.with_suffix(".aspif") for source in sources]
    for source, aspif in zip(sources, ground, strict=True):
        meter.run([sys.executable, PROBES / "ground.py", aspif, source])
    for kind, files in (("source", sources), ("aspif", ground)):
        commands: list[Command] = [[*HWASP, "-q", "--solve-limit=0", file] for file in files]
        usages = meter.least(*commands)
        for unit, (floor, small, large) in zip(("s", "MB"), zip(*usages, strict=True), strict=True):
            what = f"loading {10 * RULES:,} rules of {kind} ({unit})"
            yield row(what, large - floor, f"{RULES:,} rules", small - floor)


def languages(meter: Meter) -> Iterator[Row]:
    """Times include the solver's own work of assigning and unassigning."""
    (decide,) = microseconds(meter, [sys.executable, PROBES / "clingo_decide.py"], CHOICES)
    costs = {
        language: microseconds(meter, [*HWASP, "-q", "--heuristic", PROBES / probe], CHOICES)
        for language, probe in (
            ("Python", "chooser.py"),
            ("Perl", "chooser.pl"),
            ("C++", "chooser.cpp"),
        )
    }
    costs[f"ASP, {DECLARATIVE_CHOICES} atoms"] = microseconds(
        meter, [sys.executable, PROBES / "time_declarative.py"], DECLARATIVE_CHOICES
    )
    for language, (choice, event) in costs.items():
        yield row(f"a choice in {language} (µs)", choice, "clingo's decide", decide)
        yield row(f"an event in {language} (µs)", event, "a Python event", costs["Python"][1])


PARTS = {
    "start-up": start_up,
    "idle-driver": idle_driver,
    "loading": loading,
    "languages": languages,
}

if __name__ == "__main__":
    print_parts(__doc__, PARTS, repeats=3)
