"""Readers for the values of flags. Each raises ValueError with what it expected."""

import re
from collections.abc import Callable

from hwasp.api.request import MAX_THREADS
from hwasp.loading import WARNINGS

UNLIMITED = ("-1", "umax", "imax")
OFF = ("no", "off", "false", "0")
SIZE_UNITS = {"k": 1 << 10, "": 1 << 20, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40}
ESCAPES = {"n": "\n", "t": "\t", "v": "\v", "\\": "\\"}


def is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 20


def count(text: str) -> int:
    if not is_count(text):
        raise ValueError("expected a whole number from 0 to 2^63-1")
    return int(text)


def one_of(*words: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        for word in words:
            if word.lower() == text.lower():
                return word
        raise ValueError(f"expected one of {', '.join(words)}")

    return read


def models(text: str) -> int | None:
    return None if text == "-1" else count(text)


def seed(text: str) -> int:
    return 2**32 - 1 if text in ("-1", "umax") else count(text)


def level(text: str) -> int:
    """Of `--stats=2,1` and the like, only the first number matters."""
    return 9 if text in UNLIMITED else count(text.partition(",")[0])


def seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]+\.?[0-9]*|\.[0-9]+", text):
        raise ValueError("expected a number of seconds")
    return float(text)


def size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]+)?)([kmgt]?)(?:(?<=[kmgt])i?b)?", text.lower())
    if not match:
        raise ValueError("expected megabytes, or a size such as 512M or 4G")
    return min(int(float(match[1]) * SIZE_UNITS[match[2]]), 1 << 62)


def costs(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"[-+]?[0-9]{1,19}(,[-+]?[0-9]{1,19})*", text):
        raise ValueError("expected whole numbers with commas between them")
    return tuple(map(int, text.split(",")))


def quiet(text: str) -> tuple[int, int]:
    if not re.fullmatch(r"[0-2](,[0-2]){0,2}", text):
        raise ValueError("expected up to three levels from 0 to 2, such as 1 or 2,1")
    levels = costs(text)
    return levels[0], levels[min(1, len(levels) - 1)]


def solve_limit(text: str) -> tuple[int | None, int | None]:
    conflicts, _, restarts = ("umax" if text in ("no", "off") else text).partition(",")
    return (
        None if conflicts in UNLIMITED else count(conflicts),
        None if restarts in ("", *UNLIMITED) else count(restarts),
    )


def opt_mode(text: str) -> tuple[str, tuple[int, ...]]:
    mode, comma, bounds = text.partition(",")
    return one_of("opt", "optN", "enum", "ignore")(mode), costs(bounds) if comma else ()


def opt_strategy(text: str) -> str:
    """clasp's tactics after the comma are dropped. Its older numbers from 4 up mean `usc`."""
    strategy = text.partition(",")[0]
    if is_count(strategy):
        return "usc" if count(strategy) >= 4 else "bb"
    return one_of("bb", "usc")(strategy)


def enum_mode(text: str) -> str:
    if text.lower() == "domrec":
        raise ValueError("this mode of clingo is not supported")
    mode = one_of("auto", "brave", "cautious", "bt", "record", "query")(text)
    return {"bt": "auto", "record": "auto", "query": "cautious"}.get(mode, mode)


def project(text: str) -> str:
    mode = text.partition(",")[0]
    if mode.lower() in OFF:
        return "no"
    return "auto" if is_count(mode) else one_of("auto", "show", "project", "no")(mode)


def sat_prepro(text: str) -> bool:
    mode = text.partition(",")[0].lower()
    return one_of("1", "2", "3", "yes", "on", "true", *OFF)(mode) not in OFF


def threads(text: str) -> int:
    number, comma, mode = text.partition(",")
    if comma:
        one_of("compete", "split")(mode)
    if not is_count(number) or not 1 <= int(number) <= MAX_THREADS:
        raise ValueError(f"expected a whole number from 1 to {MAX_THREADS}")
    return int(number)


def mode(text: str) -> str:
    if text.lower() == "gringo":
        raise ValueError("this mode of clingo is not supported; gringo prints ground programs")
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
