"""The `hwasp-bench` command."""

import math
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from hwasp.bench import command
from hwasp.bench.batch import Batch
from hwasp.bench.gaps import Gaps
from hwasp.bench.messages import say, show
from hwasp.bench.pools import Trials
from hwasp.bench.report import write_report
from hwasp.bench.results import Results, read_results, recording
from hwasp.bench.runs import Trial
from hwasp.bench.suite import Overrides, Suite
from hwasp.bench.summary import Comparison
from hwasp.version import __version__

FILTERS = ("problem", "encoding", "instance", "solver")
OVERRIDES = ("time_limit", "memory_limit", "baseline", "rivals", "clock")


def follow(trials: Trials, count: int) -> int:
    """Tell of each run as it ends, and return how many are left."""
    done = 0
    try:
        with closing(trials):
            for done, (run, result) in enumerate(trials, 1):
                usage = f"{result.wall:.2f} s, {result.memory:.0f} MB"
                say(f"[{done}/{count}] {run.label}: {result.verdict}, {usage}")
    except KeyboardInterrupt:
        say("interrupted")
    return count - done


def with_best_known(trials: list[Trial], suite: Suite, results: Results) -> list[Trial]:
    """What the solvers that a filter leaves out have found is still known."""
    stored = [run for run in suite.left_out if any(r.costs for r in results.by_key[run.key])]
    others = [(run, seen) for run in map(suite.surveyed, stored) if (seen := results.of(run))]
    best = Gaps([*trials, *others]).best
    return [(replace(run, best_known=best.get(run.place)), result) for run, result in trials]


def run_suite(path: Path, options: dict[str, Any]) -> int:
    only = {kind: options[kind] for kind in FILTERS}
    settings = {name: options[name] for name in OVERRIDES}
    suite = Suite(path, Overrides(options["variables"], only, **settings))
    batch = Batch(options["jobs"], options["scheduler"], options["again"])
    folder, results_path = command.destinations(path, options)
    keeps_logs = options["logs"] or suite.settings.get("logs")
    logs = results_path.absolute().with_name("logs") if keeps_logs else None
    runs = [replace(run, logs=logs) for run in suite.runs]

    if options["dry_run"]:
        results = read_results(results_path) if results_path.exists() else Results(path, b"")
        for run in batch.due(runs, results):
            show(f"{run.label}, limit {run.time_limit:g} s")
        return 0
    if options["report_only"]:
        results = read_results(results_path)
        undone = 0
    else:
        with recording(results_path) as results:
            due = batch.due(runs, results)
            say(f"{len(due)} of {len(runs)} runs to do; results go to {results_path}")
            start_by = time.time() + (options["run_for"] or math.inf)
            undone = follow(batch.carry_out(due, results, suite.survey, start_by), len(due))

    # Once all are done, a stale result is one of this batch, whose input was edited meanwhile.
    trials = [(run, seen) for run in runs if (seen := results.of(run, or_stale=not undone))]
    stale = [results.changes(*trial) for trial in trials]
    comparison = Comparison(
        with_best_known(trials, suite, results),
        suite.baseline,
        options["clock"],
        suite.rivals,
        suite.settings.get("columns", ()),
    )
    folder = command.report_folder(folder, only)
    all_well = not trials or write_report(comparison, stale, folder, options["plots"])
    if left := max(undone, len(runs) - stale.count([])):
        say(f"{left} runs are left; running the suite again resumes it")
    return command.UNFINISHED_EXIT if left else 0 if all_well else command.TROUBLE_EXIT


@click.command(context_settings=command.HELP)
@command.shared_options
@command.patterns("--solver", "Only these solvers.")
@command.amount("--run-for", "SECONDS", "Start no run after this long; those under way finish.")
@click.option(
    "--again",
    multiple=True,
    type=click.Choice(["failed", "all"]),
    help="Repeat runs that failed, or all.",
)
@click.option("--logs", is_flag=True, help="Keep what each run prints.")
@click.option("--dry-run", is_flag=True, help="List the runs that are due, and stop.")
@click.option("--report-only", is_flag=True, help="Run nothing; report the results so far.")
@click.option("--baseline", metavar="SOLVER", help="The solver that ratios and tests refer to.")
@click.option(
    "--rival",
    "rivals",
    multiple=True,
    metavar="SOLVER",
    help="A solver whose costs and proofs the others are held against.  [default: all]",
)
@click.version_option(__version__, prog_name="hwasp-bench")
def main(suite: Path, **options: Any) -> None:
    """Run the solvers of SUITE, a TOML file, on its problems, and compare them.

    Results are saved as runs end, and a run is repeated only if its inputs change. Each option
    that takes a PATTERN may be given several times; the report then gets a folder of its own.
    """
    command.exit_with("hwasp-bench", lambda: run_suite(suite, options))
