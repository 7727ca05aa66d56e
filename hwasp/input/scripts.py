"""`#script (python)` blocks and their `@` functions, in the grounder's process."""

import sys
import traceback
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from types import ModuleType
from typing import Any, NoReturn

from clingo import Symbol
from clingo.ast import Location
from clingo.script import Script, register_script


class PythonScripts(Script):
    def __init__(self, pieces: list[tuple[Any, ...]], fail: Callable[[str], NoReturn]) -> None:
        self.pieces = pieces
        self.fail = fail
        self.module = sys.modules["__main__"] = ModuleType("__main__")

    def execute(self, location: Location, code: str) -> None:
        index = bisect_right(self.pieces, location.begin.line, key=lambda piece: piece[2]) - 1
        _, _, block_line, name, line, _ = self.pieces[index]
        padding = "\n" * (location.begin.line - block_line + line - 1)
        try:
            exec(compile(padding + code, name, "exec"), vars(self.module))
        except BaseException as error:
            self.report(location, "the script", error)
        if self.callable("main"):
            self.refuse(
                location, "a script with a main function (multi-shot solving) is not supported"
            )

    def callable(self, name: str) -> bool:
        return callable(vars(self.module).get(name))

    def call(self, location: Location, name: str, arguments: Iterable[Symbol]) -> Sequence[Symbol]:
        try:
            result = getattr(self.module, name)(*arguments)
            symbols = list(result) if isinstance(result, Iterable) else [result]
        except BaseException as error:
            self.report(location, f"@{name}", error)
        if not all(isinstance(symbol, Symbol) for symbol in symbols):
            self.refuse(
                location,
                f"@{name} returned {result!r:.60}, not a clingo.Symbol or a sequence of them",
            )
        return symbols

    def report(self, location: Location, culprit: str, error: BaseException) -> NoReturn:
        if isinstance(error, MemoryError):
            raise error
        names = {piece[3] for piece in self.pieces}
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in names]
        place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
        cause = str(error)
        if isinstance(error, SyntaxError):
            place, cause = f"{error.filename}:{error.lineno}: ", error.msg
        self.refuse(location, f"{culprit} failed:\n  {place}{type(error).__name__}: {cause}")

    def refuse(self, location: Location, cause: str) -> NoReturn:
        self.fail(f"<block>:{location.begin.line}:{location.begin.column}: error: {cause}")


def enable_scripts(pieces: list[tuple[Any, ...]], fail: Callable[[str], NoReturn]) -> None:
    # Fresh streams hold none of the parent's unwritten output, and need no flush at the end.
    sys.stdout = sys.stderr = open(2, "w", buffering=1, encoding="utf-8", closefd=False)
    register_script("python", PythonScripts(pieces, fail))
