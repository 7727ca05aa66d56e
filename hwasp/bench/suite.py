"""Expand a suite's settings into runs: instances x encodings x seeds x solvers."""

import glob
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import product
from pathlib import Path

from hwasp.bench import grids
from hwasp.bench.inputs import Survey
from hwasp.bench.runs import Params, Run
from hwasp.bench.settings import SettingError, Table, read_settings, require_known
from hwasp.errors import InputError, UsageError
from hwasp.shipped import folder

DEFAULT_SECONDS = 60.0
LARGEST_GRID = 10_000
HWASP = ["{python}", "-m", "hwasp"]
STATISTICS_FLAG = re.compile(r"-s\d*|--stats(=.*)?")
PLACEHOLDER = re.compile(r"\{\{|\}\}|\{(\w+)\}")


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
    seeds: Sequence[int | None] = (None,)  # where the suite has none

    def selects(self, kind: str, *names: str) -> bool:
        patterns = self.only.get(kind)
        return not patterns or any(n == p or fnmatchcase(n, p) for n in names for p in patterns)


@dataclass(frozen=True)
class Task:
    """What each solver of a problem is run on."""

    problem: str
    encoding: str
    instance: str
    group: str
    encoding_path: Path | None
    instance_path: Path
    seed: int | None


def filled(template: str, values: Mapping[str, str], where: str) -> str:
    def value(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0][0]
        require_known(found[1], values, "variable", where)
        return values[found[1]]

    return PLACEHOLDER.sub(value, template)


