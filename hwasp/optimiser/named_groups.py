"""Groups of shown atoms that mention the same constant, such as one day or one machine."""

import re

from hwasp.core.lists import Lists
from hwasp.program.program import Program
from hwasp.reasoning.shown import holding
from hwasp.translate.translation import Translation
from hwasp.vectors import ByteVec, IntVec

CONSTANT = re.compile(r'(?<=[(,])(?:"(?:[^"\\]|\\.)*"|[^(),"]+)(?=[,)])')


class NamedGroups:
    def __init__(self, program: Program, translation: Translation, guessed: IntVec) -> None:
        """Takes the guessed ones if any are shown, since a derived atom may only be a cost."""
        self.names = program.shown_names
        conditions, is_guessed = program.shown.tolist(), set(guessed)
        self.indices = [index for index, atom in enumerate(conditions) if atom in is_guessed]
        self.indices = self.indices or [index for index, atom in enumerate(conditions) if atom]
        self.literals = translation.literals(IntVec(map(conditions.__getitem__, self.indices)))
        # For each constant of a literal: the group of that constant, and that of it in this place.
        self.groups_of = Lists(2 * len(translation.eliminated))
        self.members_of = Lists()
        self.numbers: dict[object, int] = {}
        self.read: set[int] = set()

    def learn(self, answer: ByteVec) -> None:
        """Most atoms are never true, so a name is read when its atom first is."""
        for place in holding(self.literals, answer):
            if place not in self.read:
                self.read.add(place)
                self._read(self.literals[place], self.names[self.indices[place]])

    def _read(self, lit: int, name: str) -> None:
        for position, constant in enumerate(CONSTANT.findall(name)):
            for key in (constant, (position, constant)):
                group = self.numbers.setdefault(key, len(self.numbers))
                self.members_of.grow(group + 1)
                self.members_of.push(group, lit)
                self.groups_of.push(lit, group)
