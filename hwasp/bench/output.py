"""Read a solver's verdict from output in clingo's text, JSON or DIMACS style."""

import json
import re
from typing import IO

from hwasp.bench.runs import Status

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

Verdict = tuple[Status | None, list[int] | None]


def read_verdict(output: IO[bytes]) -> Verdict:
    """The last verdict and the last costs that were printed."""
    output.seek(0)
    is_json = output.read(1) == b"{"
    output.seek(0)
    status, costs = read_json(output) if is_json else read_text(output)
    return (Status.FEASIBLE if status is Status.SAT and costs else status), costs


def read_text(output: IO[bytes]) -> Verdict:
    status, costs = None, None
    for line in output:
        if found := VERDICT_LINE.fullmatch(line):
            status = VERDICTS[found[1].decode()]
        elif found := COSTS_LINE.fullmatch(line):
            costs = [int(cost) for cost in found[1].split()]
    return status, costs


def read_json(output: IO[bytes]) -> Verdict:
    try:
        report = json.load(output)
        costs = [int(cost) for cost in report.get("Models", {}).get("Costs", ())]
        return VERDICTS[report["Result"]], costs or None
    except (ValueError, KeyError, TypeError, AttributeError):
        return None, None
