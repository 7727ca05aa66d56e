"""What `hwasp-bench` and `hwasp-tune` share: options, and the way they end."""

import math
import signal
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from hwasp.bench.identity import digest
from hwasp.bench.messages import file_stem, say
from hwasp.errors import HwaspError, InputError

TROUBLE_EXIT, UNFINISHED_EXIT = 1, 3
HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}

Command = TypeVar("Command", bound=Callable[..., None])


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


def amount(name: str, unit: str, text: str) -> Callable[[Command], Command]:
    return click.option(name, type=float, callback=positive, metavar=unit, help=text)


def patterns(name: str, text: str) -> Callable[[Command], Command]:
    return click.option(name, multiple=True, metavar="PATTERN", help=text)


def one_of(name: str, choices: list[str], text: str) -> Callable[[Command], Command]:
    kind = click.Choice(choices)
    return click.option(name, type=kind, default=choices[0], show_default=True, help=text)


SHARED: list[Callable[[Any], Any]] = [
    click.argument("suite", type=click.Path(path_type=Path)),
    click.option(
        "-o",
        "--output",
        type=click.Path(file_okay=False, path_type=Path),
        help="Folder for the report.  [default: SUITE-results]",
    ),
    click.option(
        "--results",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Results file, which suites may share.  [default: results.jsonl in that folder]",
    ),
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(min=1),
        help="Runs at a time, without --scheduler.  [default: one for each core]",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    amount("--time-limit", "SECONDS", "Replace every time limit of the suite."),
    amount("--memory-limit", "MB", "Replace every memory limit of the suite."),
    click.option(
        "--set",
        "variables",
        multiple=True,
        callback=assignments,
        metavar="NAME=VALUE",
        help="Change one of the suite's variables.",
    ),
    patterns("--problem", "Only these problems."),
    patterns("--encoding", "Only these encodings."),
    patterns("--instance", "Only these instances."),
    one_of("--clock", ["wall", "cpu"], "The time that is limited, and that reports show."),
    one_of("--plots", ["png", "svg", "pdf", "none"], "The format of the plots."),
]


def shared_options(command: Command) -> Command:
    for option in reversed(SHARED):
        command = option(command)
    return command


def destinations(suite: Path, options: dict[str, Any]) -> tuple[Path, Path]:
    """The folder of the report, and the results file."""
    folder = options["output"] or Path(f"{suite.stem}-results")
    return folder, options["results"] or folder / "results.jsonl"


def report_folder(folder: Path, only: Mapping[str, Sequence[str]]) -> Path:
    """A filtered report has a folder of its own, so that it overwrites no other."""
    words = [f"{kind} {pattern}" for kind, patterns in only.items() for pattern in patterns]
    name = f"only-{file_stem(' '.join(words)).strip('-')}-{digest([ascii(words).encode()])[:4]}"
    return folder / name if words else folder


def exit_with(name: str, work: Callable[[], int]) -> NoReturn:
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(work())
    except KeyboardInterrupt:
        say("interrupted; the same command resumes")
        sys.exit(UNFINISHED_EXIT)
    except BrokenPipeError:
        raise  # click ends quietly
    except OSError as error:
        say(f"{name}: {error.filename or 'error'}: {error.strerror or error}")
        sys.exit(InputError.exit_code)
    except HwaspError as error:
        say(f"{name}: {error}")
        sys.exit(error.exit_code)
    finally:
        signal.signal(signal.SIGTERM, previous)