def placed_in(template: list[str]) -> set[str]:
    return {name for word in template for name in PLACEHOLDER.findall(word)}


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
            self.tasks = list(self.expand())
            self.grids = {name: self.grid(name) for name in self.solvers}
            self.chosen: list[Run] = []
            self.left_out: list[Run] = []  # by a filter on solvers
            for task in self.tasks:
                for solver in self.solvers_of(task.problem):
                    for name, params in self.grids[solver].items():
                        is_chosen = overrides.selects("solver", solver, name)
                        run = self.run(task, solver, params, name)
                        (self.chosen if is_chosen else self.left_out).append(run)
            names = [name for grid in self.grids.values() for name in grid]
            self.baseline: str | None = overrides.baseline or self.settings.get("baseline")
            if self.baseline is not None:
                require_known(self.baseline, names, "solver", "baseline")
            self.rivals: list[str] = []
            for name in overrides.rivals or self.settings.get("rivals", ()):
                require_known(name, [*dict.fromkeys([*self.solvers, *names])], "solver", "rivals")
                self.rivals += self.grids.get(name, [name])
        except SettingError as error:
            raise InputError(f"{path}: {error}") from None
        if not self.chosen:
            raise UsageError(f"no run of {path} matches the filters")

    @cached_property
    def runs(self) -> list[Run]:
        """Solvers take turns on each task, so that a machine's bad spell hits them all."""
        return [*map(self.surveyed, self.chosen)]

    def surveyed(self, run: Run) -> Run:
        return replace(run, inputs=self.survey.inputs(run))

    def expand(self) -> Iterator[Task]:
        if not self.directory.is_dir():
            raise SettingError(f"directory: {self.directory} is not a folder")
        for section in ("solvers", "problems"):
            if not self.settings.get(section):
                raise SettingError(f"a suite needs at least one [{section}.NAME] table")
        for name, problem in self.settings["problems"].items():
            if self.overrides.selects("problem", name):
                yield from self.tasks_of(name, problem)

    def grid(self, solver: str) -> dict[str, Params]:
        declared = self.solvers[solver].get("params", {})
        if grids.size(declared) > LARGEST_GRID:
            raise SettingError(
                f"solvers.{solver}.params: a grid has at most {LARGEST_GRID} points; "
                "give ranges to hwasp-tune instead"
            )
        return grids.grid(solver, declared)

    def solvers_of(self, problem: str) -> list[str]:
        named = self.settings["problems"][problem].get("compare") or self.settings.get("compare")
        return [*dict.fromkeys(named or self.solvers)]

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

    def tasks_of(self, name: str, problem: Table) -> Iterator[Task]:
        where = f"problems.{name}"
        for solver in [*self.solvers_of(name), *problem.get("options", ())]:
            require_known(solver, self.solvers, "solver", where)
        encodings = self.files(problem.get("encodings", []), f"{where}.encodings", shipped=True)
        candidates = self.files(problem.get("instances", []), f"{where}.instances")
        instances = by_name([path for path in candidates if path not in encodings])
        if not instances:
            raise SettingError(f"{where}: a problem needs instances")
        for instance in problem.get("best_known", ()):
            require_known(instance, instances, "instance", f"{where}.best_known")
        seeds = problem.get("seeds") or self.settings.get("seeds") or self.overrides.seeds
        selects = self.overrides.selects
        for instance, (encoding, path), seed in product(
            instances, by_name(encodings).items() or [("", None)], seeds
        ):
            if selects("instance", instance) and selects("encoding", encoding):
                group = f"{name} with {encoding}" if len(encodings) > 1 else name
                yield Task(name, encoding, instance, group, path, instances[instance], seed)

    def run(
        self, task: Task, solver: str, params: Params, name: str, time_limit: float | None = None
    ) -> Run:
        """The run of a solver with these parameters, under a name and perhaps a shorter limit."""
        problem, own = self.settings["problems"][task.problem], self.solvers[solver]
        output = own.get("output", "answer")
        checker = problem.get("checker", []) if output == "answer" else []
        limits = {**self.settings, **problem, **own}
        seconds = self.overrides.time_limit or limits.get("time_limit", DEFAULT_SECONDS)
        seconds = min(seconds, time_limit or seconds)
        template = self.template(task, solver, params)
        values = {"time_limit": str(seconds).removesuffix(".0"), **self.variables}
        values |= {key: grids.spelled(value) for key, value in params.items()}
        values |= {"encoding": str(task.encoding_path or ""), "instance": str(task.instance_path)}
        values |= {} if task.seed is None else {"seed": str(task.seed)}
        command = [filled(word, values, f"solvers.{solver}") for word in template]
        repeat = [] if task.seed is None else [f"seed {task.seed}"]
        key = self.survey.identities.key(command, [output, *checker, *repeat])
        if "command" not in own and output != "ignore":
            if not any(map(STATISTICS_FLAG.fullmatch, command)):
                command.insert(len(HWASP), "--stats")  # which changes no result, nor the key
        return Run(
            key=key,
            problem=task.problem,
            encoding=task.encoding,
            instance=task.instance,
            solver=name,
            group=task.group,
            command=command,
            checker=[filled(word, values, f"problems.{task.problem}.checker") for word in checker],
            reads_output=output != "ignore",
            stops_itself="time_limit" in placed_in(template) - self.variables.keys(),
            directory=self.directory,
            time_limit=seconds,
            memory_limit=self.overrides.memory_limit or limits.get("memory_limit"),
            clock=self.overrides.clock,
            seed=task.seed,
            params=params,
            best_known=problem.get("best_known", {}).get(task.instance),
        )

    def words(self, task: Task, solver: str) -> list[str]:
        """A solver's command as the suite writes it."""
        own, where = self.solvers[solver], f"solvers.{solver}"
        if "command" in own and ("heuristic" in own or not own["command"]):
            raise SettingError(f"{where}: give either a command or a heuristic for hwasp")
        words = [*own.get("command", HWASP)]
        if "heuristic" in own:
            words += ["--heuristic", self.driver(own["heuristic"], where)]
        for_problem = self.settings["problems"][task.problem].get("options", {})
        return [*words, *own.get("options", ()), *for_problem.get(solver, ())]

    def template(self, task: Task, solver: str, params: Params) -> list[str]:
        """What the suite's words do not place is appended: parameters, the seed and the files."""
        words = self.words(task, solver)
        placed = placed_in(words)
        for name, value in params.items():
            words += [] if name in placed else grids.arguments(name, value)
        has_seed_flag = any(word.partition("=")[0] == "--seed" for word in words)
        if task.seed is not None and has_seed_flag and "seed" not in placed_in(words):
            raise SettingError(f"solvers.{solver}: runs get their seeds, so write --seed={{seed}}")
        if task.seed is not None and not has_seed_flag and "command" not in self.solvers[solver]:
            words.append("--seed={seed}")
        if not placed & {"encoding", "instance"}:
            words += ["{encoding}", "{instance}"]
        return [word for word in words if task.encoding_path or word != "{encoding}"]

    def driver(self, template: str, where: str) -> str:
        """A shipped driver is named by its path, which makes its content a part of the key."""
        name = filled(template, self.variables, where)
        found = None if (self.directory / name).exists() else shipped_file("drivers", name)
        return str(found).replace("{", "{{").replace("}", "}}") if found else template
