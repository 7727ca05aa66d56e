"""The plugins that the user asks for by name. They serve one call and many alike."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hwasp.engine.call import Plugin
from hwasp.engine.drivers import LineUp
from hwasp.errors import UsageError
from hwasp.text.decoding import without_locale
from hwasp.text.sources import Text

if TYPE_CHECKING:
    from hwasp.api.warm_start import WarmStart
    from hwasp.report.recording import Recording


class Extras(NamedTuple):
    warm_start: WarmStart | None
    verification: Plugin | None
    recording: Recording | None

    def plugins(self) -> list[Plugin]:
        return [plugin for plugin in self if plugin]


def extras_of(given: Mapping[str, Any], inputs: Sequence[str | Text], line_up: LineUp) -> Extras:
    """`given` has the keywords of `solve`."""
    verification = recording = None
    warm_start = start_of(given["warm_start"], given["repair"], given["repair_priority"])
    if warm_start and warm_start.path == "-" and "-" in inputs:
        raise UsageError("standard input cannot hold both the program and an earlier answer")
    if given["verify"]:
        from hwasp.engine.verification import Verification

        verification = Verification()
    trace, report = _destination(given, "trace"), _destination(given, "report")
    if trace is not None or report is not None:
        if line_up.threads > 1:
            raise UsageError("a trace or a report follows one search, and cannot follow a race")
        from hwasp.report.recording import Recording
        from hwasp.report.trace_file import header

        driver, constraints = line_up.entrants[0].driver, [p.name for p in line_up.constraints]
        first_line = header(_names_of(inputs), driver.name if driver else None, constraints)
        recording = Recording(trace, report, first_line)
    return Extras(warm_start, verification, recording)


def start_of(warm_start: object, repair: object, priority: int | None) -> WarmStart | None:
    if repair is not None:
        if warm_start is not None:
            raise UsageError("a repair starts from its own answer, and takes no warm start besides")
        from hwasp.api.repair import Repair

        return Repair(repair, priority)
    if priority is not None:
        raise UsageError("a priority for a repair is given, but no answer to repair")
    if warm_start is None:
        return None
    from hwasp.api.warm_start import WarmStart

    return WarmStart(warm_start)


def _names_of(inputs: Sequence[str | Text]) -> list[str]:
    names = (without_locale(each) if isinstance(each, str) else each.name for each in inputs)
    return ["stdin" if name == "-" else name for name in names]


def _destination(given: Mapping[str, Any], keyword: str) -> str | None:
    path = given[keyword]
    if not isinstance(path, str | os.PathLike | None):
        raise UsageError(f"{keyword} is {path!r}, but must be the path of a file")
    return None if path is None else os.fspath(path)
