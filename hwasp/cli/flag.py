"""A click option that also knows how clingo would spell it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import click

from hwasp.errors import UsageError


class Rank(IntEnum):
    """Of the flags that a prefix fits, the lowest rank wins. So a new flag takes none away."""

    CLINGO = 0
    FIRST_RELEASE = 1
    LATER = 2


@dataclass
class Remarks:
    """What the user is told about a command line that is accepted."""

    tuning: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Flag(click.Option):
    """A switch, or with `read` a flag whose text that function turns into its value.

    `implicit` is the text of a value that may be left out. `negatable` makes `--no-NAME` stand for
    `--NAME=no`. `lenient` answers a malformed value with a warning and the default.
    """

    def __init__(
        self,
        names: str,
        metavar: str = "",
        help: str = "",
        read: Callable[[str], object] | None = None,
        *,
        implicit: str | None = None,
        negatable: bool = False,
        lenient: bool = False,
        rank: Rank = Rank.LATER,
        **attributes: Any,
    ) -> None:
        if read:
            attributes["type"] = click.UNPROCESSED
            attributes["callback"] = self._convert
        else:  # with `is_flag=False`, click would take a value such as -1 for the next flag
            attributes["is_flag"] = True
        super().__init__(names.split(), metavar=metavar, help=help, **attributes)
        self.long_name = next(name for name in self.opts if name.startswith("--"))
        self.read = read
        self.implicit = implicit
        self.negatable = negatable
        self.lenient = lenient
        self.rank = rank
        self._default_text = attributes.get("default")

    def accepts(self, text: str) -> bool:
        try:
            self._value(text)
        except ValueError:
            return self.lenient
        return True

    def _value(self, text: str | None) -> object:
        return self.read(text) if self.read and text is not None else None

    def _convert(self, context: click.Context, _: click.Parameter, given: Any) -> object:
        if self.multiple:
            return tuple(self.convert_text(text, context.obj) for text in given or ())
        return None if given is None else self.convert_text(given, context.obj)

    def convert_text(self, text: str, remarks: Remarks) -> object:
        try:
            return self._value(text)
        except ValueError as error:
            if not self.lenient:
                raise UsageError(f"{self.long_name}={text}: {error}") from None
            remarks.warnings.append(f"ignoring {self.long_name}={text}: {error}")
            return self._value(self._default_text)
