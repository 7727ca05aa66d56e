"""A program's integer variables as drivers see them, and literals for their bounds."""

import operator
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from hwasp.driving.faults import Misuse, sketch, suggestion
from hwasp.driving.table import Table
from hwasp.program.ground_terms import signature
from hwasp.program.terms import Term

if TYPE_CHECKING:
    from hwasp.integers.encoding import Encoding
    from hwasp.program.integers import IntegerModel

LARGEST_BOUND = 2**53  # which a C driver's reply can carry


class Integer(int):
    """A variable, by its number."""

    model: "IntegerModel"

    def __repr__(self) -> str:
        return self.model.names[self]


class Integers(Mapping[str, dict[tuple[int | str, ...], Integer]]):
    """`atoms.integers["start/2"]` maps the arguments of each `start` to its variable.

    Tuples are under `"/2"` and the like.
    """

    def __init__(self, model: "IntegerModel | None") -> None:
        self._model = model
        self._members: dict[str, list[int]] = {}
        self._tables: dict[str, Any] = {}
        if model is not None:
            for variable in sorted(model.variables.values(), key=model.symbols.__getitem__):
                self._members.setdefault(signature(model.symbols[variable]), []).append(variable)

    def __getitem__(self, name: str) -> dict[tuple[int | str, ...], Integer]:
        if name not in self._members:
            hint = suggestion(name, self._members) if isinstance(name, str) else ""
            raise MissingInteger(f"the program has no integer variables {name}{hint}")
        if name not in self._tables:
            variables = map(self._numbered, self._members[name])
            self._tables[name] = Table({Term(repr(each)).arguments: each for each in variables})
        table: dict[tuple[int | str, ...], Integer] = self._tables[name]
        return table

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    def _numbered(self, number: int) -> Integer:
        """For the hosts of other languages."""
        variable = Integer(checked_variable(self._model, number))
        assert self._model is not None
        variable.model = self._model
        return variable


class MissingInteger(Misuse, KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


def checked_variable(model: "IntegerModel | None", number: int) -> int:
    if model is None or not 0 <= number < len(model.names) or not model.names[number]:
        raise Misuse(f"unknown integer variable {number}")
    return number


def _bound_literal(variable: object, value: Any, shift: int) -> int:
    if not isinstance(variable, Integer):
        raise Misuse(f"{sketch(variable)} is no integer variable; they are in atoms.integers")
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise Misuse(f"the bound of {variable!r} is {sketch(value)}, and not a whole number")
    bound = max(-LARGEST_BOUND, min(operator.index(value), LARGEST_BOUND))
    return variable.model.bound_literal(variable, bound + shift)


class AtLeast(int):
    """The literal of `variable >= value`, for a choice, a `Keep` or a clause."""

    def __new__(cls, variable: Integer, value: int) -> "AtLeast":
        return super().__new__(cls, _bound_literal(variable, value, 0))


class AtMost(int):
    """The literal of `variable <= value`, for a choice, a `Keep` or a clause."""

    def __new__(cls, variable: Integer, value: int) -> "AtMost":
        return super().__new__(cls, -_bound_literal(variable, value, 1))


class IntegerView:
    """The integers of one search, for one driver."""

    def __init__(self, encoding: "Encoding") -> None:
        self.encoding = encoding
        self.literals: dict[int, int] = {}  # the solver's, by the driver's positive ones
        self.speakers: dict[int, int] = {}  # the other way round, for both signs
        encoding.notes_values = True

    def inward(self, lit: int) -> int:
        model = self.encoding.model
        if (bound := model.bound_of(abs(lit))) is None:
            raise Misuse(f"unknown literal {lit}")
        if abs(lit) not in self.literals:
            made = self.literals[abs(lit)] = self.encoding.threshold(*bound, binds=True)
            self.speakers |= {made: abs(lit), made ^ 1: -abs(lit)}
        self.encoding.layer.catch_up(self.literals[abs(lit)])
        return self.literals[abs(lit)] ^ (lit < 0)

    def extent(self, variable: object, is_best: bool) -> tuple[int, int]:
        encoding = self.encoding
        if not isinstance(variable, Integer):
            raise Misuse(f"{sketch(variable)} is no integer variable; they are in atoms.integers")
        if is_best or encoding.layer.holds_answer():
            value = (encoding.noted_values if is_best else encoding.values())[variable] or 0
            return value, value
        bounds, inner = encoding.layer.bounds, encoding.variables[variable]
        return bounds.lowest(inner), bounds.highest(inner)
