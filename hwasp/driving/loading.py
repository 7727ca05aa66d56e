"""Pick the host for a driver."""

import os
from collections.abc import Mapping
from pathlib import Path

from hwasp import shipped
from hwasp.driving.channel import Channel
from hwasp.driving.driver import Driver
from hwasp.driving.faults import running_user_code, sketch, suggestion
from hwasp.driving.python_channel import PythonChannel
from hwasp.driving.python_loader import instantiate, load_python
from hwasp.driving.source_text import language_suffix
from hwasp.driving.steering import DriverSteering
from hwasp.errors import DriverError, UsageError
from hwasp.pulse import Pulse, idle

SUFFIXES = ".py, .pl, .lp, .c, .cpp or .so"


def load_steering(
    heuristic: str | os.PathLike[str] | Driver | type[Driver],
    params: Mapping[str, str],
    *,
    heuristic_solver: str | None = None,
    timed: bool = False,
    pulse: Pulse = idle,
) -> DriverSteering:
    """`pulse` is called while a host waits for a compiler or another process."""
    if isinstance(heuristic, (str, os.PathLike)):
        channel = open_file(Path(heuristic), params, heuristic_solver, pulse)
    elif isinstance(heuristic, type) and issubclass(heuristic, Driver):
        label = heuristic.__name__
        channel = channel_to(instantiate(heuristic, params, label), label)
    elif not isinstance(heuristic, Driver):
        raise UsageError(f"a heuristic is a path or a hwasp.Driver, not {sketch(heuristic)}")
    elif params:
        raise UsageError("a driver that is already constructed takes no parameters")
    else:
        channel = channel_to(heuristic, type(heuristic).__name__)
    channel.timed = timed
    return DriverSteering(channel)


def open_file(path: Path, params: Mapping[str, str], solver: str | None, pulse: Pulse) -> Channel:
    if not path.exists():
        names = (file.name for file in shipped.listing()["drivers"])
        advice = "" if path.parent.name else suggestion(path.name, names)
        raise DriverError(f"{path}: no such driver file{advice}")
    suffix = language_suffix(path).lower()
    if suffix in (".c", ".cpp", ".cc", ".cxx", ".so"):
        from hwasp.driving.c.library import LibraryChannel

        return LibraryChannel(path, params, pulse)
    if suffix == ".py":
        driver = load_python(path, params)
    elif suffix == ".pl":
        from hwasp.driving.perl import load_perl

        driver = load_perl(path, params, pulse)
    elif suffix in (".lp", ".asp"):
        from hwasp.driving.declarative import load_declarative

        driver = load_declarative(path, params, solver)
        driver.pulse = pulse
    else:
        raise DriverError(f"{path}: a driver's file name ends in {SUFFIXES}")
    return channel_to(driver, str(path))


def channel_to(driver: Driver, label: str) -> Channel:
    """Reading `needs` or a method may run a property of the driver's."""
    with running_user_code("loading", label):
        return PythonChannel(driver, label)
