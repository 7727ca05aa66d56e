"""A command line to the values of its flags."""

from collections.abc import Callable, Sequence
from functools import partial, update_wrapper
from typing import Any

from hwasp.cli import values
from hwasp.cli.flags import FLAGS
from hwasp.cli.spelling import Spelling, respell
from hwasp.errors import UsageError


def parse(arguments: Sequence[str]) -> dict[str, Any]:
    """Each flag's value by its name, the `files`, and the flags of clasp that were `ignored`."""
    spellings = {
        name: Spelling(bool(flag.read) and flag.implicit is None, flag.implicit)
        for name, flag in FLAGS.items()
    }
    flags, operands, ignored = respell(arguments, spellings)
    numbers = [operand for operand in operands if values.is_count(operand)]
    if len({*numbers, *(value for name, value in flags if name == "models")}) > 1:
        raise UsageError("the number of answers is given twice; write a file named 5 as ./5")
    settings = {name: () if flag.repeats else flag.default for name, flag in FLAGS.items()}
    if flags:
        settings.update(_read(flags))
    if numbers:
        settings["models"] = int(numbers[0])
    files = [operand for operand in operands if not values.is_count(operand)]
    return {**settings, "files": files, "ignored": ignored}


def _read(flags: Sequence[tuple[str, str | None]]) -> dict[str, Any]:
    import click  # a fifth of the time of a small run, which one without flags can save

    options = {}
    for name, _ in flags:
        flag, spelling = FLAGS[name], [f"--{name}"]
        if flag.read:
            read = update_wrapper(partial(_value, name, flag.read), flag.read)
            options[name] = click.Option(spelling, type=read, multiple=flag.repeats)
        else:
            options[name] = click.Option(spelling, is_flag=True)
    command = click.Command("hwasp", params=[*options.values()], add_help_option=False)
    words = [f"--{name}" if value is None else f"--{name}={value}" for name, value in flags]
    try:
        given = command.make_context("hwasp", words).params
    except click.UsageError as error:
        raise UsageError(error.format_message()) from None
    return {name: given[name.replace("-", "_")] for name in options}


def _value(name: str, read: Callable[[str], object], text: str) -> object:
    try:
        return read(text)
    except ValueError as error:  # some versions of click would drop its message
        raise UsageError(f"--{name}={text}: {error}") from None
