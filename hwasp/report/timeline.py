"""A run of any length in a bounded number of equal slices of time."""

from collections import Counter

MOST_SLICES = 320


class Slice:
    def __init__(self, depth: int) -> None:
        self.lowest = self.deepest = self.last = depth
        self.driver_choices = self.default_choices = 0
        self.driver_conflicts = self.default_conflicts = 0  # by who was choosing
        self.answers = 0

    @property
    def choices(self) -> Counter[str]:
        return +Counter(driver=self.driver_choices, default=self.default_choices)

    @property
    def conflicts(self) -> Counter[str]:
        return +Counter(driver=self.driver_conflicts, default=self.default_conflicts)

    def absorb(self, later: "Slice") -> None:
        self.lowest = min(self.lowest, later.lowest)
        self.deepest = max(self.deepest, later.deepest)
        self.last = later.last
        self.driver_choices += later.driver_choices
        self.default_choices += later.default_choices
        self.driver_conflicts += later.driver_conflicts
        self.default_conflicts += later.default_conflicts
        self.answers += later.answers


class Timeline:
    def __init__(self) -> None:
        self.width = 1e-6  # of a slice, in seconds
        self.slices: dict[int, Slice] = {}  # by position; those without events are missing
        self.current = Slice(0)
        self.current_end = 0.0

    def visit(self, time: float, depth: int) -> Slice:
        if time >= self.current_end:
            while time >= MOST_SLICES * self.width:
                self.widen()
            position = int(time / self.width)
            self.current = self.slices.setdefault(position, Slice(depth))
            self.current_end = (position + 1) * self.width
        current = self.current
        if depth > current.deepest:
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
