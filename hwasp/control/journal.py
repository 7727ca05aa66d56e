"""What a control has been given, so that an explanation can ground it once more."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from clingo import Symbol

from hwasp.grounding.source_pieces import SourcePieces


class Ground(NamedTuple):
    parts: Sequence[tuple[str, Sequence[Symbol]]]
    context: Any


class Journal:
    def __init__(self) -> None:
        self.entries: list[Ground | SourcePieces] = []
        self.obstacle: str | None = None  # why these are not the whole program

    def add(self, entry: Ground | SourcePieces) -> None:
        if not self.obstacle:
            self.entries.append(entry)

    def give_up(self, means: str) -> None:
        self.entries, self.obstacle = [], f"a part of the program came {means}"
