"""Tell what a batch found: the table on standard output, warnings, and the files."""

from pathlib import Path

from hwasp.bench.agreement import disagreements
from hwasp.bench.costs import best_costs, cost_rows
from hwasp.bench.gaps import Gaps
from hwasp.bench.messages import say, show
from hwasp.bench.paired import paired_rows
from hwasp.bench.runs import FAILED
from hwasp.bench.summary import Comparison, Row, grouped, medians
from hwasp.bench.tables import cost_cell, markdown_table, run_row, write_csv, write_table


def instance_rows(comparison: Comparison) -> list[Row]:
    """Each solver on each instance, with its seeds merged."""
    gaps, rows = Gaps(comparison.trials), []
    for (group, instance, solver), own in grouped(
        comparison.trials, lambda run: (*run.place, run.solver)
    ).items():
        row: Row = {"problem": group, "instance": instance, "solver": solver, "runs": len(own)}
        row["solved"] = sum(result.solved for _, result in own)
        row |= comparison.averaged("time", [(run, comparison.seconds(r)) for run, r in own])
        if gaps.best:
            row["best costs"] = cost_cell(best_costs(result for _, result in own))
            for name, measure in ("gap %", gaps.final), ("integral", gaps.integral):
                row |= comparison.averaged(name, [(t[0], measure(*t)) for t in gaps.measured(own)])
        rows.append(row)
    return rows


def statistics_rows(comparison: Comparison) -> list[Row]:
    """A column for each solver, since there are more statistics than solvers."""
    solvers = grouped(comparison.trials, lambda run: run.solver)
    rows: list[Row] = []
    for group, trials in comparison.groups().items():
        own = grouped(trials, lambda run: run.solver)
        found = {s: medians(own.get(s, []), comparison.statistics) for s in solvers}
        for name in comparison.statistics:
            cells = {f"median of {solver}": found[solver][name] for solver in solvers}
            if any(cell is not None for cell in cells.values()):
                rows.append({"problem": group, "statistic": name, **cells})
    return rows


def shown_tables(comparison: Comparison) -> dict[str, tuple[list[Row], str]]:
    """The rows of each, and its caption."""
    baseline, rivals = comparison.baseline, ", ".join(comparison.rivals) or "all the others"
    times = f"Times are {comparison.clock} seconds."
    times += "" if baseline is None else f" Ratios are to {baseline}."
    times += " ± gives the 95% interval over seeds." * comparison.has_seeds
    paired = f"Paired t-tests against {baseline}, with 95% intervals. Lower is better."
    return {
        "summary": (comparison.rows(), times),
        "costs": (cost_rows(comparison), f"Gaps are to the best known. Rivals are {rivals}."),
        "paired": (paired_rows(comparison) if comparison.is_tested else [], paired),
    }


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
    trials, tables = comparison.trials, shown_tables(comparison)
    disputed = disagreements(trials)
    failures = [(run, result) for run, result in trials if result.status in FAILED]
    lines = []
    for rows, caption in tables.values():
        lines += ["", *markdown_table(rows).splitlines(), "", caption] if rows else []
    lines += [f"{result.status.value}: {run.label}: {result.message}" for run, result in failures]
    for (problem, instance), parties in disputed.items():
        claims = (f"{run.solver} on {run.group}: {result.verdict}" for run, result in parties)
        lines.append(f"DISAGREEMENT on {problem} {instance}: {'; '.join(claims)}")
    if changed := sorted({name for names in stale for name in names}):
        lines.append(f"STALE: {sum(map(bool, stale))} results, for {', '.join(changed)}")
    try:
        show(*lines[1:])
    finally:  # the files are wanted even if the table's reader has left
        folder.mkdir(parents=True, exist_ok=True)
        runs = [run_row(trial, disputed) for trial in trials]
        for row, changes, (_, result) in zip(runs, stale, trials, strict=True):
            row["stale"] = bool(changes)
            row |= {n: result.statistics.get(n) for n in comparison.statistics if n not in row}
        write_csv(folder / "runs.csv", runs)
        for name, (rows, _) in tables.items():
            write_table(folder, name, rows)
        write_table(folder, "instances", instance_rows(comparison))
        write_table(folder, "statistics", statistics_rows(comparison))
        if plot_format != "none":
            draw(comparison, folder, plot_format)
    for name in set(comparison.columns).difference(comparison.statistics):
        say(f"columns: no run has the statistic '{name}'; statistics.csv lists those there are")
    say(f"the report is in {folder}")
    return not failures and not disputed
