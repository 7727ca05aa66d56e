"""How the costs and the lower bound moved, and what each kind of turn and round did for that."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from hwasp.report.trace_file import Event

Costs: TypeAlias = tuple[int, ...]

MOST_POINTS = 240
LATEST_ANSWERS = 12


class Point(NamedTuple):
    time: float
    costs: Costs
    finder: str = ""


@dataclass(slots=True)
class Work:
    """The turns or the rounds of one kind."""

    count: int = 0
    steps: int = 0
    exhausted: int = 0
    raised_bound: int = 0


@dataclass(slots=True)
class Finds:
    answers: int = 0
    # By rank. An answer gains on the first rank in which it differs from the one before.
    gains: Counter[int] = field(default_factory=Counter)
    latest: float = 0.0


def thinned(points: list[Point]) -> list[Point]:
    """The first point, and the last one in each of some equal spans of time."""
    span = (points[-1].time / MOST_POINTS or 1) if points else 1
    by_span = {min(int(point.time / span), MOST_POINTS): point for point in points[1:]}
    return [*points[:1], *by_span.values()]


class CostHistory:
    def __init__(self) -> None:
        self.answers: list[Point] = []  # the better ones, thinned
        self.bounds: list[Point] = []
        self.latest_answers: deque[Point] = deque(maxlen=LATEST_ANSWERS)
        self.turns: defaultdict[str, Work] = defaultdict(Work)
        self.rounds: defaultdict[str, Work] = defaultdict(Work)
        self.finds: defaultdict[str, Finds] = defaultdict(Finds)
        self._bound_has_risen = False  # in this turn

    def __bool__(self) -> bool:
        return bool(self.answers or self.bounds)

    @property
    def best(self) -> Costs:
        return self.answers[-1].costs if self.answers else ()

    @property
    def lower(self) -> Costs:
        return self.bounds[-1].costs if self.bounds else ()

    def add_answer(self, time: float, costs: Iterable[int], finder: str) -> None:
        point, best = Point(time, self._checked(costs), finder), self.best
        if best and point.costs >= best:
            return
        finds = self.finds[finder]
        finds.answers += 1
        finds.latest = time
        if best:
            rank = next(rank for rank, cost in enumerate(best) if cost != point.costs[rank])
            finds.gains[rank] += best[rank] - point.costs[rank]
        self.latest_answers.append(point)
        _append(self.answers, point)

    def add_bound(self, time: float, costs: Iterable[int]) -> None:
        lower = self._checked(costs)
        if self.answers and self.lower >= self.best:
            return  # `--best` goes on to bound the answers after the optimal ones
        self._bound_has_risen |= bool(self.bounds) and lower > self.lower
        _append(self.bounds, Point(time, lower))

    def add_turn(self, event: Event) -> None:
        _count(self.turns, event).raised_bound += self._bound_has_risen
        self._bound_has_risen = False

    def add_round(self, event: Event) -> None:
        _count(self.rounds, event).exhausted += bool(event["exhausted"])

    def _checked(self, given: Iterable[int]) -> Costs:
        costs = tuple(map(int, given))
        if not costs or len(costs) != len(self.best or self.lower or costs):
            raise ValueError("the number of costs differs")
        if max(map(abs, costs)) > 2**63:
            raise ValueError("a cost is out of range")
        return costs


def _append(points: list[Point], point: Point) -> None:
    points.append(point)
    if len(points) > 2 * MOST_POINTS:
        points[:] = thinned(points)


def _count(works: defaultdict[str, Work], event: Event) -> Work:
    work = works[str(event["kind"])]
    work.count += 1
    work.steps += int(event["steps"])
    return work
