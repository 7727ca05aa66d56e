"""Find all that may decide a run: what its commands name, what that names in turn, and so on.

Each word is tried as a file in every folder that the run may search. Watching the run's system
calls would be more exact, but would change the times that are being measured.
"""

import glob
import os
import re
import shutil
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import distributions
from pathlib import Path
from typing import NamedTuple

from hwasp import shipped
from hwasp.bench.identity import Identities, digest
from hwasp.bench.mentions import TOOLS, Mentions, imported, in_file, in_script, printed_by
from hwasp.bench.runs import EDITED, WRITTEN, Inputs, Run

SEARCH_PATHS = "$PYTHONPATH:$PERL5LIB:$CLINGOPATH:$CPATH:$C_INCLUDE_PATH:$CPLUS_INCLUDE_PATH"
COMPILER_SETTINGS = "$CC $CXX $CFLAGS $CXXFLAGS"
VARIABLE = re.compile(r"(?!\w*(PATH|PWD)$)[A-Z]\w+")  # folders count by what is found in them
NUMBER = re.compile(r"-?\d[\d.e+-]*")
SUFFIX = re.compile(r"\.\w+")
PYTHON = re.compile(r"(python|pypy)[\d.]*")
FIND_MODULE = """import sys, importlib.util
spec = importlib.util.find_spec(sys.argv[1])
print(*spec.submodule_search_locations or [spec.origin], sep="\\n")"""

LIST_PERL_FOLDERS = 'print join "\\n", @INC'

Paths = list[Path]


class Entry(NamedTuple):
    """A file, or a folder that counts as a whole."""

    digest: str
    stamp: object  # changes with every writing
    mentions: Mentions


@cache
def read(path: Path, stamp: tuple[int, int], is_module: bool) -> Entry:
    """Of a module in a library, only the imports are followed."""
    readable = stamp[0] and os.access(path, os.R_OK)  # what /proc holds has no size
    content = path.read_bytes() if readable else repr(stamp[0] and stamp).encode()
    if is_module:
        found = Mentions(modules=imported(os.fsdecode(content) if path.suffix == ".py" else ""))
    else:
        found = in_file(path, content)
    return Entry(digest([content]), stamp, found)


def file_entry(path: Path, is_module: bool = False) -> Entry:
    try:
        status = path.stat()
        return read(path, (status.st_size, status.st_ctime_ns), is_module)
    except OSError:
        return Entry("", None, Mentions())


def entry(path: Path) -> Entry:
    is_installed = path.parent.name in ("site-packages", "dist-packages")
    if not path.is_dir():
        return file_entry(path, is_installed or (path.suffix == ".pm" and path.parts[1] == "usr"))
    # The runner is no part of the solver.
    files = [path / name for name in sorted(glob.glob("**", root_dir=path, recursive=True))]
    files = [f for f in files if not re.search("/(__pycache__|hwasp/bench|hwasp/tune)/", f"{f}/")]
    parts = {file: file_entry(file, True) for file in files if file.is_file()}
    modules = {name for part in parts.values() for name in part.mentions.modules}
    if is_installed:  # its imports would lead on to every optional library
        releases = distributions(name=path.name, path=[str(path.parent)])
        needs = [need for release in releases for need in release.requires or ()]
        modules = {re.split(r"[^\w-]", n)[0].replace("-", "_") for n in needs if "extra" not in n}
    content = digest(os.fsencode(file.name + part.digest) for file, part in parts.items())
    mentions = Mentions(modules=frozenset(modules))
    return Entry(content, [part.stamp for part in parts.values()], mentions)


def named(folder: Path, word: str) -> Paths:
    """The files and folders that a word may name, seen from a folder."""
    # A slash may follow a variable, as in `$HERE/lib`, and a shipped file's kind may precede it.
    inner = re.sub("^(drivers|encodings|)/", "", word)
    names = {os.path.expanduser(word), inner, f"{word}.py", word.replace("::", "/") + ".pm"}
    if "*" in word and SUFFIX.fullmatch(Path(word).suffix):
        names |= {*glob.glob(word, root_dir=folder), *glob.glob(inner, root_dir=folder)}
    return [folder / name for name in sorted(names) if os.path.exists(os.path.join(folder, name))]


def is_program(path: Path) -> bool:
    if path.is_dir():
        return (path / "__init__.py").exists()
    return path.suffix in (*TOOLS, ".lp", ".asp", ".sh") or os.access(path, os.X_OK)


