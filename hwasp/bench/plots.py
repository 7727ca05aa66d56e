"""Cactus, scatter and cost plots. This is the only module that needs matplotlib.

A character that the font lacks is drawn as a box, except in SVG, where the viewer picks the font.
"""

import math
import re
import sys
import warnings
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from hwasp.bench.costs import Contest, contests, descents
from hwasp.bench.messages import printable, writing
from hwasp.bench.runs import Trial
from hwasp.bench.summary import LEAST_SECONDS, OVERALL, Comparison, grouped

# Okabe and Ito's colours, which colour-blind readers can tell apart. Seven colours and eight
# markers give 56 different pairs.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"]
MARKERS = "os^Dv<>P"
FEWEST_FOR_OWN_CACTUS = 5
PANEL_COLUMNS, MOST_PANELS = 3, 12  # of a figure of costs; more instances get more figures
TITLE_CHARACTERS = 36
STEM_BYTES = 120
MARGIN = 1.4  # a factor, as time axes are logarithmic
STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a dollar sign in a name is no formula
    "text.usetex": False,  # whatever the user's matplotlibrc says
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "savefig.dpi": 140,
}

Styles = dict[str, tuple[str, str]]


def styles_of(names: list[str]) -> Styles:
    return dict(zip(names, zip(cycle(COLOURS), cycle(MARKERS)), strict=False))


def scale_time(axes: Axes, axis: str, low: float, high: float) -> None:
    axes.set(**{f"{axis}scale": "log", f"{axis}lim": (low / MARGIN, high * MARGIN)})
    ticks = axes.xaxis if axis == "x" else axes.yaxis
    ticks.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 2000 else (1,)))
    ticks.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
    ticks.set_minor_formatter(NullFormatter())


def add_legend(axes: Axes, lines: dict[str, Line2D]) -> None:
    labels = [printable(label) for label in lines]
    axes.legend(list(lines.values()), labels, loc="upper left", bbox_to_anchor=(1.01, 1))


def cactus(comparison: Comparison, title: str, trials: list[Trial], styles: Styles) -> Figure:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    solvers = grouped(trials, lambda run: run.solver)
    lines = {}
    for solver, own in solvers.items():
        times = sorted(comparison.seconds(result) for _, result in own if result.solved)
        colour, marker = styles[solver]
        (line,) = axes.plot(range(1, len(times) + 1), times, color=colour, marker=marker, ms=4)
        lines[f"{solver}: {len(times)} of {len(own)}"] = line
    seconds = [comparison.seconds(result) for _, result in trials]
    scale_time(axes, "y", min(seconds), max(seconds))
    limits = sorted({result.time_limit for _, result in trials})
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(
        title=f"{printable(title)}, limit {' or '.join(f'{limit:g}' for limit in limits)} s",
        xlabel="instances solved",
        ylabel=f"{comparison.clock} time per instance (s)",
        xlim=(0, max(map(len, solvers.values())) + 0.5),
    )
    add_legend(axes, lines)
    return figure


def scatter(comparison: Comparison, solver: str, trials: list[Trial]) -> Figure:
    figure = Figure(figsize=(7.8, 5.4), layout="constrained")
    axes = figure.subplots()
    groups = grouped(trials, lambda run: run.group)
    lines, seconds = {}, []
    for group, (colour, marker) in styles_of(list(groups)).items():
        lines[group] = Line2D([], [], color=colour, marker=marker, linestyle="")
        for _, ours, theirs in comparison.beside_baseline(groups[group]):
            x, y = comparison.seconds(theirs), comparison.seconds(ours)
            fill = colour if ours.solved and theirs.solved else "none"
            axes.plot(x, y, color=colour, marker=marker, markerfacecolor=fill, alpha=0.85)
            seconds += [x, y]
    for axis in "xy":
        scale_time(axes, axis, min(seconds), max(seconds))
    axes.plot(axes.get_xlim(), axes.get_ylim(), color="grey", linewidth=0.8, zorder=1.8)
    axes.set_title(
        f"Below the line, {printable(solver)} is faster.\nHollow: unsolved by either or both, "
        "drawn at the limit.",
        fontsize=10,
    )
    axes.set(
        xlabel=f"{printable(str(comparison.baseline))}, {comparison.clock} time (s)",
        ylabel=f"{printable(solver)}, {comparison.clock} time (s)",
        aspect="equal",
    )
    add_legend(axes, lines)
    return figure


