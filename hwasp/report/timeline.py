"""A run of any length in a bounded number of equal slices of time."""

from collections import Counter
from dataclasses import dataclass, field

MOST_SLICES = 320


@dataclass(slots=True)
class Slice:
    lowest: int  # depth
    deepest: int
    last: int
    # By who was choosing
    choices: Counter[str] = field(default_factory=Counter)
    conflicts: Counter[str] = field(default_factory=Counter)
    answers: int = 0

    def absorb(self, later: "Slice") -> None:
        self.lowest = min(self.lowest, later.lowest)
        self.deepest = max(self.deepest, later.deepest)
        self.last = later.last
        self.choices += later.choices
        self.conflicts += later.conflicts
        self.answers += later.answers


class Timeline:
    def __init__(self) -> None:
        self.width = 1e-6  # of a slice, in seconds
        self.slices: dict[int, Slice] = {}  # by position; those without events are missing

    def visit(self, time: float, depth: int) -> Slice:
        while time >= MOST_SLICES * self.width:
            self.widen()
        position = int(time / self.width)
        current = self.slices.get(position)
        if current is None:
            current = self.slices[position] = Slice(depth, depth, depth)
        elif depth > current.deepest:
            current.deepest = depth
        elif depth < current.lowest:
            current.lowest = depth
        current.last = depth
        return current

    def widen(self) -> None:
        narrow, self.slices = self.slices, {}
        self.width *= 2
        for position, part in narrow.items():
            first = self.slices.setdefault(position // 2, part)
            if first is not part:
                first.absorb(part)
