"""`hwasp.clingo_main`: an application of clingo's, with the command's flags and output."""

import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

import clingo
from clingo import clingo_main as ground_only  # bound before `as_clingo` replaces it

from hwasp.application.calls import Calls
from hwasp.application.options import OwnOptions
from hwasp.application.source_main import SourceMain
from hwasp.cli.command import print_about, print_notes, printer_for, refuse_start
from hwasp.cli.console import Console
from hwasp.cli.job import Job
from hwasp.cli.prepared_ending import PreparedEnding
from hwasp.cli.several_calls import MESSAGE_LIMIT, CallPrinter, follow_control, settings_for
from hwasp.control.settings import Settings
from hwasp.errors import HwaspError, InputError, UsageError, is_out_of_memory
from hwasp.loading import read_source
from hwasp.process.limits import limit_memory
from hwasp.process.streams import fill_closed_streams
from hwasp.process.watchdog import Watchdog
from hwasp.version import __version__


def clingo_main(application: clingo.Application, arguments: Sequence[str] | None = None) -> int:
    """Runs the application with a `hwasp.Control`, and returns the command's exit code.

    `arguments` default to those of the process. Signals are handled until it returns.
    """
    arguments = sys.argv[1:] if arguments is None else arguments
    fill_closed_streams()
    console = Console(1, 2)
    try:
        options = OwnOptions()
        if register := _own(application, "register_options"):
            register(options)
        if options.ask_only_for_grounding(arguments):
            return ground_only(application, arguments)
        flags = options.parse(arguments)
        if flags["help"] is not None or flags["version"] or flags["list"]:
            return print_about(flags, console, _first_line(application), False, options.groups)
        if (validate := _own(application, "validate_options")) and not validate():
            raise UsageError("the application rejects these options")
        settings = settings_for(flags, has_constants=True)
        recording = settings.open_extras(settings.line_up()).recording
    except BrokenPipeError:
        return 0
    except HwaspError as error:
        return refuse_start(error, console)
    print_notes(flags, console)
    calls = Calls()
    printer = printer_for(flags, calls, console, _first_line(application))
    ending = PreparedEnding(printer)
    job = Job(printer, console, ending, recording)
    with _limited(job, ending, flags):
        code = job.carry_out(partial(_run, application, job, calls, settings))
    return job.write_recording(code)


def _own(application: object, name: str) -> Any:
    """The attribute, unless it is missing or the empty one of clingo's base class."""
    inherited = getattr(clingo.Application, name, None)
    if inherited and getattr(getattr(application, name, None), "__func__", None) is inherited:
        return None
    return getattr(application, name, None)


def _first_line(application: clingo.Application) -> str:
    name = _own(application, "program_name") or "clingo"
    version = _own(application, "version") or clingo.__version__
    return f"{name} version {version} (hwasp {__version__})"


@contextmanager
def _limited(job: Job, ending: PreparedEnding, flags: Mapping[str, Any]) -> Iterator[None]:
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            watchdog = Watchdog(job, flags["time_limit"])
            watchdog.start(ending.exit)
            stack.callback(watchdog.retire)
        elif flags["time_limit"]:  # no other thread can handle signals
            timer = threading.Timer(flags["time_limit"], job.interrupt, ["TIME LIMIT"])
            timer.start()
            stack.callback(timer.cancel)
        if flags["memory_limit"]:
            stack.callback(limit_memory, limit_memory(flags["memory_limit"]))
        yield


def _run(application: clingo.Application, job: Job, calls: Calls, settings: Settings) -> None:
    flags = settings.flags
    printer = CallPrinter(job, _own(application, "print_model"))
    log = _own(application, "logger") or printer.log
    limit = _own(application, "message_limit")
    main: Callable[[clingo.Control], object]
    if own_main := _own(application, "main"):

        def main(control: clingo.Control) -> None:
            own_main(control, flags["files"])

    else:
        on_message = partial(log, clingo.MessageCode.Other)
        source = read_source(flags["files"] or ["-"], flags["warn"], on_message)
        main = SourceMain(source, log, enables_scripts=False)
        log = main.log
    try:
        follow_control(
            calls, printer, settings, main, log, MESSAGE_LIMIT if limit is None else limit
        )
    except Exception as error:
        if isinstance(error, HwaspError) or is_out_of_memory(error):
            raise
        if not isinstance(error, RuntimeError):  # which is how clingo tells of bad input
            job.say("".join(traceback.format_exception(error)))
        raise InputError(str(error).rstrip() or type(error).__name__) from None
