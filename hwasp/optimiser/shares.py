"""Divides effort among alternatives: one that pays gets more, and none starves.

Each has a clock that runs faster the smaller its share is, and the one whose clock is furthest
behind goes next. No draw is involved, so a run repeats.
"""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Name = TypeVar("Name", bound=Hashable)

LEAST_SHARE = 0.15  # of the best one's: enough to notice when another begins to pay
# Gains shrink as a run goes on, so each counts in units of the recent ones, and up to this many.
LARGEST_GAIN = 3
GAIN_MEMORY = 0.8


class Clocks(Generic[Name]):
    def __init__(self) -> None:
        self.times: dict[Name, float] = {}
        self.now = 0.0

    def choose(self, names: Iterable[Name]) -> Name:
        """Among equals the first. One that has been away cannot claim the time that it missed."""
        times = {name: max(self.times.get(name, 0.0), self.now) for name in names}
        self.times.update(times)
        chosen = min(times, key=times.__getitem__)
        self.now = times[chosen]
        return chosen

    def ahead_of(self, names: Iterable[Name], rivals: Iterable[Name]) -> list[Name]:
        """Those of `names`, all chosen among before, that would go before each of the rivals."""
        first = max(min(self.times.get(name, 0.0) for name in rivals), self.now)
        return [name for name in names if self.times[name] <= first]

    def charge(self, name: Name, effort: int, share: float) -> None:
        self.times[name] += effort / share


class Shares(Clocks[Name]):
    """Each one's share follows its recent gain for each step, against that of the best one."""

    def __init__(self, memory: float) -> None:
        """Each of its turns keeps `memory` of what one has gained and spent before."""
        super().__init__()
        self.memory = memory
        self.gains: dict[Name, float] = {}
        self.efforts: dict[Name, float] = {}
        self.usual_gain = 0.0

    def record(self, name: Name, effort: int, gain: int, least_share: float = LEAST_SHARE) -> None:
        worth = 0.0
        if gain > 0:
            worth = min(gain / (self.usual_gain or gain), LARGEST_GAIN)
            self.usual_gain = GAIN_MEMORY * (self.usual_gain or gain) + (1 - GAIN_MEMORY) * gain
        self.gains[name] = self.memory * self.gains.get(name, 0.0) + worth
        self.efforts[name] = self.memory * self.efforts.get(name, 1.0) + effort
        paces = {each: self.gains[each] / self.efforts[each] for each in self.gains}
        self.charge(name, effort, least_share + paces[name] / (max(paces.values()) or 1))
