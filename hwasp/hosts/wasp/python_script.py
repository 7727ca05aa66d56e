"""A WASP script in Python: a module of plain functions."""

import ast
import inspect
import operator
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from hwasp.driving.faults import NOT_FAULTS, definition_of, describe, fault, sketch
from hwasp.errors import DriverError
from hwasp.hosts.wasp.script import breach
from hwasp.pulse import Pulse

PYTHON_2_SYNTAX = re.compile(
    r"\b(print|exec)\s+[^\s(=]|\bprint[\"']|\b(except|raise)\s+[\w.]+\s*,|\blambda\s*\(|`|<>"
    r"|\b\d+L\b|\b0\d+\b|\bur[\"']"
)
PYTHON_2_FAILURES = re.compile(
    r"TabError|name '(basestring|cmp|execfile|long|raw_input|reduce|unichr|unicode|xrange)' is not"
    r"|attribute '(has_key|iteritems|iterkeys|itervalues|maxint)'|sort\(\) takes no positional"
    r"|'cmp'|No module named '(ConfigParser|cPickle|cStringIO|Queue|sets|StringIO)'"
)


@contextmanager
def loading_script() -> Iterator[None]:
    """Only once a Python file has run is it known whether it is one of WASP's."""
    try:
        yield
    except DriverError as error:
        raise explained(error, error.__cause__) from error.__cause__


def explained(error: DriverError, cause: BaseException | None) -> DriverError:
    old_syntax = isinstance(cause, SyntaxError) and PYTHON_2_SYNTAX.search(cause.text or "")
    if old_syntax or (cause and PYTHON_2_FAILURES.search(describe(cause))):
        return DriverError(f"{error}\nthis script seems to be for Python 2; port it to Python 3")
    return error


class PythonScript:
    def __init__(self, module: ModuleType, path: Path, parameters: list[str]) -> None:
        self.path = path
        self.globals = vars(module)
        self.arities: dict[str, int | None] = {}
        # `from wasp import *` brings in helpers that have the names of callbacks.
        self.ignored = {
            name
            for name in ("initFallback", "factorFallback")
            if getattr(self.globals.get(name), "__module__", None) == "wasp"
        }
        if isinstance(wanted := self.globals.get("sys_parameters"), list):
            wanted += parameters

    def defines(self, name: str) -> bool:
        return callable(self.globals.get(name)) and name not in self.ignored

    def ignore(self, name: str) -> None:
        self.ignored.add(name)

    def locate(self, name: str) -> str:
        place = definition_of(self.globals.get(name))
        return f"{place[0]}:{place[1]}" if place else str(self.path)

    def arity(self, name: str) -> int | None:
        if name not in self.arities:
            self.arities[name] = count_parameters(self.globals[name])
        return self.arities[name]

    def tell(self, name: str, *arguments: int) -> None:
        self.call(name, arguments)

    def ask(self, name: str, *arguments: int) -> list[int]:
        result = self.call(name, arguments)
        if result is None:
            return []
        items = result if isinstance(result, Iterable) else [result]
        try:
            if name.endswith("Fallback"):
                items = list(items)
                if all(isinstance(item, tuple | list) for item in items):
                    items = [number for pair in items for number in reversed(pair)]
            # Some libraries have truth values of their own, which are no integers.
            return [int(item) if item in (0, 1) else operator.index(item) for item in items]
        except TypeError:
            raise breach(self, name, f"expected integers, but got {sketch(result)}") from None

    def call(self, name: str, arguments: tuple[object, ...]) -> Any:
        """WASP's versions differ in what they pass, so a function gets as much as it takes."""
        try:
            return self.globals[name](*arguments[: self.arity(name)])
        except NOT_FAULTS:
            raise
        except BaseException as error:
            raise explained(fault(error, name, self.locate(name)), error) from error

    def reads_past_first_argument(self, name: str) -> bool:
        if self.arity(name) in (0, 1):
            return False
        try:
            function = ast.parse(inspect.getsource(self.globals[name])).body[0]
        except (OSError, TypeError, SyntaxError):
            return True
        if not isinstance(function, ast.FunctionDef):
            return True
        named, rest = function.args.posonlyargs + function.args.args, function.args.vararg
        later = {each.arg for each in (*named[1:], rest) if each}
        nodes = list(ast.walk(function))
        uses = sum(isinstance(node, ast.Name) and node.id in later for node in nodes)
        first = f"{rest.arg}[0]" if rest and not named else None
        return uses > sum(type(n) is ast.Subscript and ast.unparse(n) == first for n in nodes)

    def table(self, name: str) -> MutableMapping[str, int] | None:
        table = self.globals.get(name)
        return table if isinstance(table, MutableMapping) else None

    def set_directory(self, directory: str) -> None:
        self.call("setScriptDirectory", (0, directory))

    def name_variables(self, names: Mapping[int, str]) -> None:
        if (table := self.table("atomNames")) is not None:
            table.update({name: variable for variable, name in names.items()})
        if self.defines("addedVarName"):
            for pair in names.items():
                self.call("addedVarName", pair)

    def pulse_with(self, pulse: Pulse) -> None:
        """Nothing here waits."""

    def close(self) -> None:
        sys.modules.pop(self.globals["__name__"], None)  # its globals hold the state of a run


def count_parameters(function: Callable[..., object]) -> int | None:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return None
    if any(each.kind is each.VAR_POSITIONAL for each in parameters):
        return None
    return sum(each.kind <= each.POSITIONAL_OR_KEYWORD for each in parameters)
