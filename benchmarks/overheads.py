"""Measure fixed costs: start-up, an idle driver, the growth of loading, choices and events.

    python -m benchmarks.overheads [--repeats N] [--only PART]...

The commands that are compared take turns, and each figure is the least of its repeats.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from benchmarks.generate import DOMAINS
from hwasp.bench.execution import Usage, supervised
from hwasp.bench.summary import Row
from hwasp.bench.tables import markdown_table

PROBES = Path(__file__).parent / "probes"
HWASP, CLINGO = ([sys.executable, "-m", name] for name in ("hwasp", "clingo"))
LIMIT_SECONDS = 300
CHOICES = 100_000
DECLARATIVE_CHOICES = 200  # here the cost of a choice grows with the atoms that the driver reads
RULES = 200_000
FOUR_RULES_EACH = """
{ p(1..n) }.
q(X) :- p(X), not p(X+1).
q(X) :- p(X+2), p(X+3), X = 1..n.
:- q(X), q(X+2), p(X+5).
"""

Command = list[str | Path]


@dataclass(frozen=True)
class Meter:
    folder: Path
    repeats: int

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def run(self, command: Command) -> tuple[Usage, str]:
        words = list(map(str, command))
        with TemporaryFile() as stream:
            usage = supervised(words, self.folder, LIMIT_SECONDS, stdout=stream, stderr=stream)
            stream.seek(0)
            output = stream.read().decode()
        if usage.exit_code not in (0, 10, 20, 30):
            sys.exit(f"{' '.join(words)} failed:\n{output}")
        return usage, output

    def least(self, *commands: Command, turns: int = 1) -> list[tuple[float, float]]:
        """The wall time and the memory of each command."""
        rounds = [[self.run(c)[0] for c in commands] for _ in range(turns * self.repeats)]
        return [
            (min(usage.wall for usage in usages), min(usage.memory for usage in usages))
            for usages in zip(*rounds, strict=True)
        ]

    def microseconds(self, command: Command, count: int) -> list[float]:
        """What a probe reports for making `count` choices and, if it does, unrolling them."""
        program = self.file("choices.lp", f"{{ p(0..{count}) }}.")
        outputs = [self.run([*command, program])[1] for _ in range(self.repeats)]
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
    (decide,) = meter.microseconds([sys.executable, PROBES / "clingo_decide.py"], CHOICES)
    costs = {
        language: meter.microseconds([*HWASP, "-q", "--heuristic", PROBES / probe], CHOICES)
        for language, probe in (
            ("Python", "chooser.py"),
            ("Perl", "chooser.pl"),
            ("C++", "chooser.cpp"),
        )
    }
    costs[f"ASP, {DECLARATIVE_CHOICES} atoms"] = meter.microseconds(
        [sys.executable, PROBES / "time_declarative.py"], DECLARATIVE_CHOICES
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
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", action="append", choices=PARTS)
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    with TemporaryDirectory() as temporary:
        for part in arguments.only or PARTS:
            rows = list(PARTS[part](Meter(Path(temporary), arguments.repeats)))
            print(markdown_table(rows), end="\n\n", flush=True)
