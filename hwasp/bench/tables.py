"""Write rows as CSV, Markdown and LaTeX, with users' text kept as text."""

import csv
import re
from collections.abc import Callable, Container
from pathlib import Path

from tabulate import tabulate

from hwasp.bench.grids import described
from hwasp.bench.messages import printable, writing
from hwasp.bench.runs import Trial
from hwasp.bench.summary import Row

FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r\n]")
MARKUP = re.compile(r"[\\|<>\[\]`*~&$]|(?<![^\W_])_|_(?![^\W_])")  # `a_b` is plain text
# A bracket or star in braces is no argument of the line break before it, and `--` no dash.
LATEX = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {sign: f"{{{sign}}}" for sign in "[*"}
LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "±": r"$\pm$"}
LATEX |= {"`": r"\textasciigrave{}", "'": r"\textquotesingle{}", '"': r"\texttt{\char34}"}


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
        "seed": run.seed,
        "params": described(run.params),
        "log": result.log,
    }


def csv_cell(value: object) -> object:
    if isinstance(value, str):
        text = value.replace("\0", r"\x00")  # Python 3.10 writes no NUL into a CSV file
        return f"'{text}" if FORMULA_START.match(text) else text
    if isinstance(value, float):
        return round(value, 4) if abs(value) >= 0.1 else float(f"{value:.4g}")
    return value


def write_csv(path: Path, rows: list[Row]) -> None:
    with (
        writing(path),
        path.open("w", newline="", encoding="utf-8", errors="backslashreplace") as file,
    ):
        # Quoted text stays one cell even where a spreadsheet splits on semicolons or tabs.
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(map(csv_cell, rows[0]))
        writer.writerows(map(csv_cell, row.values()) for row in rows)


def in_markdown(text: str) -> str:
    return MARKUP.sub(r"\\\g<0>", text)


def in_latex(text: str) -> str:
    return re.sub("-(?=-)", "-{}", text.translate(str.maketrans(LATEX)))


def figure(row: Row, heading: str) -> str:
    """A value, with the margin that its row may have for it."""
    value, margin = row[heading], row.get(f"{heading} ±")
    if not isinstance(value, float):
        return "" if value is None else str(value)
    style = ".2g" if heading == "p" else ".2f" if abs(value) < 1e12 else ".2e"
    return f"{value:{style}}" + ("" if margin is None else f" ± {margin:{style}}")


def laid_out(rows: list[Row], layout: str, escaped: Callable[[str], str]) -> str:
    """Without the columns that are empty."""
    headings = [h for h in rows[0] if not h.endswith(" ±") and any(figure(r, h) for r in rows)]
    lines = [headings, *([figure(row, heading) for heading in headings] for row in rows)]
    top, *cells = ([escaped(printable(cell)) for cell in line] for line in lines)
    sides = ["left" if isinstance(rows[0][heading], str) else "right" for heading in headings]
    return tabulate(cells, top, layout, disable_numparse=True, colalign=sides)


def markdown_table(rows: list[Row]) -> str:
    return laid_out(rows, "pipe", in_markdown)


def write_table(folder: Path, name: str, rows: list[Row]) -> None:
    """In all three forms. With no row, those of an earlier report are removed."""
    paths = [folder / f"{name}.{suffix}" for suffix in ("csv", "md", "tex")]
    if not rows:
        for path in paths:
            path.unlink(missing_ok=True)
        return
    write_csv(paths[0], rows)
    texts = markdown_table(rows), laid_out(rows, "latex_raw", in_latex)
    for path, text in zip(paths[1:], texts, strict=True):
        with writing(path):
            path.write_text(f"{text}\n", "utf-8")
