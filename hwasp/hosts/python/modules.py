"""Run Python files as modules that can import the helpers beside them.

Two drivers may each have a helper of the same name, and may run in two threads. So `sys.path` stays
as it is, one driver imports at a time, and `sys.modules` has only the helpers of the latest. Each
gets a module `random` of its own, so that a seed neither reaches nor depends on anyone else.
"""

import builtins
import linecache
import random
import re
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import decode_source
from itertools import count
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, ClassVar

from hwasp import shipped
from hwasp.driving.faults import running_user_code
from hwasp.hosts.source_text import read_source

# They come last, so that a user's own copy of a shipped helper, or of the module `wasp`, wins.
LIBRARIES = (shipped.folder("drivers"), Path(__file__).parents[1] / "wasp" / "library")
DECLARES_ENCODING = re.compile(r"(.*\n)?\s*#.*coding[:=]\s*(?!\s|utf)", re.IGNORECASE)
_serial = count(1)


class Imports:
    """Those of one driver, or of scripts that share their helpers. The class is their finder."""

    lock = threading.RLock()
    latest: ClassVar["Imports | None"] = None
    thread: ClassVar[int | None] = None  # in which the latest is importing now

    def __init__(self, homes: Sequence[Path], seed: int = 0) -> None:
        self.random = seeded_random(seed)
        self.homes = [str(home.resolve()) for home in homes]
        self.helpers: dict[str, str | None] = {}  # top-level names; a package's has its folder
        self.put_aside: dict[str, ModuleType] = {}
        self.builtins = {**vars(builtins), "__import__": self.import_}
        for home in self.homes:
            sys.path_importer_cache.pop(home, None)

    def run(self, path: Path, importable: bool) -> ModuleType:
        """If `importable`, whatever imports the file gets this very module."""
        with self.importing():
            for name in self.helpers.keys() & sys.modules.keys():
                if getattr(sys.modules[name], "__file__", None) == str(path.resolve()):
                    return sys.modules[name]
            module = ModuleType(f"_driver{next(_serial)}")
            vars(module).update(__file__=str(path), __builtins__=self.builtins)
            sys.modules[module.__name__] = module
            if importable and sys.modules.setdefault(path.stem, module) is module:
                self.helpers[path.stem] = None
            with running_user_code("<module>", str(path)):
                exec(compile_file(str(path)), vars(module))
            return module

    def import_(self, name: str, *arguments: Any, **keywords: Any) -> ModuleType:
        """Functions may import too, long after the file has run."""
        if name == "random" and not any(arguments[3:]):
            return self.random
        with self.lock:
            top, latest = name.partition(".")[0], Imports.latest or self
            is_helper = not top or top in self.helpers or top in latest.helpers
            if is_helper or name not in sys.modules:
                with self.importing():
                    return builtins.__import__(name, *arguments, **keywords)
        return builtins.__import__(name, *arguments, **keywords)

    @contextmanager
    def importing(self) -> Iterator[None]:
        with self.lock:
            if Imports.latest is None:
                sys.meta_path.insert(sys.meta_path.index(PathFinder), Imports)
            elif Imports.latest is not self:
                self.displace(Imports.latest)
            Imports.latest = self
            outer, Imports.thread = Imports.thread, threading.get_ident()
            try:
                yield
            finally:
                Imports.thread = outer

    def displace(self, other: "Imports") -> None:
        """A package may hold an extension that loads only once, so drivers beside it share it."""
        for name in list(sys.modules):
            if (top := name.partition(".")[0]) in other.helpers:
                module = other.put_aside[name] = sys.modules.pop(name)
                if (home := other.helpers[top]) in self.homes:
                    self.helpers[top] = home
                    self.put_aside.setdefault(name, module)
        sys.modules.update(self.put_aside)

    @classmethod
    def find_spec(
        cls, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if cls.latest is None or cls.thread != threading.get_ident():
            return None
        homes, helpers, libraries = cls.latest.homes, cls.latest.helpers, list(map(str, LIBRARIES))
        spec = PathFinder.find_spec(name, path or [*homes, *sys.path, *libraries], target)
        if spec and path is None:
            package = next(iter(spec.submodule_search_locations or ()), None)
            if (folder := str(Path(package or str(spec.origin)).parent)) in homes + libraries:
                helpers[name] = package and folder
        if spec is None or name.partition(".")[0] not in helpers:
            return None
        if isinstance(spec.loader, SourceFileLoader):
            spec.loader = HelperLoader(name, spec.loader.path)
            spec.loader_state = cls.latest.builtins
        return spec


class HelperLoader(SourceFileLoader):
    """A helper is decoded as a driver is, and imports as its driver does."""

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = ModuleType(spec.name)
        vars(module)["__builtins__"] = spec.loader_state
        return module

    def source_to_code(self, data: Any, path: Any, **_: Any) -> CodeType:  # type: ignore[override]
        return compile_file(path)


def seeded_random(seed: int) -> ModuleType:
    module, generator = ModuleType("random"), random.Random(seed)
    for name, value in vars(random).items():
        is_draw = isinstance(getattr(value, "__self__", None), random.Random)
        setattr(module, name, getattr(generator, name) if is_draw else value)
    return module


def compile_file(file: str) -> CodeType:
    source = read_source(Path(file))
    if not source.isascii() and DECLARES_ENCODING.match(source):
        source = decode_source(Path(file).read_bytes())
    # Messages quote the decoded text. With no time stamp, the entry is never read anew.
    linecache.cache[file] = (len(source), None, [f"{line}\n" for line in source.split("\n")], file)
    return compile(source, file, "exec", dont_inherit=True)
