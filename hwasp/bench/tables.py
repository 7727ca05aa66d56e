"""Write rows as CSV and as an aligned Markdown table, with users' text kept as text."""

import csv
import re
from collections.abc import Container
from pathlib import Path

from tabulate import tabulate

from hwasp.bench.messages import printable, writing
from hwasp.bench.runs import Trial
from hwasp.bench.summary import Row

FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r\n]")
MARKUP = re.compile(r"[\\|<>\[\]`]")


def cost_cell(costs: list[int] | None) -> int | str:
    return costs[0] if costs and len(costs) == 1 else " ".join(map(str, costs or ()))


def run_row(trial: Trial, disputed: Container[tuple[str, str]]) -> Row:
    run, result = trial
    return {
        "problem": run.problem,
        "encoding": run.encoding,
        "instance": run.instance,
        "solver": run.solver,
        "status": result.status.value,
        "costs": cost_cell(result.costs),
        "wall": result.wall,
        "cpu": result.cpu,
        "memory": result.memory,
        "time_limit": result.time_limit,
        "checked": result.checked,
        "disagreement": (run.problem, run.instance) in disputed,
        "exit_code": result.exit_code,
        "host": result.host,
        "finished": result.finished,
        "message": result.message,
        "lower": cost_cell(result.lower),
    }


def csv_cell(value: object) -> object:
    if isinstance(value, str):
        text = value.replace("\0", r"\x00")  # Python 3.10 writes no NUL into a CSV file
        return f"'{text}" if FORMULA_START.match(text) else text
    return round(value, 4) if isinstance(value, float) else value


def write_csv(path: Path, rows: list[Row]) -> None:
    with (
        writing(path),
        path.open("w", newline="", encoding="utf-8", errors="backslashreplace") as file,
    ):
        # Quoted text stays one cell even where a spreadsheet splits on semicolons or tabs.
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(rows[0])
        writer.writerows(map(csv_cell, row.values()) for row in rows)


def table_cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}"
    return "" if value is None else MARKUP.sub(r"\\\g<0>", printable(str(value)))


def markdown_table(rows: list[Row]) -> str:
    cells = [[*map(table_cell, row.values())] for row in rows]
    sides = ["left" if isinstance(value, str) else "right" for value in rows[0].values()]
    return tabulate(cells, [*rows[0]], "pipe", disable_numparse=True, colalign=sides)
