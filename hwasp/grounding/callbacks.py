"""The `@` functions by which gringo calls back from the rules that hwasp adds to a program."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import clingo
from clingo.ast import Location
from clingo.script import Script, register_script

LANGUAGE = "_hwasp"  # a program needs a script in it, however empty


class Callbacks(Script):
    """clingo cannot forget a script, so one serves all the programs of a process."""

    def __init__(self) -> None:
        self.functions: dict[str, Callable[..., Sequence[clingo.Symbol]]] = {}

    def execute(self, location: Location, code: str) -> None:
        pass

    def callable(self, name: str) -> bool:
        return name in self.functions

    def call(
        self, location: Location, name: str, arguments: Iterable[clingo.Symbol]
    ) -> Sequence[clingo.Symbol]:
        first, *rest = arguments
        return self.functions[name](first.number, *rest)


@cache
def callbacks() -> Callbacks:
    script = Callbacks()
    register_script(LANGUAGE, script)
    return script
