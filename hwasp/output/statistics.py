"""`--stats`: the figures of the search, and the story of its drivers."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from hwasp.output.printer import Exact

Statistics: TypeAlias = Mapping[str, Mapping[str, Any]]
Rows: TypeAlias = Iterator[tuple[str, str]]

LISTED = 8  # sets of interchangeable things, and terms of each
CORE = ("choices", "conflicts", "restarts")
# For the figures whose names are wider than clingo's column of labels.
LABELS = {
    "deleted_clauses": "Deleted",
    "vivified_clauses": "Vivified",
    "taken_clauses": "Taken",
    "eliminated_variables": "  Eliminated",
    "relaxation_solves": "LP Solves",
    "relaxation_pivots": "  Pivots",
    "relaxation_conflicts": "  Refuted",
    "relaxation_fixed": "  Fixed",
    "relaxation_answers": "  Answers",
    "relaxation_gain": "  Gain",
    "weight_constraints": "Weight Sums",
    "integer_variables": "Integers",
}
# The rows of `--stats=2`.
DETAILS = {
    "Propagations": "{propagations}",
    "Lemma Length": "{mean_length:<8.2f} (Max: {max_length} Units: {unit_lemmas}"
    " Binary: {binary_lemmas})",
    "Lemma Glue": "{mean_glue:<8.2f} (Max: {max_glue} At most 2: {low_glue})",
    "Backjumps": "{backjumps:<8} (Mean: {mean_jump:.2f} Max: {max_jump})",
    "Memory": "{peak_memory:.1f}MB (Clauses: {clause_memory:.1f}MB)",
}
DETAILED = set(re.findall(r"{(\w+)", "".join(DETAILS.values())))


def text_rows(statistics: Statistics) -> Rows:
    """Labels with their values; an empty label is an empty line."""
    search, program = statistics["search"], statistics["program"]
    yield "", ""
    for key in CORE:
        yield key.title(), _figure(search.get(key, 0))
    for key, value in search.items():
        if key not in CORE and key not in program and key not in DETAILED:
            yield LABELS.get(key) or key.replace("_", " ").capitalize(), _figure(value)
    if "propagations" in search:
        yield from ((label, row.format_map(search)) for label, row in DETAILS.items())
    yield "", ""
    yield "Rules", _figure(program.get("rules", 0))
    yield "Atoms", _figure(program.get("atoms", 0))
    yield "Grounding", f"{statistics['time']['grounding']:.3f}s"
    if lazy_rules := program.get("lazy_rules"):
        yield "Lazy Rules", str(len(lazy_rules))
        for rule in lazy_rules:
            instances = f"{'about ' * rule['estimated']}{rule['instances']}"
            yield (
                f"  {rule['file']}:{rule['line']} ",
                f"{instances} instances (Used: {rule['used']})",
            )
    if "symmetries" in program:
        yield from _symmetry_rows(program["symmetries"])
    if totals := program.get("totals"):
        yield "Totals", str(len(totals))
        for total in totals:
            extent = f"from {total['least']} to {total['greatest']}"
            yield f"  {total['file']}:{total['line']} ", f"{total['count']} ({extent})"
    if statistics["driver"]:
        yield "", ""
        yield from _driver_rows(statistics["driver"], statistics["time"]["solving"])
    for name, constraint in statistics["constraints"].items():
        yield "", ""
        yield from _constraint_rows(name, constraint, statistics["time"]["solving"])
    if own := statistics.get("user"):
        yield "", ""
        yield from _own_rows(own, "")


def json_tree(statistics: Statistics) -> dict[str, Any]:
    """The figures that clingo has too stand where it puts them."""
    search, program = statistics["search"], statistics["program"]
    tree = {
        "Core": {key.title(): search.get(key, 0) for key in CORE},
        "LP": {"Rules": {"Original": program.get("rules", 0)}, "Atoms": program.get("atoms", 0)},
        "Problem": {
            "Variables": search.get("variables", 0),
            "Eliminated": search.get("eliminated_variables", 0),
            "Constraints": {"Sum": search.get("clauses", 0)},
        },
        "Grounding": statistics["time"]["grounding"],
        "Search": _in_camel_case(search),
    }
    if lazy_rules := program.get("lazy_rules"):
        tree["LazyRules"] = list(map(_in_camel_case, lazy_rules))
    if "symmetries" in program:
        tree["Symmetries"] = list(map(_in_camel_case, program["symmetries"]))
    if totals := program.get("totals"):
        tree["Totals"] = list(map(_in_camel_case, totals))
    if statistics["driver"]:
        tree["Driver"] = _driver_tree(statistics["driver"])
    if constraints := statistics["constraints"].items():
        tree["Constraints"] = [_driver_tree({"name": name, **each}) for name, each in constraints]
    return {**_own_tree(statistics.get("user", {})), **tree}


def _symmetry_rows(sets: list[Mapping[str, Any]]) -> Rows:
    yield "Symmetries", str(len(sets))
    for things in sets[:LISTED]:
        terms = [*things["terms"][:LISTED], *["..."] * (len(things["terms"]) > LISTED)]
        yield f"  {things['size']} alike", ", ".join(terms) or "(no shown names)"


def _own_rows(figures: Mapping[str, Any], indent: str) -> Rows:
    for name, value in figures.items():
        if isinstance(value, list):
            yield from _own_rows({f"[{name} {i}]": item for i, item in enumerate(value)}, indent)
        elif isinstance(value, Mapping):
            yield indent + name, ""
            yield from _own_rows(value, indent + "  ")
        else:
            yield indent + name, f"{value:g}"


def _own_tree(value: Any) -> Any:
    """Its numbers are all floats, and JSON has no infinite ones."""
    if isinstance(value, Mapping):
        return {name: _own_tree(item) for name, item in value.items()}
    if isinstance(value, list):
        return list(map(_own_tree, value))
    return int(value) if value.is_integer() else value if abs(value) < float("inf") else str(value)


def _driver_tree(driver: Mapping[str, Any]) -> dict[str, Any]:
    methods = {name: _in_camel_case(use) for name, use in driver["methods"].items()}
    return _in_camel_case({**driver, "figures": Exact(driver["figures"]), "methods": methods})


def _driver_rows(driver: Mapping[str, Any], solving_seconds: float) -> Rows:
    own, failed = driver["choices"], driver["failed_choices"]
    everyone = own + driver["default_choices"]
    yield "Driver", f"{driver['requests']} requests for a choice"
    yield "  Name", driver["name"]
    yield "  Chose", f"{own:<8} ({_share(own, everyone)} of all choices)"
    yield "  Default", f"{driver['default_choices']:<8} (Fallbacks: {driver['fallbacks']})"
    yield "  Failed", f"{failed:<8} ({_share(failed, own)} of its choices, at once)"
    yield "  Skipped", f"{driver['skipped_choices']:<8} (already assigned)"
    yield "  Unrolls", f"{driver['unrolls']}{' (stalled the search)' * driver.get('stalled', 0)}"
    if driver.get("rounds"):
        yield "  Rounds", f"{driver['rounds']:<8} (Improving: {driver['improving_rounds']})"
    yield (
        "  Clauses",
        f"{driver['clauses_added']:<8} (Tentative: {driver['tentative_clauses']} "
        f"Withdrawn: {driver['clauses_withdrawn']})",
    )
    if driver["inferences"] or driver["rejected_answers"]:
        yield _inference_row(driver)
    yield from _figure_rows(driver)
    yield from _time_rows("Driver Time", driver["methods"], solving_seconds)


def _constraint_rows(name: str, constraint: Mapping[str, Any], solving_seconds: float) -> Rows:
    yield "Constraint", name
    yield "  Clauses", str(constraint["clauses_added"])
    yield _inference_row(constraint)
    yield from _figure_rows(constraint)
    yield from _time_rows("  Time", constraint["methods"], solving_seconds)


def _figure_rows(driver: Mapping[str, Any]) -> Rows:
    for name, value in driver["figures"].items():
        text = f"{value:.6g}" if isinstance(value, float) else str(value)
        yield f"  {' '.join(name.split())} ", " ".join(text.split())


def _inference_row(driver: Mapping[str, Any]) -> tuple[str, str]:
    rejected = driver["rejected_answers"]
    return "  Inferences", f"{driver['inferences']:<8} (Answers rejected: {rejected})"


def _time_rows(label: str, methods: Mapping[str, Any], solving_seconds: float) -> Rows:
    seconds = {name: use.get("seconds", 0.0) for name, use in methods.items()}
    total = sum(seconds.values())
    yield label, f"{total:.3f}s ({_share(total, solving_seconds)} of solving)"
    width = max(map(len, methods), default=0)
    for name in sorted(methods, key=seconds.__getitem__, reverse=True):
        yield f"  {name:<{width}} ", f"{seconds[name]:.3f}s (Calls: {methods[name]['calls']})"


def _share(part: float, whole: float) -> str:
    return f"{min(part / whole, 1) if whole else 0:.1%}"


def _figure(value: float) -> str:
    return f"{value:.3f}" if isinstance(value, float) else str(value)


def _in_camel_case(figures: Mapping[str, Any]) -> dict[str, Any]:
    return {key.title().replace("_", ""): value for key, value in figures.items()}
