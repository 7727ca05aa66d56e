"""From the text of `--param KEY=VALUE` to the arguments of a driver's constructor."""

import enum
import inspect
import types
import typing
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from hwasp.driving.faults import suggestion
from hwasp.errors import UsageError

TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True)
TRUTH |= dict.fromkeys(("false", "no", "off", "0"), False)
COLLECTIONS: dict[object, type] = {kind: kind for kind in (list, tuple, set, frozenset)}
COLLECTIONS[Sequence] = list
WORDS = {int: "an integer", float: "a number", bool: "true or false", type(None): "none"}
BY_KEYWORD = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)


class Parameters(dict[str, str]):
    """One driver's. The `shared` keys were given to several drivers, and need not be its own."""

    def __init__(self, given: Mapping[str, str], shared: Collection[str]) -> None:
        super().__init__(given)
        self.shared = shared
        self.declined: dict[str, Sequence[str]] = {}  # each with the keys that the driver takes


def convert_parameters(owner: type, params: Mapping[str, object], label: str) -> dict[str, object]:
    declared = inspect.signature(owner).parameters.values()
    named = {each.name: each for each in declared if each.kind in BY_KEYWORD}
    others = next((each for each in declared if each.kind is each.VAR_KEYWORD), None)
    arguments = {}
    for key, value in params.items():
        name = key if key in named else key.replace("-", "_")
        parameter = named.get(name, others)
        if parameter is None:
            decline_parameter(params, key, list(named), label)
            continue
        arguments[name] = convert_parameter(key, value, type_of(parameter, owner), label)
    for name, parameter in named.items():
        if parameter.default is parameter.empty and name not in arguments:
            raise UsageError(f"{label} needs --param {name}=VALUE")
    return arguments


def decline_parameter(
    params: Mapping[str, object], key: str, known: Sequence[str], label: str
) -> None:
    """The driver has no such parameter. That is an error, unless another may have it."""
    if not (isinstance(params, Parameters) and key in params.shared):
        raise UsageError(f"{label} has no parameter {key}{hint(key, known, 'it takes')}")
    params.declined[key] = known


def insist_on_takers(offers: Sequence[Parameters]) -> None:
    """Some driver must take each key that they share."""
    for key in (key for params in offers for key in params.declined):
        if not any(key in params and key not in params.declined for params in offers):
            known = dict.fromkeys(name for each in offers for name in each.declined.get(key, ()))
            raise UsageError(f"no driver has a parameter {key}{hint(key, [*known], 'they take')}")


def hint(key: str, known: Sequence[str], verb: str) -> str:
    return suggestion(key, known) or f"; {verb} {', '.join(known) or 'none'}"


def convert_parameter(key: str, value: object, kind: Any, label: str) -> object:
    """A value that is not text, as a Python caller may give it, stays as it is."""
    try:
        return convert(value, kind) if isinstance(value, str) else value
    except (ValueError, TypeError, KeyError, ArithmeticError):
        raise UsageError(f"--param {key}={value}: {label} expects {in_words(kind)}") from None


def type_of(parameter: inspect.Parameter, owner: Any) -> Any:
    """The annotation, or else the type of the default."""
    kind = parameter.annotation
    if isinstance(kind, str):
        # One by one, because another parameter's annotation may not be resolvable.
        holder = types.SimpleNamespace(__annotations__={"kind": kind})
        kind = parameter.empty
        with suppress(Exception):
            kind = typing.get_type_hints(holder, getattr(owner.__init__, "__globals__", {}))["kind"]
    if kind is not parameter.empty:
        return kind
    absent = parameter.default is None or parameter.default is parameter.empty
    return str if absent else type(parameter.default)


def convert(text: str, kind: Any) -> object:
    origin, members = typing.get_origin(kind) or kind, typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        for member in sorted(members, key=lambda member: member is not type(None)):
            with suppress(ValueError, KeyError):
                return convert(text, member)
        raise ValueError(text)
    if origin is typing.Annotated:
        return convert(text, members[0])
    if origin is typing.Literal:
        return {str(member): member for member in members}[text]
    if origin in COLLECTIONS:
        items = [item.strip() for item in text.split(",")] if text else []
        if not members or origin is not tuple or members[-1] is ...:
            members = (members[0] if members else str,) * len(items)
        return COLLECTIONS[origin](convert(*pair) for pair in zip(items, members, strict=True))
    if kind is bool:
        return TRUTH[text.lower()]
    if kind is type(None):
        return {"none": None}[text.lower()]
    if isinstance(kind, enum.EnumMeta):
        return kind[{name.lower(): name for name in kind.__members__}[text.lower()]]
    return text if kind in (Any, object) else kind(text)


def in_words(kind: Any) -> str:
    origin, members = typing.get_origin(kind) or kind, typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        return " or ".join(map(in_words, members))
    if origin is typing.Literal or isinstance(kind, enum.EnumMeta):
        return "one of " + ", ".join(map(str, members or kind.__members__))
    if origin in COLLECTIONS:
        return "values separated by commas" + (f", each {in_words(members[0])}" if members else "")
    return WORDS.get(kind) or f"a {getattr(kind, '__name__', kind)}"
