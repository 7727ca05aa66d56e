"""Read a suite file and check the name and type of every setting."""

import difflib
import math
import os
import shlex
import sys
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from hwasp.bench.grids import Span
from hwasp.errors import InputError

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

Table = dict[str, Any]
# Takes a setting's value and its dotted name; returns the value in normal form.
Reader = Callable[[Any, str], Any]
OUTPUTS = ("answer", "verdict", "ignore")


class SettingError(Exception):
    """A suite's mistake; the file's name is added where it is caught."""


def require_known(name: str, known: Collection[str], kind: str, where: str) -> None:
    if name not in known:
        close = difflib.get_close_matches(name, known, n=1)
        hint = f"did you mean '{close[0]}'?" if close else f"known are: {', '.join(known)}"
        raise SettingError(f"{where}: unknown {kind} '{name}'; {hint}")


def text(value: Any, where: str) -> str:
    if not isinstance(value, str) or "\0" in value:
        raise SettingError(f"{where}: expected a string, not {value!r}")
    return value


def texts(value: Any, where: str) -> list[str]:
    return [text(item, where) for item in (value if isinstance(value, list) else [value])]


def words(value: Any, where: str) -> list[str]:
    """A list of arguments, or one string to split as a shell would."""
    try:
        return texts(shlex.split(value) if isinstance(value, str) else value, where)
    except ValueError as error:
        raise SettingError(f"{where}: {error}") from None


def positive(value: Any, where: str) -> float:
    if type(value) not in (int, float) or not 0 < value <= sys.float_info.max:
        raise SettingError(f"{where}: expected a positive number, not {value!r}")
    return float(value)


def output_kind(value: Any, where: str) -> str:
    require_known(text(value, where), OUTPUTS, "kind of output", where)
    return str(value)


def table(readers: dict[str, Reader] | Reader) -> Reader:
    """A table of the given settings, or of freely named entries that share one reader."""

    def read(value: Any, where: str) -> Table:
        if not isinstance(value, dict):
            raise SettingError(f"{where}: expected a table, not {value!r}")
        found = {}
        for name, item in value.items():
            if isinstance(readers, dict):
                require_known(name, readers, "setting", where or "top level")
            reader = readers[name] if isinstance(readers, dict) else readers
            found[name] = reader(item, f"{where}.{name}" if where else name)
        return found

    return read


def integers(value: Any, where: str) -> list[int]:
    numbers = value if isinstance(value, list) else [value]
    if not numbers or any(type(number) is not int for number in numbers):
        raise SettingError(f"{where}: expected a list of whole numbers, not {value!r}")
    return numbers


def seeds(value: Any, where: str) -> list[int]:
    if not isinstance(value, list) or min(integers(value, where)) < 0:
        raise SettingError(f"{where}: expected a list such as [1, 2, 3], not {value!r}")
    return [*dict.fromkeys(value)]


def truth(value: Any, where: str) -> bool:
    if not isinstance(value, bool):
        raise SettingError(f"{where}: expected true or false, not {value!r}")
    return value


def number(value: Any, where: str) -> Any:
    if type(value) not in (int, float) or not abs(value) < math.inf:
        raise SettingError(f"{where}: expected a number, not {value!r}")
    return value


def scalar(value: Any, where: str) -> Any:
    if isinstance(value, bool):
        return value
    return number(value, where) if isinstance(value, int | float) else text(value, where)


def parameter(value: Any, where: str) -> Any:
    """One value, a list of values, or a range."""
    if not isinstance(value, dict):
        is_list = value and isinstance(value, list)
        return [scalar(item, where) for item in value] if is_list else scalar(value, where)
    ends = table({"low": number, "high": number, "log": truth, "default": number})(value, where)
    if not ends.get("low", math.inf) < ends.get("high", -math.inf):
        raise SettingError(f"{where}: a range needs `low` and a greater `high`")
    if ends.get("log") and ends["low"] <= 0:
        raise SettingError(f"{where}: a range with `log` must lie above 0")
    return Span(**ends)


LIMITS: dict[str, Reader] = {"time_limit": positive, "memory_limit": positive}
SOLVER = table(
    {
        "command": words,
        "heuristic": text,
        "options": words,
        "params": table(parameter),
        "output": output_kind,
        **LIMITS,
    }
)
PROBLEM = table(
    {
        "encodings": texts,
        "instances": texts,
        "compare": texts,
        "options": table(words),
        "checker": words,
        "seeds": seeds,
        "best_known": table(integers),
        **LIMITS,
    }
)
SUITE = table(
    {
        "extends": text,
        "directory": text,
        "baseline": text,
        "rivals": texts,
        "seeds": seeds,
        "logs": truth,
        "columns": texts,
        "compare": texts,
        "variables": table(text),
        "solvers": table(SOLVER),
        "problems": table(PROBLEM),
        **LIMITS,
    }
)


def merged(base: Table, changes: Table) -> Table:
    both = {name for name in base.keys() & changes.keys() if isinstance(base[name], dict)}
    return {**base, **changes, **{name: merged(base[name], changes[name]) for name in both}}


def read_settings(path: Path, extended_by: tuple[str, ...] = ()) -> Table:
    if (real_path := os.path.realpath(path)) in extended_by:
        raise InputError(f"{path}: the suite extends itself")
    try:
        settings: Table = SUITE(tomllib.loads(path.read_text(encoding="utf-8-sig")), "")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}:{line}: TOML must be UTF-8; save the file as that") from None
    except (SettingError, ValueError) as error:  # ValueError: not TOML
        raise InputError(f"{path}: {error}") from None
    if "directory" in settings:
        settings["directory"] = path.parent / settings["directory"]
    if "extends" in settings:
        base = read_settings(path.parent / settings["extends"], (*extended_by, real_path))
        return merged(base, settings)
    return settings
