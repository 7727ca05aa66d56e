"""From a Python file to its driver."""

import itertools
import linecache
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType

from hwasp import shipped
from hwasp.driving.driver import Driver
from hwasp.driving.faults import NOT_FAULTS, fault
from hwasp.driving.parameters import convert_parameters
from hwasp.errors import DriverError, InputError
from hwasp.input.text import decode_text

_serial = itertools.count(1)
# Two drivers may each have a helper module of the same name, so none outlives the next load.
_helpers: list[str] = []


def read_source(path: Path) -> str:
    """The text of a driver in any language, however it was saved."""
    try:
        return decode_text(path.read_bytes(), str(path))
    except OSError as error:
        raise DriverError(f"{path}: cannot read the driver: {error.strerror}") from None
    except InputError as error:
        raise DriverError(str(error)) from None


@contextmanager
def running_user_code(method: str, place: str) -> Iterator[None]:
    try:
        with redirect_stdout(sys.stderr):
            yield
    except NOT_FAULTS:
        raise
    except BaseException as error:
        raise fault(error, method, place) from error


@contextmanager
def importing_beside(path: Path) -> Iterator[None]:
    """A copy of a shipped driver finds its helpers whether or not they were copied too."""
    while _helpers:
        sys.modules.pop(_helpers.pop(), None)
    folders = [str(path.resolve().parent), str(shipped.folder("drivers"))]
    before, original = set(sys.modules), sys.path[:]
    sys.path[:] = [folders[0], *original, folders[1]]
    for folder in folders:
        sys.path_importer_cache.pop(folder, None)
    try:
        yield
    finally:
        sys.path[:] = original + [entry for entry in sys.path if entry not in original + folders]
        for name in sys.modules.keys() - before:
            file = getattr(sys.modules[name], "__file__", None)
            if file and str(Path(file).parent) in folders:
                _helpers.append(name)


def run_file(path: Path) -> ModuleType:
    source, file = read_source(path), str(path)
    # Messages quote the decoded text. With no time stamp, the entry is never read anew.
    linecache.cache[file] = (len(source), None, [f"{line}\n" for line in source.split("\n")], file)
    module = ModuleType(f"_driver{next(_serial)}")
    module.__file__ = file
    with importing_beside(path), running_user_code("<module>", file):
        sys.modules[module.__name__] = module
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))
    return module


def driver_classes(module: ModuleType) -> list[type[Driver]]:
    """Those that no other extends; imported ones count only if the file defines none."""
    found = [each for each in vars(module).values() if isinstance(each, type)]
    found = [each for each in dict.fromkeys(found) if issubclass(each, Driver)]
    found = [each for each in found if not each.__module__.startswith("hwasp.driving")]
    found = [each for each in found if each.__module__ == module.__name__] or found
    return [each for each in found if not any(each in other.__mro__[1:] for other in found)]


def instantiate(owner: type[Driver], params: Mapping[str, object], label: str) -> Driver:
    arguments = convert_parameters(owner, params, label)
    with running_user_code("__init__", label):
        return owner(**arguments)


def driver_of(module: ModuleType, params: Mapping[str, object]) -> Driver:
    classes, file = driver_classes(module), str(module.__file__)
    if len(classes) != 1:
        found = " and ".join(each.__name__ for each in classes) or "none"
        raise DriverError(f"{file}: expected one subclass of hwasp.Driver, but found {found}")
    return instantiate(classes[0], params, file)
