"""The keywords of `solve` as checked `Options`, for the command and a `Control` too."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any

from hwasp.errors import UsageError
from hwasp.program.constants import MAX_INT, MIN_INT
from hwasp.program.integer_settings import GREATEST_INT, LEAST_INT, IntegerSettings
from hwasp.program.terms import text_of
from hwasp.reasoning.options import DomainModifier, Options, Techniques

MODES = {
    "opt_mode": ("opt", "optN", "enum", "ignore"),
    "opt_strategy": ("auto", "bb", "usc"),
    "relax": ("auto", "yes", "no"),
    "enum_mode": ("auto", "brave", "cautious", "domRec"),
    "symmetry": ("auto", "no"),
    "sign_def": ("asp", "pos", "neg", "rnd"),
    "project": ("no", "auto", "show", "project"),
}
LANGUAGES = ("auto", "dl", "clingcon")
MODIFIERS = ("level", "pos", "true", "neg", "false", "init", "factor")  # numbered from 1
PICKS = ("scc", "hcc", "disj", "opt", "show")  # one bit each


def options_of(keywords: Mapping[str, Any]) -> Options:
    given = {name: keywords[name] for name in Options._fields if name in keywords}
    if isinstance(given["project"], bool):
        given["project"] = "auto" if given["project"] else "no"
    if given["enum_mode"] == "domRec" and given["opt_mode"] == "opt":
        given["opt_mode"] = "optN"  # the minimal answers are those among the optimal ones
    for name in ("opt_bound", "opt_stop"):
        given[name] = _costs_of(name, given[name])
    given["techniques"] = given["techniques"] or Techniques()
    given["dom_mod"] = dom_mod_of(given["dom_mod"])
    given["integers"] = _integers_of(keywords)
    options = Options(**given)
    _check(options)
    return options


def _check(options: Options) -> None:
    for name, allowed in MODES.items():
        if (value := getattr(options, name)) not in allowed:
            raise UsageError(f"{name} is {value!r}, but must be one of {', '.join(allowed)}")
    for name in ("models", "conflict_limit", "restart_limit", "seed"):
        value = getattr(options, name)
        if value is not None and not (isinstance(value, int) and 0 <= value < 2**63):
            raise UsageError(f"{name} is {value!r}, but must be a whole number from 0 to 2^63-1")
    if options.best is not None:
        if not (isinstance(options.best, int) and options.best > 0):
            raise UsageError(f"best is {options.best!r}, but must be a positive whole number")
        if options.enum_mode != "auto" or options.opt_mode not in ("opt", "optN"):
            raise UsageError("best lists answers by their costs, so it takes no other mode")
    gap = options.opt_gap
    if gap is not None and not (isinstance(gap, int | float) and 0 <= gap < inf):
        raise UsageError(f"opt_gap is {gap!r}, but must be a percentage, such as 0.5")
    if not (isinstance(options.rand_freq, int | float) and 0 <= options.rand_freq <= 1):
        raise UsageError(f"rand_freq is {options.rand_freq!r}, but must be from 0 to 1")


def _integers_of(keywords: Mapping[str, Any]) -> IntegerSettings:
    language, least, greatest = keywords["integers"], keywords["min_int"], keywords["max_int"]
    if language not in LANGUAGES:
        raise UsageError(f"integers is {language!r}, but must be one of {', '.join(LANGUAGES)}")
    minimised = keywords["minimize_variable"]
    if minimised is not None:
        name, upper = minimised if isinstance(minimised, tuple) else (minimised, None)
        minimised = text_of(name), _whole_number("the bound of minimize_variable", upper)
    least, greatest = _whole_number("min_int", least), _whole_number("max_int", greatest)
    if language == "dl" and (least, greatest) != (None, None):
        raise UsageError(
            "min_int and max_int are clingcon's, and clingo-dl's language has no limits"
        )
    if (LEAST_INT if least is None else least) > (GREATEST_INT if greatest is None else greatest):
        raise UsageError("min_int is above max_int")
    return IntegerSettings(language, least, greatest, minimised)


def _whole_number(name: str, value: object) -> int | None:
    if value is None or (isinstance(value, int) and MIN_INT <= value <= MAX_INT):
        return value
    raise UsageError(f"{name} is {value!r}, but must be a whole number of 32 bits")


def _costs_of(keyword: str, given: Iterable[int]) -> tuple[int, ...]:
    if isinstance(given, Iterable):
        given = tuple(given)
        if all(isinstance(cost, int) and abs(cost) < 2**63 for cost in given):
            return given
    raise UsageError(f"{keyword} is {given!r}, but must be a list of whole numbers of 64 bits")


def dom_mod_of(text: str | None) -> DomainModifier | None:
    """By clingo's names or numbers."""
    words = "no" if text is None else str(text).lower().replace(" ", "")
    if words in ("no", "off", "0"):
        return None
    modifier, *picks = words.split(",")
    modifier = {str(number): name for number, name in enumerate(MODIFIERS, 1)}.get(
        modifier, modifier
    )
    if len(picks) == 1 and picks[0] in map(str, range(1 << len(PICKS))):
        picks = [name for bit, name in enumerate(PICKS) if int(picks[0]) >> bit & 1]
    if modifier not in MODIFIERS or not {*picks} <= {"all", *PICKS}:
        raise UsageError(
            f"dom-mod is {text!r}, but must be one of {', '.join(MODIFIERS)} (or 1 to 7), and then"
            f" all or some of {', '.join(PICKS)} (or 0 to 31)"
        )
    return DomainModifier(modifier, frozenset(picks) - {"all"})
