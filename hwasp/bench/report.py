"""Tell what a batch found: the table on standard output, warnings, and the files."""

from pathlib import Path

from hwasp.bench.agreement import disagreements
from hwasp.bench.costs import cost_rows
from hwasp.bench.messages import say, show
from hwasp.bench.runs import FAILED, Result
from hwasp.bench.summary import Comparison
from hwasp.bench.tables import markdown_table, run_row, write_csv


def verdict(result: Result) -> str:
    words = [result.status.value, *(result.costs or ())]
    return " ".join(map(str, [*words, "at least", *result.lower] if result.lower else words))


def draw(comparison: Comparison, folder: Path, plot_format: str) -> None:
    try:
        from hwasp.bench.plots import write_plots
    except ImportError:
        say("plots need matplotlib: pip install 'hwasp[plots]', then rerun with --report-only")
    else:
        write_plots(comparison, folder, plot_format)


def write_report(
    comparison: Comparison, stale: list[list[str]], folder: Path, plot_format: str
) -> bool:
    """Return whether all is well: no error, no rejected answer and no disagreement.

    `stale` has, for each trial, the inputs that have changed since.
    """
    trials, rows = comparison.trials, comparison.rows()
    disputed = disagreements(trials)
    failures = [(run, result) for run, result in trials if result.status in FAILED]
    lines = [*markdown_table(rows).splitlines(), "", f"Times are {comparison.clock} seconds."]
    if comparison.baseline is not None:
        lines[-1] += f" Ratios are to {comparison.baseline}."
    if costs := cost_rows(comparison):
        rivals = ", ".join(comparison.rivals) or "all the others"
        lines += ["", *markdown_table(costs).splitlines(), "", f"A solver's rivals are {rivals}."]
    lines += [f"{result.status.value}: {run.label}: {result.message}" for run, result in failures]
    for (problem, instance), parties in disputed.items():
        claims = (f"{run.solver} on {run.group}: {verdict(result)}" for run, result in parties)
        lines.append(f"DISAGREEMENT on {problem} {instance}: {'; '.join(claims)}")
    if changed := sorted({name for names in stale for name in names}):
        lines.append(f"STALE: {sum(map(bool, stale))} results, for {', '.join(changed)}")
    try:
        show(*lines)
    finally:  # the files are wanted even if the table's reader has left
        folder.mkdir(parents=True, exist_ok=True)
        runs = [
            run_row(t, disputed) | {"stale": bool(s)} for t, s in zip(trials, stale, strict=True)
        ]
        write_csv(folder / "runs.csv", runs)
        write_csv(folder / "summary.csv", rows)
        if costs:
            write_csv(folder / "costs.csv", costs)
        else:
            (folder / "costs.csv").unlink(missing_ok=True)  # that of an earlier report
        if plot_format != "none":
            draw(comparison, folder, plot_format)
    say(f"the report is in {folder}")
    return not failures and not disputed
