"""Imports run one way."""

import ast
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import hwasp

ROOT = Path(hwasp.__file__).parent
LEAVES = {"collector", "errors", "native", "pulse", "shipped", "vectors", "version"}
MAY_IMPORT = {
    "process": set(),
    "text": set(),
    "joins": set(),
    "program": {"joins", "text"},
    "formats": {"program", "text"},
    "grounding": {"formats", "joins", "process", "program", "text"},
    "loading": {"formats", "grounding", "program", "text"},
    "core": set(),
    "propagators": {"core", "joins", "program"},
    "integers": {"core", "program", "propagators"},
    "translate": {"core", "integers", "joins", "program", "propagators"},
    "driving": {"core", "integers", "program", "translate"},
    "hosts": {"core", "driving", "grounding", "process", "program", "propagators", "text"},
    "reasoning": {"core", "joins", "program", "propagators", "translate"},
    "relaxation": {"core", "integers", "program", "propagators", "reasoning", "translate"},
    "optimiser": {
        *("core", "integers", "program", "propagators"),
        *("reasoning", "relaxation", "translate"),
    },
    "engine": {
        *("core", "driving", "formats", "hosts", "optimiser", "relaxation"),
        *("program", "propagators", "reasoning", "translate", "verifier"),
    },
    "verifier": {"joins", "program"},
    "race": {
        *("core", "driving", "engine", "process"),
        *("program", "propagators", "reasoning", "translate"),
    },
    "explain": {"engine", "grounding", "program", "reasoning", "text"},
    "report": {"core", "driving", "engine", "grounding", "program", "reasoning", "text"},
    "api": {
        *("driving", "engine", "explain", "formats", "grounding", "hosts", "loading", "program"),
        *("race", "reasoning", "report", "text"),
    },
    "output": {"api", "engine", "explain"},
    "flags": {"api", "grounding", "loading", "reasoning"},
    "control": {
        *("api", "core", "driving", "engine", "explain", "flags", "formats", "grounding"),
        *("hosts", "loading", "program", "race", "reasoning", "text", "translate"),
    },
    "application": {
        *("control", "engine", "flags", "formats", "grounding"),
        *("loading", "program", "reasoning", "text"),
    },
    "cli": {
        *("api", "application", "control", "engine", "flags", "formats", "grounding"),
        *("hosts", "loading", "output", "process", "reasoning", "report", "text"),
    },
    "as_clingo": {"application", "cli"},
    "testing": {"api", "driving", "engine", "loading", "program", "reasoning"},
    "bench": set(),
    "tune": {"bench", "driving", "hosts"},
    "__init__": {"api", "cli", "control", "driving", "hosts"},
    "__main__": {"cli"},
}


def module_name(path):
    return ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in ROOT.rglob("*.py")}


def imported_names(path):
    """Wherever the import stands, also in a function or for the type checker alone."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@cache
def imported_modules(path):
    names = (name if name in MODULES else name.rpartition(".")[0] for name in imported_names(path))
    return {name for name in names if name in MODULES}


def test_the_layers_have_no_cycle():
    assert set(TopologicalSorter(MAY_IMPORT).static_order()) == set(MAY_IMPORT)


def test_the_modules_have_no_cycle():
    graph = {name: imported_modules(path) for name, path in MODULES.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def test_each_module_imports_only_lower_layers():
    faults = []
    for path in MODULES.values():
        part = path.relative_to(ROOT).parts[0].removesuffix(".py")
        if part not in ("drivers", "encodings"):
            allowed = {part, *LEAVES, *(() if part in LEAVES else MAY_IMPORT[part])}
            parts = {[*name.split("."), "__init__"][1] for name in imported_modules(path)}
            faults += [(path, name) for name in parts - allowed]
    assert faults == []
