"""The arguments of `solve`, checked and put in the form that the lower layers take."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeGuard

from hwasp.api.single_search import DriverPlan
from hwasp.errors import UsageError
from hwasp.hosts.wasp.command_line import WaspScripts as WaspScripts
from hwasp.reasoning.options import Options
from hwasp.text.decoding import without_locale
from hwasp.text.sources import Text

if TYPE_CHECKING:
    from hwasp.api.assumptions import Wishes
    from hwasp.api.warm_start import WarmStart
    from hwasp.driving import Driver

Source: TypeAlias = "str | os.PathLike[str]"
DriverSource: TypeAlias = "str | os.PathLike[str] | Driver | type[Driver] | WaspScripts"
Heuristic: TypeAlias = "DriverSource | None"

MAX_THREADS = 64
# clingo's heuristics all stand for the default search here. As there, only one reads `#heuristic`.
CLINGO_HEURISTICS = ("domain", "vsids", "berkmin", "vmtf", "unit", "none", "auto")
LAZY_MODES = ("auto", "marked", "no")
MODES = {
    "opt_mode": ("opt", "optN", "enum", "ignore"),
    "opt_strategy": ("auto", "bb", "usc"),
    "enum_mode": ("auto", "brave", "cautious", "domRec"),
    "sign_def": ("asp", "pos", "neg", "rnd"),
    "project": ("no", "auto", "show", "project"),
}


class Entrant(NamedTuple):
    """A heuristic that takes part in a run."""

    driver: DriverPlan | None = None
    heuristic_statements: bool = True


class Request(NamedTuple):
    sources: Sequence[str | Text]
    constants: Sequence[str]
    warn: Sequence[str]
    on_message: Callable[[str], object]
    options: Options
    entrants: Sequence[Entrant]
    threads: int  # at least one for each entrant
    verify: bool
    time_limit: float | None
    constraints: Sequence[DriverPlan] = ()
    opt_stop: tuple[int, ...] = ()
    input_names: Sequence[str] = ()  # as the user gave them
    trace: str | None = None
    report: str | None = None
    warm_start: WarmStart | None = None
    lazy: str = "auto"
    wishes: Wishes | None = None
    explain: bool = False

    def drivers_with(self, *heuristics: DriverPlan | None) -> list[DriverPlan]:
        return [*filter(None, heuristics), *self.constraints]


def inputs_of(given: Iterable[Source | Iterable[Source]], text: str | None) -> list[str | Text]:
    sources: list[str | Text] = []
    for item in given:
        for source in [item] if isinstance(item, str | os.PathLike) else item:
            if isinstance(source, str) and _reads_as_program(source):
                sources.append(Text(source))
            else:
                sources.append(os.fspath(source))
    if text is not None:
        sources.append(Text(text))
    if not sources:
        raise UsageError("there is no program: give files or text")
    return sources


def sources_of(inputs: Iterable[str | Text]) -> list[str | Text]:
    return [located(each, "encodings") if isinstance(each, str) else each for each in inputs]


def names_of(inputs: Iterable[str | Text]) -> list[str]:
    names = (without_locale(each) if isinstance(each, str) else each.name for each in inputs)
    return ["stdin" if name == "-" else name for name in names]


def destination_of(keyword: str, given: Source | None) -> str | None:
    if not isinstance(given, str | os.PathLike | None):
        raise UsageError(f"{keyword} is {given!r}, but must be the path of a file")
    return None if given is None else os.fspath(given)


def warm_start_of(given: object, inputs: Sequence[str | Text]) -> WarmStart | None:
    if given is None:
        return None
    from hwasp.api.warm_start import WarmStart

    warm_start = WarmStart(given)
    if warm_start.path == "-" and "-" in inputs:
        raise UsageError("standard input cannot hold both the program and the warm start")
    return warm_start


def wishes_of(given: object) -> Wishes | None:
    if given is None or (isinstance(given, tuple) and not given):
        return None
    from hwasp.api.assumptions import Wishes

    wishes = Wishes(given)
    return wishes if wishes.wishes else None


def costs_of(keyword: str, given: Iterable[int]) -> tuple[int, ...]:
    if isinstance(given, Iterable):
        given = tuple(given)
        if all(isinstance(cost, int) and abs(cost) < 2**63 for cost in given):
            return given
    raise UsageError(f"{keyword} is {given!r}, but must be a list of whole numbers of 64 bits")


def located(path: str, kind: str) -> str:
    if path in ("-", "") or path.startswith("./") or os.path.lexists(path):
        return path
    from hwasp import shipped  # with pathlib, which is slow to import

    return str(shipped.find(path, kind))


def _reads_as_program(source: str) -> bool:
    """A statement ends in a full stop or a bracket, and a file name does not."""
    ends_statement = source.rstrip()[-1:] in (".", "]", "")
    return (ends_statement or "\n" in source) and not os.path.lexists(source)


def constants_of(given: Mapping[str, object] | Iterable[str]) -> list[str]:
    if isinstance(given, Mapping):
        return [f"{name}={value}" for name, value in given.items()]
    return [given] if isinstance(given, str) else list(given)


def lazy_mode_of(mode: str) -> str:
    if mode not in LAZY_MODES:
        raise UsageError(f"lazy is {mode!r}, but must be one of {', '.join(LAZY_MODES)}")
    return mode


def check(options: Options, threads: int, time_limit: float | None) -> None:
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
    if not (isinstance(options.rand_freq, int | float) and 0 <= options.rand_freq <= 1):
        raise UsageError(f"rand_freq is {options.rand_freq!r}, but must be from 0 to 1")
    if not (isinstance(threads, int) and 1 <= threads <= MAX_THREADS):
        raise UsageError(f"threads is {threads!r}, but must be from 1 to {MAX_THREADS}")
    if time_limit is not None and not time_limit >= 0:
        raise UsageError(f"time_limit is {time_limit!r}, but must not be negative")


def clingo_heuristic(heuristic: object) -> str | None:
    """`vsids` for `Vsids,92`, and None for what is no heuristic of clingo's."""
    name = heuristic.partition(",")[0].lower() if isinstance(heuristic, str) else None
    return name if name in CLINGO_HEURISTICS else None


