"""Imports run one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import hwasp

ROOT = Path(hwasp.__file__).parent
LEAVES = {"errors", "native", "pulse", "shipped", "vectors", "version"}
MAY_IMPORT = {
    "input": set(),
    "core": set(),
    "propagators": {"core", "input"},
    "translate": {"core", "input", "propagators"},
    "driving": {"core", "input", "translate"},
    "reasoning": {"core", "input", "propagators", "translate"},
    "api": {"driving", "input", "reasoning"},
    "report": {"api", "core", "driving", "input", "reasoning"},
    "cli": {"api", "input", "reasoning", "report"},
    "bench": set(),
    "__init__": {"api", "driving"},
    "__main__": {"cli"},
}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("hwasp."))


def test_the_layers_have_no_cycle():
    assert set(TopologicalSorter(MAY_IMPORT).static_order()) == set(MAY_IMPORT)


def test_each_module_imports_only_lower_layers():
    faults = []
    for path in ROOT.rglob("*.py"):
        part = path.relative_to(ROOT).parts[0].removesuffix(".py")
        if part not in ("drivers", "encodings"):
            allowed = {part, *LEAVES, *(() if part in LEAVES else MAY_IMPORT[part])}
            faults += [(path, name) for name in imported_parts(path) if name not in allowed]
    assert faults == []
