"""The `hwasp-tune` command."""

import math
import time
from pathlib import Path
from typing import Any

import click

from hwasp.bench import command
from hwasp.bench.batch import Batch
from hwasp.bench.grids import described
from hwasp.bench.identity import digest
from hwasp.bench.messages import file_stem, printable, say, show, writing
from hwasp.bench.report import write_report
from hwasp.bench.results import recording
from hwasp.bench.runs import FAILED
from hwasp.bench.settings import SettingError
from hwasp.bench.significance import Estimate
from hwasp.bench.suite import Overrides, Suite, Task
from hwasp.bench.summary import Comparison, Row
from hwasp.bench.tables import write_csv
from hwasp.errors import InputError, UsageError
from hwasp.tune.race import Race
from hwasp.tune.space import Space, chosen_space
from hwasp.tune.trials import Runner, Unfinished
from hwasp.tune.verdict import DEFAULTS, TUNED, command_lines, effect, judged, split
from hwasp.version import __version__

DEFAULT_SEEDS = (1, 2, 3)


def instances(tasks: list[Task]) -> str:
    count = len({(task.group, task.instance) for task in tasks})
    return f"{count} instance{'s' * (count != 1)}"


def lead_of(race: Race) -> str:
    return effect(race.objective, Estimate(race.behind(race.champion, race.defaults)))


def search(runner: Runner, space: Space, tasks: list[Task], options: dict[str, Any]) -> Race:
    try:
        from hwasp.tune.proposals import Proposals
    except ImportError:
        raise UsageError("tuning needs Optuna: pip install 'hwasp[tune]'") from None
    say(f"tuning {space.solver} on {instances(tasks)}: {space}")
    say(f"the defaults come first, with {len(tasks)} runs")
    race, proposals = Race(runner, space, tasks, options["objective"]), Proposals(space, 0)
    if all(result.status in FAILED for _, result in race.defaults.trials.values()):
        raise InputError(f"the defaults fail in every run: {race.defaults.fault}")
    total, width = options["trials"], options["width"]
    try:
        for tried in range(0, total, width):
            proposals.tell(race.heat(proposals.ask(min(width, total - tried))))
            others = [each for each in race.entrants.values() if each is not race.defaults]
            if others and all(each.fault for each in others):
                raise InputError(f"all settings fail, as {others[0].name}: {others[0].fault}")
            best = "the defaults" if race.champion is race.defaults else race.champion.name
            lead = "" if race.champion is race.defaults else f", at {lead_of(race)}"
            say(f"[{min(tried + width, total)}/{total}] {runner.made} runs; best: {best}{lead}")
    except Unfinished:
        if time.time() < runner.start_by:
            raise
        say("time is up for the search; the same command goes on with it")
    return race


def setting_rows(race: Race) -> list[Row]:
    rows: list[Row] = []
    for entrant in (entrant for entrant in race.entrants.values() if entrant.trials):
        row: Row = {"setting": entrant.name, "runs": len(entrant.trials)}
        if race.objective == "time":
            row["time ratio to the best"] = math.exp(race.lag(entrant))
        else:
            row[f"{race.objective} above the best"] = race.lag(entrant)
        rows.append(row | {"fault": entrant.fault})
    return rows


