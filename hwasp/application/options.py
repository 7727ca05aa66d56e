"""The options that a `clingo.Application` adds to the command's flags."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import clingo

from hwasp.errors import UsageError
from hwasp.flags.arguments import GROUNDING_ONLY, parse
from hwasp.flags.flag import Flag, Rank
from hwasp.flags.spelling import normalise
from hwasp.flags.table import FLAGS
from hwasp.flags.unused_flags import UNUSED_FLAGS
from hwasp.flags.values import OFF, one_of

_read_switch = one_of("1", "yes", "on", "true", *OFF)


class OwnOptions(clingo.ApplicationOptions):
    """An application's option hides a flag of the same name."""

    def __init__(self) -> None:
        self.groups: dict[str, list[Flag]] = {}
        self._parsers: dict[str, tuple[Flag, Callable[[str], object]]] = {}

    @property
    def _rep(self) -> NoReturn:
        raise UsageError("theories in C are not supported")

    def add(
        self,
        group: str,
        option: str,
        description: str,
        parser: Callable[[str], bool],
        multi: bool = False,
        argument: str | None = None,
    ) -> None:
        metavar = argument or "<arg>"
        self._declare(group, option, description.replace("%A", metavar), parser, metavar, multi)

    def add_flag(self, group: str, option: str, description: str, target: clingo.Flag) -> None:
        def parser(text: str) -> bool:
            try:
                target.flag = _read_switch(text) not in OFF
            except ValueError:
                return False
            return True

        self._declare(group, option, description, parser, "", False)

    def _declare(
        self,
        group: str,
        option: str,
        help: str,
        parser: Callable[[str], object],
        metavar: str,
        multiple: bool,
    ) -> None:
        """`option` is like `name`, `name,n` or `name,n,@2`; `name!` has `--no-name` too."""
        name, *extras = option.split(",")
        letters = [f"-{extra}" for extra in extras if len(extra) == 1]
        flag = Flag(
            " ".join([*letters, f"--{name.removesuffix('!')}"]),
            metavar,
            help.replace("%%", "%"),
            str,
            implicit=None if metavar else "1",
            negatable=not metavar or name.endswith("!"),
            rank=Rank.CLINGO,
            multiple=multiple,
        )
        if flag.long_name in self._parsers:
            raise RuntimeError(f"duplicate option: '{name}'")
        self._parsers[flag.long_name] = flag, parser
        self.groups.setdefault(group, []).append(flag)

    def _normalise(self, arguments: Sequence[str]) -> tuple[list[str], list[str]]:
        own = [flag for flag, _ in self._parsers.values()]
        return normalise(arguments, [*FLAGS, *UNUSED_FLAGS, *own])

    def ask_only_for_grounding(self, arguments: Sequence[str]) -> bool:
        words = (word.lower() for word in self._normalise(arguments)[0])
        return any(
            word.startswith(GROUNDING_ONLY) and word.partition("=")[0] not in self._parsers
            for word in words
        )

    def parse(self, arguments: Sequence[str]) -> dict[str, Any]:
        """Calls the application's parsers, and returns the values of the other flags."""
        words, operands = self._normalise(arguments)
        others, seen = [], set()
        for word in words:
            name, _, text = word.partition("=")
            if name not in self._parsers:
                others.append(word)
                continue
            flag, parser = self._parsers[name]
            if name in seen and not flag.multiple:
                raise UsageError(f"{name} is given twice")
            seen.add(name)
            if not parser(text):
                raise UsageError(f"{word}: the value is not valid")
        return parse([*others, "--", *operands])