def drivers_of(
    given: Heuristic | Sequence[Heuristic],
    constraints: DriverSource | Iterable[DriverSource],
    params: Mapping[str, object],
    heuristic_solver: str | None,
    timed: bool,
) -> tuple[list[Entrant], list[DriverPlan]]:
    """The entrants, and the constraints that join each of them."""
    if isinstance(given, str | WaspScripts) or not isinstance(given, Sequence):
        given = [given]
    heuristics: Sequence[Heuristic] = given
    if len(heuristics) > MAX_THREADS:
        raise UsageError(f"at most {MAX_THREADS} heuristics can race")
    if isinstance(constraints, str | WaspScripts) or not isinstance(constraints, Iterable):
        constraints = [constraints]
    drivers = list(filter(_is_driver, heuristics))
    plans = iter(plans_of(drivers, list(constraints), params, heuristic_solver, timed))
    entrants = [
        Entrant(next(plans))
        if _is_driver(heuristic)
        else Entrant(None, clingo_heuristic(heuristic) in (None, "domain", "auto"))
        for heuristic in heuristics
    ]
    return entrants or [Entrant()], list(plans)


def _is_driver(heuristic: Heuristic) -> TypeGuard[DriverSource]:
    if isinstance(heuristic, WaspScripts):
        return bool(heuristic.mentions())
    return heuristic is not None and not clingo_heuristic(heuristic)


def plans_of(
    heuristics: Sequence[DriverSource],
    constraints: Sequence[DriverSource],
    params: Mapping[str, object],
    heuristic_solver: str | None,
    timed: bool,
) -> list[DriverPlan]:
    """A key that names no driver is offered to all, and yields to one that does."""
    drivers = [
        located(os.fspath(driver), "drivers") if isinstance(driver, str | os.PathLike) else driver
        for driver in (*heuristics, *constraints)
    ]
    names = list(map(_name_of, (*heuristics, *constraints)))
    plans = []
    unused = set(params)
    for place, driver in enumerate(drivers):
        common: dict[str, str] = {}
        own: dict[str, str] = {}
        for key, value in () if isinstance(driver, WaspScripts) else params.items():
            owner, _, bare_key = key.rpartition(":")
            if not owner or _is_called(driver, owner):
                (own if owner else common)[bare_key] = str(value)
                unused.discard(key)
        shared = common.keys() - own.keys() if len(drivers) > 1 else ()
        is_constraint = place >= len(heuristics)
        plans.append(
            DriverPlan(
                driver, common | own, heuristic_solver, timed, is_constraint, shared, names[place]
            )
        )
    if unused:
        raise UsageError(f"there is no driver to take the parameter {min(unused)}")
    if heuristic_solver is not None and not plans:
        raise UsageError("a heuristic solver is given, but no driver for it to evaluate")
    return plans


def _name_of(driver: DriverSource) -> str:
    if isinstance(driver, WaspScripts):
        return without_locale(driver.heuristic or driver.plugins or "")
    if isinstance(driver, str | os.PathLike):
        return without_locale(os.fspath(driver))
    return (driver if isinstance(driver, type) else type(driver)).__name__


def _is_called(driver: object, name: str) -> bool:
    if isinstance(driver, str):
        return os.path.normpath(name) in (os.path.normpath(driver), os.path.basename(driver))
    return name == (driver if isinstance(driver, type) else type(driver)).__name__
