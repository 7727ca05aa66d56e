"""Lets click parse the flags of a normalised command line.

Importing click takes a fifth of a short run, and each option adds to that. So a command line with
no flag does without this module, and only the flags that are given become options.
"""

from collections.abc import Sequence
from typing import Any

import click

from hwasp.errors import UsageError
from hwasp.flags.flag import Flag, Remarks


def parse_flags(words: list[str], known: Sequence[Flag], remarks: Remarks) -> dict[str, Any]:
    """The values of the flags that are given."""
    given = {word.partition("=")[0] for word in words}
    options: list[click.Parameter] = [_option(f, remarks) for f in known if f.long_name in given]
    command = click.Command("hwasp", params=options, add_help_option=False)
    try:
        return command.make_context("hwasp", words).params
    except click.NoSuchOption as error:
        from difflib import get_close_matches

        close = get_close_matches(error.option_name, [flag.long_name for flag in known], 1, 0.7)
        advice = "".join(f"; did you mean {name}?" for name in close)
        raise UsageError(f"unknown option {error.option_name}{advice}") from None
    except click.UsageError as error:
        raise UsageError(error.format_message()) from None


def _option(flag: Flag, remarks: Remarks) -> click.Option:
    def convert(context: click.Context, option: click.Parameter, given: Any) -> object:
        if flag.multiple:
            return tuple(flag.convert_text(text, remarks) for text in given)
        return flag.convert_text(given, remarks)

    names = [flag.long_name, flag.name]
    if not flag.read:
        return click.Option(names, is_flag=True, expose_value=flag.expose_value)
    return click.Option(
        names,
        type=click.UNPROCESSED,
        callback=convert,
        multiple=flag.multiple,
        expose_value=flag.expose_value,
    )
