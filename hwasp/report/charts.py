"""Depth and conflicts over time, as inline SVG."""

from collections.abc import Iterable, Iterator
from math import floor, log10

from hwasp.report.digest import CHOOSERS
from hwasp.report.timeline import Slice, Timeline

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 1000, 84, 24, 14, 24


def ticks(largest: float, least_step: float = 0) -> list[float]:
    """Round numbers from 0 up to `largest`."""
    magnitude = 10.0 ** floor(log10(largest / 6))
    steps = (factor * magnitude for factor in (1, 2, 5, 10, 20))
    step = max(least_step, next(step for step in steps if largest / step <= 6))
    return [index * step for index in range(int(largest / step + 1e-9) + 1)]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if 0 < seconds < 1 else f"{seconds:,.4g} s"


class Chart:
    def __init__(self, timeline: Timeline, height: int, largest: int) -> None:
        self.timeline = timeline
        self.height = height
        self.largest = max(largest, 1)
        self.slice_count = max(timeline.slices, default=0) + 1

    def x(self, position: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * position / self.slice_count

    def y(self, value: float) -> float:
        return self.height - BOTTOM - (self.height - TOP - BOTTOM) * value / self.largest

    def bar(self, position: int, low: int, high: int, style: str, tip: str) -> str:
        top, height = self.y(high), max(self.y(low) - self.y(high), 2)
        return (
            f'<rect class="{style}" x="{self.x(position):.1f}" y="{top:.1f}" '
            f'width="{self.x(1) - LEFT + 0.1:.1f}" height="{height:.1f}">'
            f"<title>{duration(position * self.timeline.width)}: {tip}</title></rect>"
        )

    def levels(self) -> list[float]:
        return ticks(self.largest, 1)

    def axes(self) -> Iterator[str]:
        for value in self.levels():
            y = f"{self.y(value):.1f}"
            yield f'<path class="grid" d="M{LEFT} {y}H{WIDTH - RIGHT}"/>'
            yield f'<text x="{LEFT - 8}" y="{y}" dy="4" text-anchor="end">{value:,.0f}</text>'
        for time in ticks(self.slice_count * self.timeline.width):
            x, y = f"{self.x(time / self.timeline.width):.1f}", str(self.height - 5)
            yield f'<text x="{x}" y="{y}" text-anchor="middle">{duration(time)}</text>'

    def svg(self, label: str, marks: Iterable[str]) -> str:
        opening = f'<svg viewBox="0 0 {WIDTH} {self.height}" role="img" aria-label="{label}">'
        return "".join([opening, *self.axes(), *marks, "</svg>"])


def chooser_of(part: Slice, earlier: str) -> str:
    """Whoever made four fifths of the choices. With no choice, the earlier one is still at it."""
    for chooser in CHOOSERS:
        if 5 * part.choices[chooser] >= 4 * part.choices.total() > 0:
            return chooser
    return "both" if part.choices else earlier


def depth_chart(timeline: Timeline) -> str:
    slices = timeline.slices
    chart = Chart(timeline, 250, max((part.deepest for part in slices.values()), default=0))
    bars, answers, chooser, depth = [], [], "default", 0
    for position in range(chart.slice_count):
        part = slices.get(position) or Slice(depth)
        chooser, depth = chooser_of(part, chooser), part.last
        tip = (
            f"depth {part.lowest} to {part.deepest}; {part.choices['driver']:,} choices by the "
            f"driver, {part.choices['default']:,} by the default"
        )
        bars.append(chart.bar(position, part.lowest, part.deepest, chooser, tip))
        if part.answers:
            x = chart.x(position + 0.5)
            answers.append(f'<circle class="answer" cx="{x:.1f}" cy="6" r="5"/>')
    return chart.svg("Depth over time", bars + answers)


def conflict_chart(timeline: Timeline) -> str:
    slices = timeline.slices
    most = max((part.conflicts.total() for part in slices.values()), default=0)
    chart = Chart(timeline, 150, most)
    bars = []
    for position, part in slices.items():
        below = 0
        for chooser in CHOOSERS:
            if count := part.conflicts[chooser]:
                tip = f"{count:,} conflicts while the {chooser} chose"
                bars.append(chart.bar(position, below, below + count, chooser, tip))
                below += count
    return chart.svg("Conflicts over time", bars)
