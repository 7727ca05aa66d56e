"""Prints the calls of a program that makes its own, in turn with what that program prints."""

import io
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import clingo

from hwasp.api.extras import Extras
from hwasp.application.calls import Calls
from hwasp.application.followed_control import FollowedControl
from hwasp.application.ground_steps import GroundSteps
from hwasp.application.source_main import Logger, SourceMain
from hwasp.application.substitution import substitute_control
from hwasp.cli.job import Job
from hwasp.control.control import Control
from hwasp.control.grounder import without_constants
from hwasp.control.settings import Settings
from hwasp.engine.answers import Assignment
from hwasp.engine.call import Call, Plugin
from hwasp.errors import Stopped, UsageError
from hwasp.loading import SourceInput
from hwasp.reasoning.model import Model
from hwasp.text.sources import Stream

PrintModel: TypeAlias = Callable[[clingo.Model, Callable[[], None]], object]

MESSAGE_LIMIT = 20


class CallPrinter(Plugin):
    """Each piece is written at once, since the program may print next."""

    def __init__(self, job: Job, print_model: PrintModel | None = None) -> None:
        self._job, self._printer = job, job.printer
        self.sink = job.printer.sink
        self._print_model = print_model
        self._call: Call | None = None
        self.control: FollowedControl | None = None
        job.progress.enabled = False  # the terminal is the program's

    def begin(self) -> None:
        self._print(self._printer.begin)

    def log(self, code: clingo.MessageCode, message: str) -> None:
        self._job.say(message.rstrip())

    def before_call(self, call: Call) -> None:
        self._call, options = call, call.options
        opt_mode = "optN" if options.best else options.opt_mode
        self._printer.style = self._printer.style._replace(
            opt_mode=opt_mode, enum_mode=options.enum_mode
        )
        self._print(self._printer.begin_call)

    def on_answer(self, call: Call, model: Model) -> None:
        if self._printer.prints_answers():
            answer = call.named(model)
            if self.control and not self.control._hwasp_prints_values:
                answer = answer._replace(values=Assignment())
            if given := self.control and self.control.latest_callbacks():
                answer = answer._replace(atoms=(*answer.atoms, *map(str, given.extension)))
                if (own := self._print_model) and given.model:
                    self._printer.print_atoms = partial(self._print_own, own, given.model)
            self._print(self._printer.answer, answer)

    def on_provisional(self, call: Call, model: Model) -> None:
        self._print(self._printer.hold, call.named(model))

    def on_end(self, call: Call) -> None:
        if call is self._call:
            self._print(self._printer.end_call, call.findings().exhausted)

    def _print_own(self, own: PrintModel, model: clingo.Model, usual: Callable[[], None]) -> None:
        self.sink.flush()
        own(model, partial(self._in_turn, usual))
        flush_user_output()

    def _print(self, method: Callable[..., object], *arguments: Any) -> None:
        self._job.print(self._in_turn, method, *arguments)

    def _in_turn(self, method: Callable[..., object], *arguments: Any) -> None:
        flush_user_output()
        method(*arguments)
        self.sink.flush()


def flush_user_output() -> None:
    with suppress(AttributeError, OSError, ValueError):
        sys.stdout.flush()


def settings_for(
    flags: Mapping[str, Any], has_constants: bool, extras: Extras | None = None
) -> Settings:
    """`has_constants` is false if the text has those of `-c` already."""
    if flags["explain"]:
        raise UsageError("--explain is for one call, and this program makes its own calls")
    if flags["ground_to"] is not None:
        raise UsageError("--ground-to stores one step, and this program makes its own calls")
    settings = Settings(flags, extras)
    if not has_constants:
        settings.grounder_arguments = without_constants(settings.grounder_arguments)
    return settings


def follow_control(
    calls: Calls,
    printer: CallPrinter,
    settings: Settings,
    main: Callable[[Control], object],
    log: Logger,
    message_limit: int = MESSAGE_LIMIT,
) -> None:
    printer.begin()
    control = printer.control = FollowedControl(settings, log, message_limit)
    try:
        control.run(main, calls, printer)
    except Exception:
        if printer.sink.has_lost_reader():  # which the program's own printing has met
            calls.interrupted = True
            raise Stopped from None
        raise
    finally:
        flush_user_output()


def carry_out_input(
    job: Job,
    flags: Mapping[str, Any],
    extras: Extras,
    input: SourceInput | Stream,
    whole_process: bool,
) -> None:
    settings = settings_for(flags, has_constants=False, extras=extras)
    calls = Calls(lambda theory: not (isinstance(input, Stream) and theory.has_only_directives))
    printer = CallPrinter(job)
    job.go_on_with(calls)
    if isinstance(input, Stream):
        printer.begin()
        steps = GroundSteps(input, settings, job.console.warn)
        calls.follow(steps.session, partial(steps.solve, [calls, printer]))
        return
    if whole_process:
        substitute_control()
        if flags["outf"] != 2:  # JSON stays valid
            _share_output(job.console.output.descriptor)
    main = SourceMain(input, printer.log, enables_scripts=input.text.has_scripts)
    follow_control(calls, printer, settings, main, main.log)


def _share_output(descriptor: int) -> None:
    """What a script's `main` prints is often its result."""
    os.dup2(descriptor, 1)
    raw = io.FileIO(1, "w", closefd=False)
    sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), "utf-8", "backslashreplace", None, True)
