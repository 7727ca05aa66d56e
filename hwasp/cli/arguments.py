"""A command line to the values of its flags.

click only formats the help: it lacks clingo's spellings, and importing it would add a fifth to the
time of a small run.
"""

from collections.abc import Sequence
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
    settings: dict[str, Any] = {
        name: () if flag.repeats else flag.default for name, flag in FLAGS.items()
    }
    for name, text in flags:
        value = _value(name, text)
        settings[name] = (*settings[name], value) if FLAGS[name].repeats else value
    if numbers:
        settings["models"] = int(numbers[0])
    files = [operand for operand in operands if not values.is_count(operand)]
    return {**settings, "files": files, "ignored": ignored}


def _value(name: str, text: str | None) -> object:
    read = FLAGS[name].read
    if read is None:
        if text is not None:
            raise UsageError(f"--{name} does not take a value")
        return True
    if text is None:
        raise UsageError(f"--{name} requires a value")
    try:
        return read(text)
    except ValueError as error:
        raise UsageError(f"--{name}={text}: {error}") from None
