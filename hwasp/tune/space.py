"""What may be tuned: the lists and ranges of a solver's `params`, and what its driver declares."""

import math
from dataclasses import dataclass

from hwasp.bench.grids import Span, fixed, spelled
from hwasp.bench.runs import Params, Value
from hwasp.bench.suite import Suite, filled, placed_in
from hwasp.driving.parameter import Parameter
from hwasp.errors import UsageError
from hwasp.hosts.loading import parameters_of

# Only if the suite lists them: a lucky seed is no gain, and `firm` is a promise about the encoding.
NOT_BY_ITSELF = ("seed", "firm")

Axis = list[Value] | Span


@dataclass(frozen=True)
class Space:
    solver: str
    axes: dict[str, Axis]
    defaults: Params

    def __str__(self) -> str:
        return ", ".join(f"{name} in {shown(axis)}" for name, axis in self.axes.items())


def shown(axis: Axis) -> str:
    if isinstance(axis, Span):
        return f"{axis.low:g}..{axis.high:g}"
    return "{" + ", ".join(map(spelled, axis)) + "}"


def driver_parameters(suite: Suite, solver: str, given: Params) -> dict[str, Parameter]:
    if "heuristic" not in suite.solvers[solver]:
        return {}
    name = filled(suite.driver(suite.solvers[solver]["heuristic"], solver), suite.variables, solver)
    own = {key: spelled(value) for key, value in given.items() if not key.startswith("-")}
    return {each.name: each for each in parameters_of(suite.directory / name, own)}


def typed(span: Span, kind: object) -> Span:
    """The driver knows better than the spelling of the ends whether values are whole."""
    if kind is int:
        return span._replace(low=math.ceil(span.low), high=math.floor(span.high))
    return span._replace(low=float(span.low), high=float(span.high)) if kind is float else span


def space_of(suite: Suite, solver: str) -> Space:
    listed = suite.solvers[solver].get("params", {})
    task = next(task for task in suite.tasks if solver in suite.solvers_of(task.problem))
    words, defaults = suite.words(task, solver), fixed(listed)
    placed = placed_in(words)
    declared = driver_parameters(suite, solver, {k: defaults[k] for k in defaults.keys() - placed})
    in_options = {word.removeprefix("--param=").partition("=")[0] for word in words}
    taken = {name.rpartition(":")[2].replace("-", "_") for name in [*listed, *in_options]}
    axes: dict[str, Axis] = {}
    for name in (name for name in declared if name not in {*taken, *NOT_BY_ITSELF}):
        own = declared[name]
        if own.choices:
            axes[name] = [*own.choices]
        elif own.range and math.isfinite(own.range.high - own.range.low):
            axes[name] = typed(Span(own.range.low, own.range.high, own.range.log), own.kind)
    for name, axis in listed.items():
        if isinstance(axis, Span | list):
            kind = declared[name].kind if name in declared else None
            axes[name] = typed(axis, kind) if isinstance(axis, Span) else axis
    for name, axis in axes.items():
        if name in placed or (name in declared and declared[name].required):
            defaults.setdefault(name, axis[0])  # it has no default: the first value, or the least
    return Space(solver, axes, defaults)


def chosen_space(suite: Suite, solver: str | None) -> Space:
    """That of the named solver, or of the only one that has anything to tune."""
    used = [*dict.fromkeys(s for task in suite.tasks for s in suite.solvers_of(task.problem))]
    if solver is not None and solver not in used:
        raise UsageError(f"--solver: the suite runs {', '.join(used)}, but not '{solver}'")
    spaces = [space_of(suite, name) for name in used if solver in (None, name)]
    spaces = [space for space in spaces if space.axes]
    if not spaces:
        raise UsageError(
            "nothing to tune: give a driver's parameter a hwasp.Range, "
            "or write a list or a range in [solvers.NAME.params]"
        )
    if len(spaces) > 1:
        raise UsageError(f"choose with --solver among {', '.join(s.solver for s in spaces)}")
    return spaces[0]
