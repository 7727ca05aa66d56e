"""`ClingoDLTheory` and `ClingconTheory` for `hwasp.as_clingo`, on the integers of a `Control`."""

from collections.abc import Callable, Iterator
from typing import Any

import clingo
from clingo import ast

from hwasp.control.control import Control
from hwasp.errors import ControlError
from hwasp.flags.unused_flags import THEORY_TUNING
from hwasp.flags.values import OFF
from hwasp.program.integers import CLINGCON, DL, IntegerModel, Values
from hwasp.text.integer_syntax import IntegerText, mentions_integers

TUNING_KEYS = {entry.removeprefix("[no-]").rstrip("=") for entry in THEORY_TUNING.split()}


class Theory:
    """The members of `clingo.theory.Theory`. A variable's index is its number."""

    language: str
    imitated: tuple[int, int, int]  # the version
    keys: tuple[str, ...]  # of `configure`, beside those that only tune

    def __init__(self) -> None:
        self._control: Control | None = None
        self._settings = {"integers": self.language}

    def version(self) -> tuple[int, int, int]:
        return self.imitated

    def configure(self, key: str, value: str) -> None:
        if key not in TUNING_KEYS and key not in self.keys:
            raise ControlError(f"the theory has no key {key}")
        if key == "rdl" and value.lower() not in OFF:
            raise ControlError("rdl is not supported: hwasp has no real numbers")
        if key.endswith("-int"):
            self._settings[key.replace("-", "_")] = value
            if self._control is not None:
                self.register(self._control)

    def register(self, control: clingo.Control) -> None:
        if not isinstance(control, Control):
            raise ControlError("this theory needs a hwasp.Control")
        self._control = control
        control._hwasp_lend_integers(self._settings)

    def rewrite_ast(self, statement: ast.AST, add: Callable[[ast.AST], object]) -> None:
        text = str(statement)
        if not mentions_integers(text):
            add(statement)
            return
        file, line, column = statement.location.begin
        rewritten = IntegerText(text, set(), lambda _: f"{file}:{line}:{column}")
        parsed: list[ast.AST] = []
        ast.parse_string(rewritten.text, parsed.append)
        add(parsed[-1].update(location=statement.location) if rewritten.kinds else statement)

    def prepare(self, control: clingo.Control) -> None:
        """The next call reads the constraints."""

    def register_options(self, options: clingo.ApplicationOptions) -> None:
        """The command takes them anyway."""

    def validate_options(self) -> None:
        """The command has done so."""

    def on_statistics(self, step: clingo.StatisticsMap, accu: clingo.StatisticsMap) -> None:
        """The theories' own figures are of algorithms that do not run."""

    def on_model(self, model: Any) -> None:
        model.extend(map(clingo.parse_term, model.values.symbols()))

    def lookup_symbol(self, symbol: clingo.Symbol) -> int | None:
        return self._model().variables.get(str(symbol))

    def get_symbol(self, index: int) -> clingo.Symbol:
        return clingo.parse_term(self._model().names[index])

    def has_value(self, thread_id: int, index: int) -> bool:
        return index < len(self._values()) and self._values()[index] is not None

    def get_value(self, thread_id: int, index: int) -> int:
        if not self.has_value(thread_id, index):
            raise ControlError(f"{self._model().names[index]} has no value")
        return self._values()[index] or 0

    def assignment(self, thread_id: int) -> Iterator[tuple[clingo.Symbol, int]]:
        """It ignores `&show`."""
        for index in self._model().variables.values():
            if self.has_value(thread_id, index):
                yield self.get_symbol(index), self.get_value(thread_id, index)

    def _model(self) -> IntegerModel:
        model = self._control and self._control._hwasp_session.program.integers
        return model or IntegerModel(self.language)

    def _values(self) -> Values:
        call = self._control and self._control._hwasp_call
        return call.found.values if call and call.found else ()


class ClingoDLTheory(Theory):
    language, imitated, keys = DL, (1, 5, 0), ("rdl",)


class ClingconTheory(Theory):
    language, imitated, keys = CLINGCON, (5, 2, 1), ("min-int", "max-int")
