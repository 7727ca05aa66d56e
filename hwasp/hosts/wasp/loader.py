"""Find and load the scripts that WASP's flags name."""

from contextlib import ExitStack
from pathlib import Path

from hwasp.errors import DriverError
from hwasp.hosts.parameters import Parameters
from hwasp.hosts.python.modules import Imports
from hwasp.hosts.wasp.attached_script import CHOOSING, AttachedScript
from hwasp.hosts.wasp.command_line import SUFFIXES, WaspScripts
from hwasp.hosts.wasp.proxy import WaspProxy
from hwasp.hosts.wasp.python_script import PythonScript, loading_script
from hwasp.hosts.wasp.script import Script, first_defined
from hwasp.pulse import Pulse


def load_wasp(flags: WaspScripts, seed: int, pulse: Pulse) -> WaspProxy:
    """A script that is named twice is loaded once, and gets the parameters of both mentions."""
    suffix = SUFFIXES[str(flags.interpreter)]
    folders = [Path(), *([Path(flags.directory)] if flags.directory else [])]
    parameters: dict[Path, list[str]] = {}
    heuristic = None
    for name, words, chooses in flags.mentions():
        path = find_script(name, suffix, folders)
        parameters.setdefault(path, []).extend([name.removesuffix(suffix) + suffix, *words])
        heuristic = path if chooses else heuristic
    with ExitStack() as on_failure:
        scripts: list[Script] = []
        if flags.interpreter == "python":
            imports = Imports([*folders, *(path.parent for path in parameters)], seed)
            with loading_script():
                modules = {path: imports.run(path, importable=True) for path in parameters}
            scripts += [PythonScript(modules[path], path, parameters[path]) for path in modules]
        else:
            from hwasp.hosts.perl.interpreter import Interpreter

            for path in parameters:
                scripts.append(Interpreter(path, Parameters({}, seed=seed), pulse))
                on_failure.callback(scripts[-1].close)
        attached = []
        for script in scripts:
            if script.path == heuristic and not first_defined(script, *CHOOSING):
                raise DriverError(
                    f"{script.path}: a heuristic needs selectLiteral or choiceVars;"
                    " give a propagator with --plugins-files"
                )
            attached.append(AttachedScript(script, flags.directory or "", script.path != heuristic))
        on_failure.pop_all()
    return WaspProxy(attached, only_shown=True)


def find_script(name: str, suffix: str, folders: list[Path]) -> Path:
    """As in WASP, the working folder comes first, and a Python script is named as a module is."""
    files = [name if name.endswith(suffix) else name + suffix]
    if suffix == ".py":
        files.append(name.replace(".", "/") + suffix)
    else:
        files.insert(0, name)
    for folder in folders:
        for file in files:
            if (folder / file).is_file():
                return folder / file
    places = " or in ".join(["the working folder", *map(str, folders[1:])])
    raise DriverError(f"{name.removesuffix(suffix)}{suffix}: no such script in {places}")
