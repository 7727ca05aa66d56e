"""Expand a suite's settings into runs: instances x encodings x solvers."""

import glob
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import product
from pathlib import Path

from hwasp.bench.inputs import Survey
from hwasp.bench.runs import Run
from hwasp.bench.settings import SettingError, Table, read_settings, require_known
from hwasp.errors import InputError, UsageError
from hwasp.shipped import folder

DEFAULT_SECONDS = 60.0
PLACEHOLDER = re.compile(r"\{\{|\}\}|\{(\w+)\}")
FILE_PLACEHOLDERS = ("{encoding}", "{instance}")


@dataclass(frozen=True)
class Overrides:
    """What the command line changes. `only` holds patterns for problem, encoding, and so on."""

    variables: Mapping[str, str] = field(default_factory=dict)
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    time_limit: float | None = None
    memory_limit: float | None = None
    baseline: str | None = None
    rivals: Sequence[str] = ()
    clock: str = "wall"

    def selects(self, kind: str, name: str) -> bool:
        patterns = self.only.get(kind)
        return not patterns or any(name == p or fnmatchcase(name, p) for p in patterns)


def filled(template: str, values: Mapping[str, str], where: str) -> str:
    def value(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0][0]
        require_known(found[1], values, "variable", where)
        return values[found[1]]

    return PLACEHOLDER.sub(value, template)


def natural_order(name: str) -> list[str | int]:
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", name))]


def by_name(paths: list[Path]) -> dict[str, Path]:
    """Name files by the shortest paths that tell them apart."""
    if len({path.name for path in paths}) == len(paths):
        return {path.name: path for path in paths}
    common = os.path.commonpath(paths)
    return {str(path.relative_to(common)): path for path in paths}


def shipped_file(kind: str, name: str) -> Path | None:
    """By kind, since a driver and an encoding may share a name; and from any current folder."""
    path = folder(kind) / name.removeprefix(f"{kind}/")
    return path if os.path.isfile(path) and ".." not in Path(name).parts else None


