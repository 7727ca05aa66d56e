"""Compile a driver's source on first use, and keep the result for its user, keyed by content."""

import hashlib
import os
import platform
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from hwasp import shipped
from hwasp.driving.c import include_folder
from hwasp.driving.python_loader import read_source
from hwasp.errors import DriverError

INCLUDED = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)', re.MULTILINE)
FLAGS = ("-O2", "-shared", "-fPIC", "-fvisibility=hidden")
MAX_MESSAGE_LINES = 30


class Build:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.source = read_source(path)
        self.is_c = path.suffix == ".c"
        self.variable = "CC" if self.is_c else "CXX"
        strictness = "-Werror=implicit-function-declaration" if self.is_c else "-std=gnu++17"
        extra = os.environ.get("CFLAGS" if self.is_c else "CXXFLAGS", "")
        self.flags = [*FLAGS, strictness, *shlex.split(extra)]
        self.folders = [path.resolve().parent, include_folder(), shipped.folder("drivers")]

    def key(self) -> str:
        """Covers the headers of ours and of the user's that the source includes."""
        texts = [self.source]
        seen: set[Path] = set()
        for text in texts:
            for name in INCLUDED.findall(text):
                for folder in [*self.folders, *sorted({header.parent for header in seen})]:
                    if os.path.isfile(folder / name) and (folder / name).resolve() not in seen:
                        seen.add((folder / name).resolve())
                        texts.append((folder / name).read_bytes().decode(errors="surrogateescape"))
        machine = (sys.platform, platform.machine(), os.environ.get(self.variable))
        return hashlib.sha256(ascii((machine, self.flags, texts)).encode()).hexdigest()[:32]

    def compiler(self) -> list[str]:
        chosen = shlex.split(os.environ.get(self.variable, ""))
        usual = ("cc", "gcc", "clang") if self.is_c else ("c++", "g++", "clang++")
        for command in [chosen] if chosen else [[name] for name in usual]:
            if shutil.which(command[0]):
                return command
        raise DriverError(
            f"{self.path}: no {'C' if self.is_c else 'C++'} compiler found (tried"
            f" {', '.join(chosen[:1] or usual)}); install one, or name it in {self.variable}"
        )

    def run(self, scratch: Path) -> Path:
        """Compiles a copy in UTF-8, whose messages still name the user's file and lines."""
        copy, library = scratch / ("driver.c" if self.is_c else "driver.cpp"), scratch / "driver.so"
        name = re.sub(r'[\\"\n]', "_", str(self.path))
        copy.write_text(f'#line 1 "{name}"\n{self.source}\n', "utf-8", "surrogateescape")
        folders = [f"-iquote{self.folders[0]}", f"-I{self.folders[1]}", f"-iquote{self.folders[2]}"]
        command = [*self.compiler(), str(copy), *self.flags, *folders, "-lm", "-o", str(library)]
        code, output = run_to_the_end(command, scratch)
        if code or not library.exists():
            lines = output.splitlines()[:MAX_MESSAGE_LINES]
            raise DriverError("\n".join([f"{self.path}: the driver does not compile", *lines]))
        return library


def run_to_the_end(command: list[str], scratch: Path) -> tuple[int, str]:
    """An interrupted compiler leaves neither its own children nor their files behind."""
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env={**os.environ, "TMPDIR": str(scratch)},
        start_new_session=True,
    ) as process:
        try:
            output = process.communicate()[0]
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise
    return process.returncode, output.decode(errors="replace")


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


@contextmanager
def compiled(path: Path) -> Iterator[Path]:
    """The shared library, which without a cache lasts only as long as the context."""
    build, cache = Build(path), cache_folder()
    cached = cache / f"{build.key()}.so" if cache else None
    if cached and cached.exists():
        yield cached
        return
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        library = build.run(Path(scratch))
        yield library.replace(cached) if cached else library
