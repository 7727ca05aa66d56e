"""Readers for the values of flags. Each raises ValueError with what it expected."""

import re
from collections.abc import Callable
from contextlib import suppress
from math import inf

from hwasp.api.options import dom_mod_of
from hwasp.api.request import MAX_THREADS
from hwasp.errors import UsageError
from hwasp.loading import WARNINGS

UNLIMITED = ("-1", "umax", "imax")
NAMED_INTEGERS = {"imax": 2**31 - 1, "imin": -(2**31)}
EXTREME_COSTS = {"imax": 2**63 - 1, "imin": 1 - 2**63}
OFF = ("no", "off", "false", "0")
SIZE_UNITS = {"k": 1 << 10, "": 1 << 20, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40}
ESCAPES = {"n": "\n", "t": "\t", "v": "\v", "\\": "\\"}


def integer(text: str) -> int:
    """As clasp reads one, but a leading 0 does not make it octal."""
    if text in NAMED_INTEGERS:
        return NAMED_INTEGERS[text]
    if not (match := re.fullmatch(r"\s*[-+]?(?:[0-9]{1,19}|(0[xX])[0-9a-fA-F]{1,16})", text)):
        raise ValueError("expected a whole number")
    return int(text, 16 if match[1] else 10)


def count(text: str) -> int:
    with suppress(ValueError):
        if (number := integer(text)) >= 0:
            return number
    raise ValueError("expected a whole number from 0 to 2^63-1")


def unsigned(text: str) -> int:
    return 2**32 - 1 if text in ("-1", "umax") else count(text)


def _number_in(text: str) -> int | None:
    """For a value that may be a name or a number."""
    with suppress(ValueError):
        return unsigned(text)
    return None


def _plain(text: str) -> str:
    """A number in plain digits, and anything else as it is."""
    return text if (number := _number_in(text)) is None else str(number)


def _items(text: str) -> list[str]:
    """clasp's lists may stand in brackets."""
    return (text[1:-1] if text[:1] + text[-1:] == "[]" else text).split(",")


def one_of(*words: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        for word in words:
            if word.lower() == text.lower():
                return word
        raise ValueError(f"expected one of {', '.join(words)}")

    return read


def check_by_clasp(name: str, text: str) -> None:
    """For what hwasp does not act on, so that a slip is still noticed."""
    from hwasp.grounding.own_control import ClingoControl

    try:
        ClingoControl([f"{name}={text}"], lambda code, message: None)
    except (RuntimeError, UnicodeError):
        raise ValueError("clingo takes no such value") from None


def first_part(name: str, text: str) -> str:
    """What follows a comma only tunes clasp."""
    first, comma, _ = text.partition(",")
    if comma:
        check_by_clasp(name, text)
    return first


def models(text: str) -> int | None:
    return number if (number := integer(text)) >= 0 else None


def level(text: str) -> int:
    """Of `--stats=2,1` and the like, only the first number matters."""
    return 0 if text.lower() in OFF else unsigned(first_part("--stats", text))


def output_format(text: str) -> int:
    number = 0 if text in UNLIMITED else _number_in(text)
    if number is None or number > 3:
        raise ValueError("expected one of 0, 1, 2, 3")
    return number


def seconds(text: str) -> float | None:
    if text in UNLIMITED:
        return None
    if re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", text):
        return float(text)
    if (number := _number_in(text)) is None:
        raise ValueError("expected a number of seconds")
    return number


def probability(text: str) -> float:
    with suppress(ValueError):
        if 0 <= (number := 0.0 if text.lower() in OFF else float(_plain(text))) <= 1:
            return number
    raise ValueError("expected no, or a number from 0 to 1")


def dom_mod(text: str) -> str:
    text = ",".join(map(_plain, text.split(",")))
    try:
        dom_mod_of(text)
    except UsageError as error:
        raise ValueError(str(error)) from None
    return text


def size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]+)?)([kmgt]?)(?:(?<=[kmgt])i?b)?", text.lower())
    if not match:
        raise ValueError("expected megabytes, or a size such as 512M or 4G")
    return min(int(float(match[1]) * SIZE_UNITS[match[2]]), 1 << 62)