class Suite:
    def __init__(self, path: Path, overrides: Overrides) -> None:
        self.settings = read_settings(path)
        self.overrides = overrides
        self.directory = Path(os.path.realpath(self.settings.get("directory", path.parent)))
        self.survey = Survey(self.directory)
        self.solvers: Table = self.settings.get("solvers", {})
        declared = self.settings.get("variables", {})
        self.variables = {**declared, **overrides.variables, "python": sys.executable}
        try:
            for name in overrides.variables:
                require_known(name, declared, "variable", "--set")
            self.runs = [replace(run, inputs=self.survey.inputs(run)) for run in self.expand()]
            self.baseline: str | None = overrides.baseline or self.settings.get("baseline")
            if self.baseline is not None:
                require_known(self.baseline, self.solvers, "solver", "baseline")
            self.rivals: Sequence[str] = overrides.rivals or self.settings.get("rivals", ())
            for name in self.rivals:
                require_known(name, self.solvers, "solver", "rivals")
        except SettingError as error:
            raise InputError(f"{path}: {error}") from None
        if not self.runs:
            raise UsageError(f"no run of {path} matches the filters")

    def expand(self) -> Iterator[Run]:
        if not self.directory.is_dir():
            raise SettingError(f"directory: {self.directory} is not a folder")
        for section in ("solvers", "problems"):
            if not self.settings.get(section):
                raise SettingError(f"a suite needs at least one [{section}.NAME] table")
        for name, problem in self.settings["problems"].items():
            if self.overrides.selects("problem", name):
                yield from self.runs_of(name, problem)

    def files(self, patterns: list[str], where: str, *, shipped: bool = False) -> list[Path]:
        literal = {name: glob.escape(value) for name, value in self.variables.items()}
        found: list[Path] = []
        for pattern in patterns:
            plain = filled(pattern, self.variables, where)
            names = glob.glob(
                filled(pattern, literal, where), root_dir=self.directory, recursive=True
            )
            paths = [self.directory / name for name in sorted(names or [plain], key=natural_order)]
            matches = [path for path in paths if path.is_file()]
            if not matches and shipped and (path := shipped_file("encodings", plain)):
                matches = [path]
            if not matches:
                raise SettingError(f"{where}: no file matches {self.directory / plain}")
            found += matches
        return list(dict.fromkeys(found))

    def runs_of(self, name: str, problem: Table) -> Iterator[Run]:
        """Solvers take turns on each instance, so that a machine's bad spell hits them all."""
        where = f"problems.{name}"
        solvers = problem.get("compare") or self.settings.get("compare") or list(self.solvers)
        for solver in [*solvers, *problem.get("options", ())]:
            require_known(solver, self.solvers, "solver", where)
        encodings = self.files(problem.get("encodings", []), f"{where}.encodings", shipped=True)
        candidates = self.files(problem.get("instances", []), f"{where}.instances")
        instances = by_name([path for path in candidates if path not in encodings])
        if not instances:
            raise SettingError(f"{where}: a problem needs instances")
        for instance, (encoding, encoding_path), solver in product(
            instances, by_name(encodings).items() or [("", None)], dict.fromkeys(solvers)
        ):
            names = {"instance": instance, "encoding": encoding, "solver": solver}
            if all(self.overrides.selects(*entry) for entry in names.items()):
                files = {"encoding": str(encoding_path or ""), "instance": str(instances[instance])}
                group = f"{name} with {encoding}" if len(encodings) > 1 else name
                yield self.run(name, problem, {**names, "group": group}, self.variables | files)

    def run(self, name: str, problem: Table, names: dict[str, str], values: Table) -> Run:
        solver = self.solvers[names["solver"]]
        output = solver.get("output", "answer")
        checker = problem.get("checker", []) if output == "answer" else []
        limits = {**self.settings, **problem, **solver}
        time_limit = self.overrides.time_limit or limits.get("time_limit", DEFAULT_SECONDS)
        template = self.template(names["solver"], problem, bool(values["encoding"]))
        is_told_limit = any("time_limit" in PLACEHOLDER.findall(word) for word in template)
        values = {"time_limit": str(time_limit).removesuffix(".0"), **values}
        command = [filled(word, values, f"solvers.{names['solver']}") for word in template]
        return Run(
            key=self.survey.identities.key(command, [output, *checker]),
            problem=name,
            encoding=names["encoding"],
            instance=names["instance"],
            solver=names["solver"],
            group=names["group"],
            command=command,
            checker=[filled(word, values, f"problems.{name}.checker") for word in checker],
            reads_output=output != "ignore",
            stops_itself=is_told_limit and "time_limit" not in self.variables,
            directory=self.directory,
            time_limit=time_limit,
            memory_limit=self.overrides.memory_limit or limits.get("memory_limit"),
            clock=self.overrides.clock,
        )

    def template(self, name: str, problem: Table, has_encoding: bool) -> list[str]:
        solver, where = self.solvers[name], f"solvers.{name}"
        if "command" in solver and ("heuristic" in solver or not solver["command"]):
            raise SettingError(f"{where}: give either a command or a heuristic for hwasp")
        words = [*solver.get("command", ["{python}", "-m", "hwasp"])]
        if "heuristic" in solver:
            words += ["--heuristic", self.driver(solver["heuristic"], where)]
        words += [*solver.get("options", ()), *problem.get("options", {}).get(name, ())]
        if not any(mark in word for word in words for mark in FILE_PLACEHOLDERS):
            words += FILE_PLACEHOLDERS
        return [word for word in words if has_encoding or word != "{encoding}"]

    def driver(self, template: str, where: str) -> str:
        """A shipped driver is named by its path, which makes its content a part of the key."""
        name = filled(template, self.variables, where)
        found = None if (self.directory / name).exists() else shipped_file("drivers", name)
        return str(found).replace("{", "{{").replace("}", "}}") if found else template
