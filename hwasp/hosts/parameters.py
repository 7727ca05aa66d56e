"""From the text of `--param KEY=VALUE` to the arguments of a driver's constructor."""

import enum
import inspect
import numbers
import types
import typing
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from hwasp.driving.faults import suggestion
from hwasp.driving.parameter import Parameter, Range
from hwasp.errors import UsageError

TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True)
TRUTH |= dict.fromkeys(("false", "no", "off", "0"), False)
COLLECTIONS: dict[object, type] = {kind: kind for kind in (list, tuple, set, frozenset)}
COLLECTIONS[Sequence] = list
WORDS = {
    int: "an integer",
    float: "a number",
    str: "a text",
    bool: "true or false",
    type(None): "none",
}
BY_KEYWORD = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)


class Parameters(dict[str, Any]):
    """What one driver is given, and what its host finds that it takes.

    The `shared` keys were given to several drivers, and need not be its own.
    """

    def __init__(
        self, given: Mapping[str, object], shared: Collection[str] = (), seed: int = 0
    ) -> None:
        super().__init__(given)
        self.shared = shared
        self.seed = seed
        self.declared: dict[str, Parameter] = {}
        self.declined: set[str] = set()
        self.in_force: dict[str, object] = {}  # as JSON can hold them

    def declare(self, parameter: Parameter, value: object) -> None:
        self.declared[parameter.name] = parameter
        self.in_force[parameter.name] = plain(value)

    def decline_others(self, label: str) -> None:
        """A key that is not declared is an error, unless another driver may have it."""
        for key in self:
            if key not in self.in_force and key.replace("-", "_") not in self.in_force:
                if key not in self.shared:
                    advice = hint(key, [*self.declared], "it takes")
                    raise UsageError(f"{label} has no parameter {key}{advice}")
                self.declined.add(key)


def declared_by(owner: type) -> dict[str, Parameter]:
    declared = {}
    for each in inspect.signature(owner).parameters.values():
        if each.kind in BY_KEYWORD:
            kind, notes = unwrapped(type_of(each, owner))
            required = each.default is each.empty
            limits = next((note for note in notes if isinstance(note, Range)), None)
            words = " ".join(note for note in notes if isinstance(note, str))
            default = None if required else each.default
            declared[each.name] = Parameter(
                each.name, kind, default, required, limits, choices_of(kind), words
            )
    return declared


def convert_parameters(owner: type, params: Parameters, label: str) -> dict[str, object]:
    declared, signature = declared_by(owner), inspect.signature(owner).parameters
    others = next((each for each in signature.values() if each.kind is each.VAR_KEYWORD), None)
    arguments: dict[str, object] = {}
    if "seed" in declared and declared["seed"].kind is int and declared["seed"].default == 0:
        arguments["seed"] = params.seed
    for key, value in params.items():
        name = key.replace("-", "_")
        if parameter := signature[name] if name in declared else others:
            arguments[name] = convert_parameter(key, value, type_of(parameter, owner), label)
            params.in_force[name] = plain(arguments[name])
    for name, each in declared.items():
        params.declare(each, arguments.get(name, each.default))
    params.decline_others(label)
    for name, each in declared.items():
        if each.required and name not in arguments:
            raise UsageError(f"{label} needs --param {name}=VALUE")
    return arguments


def unwrapped(kind: Any) -> tuple[Any, list[object]]:
    """The type without `Annotated` and `| None`, and what it was annotated with."""
    origin, members = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Annotated:
        inner, notes = unwrapped(members[0])
        return inner, [*notes, *members[1:]]
    if origin in (typing.Union, types.UnionType) and len(members) == 2 and type(None) in members:
        return unwrapped(members[members[0] is type(None)])
    return kind, []


def choices_of(kind: Any) -> tuple[str, ...]:
    if isinstance(kind, enum.EnumMeta):
        return tuple(kind.__members__)
    if typing.get_origin(kind) is typing.Literal:
        return tuple(map(str, typing.get_args(kind)))
    return ("false", "true") if kind is bool else ()


def plain(value: object) -> object:
    """A number, a truth value, None, or else the text that `--param` would take."""
    if isinstance(value, enum.Enum):
        return value.name
    if isinstance(value, (list, tuple, set, frozenset)):
        items = [str(plain(item)) for item in value]
        return ",".join(items if isinstance(value, Sequence) else sorted(items))
    if isinstance(value, float) and abs(value) < float("inf"):
        return float(value)
    return value if value is None or isinstance(value, int) else str(value)


def insist_on_takers(offers: Sequence[Parameters]) -> None:
    """Some driver must take each key that they share."""
    for key in (key for params in offers for key in sorted(params.declined)):
        if not any(key in params and key not in params.declined for params in offers):
            known = dict.fromkeys(name for each in offers if key in each for name in each.declared)
            raise UsageError(f"no driver has a parameter {key}{hint(key, [*known], 'they take')}")


def hint(key: str, known: Sequence[str], verb: str) -> str:
    return suggestion(key, known) or f"; {verb} {', '.join(known) or 'none'}"


def convert_parameter(key: str, value: object, kind: Any, label: str) -> object:
    """A value that is not text, as a Python caller may give it, stays as it is."""
    try:
        return convert(value, kind) if isinstance(value, str) else within_range(value, kind)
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
            scope = getattr(owner.__init__, "__globals__", {})
            kind = typing.get_type_hints(holder, scope, include_extras=True)["kind"]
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
        return within_range(convert(text, members[0]), kind)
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


def within_range(value: Any, kind: Any) -> object:
    for note in unwrapped(kind)[1] if isinstance(value, numbers.Real) else ():
        if isinstance(note, Range) and not note.low <= float(value) <= note.high:
            raise ValueError(value)
    return value


def in_words(kind: Any) -> str:
    origin, members = typing.get_origin(kind) or kind, typing.get_args(kind)
    if origin is typing.Annotated:
        ranges = (f" from {each.low} to {each.high}" for each in members if isinstance(each, Range))
        return in_words(members[0]) + "".join(ranges)
    if origin in (typing.Union, types.UnionType):
        return " or ".join(map(in_words, members))
    if origin is typing.Literal or isinstance(kind, enum.EnumMeta):
        return "one of " + ", ".join(choices_of(kind))
    if origin in COLLECTIONS:
        return "values separated by commas" + (f", each {in_words(members[0])}" if members else "")
    return WORDS.get(kind) or f"a {getattr(kind, '__name__', kind)}"
