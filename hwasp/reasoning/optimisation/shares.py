"""Divides effort among alternatives: one that pays gets more, and none starves.

Each has a clock that runs faster the smaller its share is, and the one whose clock is furthest
behind goes next. No draw is involved, so a run repeats.
"""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Name = TypeVar("Name", bound=Hashable)


class Shares(Generic[Name]):
    def __init__(self, reward: float, memory: float) -> None:
        """Steady pay adds `reward` to a share. A turn keeps `memory` of the pay before it."""
        self.reward = reward
        self.memory = memory
        self.clocks: dict[Name, float] = {}
        self.pay: dict[Name, float] = {}
        self.now = 0.0

    def choose(self, names: Iterable[Name]) -> Name:
        """Among equals the first. One that has been away cannot claim the time that it missed."""
        clocks = {name: max(self.clocks.get(name, 0.0), self.now) for name in names}
        self.clocks.update(clocks)
        chosen = min(clocks, key=clocks.__getitem__)
        self.now = clocks[chosen]
        return chosen

    def record(self, name: Name, effort: int, pay: float, share: float = 1.0) -> None:
        """`pay` is from 0 to 1, and `share` what it gets while it does not pay."""
        self.pay[name] = self.memory * self.pay.get(name, pay) + (1 - self.memory) * pay
        self.clocks[name] += effort / (share + self.reward * self.pay[name])
