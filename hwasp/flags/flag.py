"""A flag: what click needs for its option, and how clingo would spell it."""

from collections.abc import Callable
from enum import IntEnum

from hwasp.errors import UsageError


class Rank(IntEnum):
    """Of the flags that a prefix fits, the lowest rank wins, so it means what clingo means."""

    CLINGO = 0
    CLINGO_OPPOSITE = 1
    OURS = 2
    THEORY = 3  # what only tunes clingo-dl or clingcon


class Remarks:
    """What the user is told about a command line that is accepted."""

    def __init__(self) -> None:
        self.tuning: list[str] = []
        self.theory_tuning: list[str] = []
        self.warnings: list[str] = []


class Flag:
    """A switch, or with `read` a flag whose text that function turns into its value.

    `implicit` is the text of a value that may be left out. `negatable` makes `--no-NAME` stand for
    `--NAME=no`.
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
        rank: Rank = Rank.OURS,
        default: str | None = None,
        multiple: bool = False,
        hidden: bool = False,
        expose_value: bool = True,
    ) -> None:
        self.opts = names.split()
        self.long_name = next(name for name in self.opts if name.startswith("--"))
        self.name = self.long_name[2:].replace("-", "_")
        self.metavar = metavar
        self.help = help
        self.read = read
        self.implicit = implicit
        self.negatable = negatable
        self.rank = rank
        self.default = default
        self.multiple = multiple
        self.hidden = hidden
        self.expose_value = expose_value

    def accepts(self, text: str) -> bool:
        try:
            self._value(text)
        except ValueError:
            return False
        return True

    def _value(self, text: str | None) -> object:
        return self.read(text) if self.read and text is not None else None

    def value_if_absent(self) -> object:
        if not self.read:
            return False
        return () if self.multiple else self._value(self.default)

    def convert_text(self, text: str, remarks: Remarks) -> object:
        try:
            return self._value(text)
        except ValueError as error:
            raise UsageError(f"{self.long_name}={text}: {error}") from None
