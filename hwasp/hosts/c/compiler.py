"""Compile a driver's source on first use, and keep the result for its user, keyed by content."""

import hashlib
import os
import platform
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hwasp import shipped
from hwasp.driving.c import include_folder
from hwasp.errors import DriverError
from hwasp.hosts.source_text import (
    explain_stray,
    language_suffix,
    path_named,
    read_source,
)
from hwasp.process.child import Child
from hwasp.pulse import Pulse

INCLUDED = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)', re.MULTILINE)
FOLDER_FLAG = re.compile(r"^-(?:I|iquote|isystem|idirafter)\n?(.+)", re.MULTILINE)
STRAY = re.compile(rb"^(.+):(\d+):\d+: error: (?:stray|extended character)", re.MULTILINE)
EXHAUSTED = re.compile(rb"^(?:virtual memory exhausted|\S+: out of memory)", re.MULTILINE)
FLAGS = ("-O2", "-shared", "-fPIC", "-fvisibility=hidden")
MAX_MESSAGE_LINES = 30


class Build:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.source = read_source(path)
        self.is_c = language_suffix(path) == ".c"
        self.variable = "CC" if self.is_c else "CXX"
        strictness = "-Werror=implicit-function-declaration" if self.is_c else "-std=gnu++17"
        self.flags = [*FLAGS, strictness, *words_of("CFLAGS" if self.is_c else "CXXFLAGS")]
        self.folders = [path.resolve().parent, include_folder(), shipped.folder("drivers")]
        self.search_path = search_path(self.flags, self.is_c)
        self.headers = self.read_headers()

    def read_headers(self) -> dict[Path, str]:
        """Those of ours and of the user's that the source includes, directly or not."""
        headers: dict[Path, str] = {}
        texts = [self.source]
        for text in texts:
            for mark, name in INCLUDED.findall(text):
                # A library in angle brackets may have thousands of headers, which seldom change.
                folders = [*self.folders, *(self.search_path if mark == '"' else ())]
                for folder in [*folders, *sorted({header.parent for header in headers})]:
                    header = Path(os.path.realpath(folder / path_named(name)))
                    if header not in headers and os.path.isfile(header):
                        # What is not text only shares a header's name, as a program `random` may.
                        with suppress(DriverError):
                            headers[header] = read_source(header)
                            texts.append(headers[header])
        return headers

    def key(self) -> str:
        machine = (sys.platform, platform.machine(), os.environ.get(self.variable))
        texts = [self.source, *self.headers.values()]
        settings = [*self.flags, *map(str, self.search_path)]
        return hashlib.sha256(ascii((machine, settings, texts)).encode()).hexdigest()[:32]

    def compiler(self) -> list[str]:
        chosen = words_of(self.variable)
        usual = ("cc", "gcc", "clang") if self.is_c else ("c++", "g++", "clang++")
        for command in [chosen] if chosen else [[name] for name in usual]:
            if shutil.which(command[0]):
                return command
        raise DriverError(
            f"{self.path}: no {'C' if self.is_c else 'C++'} compiler found (tried"
            f" {', '.join(chosen[:1] or usual)}); install one, or name it in {self.variable}"
        )

    def run(self, scratch: Path, pulse: Pulse) -> Path:
        copy, library = scratch / ("driver.c" if self.is_c else "driver.cpp"), scratch / "driver.so"
        copy.write_bytes(self.source.encode())
        mirror = scratch / "headers"
        quoted = [*self.copy_headers(mirror), self.folders[0], self.folders[2]]
        folders = [*(f"-iquote{folder}" for folder in quoted), f"-I{self.folders[1]}"]
        command = [*self.compiler(), str(copy), *self.flags, *folders, "-lm", "-o", str(library)]
        command.append(f"-ffile-prefix-map={copy}={self.path}")  # for `__FILE__` and debuggers
        log = scratch / "log"
        with log.open("wb") as output:
            # An interrupted compiler leaves its files where they are removed.
            environment = {**os.environ, "TMPDIR": str(scratch)}
            code = Child(command, output, output, environment=environment).finish(pulse)
        if code or not library.exists():
            said = log.read_bytes().replace(bytes(copy), bytes(self.path))
            raise self.failure(said.replace(bytes(mirror), b""))
        return library

    def copy_headers(self, mirror: Path) -> list[Path]:
        """If one differs from its text, all are copied, as each finds the others by its place."""
        pairs = self.headers.items()
        if all(file.read_bytes().rstrip() == text.encode().rstrip() for file, text in pairs):
            return []
        ours = include_folder().resolve()
        for header, text in pairs:
            if header.parent != ours:
                copy = Path(f"{mirror}{header}")
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(text.encode())
        searched = [self.folders[0], *self.search_path]
        mirrored = [Path(f"{mirror}{folder.resolve()}") for folder in searched]
        mirrored[0].mkdir(parents=True, exist_ok=True)  # an include may lead out of it by `..`
        return mirrored

    def failure(self, said: bytes) -> Exception:
        if EXHAUSTED.search(said):
            return MemoryError()
        lines = [f"{self.path}: the driver does not compile"]
        if stray := STRAY.search(said):
            lines += explain_stray(Path(os.fsdecode(stray[1])), int(stray[2]))
        lines += said.decode(errors="replace").splitlines()[:MAX_MESSAGE_LINES]
        return DriverError("\n".join(lines))