def conclude(runner: Runner, race: Race, held: list[Task], folder: Path, plots: str) -> int:
    suite, setting, is_sound = runner.suite, race.defaults, True
    lines = [f"No gain: no setting beat the defaults on the {instances(race.tasks)} to tune on."]
    if race.champion is not race.defaults:
        say(f"judging {race.champion.name} on {instances(held)} that had no part in that")
        sides = {DEFAULTS: race.defaults.params, TUNED: race.champion.params}
        runs = [
            suite.run(task, race.solver, sides[name], name)
            for turn, task in enumerate(held)
            for name in sorted(sides, reverse=turn % 2 == 1)
        ]
        trials = runner.afresh(runs, digest([ascii(described(sides[TUNED])).encode()]))
        columns = suite.settings.get("columns", ())
        comparison = Comparison(
            trials, DEFAULTS, suite.overrides.clock, (), columns, is_tested=False
        )
        write_report(comparison, [[] for _ in trials], folder, plots)
        verdict = judged(race.objective, trials)
        setting, is_sound = race.champion if verdict.is_gain else setting, verdict.is_sound
        lines = ["", f"Best setting: {race.champion.name}"]
        lines.append(f"On the {instances(race.tasks)} tuned on: {lead_of(race)}.")
        lines.append(f"On {instances(held)} not tuned on: {verdict.text}.")
        if not is_sound:
            lines.append("No gain: the best setting failed there, or results disagree.")
        elif not verdict.is_gain:
            lines.append("No gain: that is no clear improvement on instances it has not seen.")
    lines.append("Keep the defaults:" if setting is race.defaults else "The gain holds. Use:")
    commands = command_lines(suite, race.tasks + held, race.solver, setting.params)
    lines += [f"    {line}" for line in commands]
    with writing(path := folder / "verdict.txt"):
        path.write_text("\n".join(map(printable, lines)).strip() + "\n", "utf-8")
    show(*lines)
    return 0 if is_sound and not race.defaults.fault else command.TROUBLE_EXIT


def tune(path: Path, options: dict[str, Any]) -> int:
    start_by = time.time() + (options["run_for"] or math.inf)
    only = {kind: options[kind] for kind in ("problem", "encoding", "instance")}
    limits = {name: options[name] for name in ("time_limit", "memory_limit", "clock")}
    suite = Suite(path, Overrides(options["variables"], only, seeds=DEFAULT_SEEDS, **limits))
    space = chosen_space(suite, options["solver"])
    tasks = [task for task in suite.tasks if space.solver in suite.solvers_of(task.problem)]
    tuning, held = split(tasks, options["hold_out"])
    folder, results_path = command.destinations(path, options)
    folder = command.report_folder(folder / f"tuning-{file_stem(space.solver)}", only)
    with recording(results_path) as results:
        runner = Runner(suite, Batch(options["jobs"], options["scheduler"]), results, start_by)
        try:
            race = search(runner, space, tuning, options)
            folder.mkdir(parents=True, exist_ok=True)
            write_csv(folder / "settings.csv", setting_rows(race))
            if faulty := [entrant for entrant in race.entrants.values() if entrant.fault]:
                say(f"{len(faulty)} settings are faulty, as {faulty[0].name}: {faulty[0].fault}")
            runner.start_by = math.inf
            return conclude(runner, race, held, folder, options["plots"])
        except Unfinished:
            say("runs are left; the same command resumes")
            return command.UNFINISHED_EXIT
        except SettingError as error:
            raise InputError(f"{path}: {error}") from None


@click.command(context_settings=command.HELP)
@command.shared_options
@click.option("--solver", metavar="NAME", help="The solver to tune, if there are several.")
@command.patterns("--hold-out", "Judge on these instances.  [default: every second]")
@command.one_of(
    "--objective",
    ["auto", "time", "gap", "integral"],
    "What to lower: auto is gap where most runs end with unproven costs, and else time.",
)
@click.option(
    "--trials", type=click.IntRange(1), default=48, show_default=True, help="Settings to try."
)
@click.option(
    "--width",
    type=click.IntRange(1),
    default=8,
    show_default=True,
    help="Settings that race at a time. Raise it to fill a cluster.",
)
@command.amount("--run-for", "SECONDS", "End the search after this long, and go on to judge.")
@click.version_option(__version__, prog_name="hwasp-tune")
def main(suite: Path, **options: Any) -> None:
    """Search the parameters of a solver in SUITE, a TOML file, on some of its instances, and judge
    the best setting on the others.

    It searches the ranges and choices that the driver declares, and the lists and ranges in
    [solvers.NAME.params]. Results are saved as runs end, so the same command resumes.
    """
    command.exit_with("hwasp-tune", lambda: tune(suite, options))