class Survey:
    """The inputs of runs, as the files were when it first looked at each."""

    def __init__(self, directory: Path, ask: Callable[..., str] | None = None) -> None:
        self.directory, self.identities = directory, Identities(directory)
        self.ask = ask or cache(partial(printed_by, directory=directory))
        self.entry, self.real, self.leads = cache(entry), cache(Path.resolve), cache(self.follow)
        self.closure = cache(self.close)
        folders = [directory / name for name in os.path.expandvars(SEARCH_PATHS).split(":")]
        self.folders = [directory, *map(shipped.folder, shipped.KINDS), *folders]

    def follow(self, home: Path, mentions: Mentions, *places: Path) -> tuple[Paths, Paths]:
        """The inputs that a file in `home` mentions, and the further places to look for any.

        A place is a folder, or a Python interpreter, which alone knows where its modules are.
        """
        inputs, further = [], []
        near = [home, home.parent, self.directory]
        folders = [*filter(os.path.isdir, dict.fromkeys([*near, *places]))]
        for word in sorted(mentions.words):
            if word in mentions.programs and (program := shutil.which(word)):
                inputs.append(self.directory / program)
            for folder, path in ((f, path) for f in folders for path in named(f, word)):
                if path.is_file() or (word in mentions.modules and any(path.glob("*.py"))):
                    inputs.append(path)
                elif folder in near and path.is_dir():
                    further.append(self.real(path))
        for python in (place for place in places if place not in folders and place.is_file()):
            for name in sorted(mentions.modules - sys.stdlib_module_names):
                answer = self.ask(str(python), "-c", FIND_MODULE, name)
                inputs += [self.directory / line for line in answer.splitlines()]
        further += [path for path in inputs if PYTHON.fullmatch(path.name) and path.is_file()]
        for perl in (path for path in inputs if path.name == "perl"):
            further += map(Path, self.ask(str(perl), "-e", LIST_PERL_FOLDERS).splitlines())
        return inputs, further

    def reach(self, command: list[str]) -> tuple[Paths, set[str]]:
        """The files and packages to which a command leads, and all the words on the way."""
        said = in_script(" ".join([*command, COMPILER_SETTINGS]))
        whole = {word.rpartition("=")[2] if word.startswith("-") else word for word in command}
        # Without their numbers, the commands of all seeds and most settings are one.
        words = {*said.words, *whole}
        words = {w for w in words if not NUMBER.fullmatch(w) or os.path.exists(self.directory / w)}
        return self.closure(Mentions(frozenset(words), said.modules))

    def close(self, said: Mentions) -> tuple[Paths, set[str]]:
        # One at a time, since runs have most of their words in common.
        sources = dict.fromkeys(
            (self.directory, Mentions(frozenset([word]), said.modules, frozenset([word])))
            for word in sorted(said.words)
        )
        found: dict[Path, None] = {}
        places, count = dict.fromkeys(self.folders), 0
        while count < (count := len(sources) + len(places)):
            for source in list(sources):
                inputs, further = self.leads(*source, *places)
                places |= dict.fromkeys(further)
                for path in (path for path in inputs if path not in found):
                    found[self.real(path)] = None
                    for home in (path.parent, self.real(path).parent):
                        sources[self.real(home), self.entry(self.real(path)).mentions] = None
        words = {word for _, mentions in sources for word in mentions.words}
        for suffix in sorted(filter(SUFFIX.fullmatch, words)):  # as in `${1%.lp}.hints`
            beside = [path.parent / (path.stem + suffix) for path in found]
            found |= dict.fromkeys(filter(os.path.isfile, beside))
        # A folder of the suite's that the command names, but no file in it, counts as a whole.
        for folder in (self.directory / word for word in sorted(said.words)):
            if os.path.isdir(folder) and self.directory in (folder := self.real(folder)).parents:
                found |= {} if any(folder in path.parents for path in found) else {folder: None}
        return list(found), words

    def inputs(self, run: Run) -> Inputs:
        """Files go by their bare names, so that a suite that has moved keeps its results."""
        paths, words = self.reach(run.command + run.checker)
        parts = defaultdict(list)
        for path in paths:
            parts[path.name].append(self.entry(path).digest)
        for word in filter(VARIABLE.fullmatch, words & os.environ.keys()):
            parts[f"${word}"].append(os.environ[word])
        for word in run.checker:
            parts["the checker's arguments"].append(f"{self.identities.meaning(word)}\0")
        return {name: digest(map(os.fsencode, own)) for name, own in parts.items()}

    def inputs_after(self, run: Run) -> Inputs:
        """Those of a run that has ended, with a mark for each that has changed meanwhile."""
        before, now = self.reach(run.command + run.checker)[0], Survey(self.directory, self.ask)
        inputs = dict(run.inputs or {})
        for path in {*before, *now.reach(run.command + run.checker)[0]}:
            if path not in before or now.entry(path).stamp != self.entry(path).stamp:
                inputs[path.name] = EDITED if is_program(path) else WRITTEN
        return inputs
