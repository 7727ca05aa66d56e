"""From a Python file or class to its driver."""

import sys
import weakref
from pathlib import Path
from types import ModuleType

from hwasp.driving.driver import Driver
from hwasp.driving.faults import running_user_code
from hwasp.errors import DriverError
from hwasp.hosts.parameters import Parameters, convert_parameters
from hwasp.hosts.python.modules import Imports
from hwasp.hosts.source_text import read_source
from hwasp.hosts.wasp.python_script import PythonScript, loading_script
from hwasp.hosts.wasp.recognition import is_wasp_script, reads_as_wasp_script


def run_driver(path: Path, seed: int) -> ModuleType:
    with loading_script():
        importable = reads_as_wasp_script(read_source(path))
        return Imports([path.resolve().parent], seed).run(path, importable)


def load_python(path: Path, params: Parameters) -> Driver:
    """The file's subclass of `Driver`, or else a proxy for its functions if they are WASP's."""
    module = run_driver(path, params.seed)
    classes = driver_classes(module)
    if len(classes) == 1:
        driver = instantiate(classes[0], params, str(path))
        weakref.finalize(driver, sys.modules.pop, module.__name__, None)
        return driver
    if classes or not is_wasp_script(vars(module).__contains__):
        found = " and ".join(each.__name__ for each in classes) or "none"
        raise DriverError(f"{path}: expected one subclass of hwasp.Driver, but found {found}")
    params.decline_others(str(path))
    from hwasp.hosts.wasp.proxy import proxy_for

    return proxy_for(PythonScript(module, path, [path.name]))


def driver_classes(module: ModuleType) -> list[type[Driver]]:
    """Those that no other extends; imported ones count only if the file defines none."""
    found = [each for each in vars(module).values() if isinstance(each, type)]
    found = [each for each in dict.fromkeys(found) if issubclass(each, Driver)]
    ours = ("hwasp.driving", "hwasp.hosts")
    found = [each for each in found if not each.__module__.startswith(ours)]
    found = [each for each in found if each.__module__ == module.__name__] or found
    return [each for each in found if not any(each in other.__mro__[1:] for other in found)]


def instantiate(owner: type[Driver], params: Parameters, label: str) -> Driver:
    arguments = convert_parameters(owner, params, label)
    with running_user_code("__init__", label):
        return owner(**arguments)
