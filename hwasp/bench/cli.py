"""The `hwasp-bench` command."""

import math
import os
import signal
import sys
import time
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from hwasp.bench.inputs import Survey
from hwasp.bench.messages import say, show
from hwasp.bench.pools import run_locally, run_on_cluster
from hwasp.bench.report import verdict, write_report
from hwasp.bench.results import Recorder, Results, read_results, recording
from hwasp.bench.runs import FAILED, Run
from hwasp.bench.suite import Overrides, Suite
from hwasp.bench.summary import Comparison
from hwasp.errors import HwaspError, InputError, UsageError
from hwasp.version import __version__

TROUBLE_EXIT, UNFINISHED_EXIT = 1, 3
FILTERS = ("problem", "encoding", "instance", "solver")
OVERRIDES = ("time_limit", "memory_limit", "baseline", "rivals", "clock")


def positive(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise click.BadParameter("expected a positive number")
    return value


def assignments(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> dict[str, str]:
    if not all("=" in value for value in values):
        raise click.BadParameter("expected NAME=VALUE")
    return dict(value.split("=", 1) for value in values)


@dataclass(frozen=True)
class Batch:
    jobs: int | None
    scheduler: str | None
    run_for: float | None
    again: tuple[str, ...]

    def is_due(self, run: Run, results: Results) -> bool:
        result = results.of(run)
        return (
            result is None
            or "all" in self.again
            or ("failed" in self.again and result.status in FAILED)
        )

    def due(self, runs: list[Run], results: Results) -> list[Run]:
        work = {(run.key, str(run.inputs), run.time_limit, run.memory_limit): run for run in runs}
        return [run for run in work.values() if self.is_due(run, results)]

    def carry_out(self, runs: list[Run], recorder: Recorder, survey: Survey) -> int:
        """Return how many runs are left."""
        if sys.platform != "linux":
            raise UsageError("limiting and measuring a process tree needs Linux")
        start_by = time.time() + (self.run_for or math.inf)
        if self.scheduler is None:
            trials = run_locally(runs, start_by, self.jobs or len(os.sched_getaffinity(0)), say)
        else:
            trials = run_on_cluster(runs, start_by, self.scheduler, say)
        done = 0
        previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with closing(trials):
                for done, (run, result) in enumerate(trials, 1):
                    recorder.record(replace(result, inputs=survey.inputs_after(run)))
                    usage = f"{result.wall:.2f} s, {result.memory:.0f} MB"
                    say(f"[{done}/{len(runs)}] {run.label}: {verdict(result)}, {usage}")
        except KeyboardInterrupt:
            say("interrupted")
        finally:
            signal.signal(signal.SIGTERM, previous)
        return len(runs) - done


def run_suite(path: Path, options: dict[str, Any]) -> int:
    only = {kind: options[kind] for kind in FILTERS}
    settings = {name: options[name] for name in OVERRIDES}
    suite = Suite(path, Overrides(options["variables"], only, **settings))
    batch = Batch(options["jobs"], options["scheduler"], options["run_for"], options["again"])
    folder = options["output"] or Path(f"{path.stem}-results")
    results_path = options["results"] or folder / "results.jsonl"

    if options["dry_run"]:
        results = read_results(results_path) if results_path.exists() else Results(path, b"")
        for run in batch.due(suite.runs, results):
            show(f"{run.label}, limit {run.time_limit:g} s")
        return 0
    if options["report_only"]:
        results = read_results(results_path)
        undone = 0
    else:
        with recording(results_path) as results:
            due = batch.due(suite.runs, results)
            say(f"{len(due)} of {len(suite.runs)} runs to do; results go to {results_path}")
            undone = batch.carry_out(due, results, suite.survey) if due else 0

    # Once all are done, a stale result is one of this batch, whose input was edited meanwhile.
    trials = [(run, seen) for run in suite.runs if (seen := results.of(run, or_stale=not undone))]
    stale = [results.changes(*trial) for trial in trials]
    comparison = Comparison(trials, suite.baseline, options["clock"], suite.rivals)
    all_well = not trials or write_report(comparison, stale, folder, options["plots"])
    left = max(undone, len(suite.runs) - stale.count([]))
    if left:
        say(f"{left} runs are left; running the suite again resumes it")
    return UNFINISHED_EXIT if left else 0 if all_well else TROUBLE_EXIT


@click.command(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.argument("suite", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder for the report.  [default: SUITE-results]",
)
@click.option(
    "--results",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Results file, which suites may share.  [default: results.jsonl in that folder]",
)
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    help="Runs at a time, without --scheduler.  [default: one for each core]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option(
    "--time-limit",
    type=float,
    callback=positive,
    metavar="SECONDS",
    help="Replace every time limit of the suite.",
)
@click.option(
    "--memory-limit",
    type=float,
    callback=positive,
    metavar="MB",
    help="Replace every memory limit of the suite.",
)
@click.option(
    "--set",
    "variables",
    multiple=True,
    callback=assignments,
    metavar="NAME=VALUE",
    help="Change one of the suite's variables.",
)
@click.option("--problem", multiple=True, metavar="PATTERN", help="Only these problems.")
@click.option("--encoding", multiple=True, metavar="PATTERN", help="Only these encodings.")
@click.option("--instance", multiple=True, metavar="PATTERN", help="Only these instances.")
@click.option("--solver", multiple=True, metavar="PATTERN", help="Only these solvers.")
@click.option(
    "--run-for",
    type=float,
    callback=positive,
    metavar="SECONDS",
    help="Start no run after this long; those under way finish.",
)
@click.option(
    "--again",
    multiple=True,
    type=click.Choice(["failed", "all"]),
    help="Repeat runs that failed, or all.",
)
@click.option("--dry-run", is_flag=True, help="List the runs that are due, and stop.")
@click.option("--report-only", is_flag=True, help="Run nothing; report the results so far.")
@click.option("--baseline", metavar="SOLVER", help="The solver that ratios refer to.")
@click.option(
    "--rival",
    "rivals",
    multiple=True,
    metavar="SOLVER",
    help="A solver whose costs and proofs the others are held against.  [default: all]",
)
@click.option(
    "--clock",
    type=click.Choice(["wall", "cpu"]),
    default="wall",
    show_default=True,
    help="The time that is limited, and that tables and plots show.",
)
@click.option(
    "--plots",
    type=click.Choice(["png", "svg", "pdf", "none"]),
    default="png",
    show_default=True,
    help="The format of the plots.",
)
@click.version_option(__version__, prog_name="hwasp-bench")
def main(suite: Path, **options: Any) -> None:
    """Run the solvers of SUITE, a TOML file, on its problems, and compare them.

    Results are saved as runs end, and a run is repeated only if its inputs change. Each option
    that takes a PATTERN may be given several times.
    """
    try:
        sys.exit(run_suite(suite, options))
    except KeyboardInterrupt:
        say("interrupted")
        sys.exit(UNFINISHED_EXIT)
    except BrokenPipeError:
        raise  # click ends quietly
    except OSError as error:
        say(f"hwasp-bench: {error.filename or 'error'}: {error.strerror or error}")
        sys.exit(InputError.exit_code)
    except HwaspError as error:
        say(f"hwasp-bench: {error}")
        sys.exit(error.exit_code)