def costs(text: str) -> tuple[int, ...]:
    try:
        return tuple(
            EXTREME_COSTS[item] if item in EXTREME_COSTS else integer(item) for item in _items(text)
        )
    except ValueError:
        raise ValueError("expected whole numbers with commas between them") from None


def opt_stop(text: str) -> tuple[int, ...]:
    return () if text != "0" and text.lower() in OFF else costs(text)


def percentage(text: str) -> float:
    with suppress(ValueError):
        if 0 <= (percent := float(text.removesuffix("%"))) < inf:
            return percent
    raise ValueError("expected a percentage, such as 0.5 or 2%")


def quiet(text: str) -> tuple[int, int]:
    with suppress(ValueError):
        if len(levels := [min(unsigned(item), 2) for item in _items(text)]) <= 3:
            return levels[0], levels[min(1, len(levels) - 1)]
    raise ValueError("expected up to three levels from 0 to 2, such as 1 or 2,1")


def solve_limit(text: str) -> tuple[int | None, int | None]:
    if text != "0" and text.lower() in OFF:
        return None, None
    conflicts, _, restarts = text.partition(",")
    return (
        None if conflicts in UNLIMITED else count(conflicts),
        None if restarts in ("", *UNLIMITED) else count(restarts),
    )


def opt_mode(text: str) -> tuple[str, tuple[int, ...]]:
    mode, comma, bounds = text.partition(",")
    return one_of("opt", "optN", "enum", "ignore")(mode), costs(bounds) if comma else ()


def opt_strategy(text: str) -> str:
    """clasp's tactics after the comma are dropped. Its older numbers from 4 up mean `usc`."""
    strategy = first_part("--opt-strategy", text)
    if (number := _number_in(strategy)) is not None:
        return "usc" if number >= 4 else "bb"
    return one_of("auto", "bb", "usc")(strategy)


def enum_mode(text: str) -> str:
    mode = one_of("auto", "brave", "cautious", "domRec", "bt", "record", "query", "user")(text)
    return {"bt": "auto", "record": "auto", "user": "auto", "query": "cautious"}.get(mode, mode)


def project(text: str) -> str:
    mode = first_part("--project", text)
    if mode.lower() in OFF:
        return "no"
    return "auto" if _number_in(mode) is not None else one_of("auto", "show", "project", "no")(mode)


def sat_prepro(text: str) -> bool | None:
    read = one_of("auto", "1", "2", "3", "yes", "on", "true", *OFF)
    mode = read(_plain(first_part("--sat-prepro", text)))
    return None if mode == "auto" else mode not in OFF


def threads(text: str) -> int:
    first, comma, mode = text.partition(",")
    if comma:
        one_of("compete", "split")(mode)
    if not 1 <= (number := _number_in(first) or 0) <= MAX_THREADS:
        raise ValueError(f"expected a whole number from 1 to {MAX_THREADS}")
    return number


def mode(text: str) -> str:
    if text.lower() == "gringo":
        raise ValueError("this mode is not supported here: only the command prints ground programs")
    return one_of("clingo", "clasp")(text)


def warning(text: str) -> str:
    return one_of("none", "all", *WARNINGS, *(f"no-{name}" for name in WARNINGS))(text)


def assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise ValueError("expected NAME=VALUE")
    return name.strip(), value


def separator(text: str) -> str:
    unescaped = re.sub(r"\\([ntv\\])", lambda match: ESCAPES[match[1]], text)
    if len(unescaped) != 1:
        raise ValueError(r"expected one character, or \n or \t")
    return unescaped


def atom_format(text: str) -> tuple[str, str]:
    """What stands before and after the atom."""
    if not (match := re.fullmatch(r"((?:[^%]|%%)*)%[s0]((?:[^%]|%%)*)", text)):
        raise ValueError("expected %s or %0, once, where the atom goes")
    return match[1].replace("%%", "%"), match[2].replace("%%", "%")


def minimised_variable(text: str) -> tuple[str, int | None]:
    name, comma, upper = text.rpartition(",")
    if comma and upper.rstrip()[-1:] not in (")", '"'):
        return name, integer(upper)
    if not text.strip():
        raise ValueError("expected the name of a variable")
    return text, None