def cost_panel(axes: Axes, instance: str, contest: Contest, styles: Styles) -> None:
    """Costs are drawn as their distance from the best, as the first ones dwarf the last."""
    best, place, curves = descents(contest)
    times = []
    for solver, steps in curves.items():
        colour, marker = styles[solver]
        result = contest[solver]
        seconds = [max(time, LEAST_SECONDS) for time, _ in steps]
        seconds.append(max(result.wall, *seconds))
        gaps = [float(gap) for _, gap in steps]
        fill = colour if result.solved else "none"
        look: dict[str, Any] = {"color": colour, "marker": marker, "markerfacecolor": fill}
        axes.step(seconds, [*gaps, gaps[-1]], where="post", markevery=[-1], clip_on=False, **look)
        times += seconds
    scale_time(axes, "x", min(times, default=1), max(times, default=1))
    if max(times, default=1) > 30 * min(times, default=1):  # a panel has room for few labels
        axes.xaxis.set_major_locator(LogLocator(numticks=6))
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.set_ylim(0, max(axes.get_ylim()[1], 1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda gap, _: f"{gap:g}"))
    name = printable(instance)
    if len(name) > TITLE_CHARACTERS:
        name = f"{name[: TITLE_CHARACTERS // 2]}…{name[-TITLE_CHARACTERS // 2 :]}"
    costs = (f"[{cost}]" if at == place else str(cost) for at, cost in enumerate(best))
    axes.set_title(f"{name}\nbest {' '.join(costs) if len(best) > 1 else best[0]}", fontsize=9)


def cost_figure(group: str, instances: list[tuple[str, Contest]], styles: Styles) -> Figure:
    columns = min(len(instances), PANEL_COLUMNS)
    rows = math.ceil(len(instances) / columns)
    figure = Figure(figsize=(3.3 * columns + 2, 2.6 * rows + 0.8), layout="constrained")
    for number, (instance, contest) in enumerate(instances, 1):
        cost_panel(figure.add_subplot(rows, columns, number), instance, contest, styles)
    solvers = [name for name in styles if any(name in contest for _, contest in instances)]
    lines = [Line2D([], [], color=styles[name][0], marker=styles[name][1]) for name in solvers]
    figure.legend(lines, [*map(printable, solvers)], loc="outside right center")
    figure.suptitle(printable(group))
    figure.supxlabel("wall time (s); a filled mark is a proof", fontsize=10)
    figure.supylabel("cost above the best", fontsize=10)
    return figure


def cost_figures(comparison: Comparison, styles: Styles) -> Iterator[tuple[str, Figure]]:
    for group, trials in grouped(comparison.trials, lambda run: run.group).items():
        instances = [(instance, contest) for (_, instance), contest in contests(trials).items()]
        for page, first in enumerate(range(0, len(instances), MOST_PANELS), 1):
            title = f"costs-{group.removesuffix('.lp')}" + (f"-{page}" if first else "")
            yield title, cost_figure(group, instances[first : first + MOST_PANELS], styles)


def figures(comparison: Comparison) -> Iterator[tuple[str, Figure]]:
    solvers = grouped(comparison.trials, lambda run: run.solver)
    styles = styles_of(list(solvers))
    groups = comparison.groups()
    for group, trials in groups.items():
        if group == OVERALL:
            yield "cactus", cactus(comparison, "all problems", trials, styles)
        elif len(groups) == 1 or len({r.instance for r, _ in trials}) >= FEWEST_FOR_OWN_CACTUS:
            yield f"cactus-{group.removesuffix('.lp')}", cactus(comparison, group, trials, styles)
    for solver, own in solvers.items():
        if paired := [(run, ours) for run, ours, _ in comparison.beside_baseline(own)]:
            yield f"scatter-{solver}", scatter(comparison, solver, paired)
    yield from cost_figures(comparison, styles)


def file_stem(title: str) -> str:
    """What the file system can spell of a title, and has room for."""
    encoding = sys.getfilesystemencoding()
    stem = re.sub(r"[^\w.]+", "-", title)
    return stem.encode(encoding, "ignore")[:STEM_BYTES].decode(encoding, "ignore")


def write_plots(comparison: Comparison, folder: Path, suffix: str) -> None:
    taken = set()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it is drawn as a box
        for title, figure in figures(comparison):
            name = file_stem(title)
            while name in taken:
                name += "_"
            taken.add(name)
            with writing(path := folder / f"{name}.{suffix}"):
                figure.savefig(path, bbox_inches="tight")
