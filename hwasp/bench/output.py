"""Read a solver's verdict, costs and bound from output in clingo's text, JSON or DIMACS style."""

import json
import re
from dataclasses import dataclass, field
from typing import IO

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


@dataclass
class Printed:
    """The last verdict, costs and lower bound of an output, and the costs that came with a time."""

    verdict: Status | None = None
    costs: list[int] | None = None
    lower: list[int] | None = None
    timed: dict[str, tuple[float, list[int]]] = field(default_factory=dict)
    last_timed: list[int] | None = None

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
    printed, seconds = Printed(), None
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
    return printed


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
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError):
        return Printed()
    return printed
