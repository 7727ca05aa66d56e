"""A command line to the values of its flags."""

from collections.abc import Sequence
from typing import Any

import click

from hwasp.cli import values
from hwasp.cli.flags import FLAGS, Flag
from hwasp.cli.spelling import Spelling, respell
from hwasp.errors import UsageError


def parse(arguments: Sequence[str]) -> dict[str, Any]:
    """Each flag's value by its name, the `files`, and the flags of clasp that were `ignored`."""
    spellings = {
        name: Spelling(bool(flag.read) and flag.implicit is None, flag.implicit)
        for name, flag in FLAGS.items()
    }
    flags, operands, ignored = respell(arguments, spellings)
    flags += [("models", operand) for operand in operands if values.is_count(operand)]
    if len({value for name, value in flags if name == "models"}) > 1:
        raise UsageError("the number of answers is given twice; write a file named 5 as ./5")
    command = click.Command("hwasp", params=[*map(_option, FLAGS.values())], add_help_option=False)
    words = [f"--{name}" if value is None else f"--{name}={value}" for name, value in flags]
    try:
        given = command.make_context("hwasp", words).params
    except click.UsageError as error:
        raise UsageError(error.format_message()) from None
    settings = {}
    for name, flag in FLAGS.items():
        value = given[name.replace("-", "_")]
        settings[name] = flag.default if value is None else value
    files = [operand for operand in operands if not values.is_count(operand)]
    return {**settings, "files": files, "ignored": ignored}


def _option(flag: Flag) -> click.Option:
    if flag.read is None:
        return click.Option([f"--{flag.name}"], is_flag=True)
    return click.Option([f"--{flag.name}"], type=flag.read, multiple=flag.repeats)
