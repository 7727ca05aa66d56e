"""Pick the host for a driver."""

import os
from collections.abc import Mapping
from pathlib import Path

from hwasp import shipped
from hwasp.driving.constants import GET_CHOICE, GET_NEIGHBOURHOOD, ON_SEARCH
from hwasp.driving.driver import METHODS, Driver, Proxy
from hwasp.driving.faults import running_user_code, sketch, suggestion
from hwasp.driving.host import Host
from hwasp.driving.loaded_driver import LoadedDriver
from hwasp.driving.parameter import Parameter
from hwasp.errors import DriverError, MissingDriver, UsageError
from hwasp.hosts.parameters import Parameters, declared_by
from hwasp.hosts.python.host import PythonHost
from hwasp.hosts.python.loader import driver_classes, instantiate, load_python, run_driver
from hwasp.hosts.source_text import language_suffix
from hwasp.hosts.wasp.command_line import WaspScripts
from hwasp.pulse import Pulse, idle

SUFFIXES = ".py, .pl, .lp, .c, .cpp or .so"
STEERING = {GET_CHOICE: "makes choices", GET_NEIGHBOURHOOD: "draws neighbourhoods"}


def load_driver(
    heuristic: str | os.PathLike[str] | Driver | type[Driver] | WaspScripts,
    params: Mapping[str, object],
    *,
    heuristic_solver: str | None = None,
    timed: bool = False,
    is_constraint: bool = False,
    pulse: Pulse = idle,
) -> LoadedDriver:
    """`pulse` is called while a host waits for a compiler or another process."""
    params = params if isinstance(params, Parameters) else Parameters(params)
    if isinstance(heuristic, (str, os.PathLike)):
        host = open_file(Path(heuristic), params, heuristic_solver, pulse)
    elif isinstance(heuristic, WaspScripts):
        from hwasp.hosts.wasp.loader import load_wasp

        scripts = load_wasp(heuristic, params.seed, pulse)
        host = host_for(scripts, scripts.label)
    elif isinstance(heuristic, type) and issubclass(heuristic, Driver):
        label = heuristic.__name__
        host = host_for(instantiate(heuristic, params, label), label)
    elif not isinstance(heuristic, Driver):
        raise UsageError(f"a driver is a path or a hwasp.Driver, not {sketch(heuristic)}")
    else:
        label = type(heuristic).__name__
        params.decline_others(f"{label}, which is already constructed,")
        host = host_for(heuristic, label)
    for method, deed in STEERING.items():
        if is_constraint and host.handles(method):
            host.close()
            raise UsageError(
                f"{host.label} {deed}, which a constraint cannot; give it with --heuristic,"
                f" or move its {METHODS[method]} to a file of its own"
            )
    host.timed = timed
    loaded = LoadedDriver(host, is_constraint)
    loaded.reads_formula, loaded.parameters = may_read_formula(host), params.in_force
    return loaded


def parameters_of(
    driver: str | os.PathLike[str] | type[Driver], params: Mapping[str, object] | None = None
) -> list[Parameter]:
    """A driver in Python is not constructed for this. Any other is loaded, with `params`."""
    if isinstance(driver, type):
        return [*declared_by(driver).values()]
    path = Path(driver) if os.fspath(driver).startswith("./") else shipped.find(driver)
    offer = Parameters(params or {})
    if path.is_file() and language_suffix(path).lower() == ".py":
        if len(classes := driver_classes(run_driver(path, 0))) == 1:
            return parameters_of(classes[0])
    open_file(path, offer, None, idle).close()
    return [*offer.declared.values()]


def may_read_formula(host: Host) -> bool:
    """A Python or Perl driver gets it in `on_search`. The other kinds say for themselves."""
    driver = host.driver if isinstance(host, PythonHost) else host
    if isinstance(driver, Proxy | Host) and hasattr(driver, "reads_formula"):
        return bool(driver.reads_formula)
    return host.handles(ON_SEARCH)


def open_file(path: Path, params: Parameters, solver: str | None, pulse: Pulse) -> Host:
    if not path.exists():
        names = [file.name for file in shipped.listing()["drivers"]]
        advice = "" if path.parent.name else suggestion(path.name, names)
        if str(path) in names:
            advice = " in this folder; without ./ it names the shipped one"
        raise MissingDriver(f"{path}: no such driver file{advice}")
    suffix = language_suffix(path).lower()
    if suffix in (".c", ".cpp", ".cc", ".cxx", ".so"):
        from hwasp.hosts.c.host import CHost

        return CHost(path, params, pulse)
    if suffix == ".py":
        driver = load_python(path, params)
    elif suffix == ".pl":
        from hwasp.hosts.perl import load_perl

        driver = load_perl(path, params, pulse)
    elif suffix in (".lp", ".asp"):
        from hwasp.hosts.asp import load_asp

        driver = load_asp(path, params, solver)
        driver.pulse = pulse
    else:
        raise DriverError(f"{path}: a driver's file name ends in {SUFFIXES}")
    return host_for(driver, str(path))


def host_for(driver: Driver, label: str) -> Host:
    """Reading `needs` or a method may run a property of the driver's."""
    with running_user_code("loading", label):
        return PythonHost(driver, label)
