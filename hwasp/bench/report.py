"""Tell what a batch found: the table on standard output, warnings, and the files."""

from importlib.util import find_spec
from pathlib import Path

import click

from hwasp.bench.agreement import disagreements
from hwasp.bench.runs import FAILED, Outcome, Result
from hwasp.bench.summary import Comparison
from hwasp.bench.tables import markdown_table, printable, run_row, write_csv


def say(message: str) -> None:
    click.echo(printable(message), err=True)


def verdict(result: Result) -> str:
    return " ".join([result.status.value, *map(str, result.costs or ())])


def is_stale(outcome: Outcome) -> bool:
    return outcome[0].build != outcome[1].build


def write_report(comparison: Comparison, folder: Path, plot_format: str) -> bool:
    """Return whether all is well: no error, no rejected answer and no disagreement."""
    outcomes, rows = comparison.outcomes, comparison.rows()
    disputed = disagreements(outcomes)
    lines = [markdown_table(rows), "", f"Times are {comparison.clock} seconds."]
    if comparison.baseline is not None:
        lines[-1] += f" Ratios are to {printable(comparison.baseline)}."
    click.echo("\n".join(lines))
    failures = [(run, result) for run, result in outcomes if result.status in FAILED]
    for run, result in failures:
        click.echo(printable(f"{result.status.value}: {run.label}: {result.message}"))
    for (problem, instance), rivals in disputed.items():
        claims = (f"{run.solver} on {run.group}: {verdict(result)}" for run, result in rivals)
        click.echo(printable(f"DISAGREEMENT on {problem} {instance}: {'; '.join(claims)}"))
    if stale := sum(map(is_stale, outcomes)):
        say(f"{stale} results come from another build of hwasp; `--again stale` renews them")

    folder.mkdir(parents=True, exist_ok=True)
    write_csv(folder / "runs.csv", [run_row(outcome, disputed) for outcome in outcomes])
    write_csv(folder / "summary.csv", rows)
    if plot_format != "none" and find_spec("matplotlib") is None:
        say("plots need matplotlib: pip install 'hwasp[plots]', then rerun with --report-only")
    elif plot_format != "none":
        from hwasp.bench.plots import write_plots

        write_plots(comparison, folder, plot_format)
    say(f"the report is in {folder}")
    return not failures and not disputed
