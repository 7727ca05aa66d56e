"""`#script (python)` blocks and their `@` functions, in the grounder's process."""

import os
import sys
import traceback
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from types import ModuleType
from typing import NoReturn, TypeAlias

from clingo import Symbol
from clingo.ast import Location
from clingo.script import Script, register_script

from hwasp.errors import is_out_of_memory
from hwasp.program.constants import OUT_OF_MEMORY

# The first line of a piece as clingo counts, its file, and its first line there.
Origin: TypeAlias = tuple[int, str, int]
Call: TypeAlias = tuple[str, tuple[Symbol, ...]]
MOST_REMEMBERED_CALLS = 200_000  # some 80 MB


class PythonScripts(Script):
    def __init__(self, origins: list[Origin], fail: Callable[[str], NoReturn]) -> None:
        self.origins = origins
        self.fail = fail
        self.module = sys.modules["__main__"] = ModuleType("__main__")
        self.executed: set[tuple[int, int]] = set()
        # If grounding starts again, no code runs twice: calls get the results that they had.
        self.calls: list[tuple[Call, list[Symbol]]] = []
        self.past_results: dict[Call, list[list[Symbol]]] = {}
        self.is_settled = False

    def can_repeat(self) -> bool:
        return len(self.calls) < MOST_REMEMBERED_CALLS

    def start_again(self) -> None:
        self.past_results = {}
        for call, symbols in reversed(self.calls):
            self.past_results.setdefault(call, []).append(symbols)

    def settle(self) -> None:
        """For a variant of the program, in which scripts have moved and calls may be doubled."""
        self.is_settled = True
        self.start_again()

    def execute(self, location: Location, code: str) -> None:
        if self.is_settled or location.begin[1:] in self.executed:
            return
        self.executed.add(location.begin[1:])
        index = bisect_right(self.origins, location.begin.line, key=lambda origin: origin[0]) - 1
        block_line, name, line = self.origins[index]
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
        call = name, tuple(arguments)
        if self.past_results and (results := self.past_results.get(call)):
            return results[0] if self.is_settled and len(results) == 1 else results.pop()
        try:
            result = getattr(self.module, name)(*call[1])
            symbols = list(result) if isinstance(result, Iterable) else [result]
        except BaseException as error:
            self.report(location, f"@{name}", error)
        if not all(isinstance(symbol, Symbol) for symbol in symbols):
            self.refuse(
                location,
                f"@{name} returned {result!r:.60}, not a clingo.Symbol or a sequence of them",
            )
        if self.can_repeat():
            self.calls.append((call, symbols))
        return symbols

    def report(self, location: Location, culprit: str, error: BaseException) -> NoReturn:
        if is_out_of_memory(error):
            os._exit(OUT_OF_MEMORY)  # clingo would turn an exception into text
        names = {name for _, name, _ in self.origins}
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in names]
        place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
        cause = str(error)
        if isinstance(error, SyntaxError):
            place, cause = f"{error.filename}:{error.lineno}: ", error.msg
        self.refuse(location, f"{culprit} failed:\n  {place}{type(error).__name__}: {cause}")

    def refuse(self, location: Location, cause: str) -> NoReturn:
        self.fail(f"<block>:{location.begin.line}:{location.begin.column}: error: {cause}")


def enable_scripts(origins: list[Origin], fail: Callable[[str], NoReturn]) -> PythonScripts:
    # Fresh streams hold none of the parent's unwritten output, and need no flush at the end.
    sys.stdout = sys.stderr = open(2, "w", buffering=1, encoding="utf-8", closefd=False)
    sys.path.append("")  # as in clingo, a script can import from the working folder
    scripts = PythonScripts(origins, fail)
    register_script("python", scripts)
    return scripts
