"""`#script (python)` blocks and their `@` functions."""

import os
import sys
import traceback
from bisect import bisect_right
from collections.abc import Callable, Iterable
from types import ModuleType
from typing import Any, NoReturn, TypeAlias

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
    """`block` is what clingo calls the text that the origins are of."""

    def __init__(
        self, origins: list[Origin], fail: Callable[[str], NoReturn], block: str = "<block>"
    ) -> None:
        self.origins = origins
        self.fail = fail
        self.block = block
        self.files: set[str] = set()
        self.context: object = None  # its methods come before the functions of scripts
        self.module = sys.modules["__main__"] = ModuleType("__main__")

    def enable(self) -> None:
        sys.path.append("")  # as in clingo, a script can import from the working folder
        register_script("python", self)

    def execute(self, location: Location, code: str) -> None:
        name, line, _ = location.begin
        if name == self.block:
            index = bisect_right(self.origins, line, key=lambda origin: origin[0]) - 1
            block_line, name, first_line = self.origins[index]
            line += first_line - block_line
        self.files.add(name)
        try:
            exec(compile("\n" * (line - 1) + code, name, "exec"), vars(self.module))
        except BaseException as error:
            self.report(location, "the script", error)

    def callable(self, name: str) -> bool:
        return callable(self._function(name))

    def _function(self, name: str) -> Any:
        of_script = vars(self.module).get(name)
        return of_script if self.context is None else getattr(self.context, name, of_script)

    def call(self, location: Location, name: str, arguments: Iterable[Symbol]) -> list[Symbol]:
        try:
            result = self._function(name)(*arguments)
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
        self.refuse(location, f"{culprit} failed:\n  {self.describe(error)}")

    def describe(self, error: BaseException) -> str:
        """With the last line of a script that it passed."""
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in self.files]
        place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
        cause = str(error)
        if isinstance(error, SyntaxError):
            place, cause = f"{error.filename}:{error.lineno}: ", error.msg
        return f"{place}{type(error).__name__}: {cause}"

    def refuse(self, location: Location, cause: str) -> NoReturn:
        name, line, column = location.begin
        self.fail(f"{name}:{line}:{column}: error: {cause}")


class GrounderScripts(PythonScripts):
    """In the grounder's process. If grounding starts again, no code runs twice."""

    def __init__(
        self, origins: list[Origin], fail: Callable[[str], NoReturn], context: object = None
    ) -> None:
        super().__init__(origins, fail)
        self.context = context
        self.executed: set[tuple[int, int]] = set()
        self.calls: list[tuple[Call, list[Symbol]]] = []
        self.past_results: dict[Call, list[list[Symbol]]] = {}
        self.is_settled = False

    def enable(self) -> None:
        # Fresh streams hold none of the parent's unwritten output, and need no flush at the end.
        sys.stdout = sys.stderr = open(2, "w", buffering=1, encoding="utf-8", closefd=False)
        super().enable()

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
        super().execute(location, code)
        if callable(vars(self.module).get("main")):
            self.refuse(location, "a main function must be defined or imported by its name")

    def call(self, location: Location, name: str, arguments: Iterable[Symbol]) -> list[Symbol]:
        call = name, tuple(arguments)
        if self.past_results and (results := self.past_results.get(call)):
            return results[0] if self.is_settled and len(results) == 1 else results.pop()
        symbols = super().call(location, name, call[1])
        if self.can_repeat():
            self.calls.append((call, symbols))
        return symbols

    def report(self, location: Location, culprit: str, error: BaseException) -> NoReturn:
        if is_out_of_memory(error):
            os._exit(OUT_OF_MEMORY)  # clingo would turn an exception into text
        super().report(location, culprit, error)

    def refuse(self, location: Location, cause: str) -> NoReturn:
        """A gated rule is parsed apart, but keeps its line."""
        super().refuse(location._replace(begin=location.begin._replace(filename=self.block)), cause)
