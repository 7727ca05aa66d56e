"""The best costs and the lower bound of one priority over time, as inline SVG."""

from collections.abc import Callable, Iterator
from html import escape
from math import expm1, log1p

from hwasp.report.charts import Chart, duration, ticks
from hwasp.report.cost_history import CostHistory, Point, thinned
from hwasp.report.timeline import Timeline

# Where the first costs lie so many times further out than the last, a linear axis hides the end.
WIDE_RANGE = 8
# A bound so many times further below the costs than they ever moved would flatten their line.
FAR_BOUND = 2
TICKS = 5
LABEL_HEIGHT = 14


class CostChart(Chart):
    """Values are drawn by their distance from the least one, which may be negative."""

    def __init__(self, timeline: Timeline, history: CostHistory, rank: int, height: int) -> None:
        self.rank = rank
        self.answers, self.bounds = thinned(history.answers), thinned(history.bounds)
        costs = [point.costs[rank] for point in self.answers]
        self.hides_bound = bool(costs and history.lower) and (
            0 < FAR_BOUND * (max(costs) - min(costs)) < min(costs) - history.lower[rank]
        )
        if self.hides_bound:
            self.bounds = []
        last = [points[-1].costs[rank] for points in (self.answers, self.bounds) if points]
        # A first bound may lie absurdly far below, so the axis leaves it at the edge.
        self.least = min(costs + last)
        reach = max(costs + last) - self.least
        self.least = max(
            self.least - max(reach, 1), min([self.least, *(p.costs[rank] for p in self.bounds)])
        )
        super().__init__(timeline, height, max(costs + last) - self.least)
        self.unit = max(max(last) - self.least, 1)
        self.is_compressed = self.largest > WIDE_RANGE * self.unit and not self.hides_bound

    def y(self, value: float) -> float:
        distance = max(value - self.least, 0)
        if self.is_compressed:
            return super().y(self.largest * log1p(distance / self.unit) / self._extent())
        return super().y(distance)

    def _extent(self) -> float:
        return log1p(self.largest / self.unit)

    def levels(self) -> list[float]:
        if self.is_compressed:
            distances = (self.unit * expm1(self._extent() * i / TICKS) for i in range(1, TICKS + 1))
            rounded = (_rounded_down(self.least + int(far), int(far)) for far in distances)
            levels: list[float] = [self.least]
            for level in rounded:
                if self.y(levels[-1]) - self.y(level) >= LABEL_HEIGHT:
                    levels.append(level)
            return levels
        step = int(ticks(self.largest, 1)[1])
        return list(range(-(-self.least // step) * step, self.least + self.largest + 1, step))

    def _x_of(self, point: Point) -> str:
        return f"{self.x(point.time / self.timeline.width):.1f}"

    def _line(self, points: list[Point], style: str) -> str:
        if not points:
            return ""
        moves = "".join(f"H{self._x_of(p)}V{self.y(p.costs[self.rank]):.1f}" for p in points)
        start = f"M{self._x_of(points[0])} {self.y(points[0].costs[self.rank]):.1f}"
        return f'<path class="{style}" d="{start}{moves}H{self.x(self.slice_count):.1f}"/>'

    def marks(self, style_of: Callable[[str], str]) -> Iterator[str]:
        yield self._line(self.bounds, "bound")
        yield self._line(self.answers, "best")
        for point in self.answers:
            cost = point.costs[self.rank]
            finder = point.finder and f", found by {escape(point.finder)}"
            yield (
                f'<circle class="{style_of(point.finder)}" cx="{self._x_of(point)}" '
                f'cy="{self.y(cost):.1f}" r="3.5"><title>{duration(point.time)}: {cost:,}{finder}'
                "</title></circle>"
            )


def _rounded_down(value: int, distance: int) -> int:
    """To the leading digit of the distance."""
    step: int = 10 ** (len(str(distance)) - 1)
    return value // step * step
