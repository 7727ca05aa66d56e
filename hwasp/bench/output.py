"""Read the verdict, costs, bound and statistics from clingo's text, JSON or DIMACS style."""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO, Any

from hwasp.bench.runs import Progress, Status

VERDICTS = {
    "SATISFIABLE": Status.SAT,
    "SAT": Status.SAT,
    "UNSATISFIABLE": Status.UNSAT,
    "UNSAT": Status.UNSAT,
    "OPTIMUM FOUND": Status.OPTIMUM,
    "UNKNOWN": Status.UNKNOWN,
}
VERDICT_LINE = re.compile(rf"(?:s )?({'|'.join(VERDICTS)})\s*".encode())
# The line end is required, because a solver that is killed may leave half a number.
COSTS_LINE = re.compile(rb"(?:Optimization *:|o)((?: -?\d+)+) *\r?\n")
ANSWER_LINE = re.compile(rb"(?:[c%] )?Answer: \d+(?: \(Time: (\d+\.?\d*)s\))?\s*")
# Each priority has `[LOWER;UPPER]`, or one number if the two have met.
BOUNDS_LINE = re.compile(rb"(?:[c%] )?Bounds *:((?: +(?:-?\d+|\[ *-?\d+;[^]]*\]))+) *\r?\n")
LOWER_BOUND = re.compile(rb"[ \[](-?\d+)(?:;[^]]*)?")
NUMBER = r"(-?\d{1,30}(?:\.\d+)?(?:e[-+]?\d\d?)?)"
# A label, indented below the one that it details, perhaps with a number and more in brackets.
FIGURE_LINE = re.compile(rf"(?:[c%] )?( *)(\S.*?) *:(?: +{NUMBER}[s+]?(?!\S))?(?: (.*))?\s*")
DETAIL = re.compile(rf"(\w[\w ]*): +{NUMBER}[s%]?")
LONGEST_FIGURE_LINE = 300

Figures = Iterator[tuple[str, int | float]]


@dataclass
class Printed:
    """The last verdict, costs and lower bound of an output, and the costs that came with a time."""

    verdict: Status | None = None
    costs: list[int] | None = None
    lower: list[int] | None = None
    timed: dict[str, tuple[float, list[int]]] = field(default_factory=dict)
    last_timed: list[int] | None = None
    statistics: dict[str, int | float] = field(default_factory=dict)

    def note(self, costs: list[int], seconds: float | None) -> None:
        self.costs = costs
        if seconds is not None and costs != self.last_timed:
            # Of the answers whose times share two digits, the last stands for all.
            self.timed[f"{seconds:.1e}"] = seconds, costs
            self.last_timed = costs

    def progress(self, end: float) -> Progress:
        """Last costs that came with no time count as found at the `end`."""
        steps = [(min(seconds, end), costs) for seconds, costs in self.timed.values()]
        if self.costs and self.costs != self.last_timed:
            steps.append((end, self.costs))
        return steps


def read_output(output: IO[bytes]) -> Printed:
    output.seek(0)
    is_json = output.read(1) == b"{"
    output.seek(0)
    printed = read_json(output) if is_json else read_text(output)
    if printed.verdict is Status.SAT and printed.costs:
        printed.verdict = Status.FEASIBLE
    return printed


def read_text(output: IO[bytes]) -> Printed:
    printed, seconds, summary = Printed(), None, []
    for line in output:
        if found := VERDICT_LINE.fullmatch(line):
            printed.verdict = VERDICTS[found[1].decode()]
        elif found := ANSWER_LINE.fullmatch(line):
            seconds = float(found[1]) if found[1] else None
        elif found := COSTS_LINE.fullmatch(line):
            printed.note([*map(int, found[1].split())], seconds)
            seconds = None
        elif found := BOUNDS_LINE.fullmatch(line):
            printed.lower = [*map(int, LOWER_BOUND.findall(found[1]))]
        elif printed.verdict and len(line) <= LONGEST_FIGURE_LINE:
            summary.append(line.decode(errors="replace"))
    printed.statistics = dict(text_figures(summary))
    return printed


def number(text: str) -> int | float:
    return int(text) if text.lstrip("-").isdigit() else float(text)


def text_figures(lines: Iterable[str]) -> Figures:
    """Each is named by its label and those above it, as `Driver.Rounds.Improving`."""
    labels: dict[int, str] = {}
    for found in filter(None, map(FIGURE_LINE.fullmatch, lines)):
        indent = len(found[1])
        labels = {at: label for at, label in labels.items() if at < indent} | {indent: found[2]}
        name = ".".join(labels.values())
        if found[3]:
            yield name, number(found[3])
            for label, value in DETAIL.findall(found[4] or ""):
                yield f"{name}.{label}", number(value)


def json_figures(tree: Any, *path: str) -> Figures:
    if isinstance(tree, dict | list):
        for name, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from json_figures(branch, *path, str(name))
    elif type(tree) in (int, float) and abs(tree) <= sys.float_info.max:
        yield ".".join(path), tree


def read_json(output: IO[bytes]) -> Printed:
    try:
        report = json.load(output)
        printed = Printed(VERDICTS[report["Result"]])
        for call in report.get("Call", ()):
            for witness in call.get("Witnesses", ()):
                if witness.get("Costs") and "Time" in witness:
                    printed.note([*map(int, witness["Costs"])], float(witness["Time"]))
        printed.costs = [*map(int, report.get("Models", {}).get("Costs", ()))] or None
        printed.lower = [*map(int, report.get("Bounds", {}).get("Lower", ()))] or None
        printed.statistics = dict(
            json_figures({"Time": report.get("Time"), **report.get("Stats", {})})
        )
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError):
        return Printed()
    return printed
