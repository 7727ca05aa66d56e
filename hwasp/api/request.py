"""The arguments of `solve`, checked and put in the form that the lower layers take."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeGuard

from hwasp.api.extras import Extras, extras_of
from hwasp.api.options import options_of
from hwasp.engine.call import Plugin
from hwasp.engine.drivers import DriverPlan, Entrant, LineUp
from hwasp.errors import UsageError
from hwasp.hosts.wasp.command_line import WaspScripts as WaspScripts
from hwasp.loading import SeveralCalls
from hwasp.reasoning.options import Options
from hwasp.text.decoding import without_locale
from hwasp.text.sources import Text

if TYPE_CHECKING:
    from hwasp.api.assumptions import Wishes
    from hwasp.driving import Driver

Source: TypeAlias = "str | os.PathLike[str]"
DriverSource: TypeAlias = "str | os.PathLike[str] | Driver | type[Driver] | WaspScripts"
Heuristic: TypeAlias = "DriverSource | None"

MAX_THREADS = 64
# clingo's heuristics all stand for the default search here. As there, only one reads `#heuristic`.
CLINGO_HEURISTICS = ("domain", "vsids", "berkmin", "vmtf", "unit", "none", "auto")
LAZY_MODES = ("auto", "marked", "no")


class Request(NamedTuple):
    sources: Sequence[str | Text]
    constants: Sequence[str]
    warn: Sequence[str]
    on_message: Callable[[str], object]
    options: Options
    line_up: LineUp
    lazy: str
    time_limit: float | None
    explain: bool
    wishes: Wishes | None
    extras: Extras
    context: object
    # For the command, which prints as the call goes on, and runs what makes its own calls.
    plugins: Sequence[Plugin] = ()
    on_several_calls: Callable[[SeveralCalls], object] = SeveralCalls.refuse


def request_of(files: Iterable[Source | Iterable[Source]], given: Mapping[str, Any]) -> Request:
    """`given` has the keywords of `solve`."""
    options = options_of(given)
    _check(given["threads"], given["time_limit"], given["lazy"])
    line_up = line_up_of(given)
    inputs = inputs_of(files, given.get("text"))
    sources = sources_of(inputs)
    if given.get("externals"):
        from hwasp.api.assumptions import external_statements

        sources.append(Text(external_statements(given["externals"]), "<externals>"))
    return Request(
        sources=sources,
        constants=constants_of(given["constants"]),
        warn=[given["warn"]] if isinstance(given["warn"], str) else given["warn"],
        on_message=given.get("on_message") or _print_message,
        options=options,
        line_up=line_up,
        lazy=given["lazy"],
        time_limit=given["time_limit"],
        explain=given["explain"],
        wishes=wishes_of(given.get("assumptions")),
        context=given.get("context"),
        extras=extras_of(given, inputs, line_up),
    )


def _print_message(message: str) -> None:
    print(message, file=sys.stderr)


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


def wishes_of(given: object) -> Wishes | None:
    if given is None or (isinstance(given, tuple) and not given):
        return None
    from hwasp.api.assumptions import Wishes

    wishes = Wishes(given)
    return wishes if wishes.wishes else None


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


def _check(threads: int, time_limit: float | None, lazy: str) -> None:
    if not (isinstance(threads, int) and 1 <= threads <= MAX_THREADS):
        raise UsageError(f"threads is {threads!r}, but must be from 1 to {MAX_THREADS}")
    check_time_limit(time_limit)
    if lazy not in LAZY_MODES:
        raise UsageError(f"lazy is {lazy!r}, but must be one of {', '.join(LAZY_MODES)}")


def check_time_limit(time_limit: float | None) -> None:
    if time_limit is not None and not time_limit >= 0:
        raise UsageError(f"time_limit is {time_limit!r}, but must not be negative")


def clingo_heuristic(heuristic: object) -> str | None:
    """`vsids` for `Vsids,92`, and None for what is no heuristic of clingo's."""
    name = heuristic.partition(",")[0].lower() if isinstance(heuristic, str) else None
    return name if name in CLINGO_HEURISTICS else None


def line_up_of(keywords: Mapping[str, Any]) -> LineUp:
    given: Heuristic | Sequence[Heuristic] = keywords["heuristic"]
    constraints: DriverSource | Iterable[DriverSource] = keywords["constraints"]
    if isinstance(given, str | WaspScripts) or not isinstance(given, Sequence):
        given = [given]
    heuristics: Sequence[Heuristic] = given
    if len(heuristics) > MAX_THREADS:
        raise UsageError(f"at most {MAX_THREADS} heuristics can race")
    if isinstance(constraints, str | WaspScripts) or not isinstance(constraints, Iterable):
        constraints = [constraints]
    drivers = list(filter(_is_driver, heuristics))
    details = keywords["params"] or {}, keywords["heuristic_solver"], keywords["time_driver"]
    plans = iter(plans_of(drivers, list(constraints), *details))
    entrants = [
        Entrant(next(plans))
        if _is_driver(heuristic)
        else Entrant(None, clingo_heuristic(heuristic) in (None, "domain", "auto"))
        for heuristic in heuristics
    ]
    return LineUp(entrants or [Entrant()], list(plans), max(keywords["threads"], len(entrants)))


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
