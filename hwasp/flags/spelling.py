"""Rewrites the spellings of clingo that click lacks to `--name=value`, apart from the operands.

These are prefixes, `--no-name`, an optional value that counts only when attached, and a flag with
its value in one argument. What is no known flag is left for click to refuse.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from hwasp.errors import UsageError
from hwasp.flags.flag import Flag, Rank
from hwasp.flags.table import FILE


class Meaning(NamedTuple):
    flag: Flag
    rank: Rank
    negated: bool = False


def normalise(arguments: Sequence[str], flags: Iterable[Flag]) -> tuple[list[str], list[str]]:
    """The flags and the operands."""
    meanings = _meanings(flags)
    options: list[str] = []
    operands: list[str] = []
    rest = list(reversed(arguments))
    while rest and (argument := rest.pop()) != "--":
        if argument == "-" or not argument.startswith("-"):
            operands.append(argument)
            continue
        name, text = _split(argument)
        if not (meaning := _complete(name, meanings)):
            return [*options, name if name != "--" else argument], []
        flag = meaning.flag
        if meaning.negated:
            if text is not None:
                raise UsageError(f"{name} does not take a value")
            text = "no"
        elif flag.read:
            text = _value(flag, text, rest)
        elif text and not name.startswith("--"):  # `-vq`
            rest.append(f"-{text}")
            text = None
        if flag is FILE:
            operands.append(text or "")
        else:
            options.append(flag.long_name if text is None else f"{flag.long_name}={text}")
    return options, [*operands, *reversed(rest)]


def _meanings(flags: Iterable[Flag]) -> dict[str, Meaning]:
    meanings = {}
    for flag in (*flags, FILE):
        meanings.update(dict.fromkeys(flag.opts, Meaning(flag, flag.rank)))
        if flag.negatable:
            meanings[f"--no-{flag.long_name[2:]}"] = Meaning(flag, Rank.OURS, negated=True)
    return meanings


def _split(argument: str) -> tuple[str, str | None]:
    """The name, and the value if one is attached."""
    if not argument.startswith("--"):
        return argument[:2], argument[2:].lstrip() or None
    name, *value = re.split(r"=| +", argument, maxsplit=1)
    return name, value[0] if value else None


def _complete(prefix: str, meanings: Mapping[str, Meaning]) -> Meaning | None:
    if prefix in meanings or len(prefix) <= 2:
        return meanings.get(prefix)
    fitting = {name: meaning for name, meaning in meanings.items() if name.startswith(prefix)}
    best = min((meaning.rank for meaning in fitting.values()), default=None)
    names = sorted(name for name, meaning in fitting.items() if meaning.rank == best)
    if len(names) > 1:
        raise UsageError(f"{prefix} is ambiguous: {', '.join(names)}")
    return fitting[names[0]] if names else None


def _value(flag: Flag, attached: str | None, rest: list[str]) -> str:
    if attached or (attached == "" and flag.accepts("")):  # else `--models= 0` is `--models 0`
        return attached
    if flag.implicit is not None:
        return flag.implicit
    if not rest:
        raise UsageError(f"{flag.long_name} needs a value")
    return rest.pop()
