"""Cactus, scatter, cost and gap plots. This is the only module that needs matplotlib.

A character that the font lacks is drawn as a box, except in SVG, where the viewer picks the font.
"""

import math
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, cycle, pairwise
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from hwasp.bench.costs import descents
from hwasp.bench.gaps import Gaps
from hwasp.bench.messages import file_stem, printable, writing
from hwasp.bench.runs import Trial
from hwasp.bench.summary import LEAST_SECONDS, OVERALL, Comparison, grouped

# Okabe and Ito's colours, which colour-blind readers can tell apart. Seven colours and eight
# markers give 56 different pairs.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"]
MARKERS = "os^Dv<>P"
FEWEST_FOR_OWN_CACTUS = 5
PANEL_COLUMNS, MOST_PANELS = 3, 12  # of a figure of costs; more instances get more figures
TITLE_CHARACTERS = 36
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
    figure = Figure(figsize=(8.5, 4.2), layout="constrained")
    axes = figure.subplots()
    solvers = grouped(trials, lambda run: run.solver)
    lines = {}
    for solver, own in solvers.items():
        seeds = Counter(run.place for run, _ in own)  # a run counts as its share of an instance
        solved = sorted((comparison.seconds(r), 1 / seeds[run.place]) for run, r in own if r.solved)
        counts = [*accumulate(share for _, share in solved)]
        colour, marker = styles[solver]
        (line,) = axes.plot(counts, [t for t, _ in solved], color=colour, marker=marker, ms=4)
        lines[f"{solver}: {round(max(counts, default=0), 1):g} of {len(seeds)}"] = line
    seconds = [comparison.seconds(result) for _, result in trials]
    scale_time(axes, "y", min(seconds), max(seconds))
    limits = sorted({result.time_limit for _, result in trials})
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(
        title=f"{printable(title)}, limit {' or '.join(f'{limit:g}' for limit in limits)} s",
        xlabel="instances solved" + ", mean over seeds" * comparison.has_seeds,
        ylabel=f"{comparison.clock} time per instance (s)",
        xlim=(0, len({run.place for run, _ in trials}) + 0.5),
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
        for own in grouped(groups[group], lambda run: run.instance).values():
            pairs = [(theirs, ours) for _, ours, theirs in comparison.beside_baseline(own)]
            x, y = (
                geometric_mean(map(comparison.seconds, side)) for side in zip(*pairs, strict=True)
            )
            fill = colour if all(a.solved and b.solved for a, b in pairs) else "none"
            axes.plot(x, y, color=colour, marker=marker, markerfacecolor=fill, alpha=0.85)
            seconds += [x, y]
    for axis in "xy":
        scale_time(axes, axis, min(seconds), max(seconds))
    axes.plot(axes.get_xlim(), axes.get_ylim(), color="grey", linewidth=0.8, zorder=1.8)
    axes.set_title(
        f"Below the line, {printable(solver)} is faster.\nHollow: unsolved by either or both, "
        "drawn at the limit." + "\nA mark is the geometric mean over seeds." * comparison.has_seeds,
        fontsize=10,
    )
    axes.set(
        xlabel=f"{printable(str(comparison.baseline))}, {comparison.clock} time (s)",
        ylabel=f"{printable(solver)}, {comparison.clock} time (s)",
        aspect="equal",
    )
    add_legend(axes, lines)
    return figure


def cost_panel(axes: Axes, instance: str, trials: list[Trial], styles: Styles) -> None:
    """Costs are drawn as their distance from the best, as the first ones dwarf the last."""
    contest = {(run.solver, run.seed): result for run, result in trials}
    best, place, curves = descents(contest)
    times = []
    for (solver, seed), steps in curves.items():
        colour, marker = styles[solver]
        result = contest[solver, seed]
        seconds = [max(time, LEAST_SECONDS) for time, _ in steps]
        seconds.append(max(result.wall, *seconds))
        gaps = [float(gap) for _, gap in steps]
        fill = colour if result.solved else "none"
        look: dict[str, Any] = {"color": colour, "marker": marker, "markerfacecolor": fill}
        look |= {} if seed is None else {"linewidth": 0.9, "alpha": 0.7}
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


def cost_figure(group: str, instances: list[tuple[str, list[Trial]]], styles: Styles) -> Figure:
    columns = min(len(instances), PANEL_COLUMNS)
    rows = math.ceil(len(instances) / columns)
    figure = Figure(figsize=(3.3 * columns + 2, 2.6 * rows + 0.8), layout="constrained")
    for number, (instance, trials) in enumerate(instances, 1):
        cost_panel(figure.add_subplot(rows, columns, number), instance, trials, styles)
    solvers = dict.fromkeys(run.solver for _, trials in instances for run, _ in trials)
    lines = [Line2D([], [], color=styles[name][0], marker=styles[name][1]) for name in solvers]
    figure.legend(lines, [*map(printable, solvers)], loc="outside right center")
    figure.suptitle(printable(group))
    figure.supxlabel("wall time (s); a filled mark is a proof", fontsize=10)
    figure.supylabel("cost above the best", fontsize=10)
    return figure


def gap_figure(group: str, trials: list[Trial], styles: Styles) -> Figure:
    """The mean gap of each solver's runs, over time."""
    figure = Figure(figsize=(8.5, 4.2), layout="constrained")
    axes = figure.subplots()
    gaps, lines = Gaps(trials), {}
    end = first = max(result.time_limit for _, result in trials)
    for solver, own in grouped(gaps.measured(trials), lambda run: run.solver).items():
        steps = (pair for trial in own for pair in pairwise(gaps.steps(*trial)))
        falls = sorted((max(time, LEAST_SECONDS), a - b) for (_, a), (time, b) in steps)
        first = min([first, *(time for time, _ in falls)])
        left = accumulate((-fall for _, fall in falls), initial=len(own))
        heights = [max(0, 100 * total / len(own)) for total in left]
        times = [LEAST_SECONDS / 2, *(time for time, _ in falls), own[0][1].time_limit]
        colour, marker = styles[solver]
        look: dict[str, Any] = {"color": colour, "marker": marker, "markevery": [-1]}
        (line,) = axes.step(times, [*heights, heights[-1]], where="post", **look)
        lines[f"{solver}: {heights[-1]:.2f}%"] = line
    scale_time(axes, "x", first, end)
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda gap, _: f"{gap:g}"))
    axes.set(title=printable(group), xlabel=f"{trials[0][0].clock} time (s)", ylim=(-0.05, 120))
    axes.set_ylabel("mean gap to the best known (%)")
    add_legend(axes, lines)
    return figure


def cost_figures(comparison: Comparison, styles: Styles) -> Iterator[tuple[str, Figure]]:
    for group, trials in grouped(comparison.trials, lambda run: run.group).items():
        by_name = grouped(trials, lambda run: run.instance).items()
        instances = [(name, own) for name, own in by_name if any(r.valid_costs for _, r in own)]
        if instances:
            yield f"gap-{group.removesuffix('.lp')}", gap_figure(group, trials, styles)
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
