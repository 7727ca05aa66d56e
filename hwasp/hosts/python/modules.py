"""Run a Python file as a module that can import the helpers beside it."""

import itertools
import linecache
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from hwasp import shipped
from hwasp.driving.faults import running_user_code
from hwasp.hosts.source_text import is_plain, read_source
from hwasp.text.decoding import unzipped

_serial = itertools.count(1)
# Two drivers may each have a helper module of the same name, so none outlives the next load.
_helpers: list[str] = []
# A package may hold an extension that loads only once, so it stays while its folder is in use.
_packages: dict[str, Path] = {}


def run_file(path: Path, importable: bool = False) -> ModuleType:
    """If `importable`, a helper that imports the file gets this very module."""
    with importing_from([path.resolve().parent]):
        return run_module(path, importable)


def run_together(paths: Sequence[Path], folders: Sequence[Path]) -> list[ModuleType]:
    """The files share their helpers, and may import each other."""
    homes = [folder.resolve() for folder in (*folders, *(path.parent for path in paths))]
    with importing_from(list(dict.fromkeys(homes))):
        earlier = set(sys.modules)
        return [imported_since(earlier, path) or run_module(path, True) for path in paths]


def imported_since(earlier: set[str], path: Path) -> ModuleType | None:
    for name in sys.modules.keys() - earlier:
        file = getattr(sys.modules[name], "__file__", None)
        if file and Path(file).name == path.name and Path(file).resolve() == path.resolve():
            return sys.modules[name]
    return None


def run_module(path: Path, importable: bool) -> ModuleType:
    source, file = read_python(path), str(path)
    module = ModuleType(f"_driver{next(_serial)}")
    module.__file__ = file
    sys.modules[module.__name__] = module
    if importable and path.stem not in sys.modules:
        sys.modules[path.stem] = module
        _helpers.append(path.stem)
    with running_user_code("<module>", file):
        exec(compile_text(source, file), vars(module))
    return module


def read_python(path: Path) -> str:
    """What is not UTF-8 is read in the encoding that it declares, if it declares one."""
    source, data = read_source(path), b"".join(unzipped([path.read_bytes()], str(path)))
    try:
        data.decode()
    except UnicodeDecodeError:
        from importlib.util import decode_source

        with suppress(SyntaxError, UnicodeError, LookupError):
            return decode_source(data)
    return source


def compile_text(source: str, file: str) -> CodeType:
    # Messages quote the decoded text. With no time stamp, the entry is never read anew.
    linecache.cache[file] = (len(source), None, [f"{line}\n" for line in source.split("\n")], file)
    return compile(source, file, "exec", dont_inherit=True)


class HelperLoader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType | None:
        path = Path(self.path)
        if is_plain(path, source := read_python(path)):
            return super().get_code(fullname)
        return compile_text(source, self.path)


class HelperFinder:
    """Has the modules under some folders decoded as a driver is."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = folders

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        if spec and isinstance(spec.loader, SourceFileLoader):
            if any(map(Path(spec.loader.path).is_relative_to, self.folders)):
                spec.loader = HelperLoader(name, spec.loader.path)
                return spec
        return None


@contextmanager
def importing_from(homes: Sequence[Path]) -> Iterator[None]:
    """A copy of a shipped driver finds its helpers whether or not they were copied too."""
    forget_helpers(homes)
    folders = [*map(str, homes), str(shipped.folder("drivers"))]
    before, original = set(sys.modules), sys.path[:]
    sys.path[:] = [*folders[:-1], *original, folders[-1]]
    for folder in folders:
        sys.path_importer_cache.pop(folder, None)
    finder = HelperFinder(homes)
    sys.meta_path.insert(sys.meta_path.index(PathFinder), finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        sys.path[:] = original + [entry for entry in sys.path if entry not in original + folders]
        for name in sys.modules.keys() - before:
            file = getattr(sys.modules[name], "__file__", None)
            if file and str(Path(file).parent) in folders:
                _helpers.append(name)
            elif "." not in name:
                for home in homes:
                    if str(home / name) in getattr(sys.modules[name], "__path__", ()):
                        _packages[name] = home


def forget_helpers(next_homes: Sequence[Path]) -> None:
    for package in [name for name, home in _packages.items() if home not in next_homes]:
        del _packages[package]
        _helpers.extend(name for name in list(sys.modules) if name.partition(".")[0] == package)
    while _helpers:
        sys.modules.pop(_helpers.pop(), None)
