"""Times single commands, for the benchmarks that are not suites."""

import argparse
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from hwasp.bench.execution import Usage, supervised
from hwasp.bench.summary import Row
from hwasp.bench.tables import markdown_table

PROBES = Path(__file__).resolve().parent / "probes"
HWASP, CLINGO = ([sys.executable, "-m", name] for name in ("hwasp", "clingo"))
LIMIT_SECONDS = 300

Command = list[str | Path]


@dataclass(frozen=True)
class Meter:
    folder: Path
    repeats: int

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def attempt(self, command: Command, seconds: float) -> tuple[Usage, str]:
        words = list(map(str, command))
        with TemporaryFile() as stream:
            usage = supervised(words, self.folder, seconds, stdout=stream, stderr=stream)
            stream.seek(0)
            return usage, stream.read().decode()

    def run(self, command: Command) -> tuple[Usage, str]:
        usage, output = self.attempt(command, LIMIT_SECONDS)
        if usage.exit_code not in (0, 10, 20, 30):
            sys.exit(f"{' '.join(map(str, command))} failed:\n{output}")
        return usage, output

    def least(self, *commands: Command, turns: int = 1) -> list[tuple[float, float]]:
        """The wall time and the memory of each command."""
        rounds = [[self.run(c)[0] for c in commands] for _ in range(turns * self.repeats)]
        return [
            (min(usage.wall for usage in usages), min(usage.memory for usage in usages))
            for usages in zip(*rounds, strict=True)
        ]


def print_parts(
    description: str, parts: Mapping[str, Callable[[Meter], Iterator[Row]]], repeats: int
) -> None:
    """Prints a table for each part that the command line asks for."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--repeats", type=int, default=repeats)
    parser.add_argument("--only", action="append", choices=parts)
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    with TemporaryDirectory() as temporary:
        for part in arguments.only or parts:
            rows = list(parts[part](Meter(Path(temporary), arguments.repeats)))
            print(markdown_table(rows), end="\n\n", flush=True)
