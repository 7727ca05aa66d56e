"""From a command line to a `Run` and a printer for its answers."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from hwasp import vectors
from hwasp.api import Run
from hwasp.api.request import clingo_heuristic, request_of
from hwasp.cli.console import Console
from hwasp.cli.exit_codes import explain
from hwasp.cli.job import Job
from hwasp.cli.prepared_ending import PreparedEnding
from hwasp.engine.call import Call, Plugin
from hwasp.engine.summary import Summary
from hwasp.errors import HwaspError, UsageError
from hwasp.flags.arguments import parse
from hwasp.flags.flag import Flag
from hwasp.flags.keywords import solve_keywords
from hwasp.loading import SeveralCalls
from hwasp.output.printer import Printed, Printer, Style, solver_name
from hwasp.process.limits import limit_memory
from hwasp.process.watchdog import Watchdog
from hwasp.reasoning.model import Model
from hwasp.text.decoding import without_locale

COMPILED = not vectors.__file__.endswith(".py")
# Holds the finished job until the process ends, because freeing a large program takes seconds.
_never_freed: list[Job] = []


class _FileName:
    """A name that `solve` never takes for a program, without the cost of importing pathlib."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __fspath__(self) -> str:
        return self._name


class _Announcer(Plugin):
    """Tells the printer of what the iteration over the answers does not."""

    def __init__(self, job: Callable[[], Job]) -> None:
        self._job = job

    def before_step(self, call: Call, has_news: bool) -> None:
        self._job().print(self._job().printer.begin_call)

    def on_provisional(self, call: Call, model: Model) -> None:
        self._job().print(self._job().printer.hold, call.named(model))


def execute(
    arguments: Sequence[str],
    console: Console,
    whole_process: bool = False,
    as_clingo: bool = False,
    language: str | None = None,
) -> int:
    """Returns the exit code. Only with `whole_process` are signals and limits taken over."""
    try:
        flags = parse(arguments, may_ground_only=True)
        if language and flags["integers"] == "auto":
            flags["integers"] = language
        if flags["help"] is not None or flags["version"] or flags["list"]:
            return print_about(flags, console, solver_name(as_clingo), as_clingo)
        if flags["gringo"] or flags["ground_to"] is not None:
            from hwasp.cli.grounding_only import ground_only

            return ground_only(flags, console, whole_process)
        files = map(_FileName, flags["files"] or ["-"])
        request = request_of(files, solve_keywords(flags))
    except BrokenPipeError:
        return 0
    except HwaspError as error:
        return refuse_start(error, console)
    is_silent = flags["quiet"] and flags["quiet"][0] == Printed.NONE
    several_calls: list[SeveralCalls] = []
    run = Run(
        request._replace(
            # One answer may stand for many, unless they are examined.
            options=request.options._replace(
                counting=bool(is_silent) and not request.extras.plugins()
            ),
            on_message=lambda message: job.say(message),
            plugins=[_Announcer(lambda: job)],
            on_several_calls=several_calls.append,
        )
    )
    print_notes(flags, console)
    printer = printer_for(flags, run, console, solver_name(as_clingo))
    ending = PreparedEnding(printer) if whole_process else None
    job: Job = Job(printer, console, ending, request.extras.recording)

    def work() -> None:
        for answer in run:
            job.print(printer.answer, answer)
        for found in several_calls:
            from hwasp.cli.several_calls import carry_out_input

            carry_out_input(job, flags, request.extras, found.input, whole_process)

    if ending is None:
        return job.write_recording(job.carry_out(work))

    _never_freed.append(job)
    try:
        watchdog = Watchdog(job, flags["time_limit"])
        watchdog.start(ending.exit)
    except OSError as error:
        return explain(error, console)
    if flags["memory_limit"]:
        limit_memory(flags["memory_limit"])
    code = job.carry_out(work)
    watchdog.dismiss()
    return job.write_recording(code)


def refuse_start(error: HwaspError, console: Console) -> int:
    explain(error, console)
    if isinstance(error, UsageError):
        console.note("Try '--help' for usage information")
    return error.exit_code


def printer_for(flags: Mapping[str, Any], run: Summary, console: Console, solver: str) -> Printer:
    style = Style(
        solver=solver,
        inputs=list(map(without_locale, flags["files"])) or ["stdin"],
        competition=flags["outf"] == 1,
        quiet=flags["quiet"],
        verbosity=flags["verbose"],
        statistics=bool(flags["stats"]),
        separator=flags["out_ifs"],
        atom_format=flags["out_atomf"],
        hide_auxiliary=flags["out_hide_aux"],
        opt_mode="optN" if flags["best"] else flags["opt_mode"][0],
        enum_mode=flags["enum_mode"],
        seed=flags["seed"],
    )
    if flags["outf"] == 3:
        return Printer(run, style, console.output)
    if flags["outf"] == 2:
        from hwasp.output.json_printer import JsonPrinter

        return JsonPrinter(run, style, console.output)
    from hwasp.output.text_printer import TextPrinter

    return TextPrinter(run, style, console.output)


def print_notes(flags: Mapping[str, Any], console: Console) -> None:
    remarks = flags["remarks"]
    if remarks.tuning:
        console.note(f"ignoring what only tunes clasp: {', '.join(dict.fromkeys(remarks.tuning))}")
    if names := ", ".join(dict.fromkeys(remarks.theory_tuning)):
        console.note(f"ignoring what only tunes clingo-dl or clingcon: {names}")
    for warning in remarks.warnings:
        console.warn(warning)
    if not COMPILED:
        console.note("the core runs interpreted, which is slow; reinstall with a C compiler")


def print_about(
    flags: Mapping[str, Any],
    console: Console,
    first_line: str,
    as_clingo: bool,
    own_groups: Mapping[str, Sequence[Flag]] | None = None,
) -> int:
    """`own_groups` has the options of an application."""
    from hwasp.cli import about

    drivers = [each for each in flags["heuristic"] if not clingo_heuristic(each)]
    if flags["help"] is not None and (drivers := [*drivers, *flags["constraint"]]):
        console.output.write("\n".join(map(about.parameters_text, drivers)))
    elif flags["help"] is not None:
        name = first_line.partition(" version ")[0]
        console.output.write(about.help_text(name, own_groups))
    elif flags["version"]:
        console.output.write(about.version_text(first_line, COMPILED, as_clingo))
    else:
        console.output.write(about.shipped_text())
    console.output.flush()
    return 0
