"""What a control has been given, so that it can be grounded once more."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from clingo import Symbol

from hwasp.grounding.source_pieces import BASE, PART, SourcePieces
from hwasp.pulse import idle

CALL = r"(?<![%\d)A-Z])@\s*(?:[_']*[a-z]|%)"  # it errs on the side of taking a priority for one


class Ground(NamedTuple):
    parts: Sequence[tuple[str, Sequence[Symbol]]]
    context: Any


class Journal:
    def __init__(self) -> None:
        self.entries: list[Ground | SourcePieces] = []
        self.obstacle: str | None = None  # why these are not the whole program
        self.oddity: str | None = None  # why the texts may not give the same again, as one
        self.has_parts = self.has_called_constants = False

    def add(self, entry: Ground | SourcePieces) -> None:
        if not self.obstacle:
            self.entries.append(entry)

    def add_text(self, source: SourcePieces, text: str) -> None:
        self.add(source)
        self.note_text(text)
        if "#program" in text:
            self.has_parts = True
            if not all(re.fullmatch(PART, piece.part) for piece in source.pieces):
                self.oddity = "a part has a name that no #program can have"
        if source.has_scripts:
            self.oddity = "the program has a script"

    def note_text(self, text: str) -> None:
        if "@" in text and re.search(CALL, text):
            self.oddity = "the program may call an @ function"
            self.has_called_constants |= "#const" in text

    def give_up(self, means: str) -> None:
        self.entries, self.obstacle = [], f"a part of the program came {means}"

    def why_not_again(self, step: Ground) -> str | None:
        """Of the first step."""
        if step.parts != [(BASE, [])]:
            return "the first step is not the base part alone"
        if step.context is not None:
            return "the first step has a context"
        return self.obstacle or self.oddity

    def sources(self) -> list[SourcePieces]:
        return [entry for entry in self.entries if isinstance(entry, SourcePieces)]

    def as_one(self, definitions: Iterable[str]) -> SourcePieces:
        """All texts, after the values of `-c`."""
        source = SourcePieces(str, idle)
        for definition in definitions:
            source.define(definition)
        for entry in self.sources():
            source.extend(entry)
        return source
