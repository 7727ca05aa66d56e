"""Pick the host for a driver."""

import os
from collections.abc import Mapping
from pathlib import Path

from hwasp.driving import python_loader
from hwasp.driving.channel import Channel
from hwasp.driving.driver import Driver
from hwasp.driving.faults import sketch
from hwasp.driving.python_channel import PythonChannel
from hwasp.driving.steering import DriverSteering
from hwasp.errors import DriverError, UsageError

SUFFIXES = ".py, .pl, .lp, .c, .cpp or .so"


def load_steering(
    heuristic: str | os.PathLike[str] | Driver | type[Driver],
    params: Mapping[str, str],
    *,
    heuristic_solver: str | None = None,
    timed: bool = False,
) -> DriverSteering:
    if isinstance(heuristic, (str, os.PathLike)):
        channel = open_file(Path(heuristic), params, heuristic_solver)
    elif isinstance(heuristic, type) and issubclass(heuristic, Driver):
        label = heuristic.__name__
        channel = PythonChannel(python_loader.instantiate(heuristic, params, label), label)
    elif not isinstance(heuristic, Driver):
        raise UsageError(f"a heuristic is a path or a hwasp.Driver, not {sketch(heuristic)}")
    elif params:
        raise UsageError("a driver that is already constructed takes no parameters")
    else:
        channel = PythonChannel(heuristic, type(heuristic).__name__)
    channel.timed = timed
    return DriverSteering(channel)


def open_file(path: Path, params: Mapping[str, str], heuristic_solver: str | None) -> Channel:
    if not path.exists():
        raise DriverError(f"{path}: no such driver file")
    suffix = path.suffix.lower()
    if suffix in (".c", ".cpp", ".cc", ".cxx", ".so"):
        from hwasp.driving.c.library import LibraryChannel

        return LibraryChannel(path, params)
    if suffix == ".py":
        from hwasp.driving.wasp_scripts.python_script import load_python

        driver = load_python(path, params)
    elif suffix == ".pl":
        from hwasp.driving.perl import load_perl

        driver = load_perl(path, params)
    elif suffix in (".lp", ".asp"):
        from hwasp.driving.declarative import load_declarative

        driver = load_declarative(path, params, heuristic_solver)
    else:
        raise DriverError(f"{path}: a driver's file name ends in {SUFFIXES}")
    return PythonChannel(driver, str(path))
