"""A solver's `params`: the grid that they span, and the arguments that pass them on."""

import math
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from hwasp.bench.runs import Params, Value


class Span(NamedTuple):
    """A range to tune in. It holds whole numbers if both of its ends are `int`."""

    low: float
    high: float
    log: bool = False
    default: float | None = None


Declared = Mapping[str, Value | list[Value] | Span]


def spelled(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def described(params: Params) -> str:
    return " ".join(f"{name}={spelled(value)}" for name, value in params.items())


def fixed(declared: Declared) -> Params:
    """The parameters that have one value."""
    values = {name: v.default if isinstance(v, Span) else v for name, v in declared.items()}
    return {name: v for name, v in values.items() if v is not None and not isinstance(v, list)}


def size(declared: Declared) -> int:
    return math.prod(len(values) for values in declared.values() if isinstance(values, list))


def grid(solver: str, declared: Declared) -> dict[str, Params]:
    """Each combination of the listed values, named after the solver and those values."""
    axes = {name: values for name, values in declared.items() if isinstance(values, list)}
    points = (dict(zip(axes, values, strict=True)) for values in product(*axes.values()))
    return {f"{solver} {described(p)}" if p else solver: fixed(declared) | p for p in points}


def arguments(name: str, value: Value) -> list[str]:
    if not name.startswith("-"):
        return [f"--param={name}={spelled(value)}"]
    if isinstance(value, bool):
        return [name] * value
    return [f"{name}={value}" if name.startswith("--") else f"{name}{value}"]