def words_of(variable: str) -> list[str]:
    try:
        return shlex.split(os.environ.get(variable, ""))
    except ValueError as error:
        raise DriverError(f"{variable}={os.environ[variable]}: {error}") from None


def search_path(flags: list[str], is_c: bool) -> list[Path]:
    """The user's header folders: from flags, in one word or in two, and from the environment."""
    folders = FOLDER_FLAG.findall("\n".join(flags))
    for variable in ("CPATH", "C_INCLUDE_PATH" if is_c else "CPLUS_INCLUDE_PATH"):
        if value := os.environ.get(variable):
            folders += value.split(os.pathsep)
    return list(map(Path, folders))


def cache_folder() -> Path | None:
    """None if there is no folder that only this user can write to."""
    with suppress(OSError, RuntimeError):
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "hwasp")
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
        private = status.st_uid == os.getuid() and not status.st_mode & 0o022
        if private and os.access(folder, os.W_OK):
            return folder
    return None


def digest(library: Path) -> bytes:
    return hashlib.sha256(library.read_bytes()).hexdigest().encode()


def is_intact(library: Path) -> bool:
    """Loading a library that a crash of the machine has cut short would kill the process."""
    with suppress(OSError):
        return library.with_suffix(".sha256").read_bytes() == digest(library)
    return False


@contextmanager
def compiled(path: Path, pulse: Pulse) -> Iterator[Path]:
    """The shared library, which without a cache lasts only as long as the context."""
    build, cache = Build(path), cache_folder()
    cached = cache / f"{build.key()}.so" if cache else None
    if cached and is_intact(cached):
        yield cached
        return
    try:
        with tempfile.TemporaryDirectory(dir=cache, ignore_cleanup_errors=True) as scratch:
            library = build.run(Path(scratch), pulse)
            if cached:
                seal = library.with_suffix(".sha256")
                seal.write_bytes(digest(library))
                library = library.replace(cached)
                seal.replace(cached.with_suffix(".sha256"))
            yield library
    except OSError as error:
        raise DriverError(f"{path}: cannot compile the driver: {error}") from None


def mentions_formula(path: Path) -> bool:
    """Whether the source, or a header other than those of our interface, may ask for it."""
    unit, ours = Build(path), include_folder().resolve()
    texts = [unit.source, *(text for file, text in unit.headers.items() if file.parent != ours)]
    return any(re.search(r"\b(hwasp_)?(variables|clauses)\s*\(", text) for text in texts)
