"""The driver's choices, each with the conflicts that happened while it stood."""

from array import array
from dataclasses import dataclass

MOST_CHOICES = 2_000_000  # later ones are not kept
NONE = -1


@dataclass(slots=True)
class Turn:
    """A choice of the driver. If it was made several times, this tells of the first."""

    number: int
    atom: str
    value: bool
    depth: int
    conflicts: int  # over all the times
    undone: bool
    times: int = 1


class ChoiceTree:
    def __init__(self) -> None:
        self.atoms: list[str] = []
        self.values = bytearray()
        self.depths = array("q")
        self.parents = array("q")  # the driver's latest choice that stood when this one was made
        self.made = array("q")  # the count of conflicts then
        self.undone = array("q")
        self.standing: list[int] = []

    def __len__(self) -> int:
        return len(self.atoms)

    def choose(self, atom: str, value: bool, depth: int, conflicts: int) -> None:
        if len(self.atoms) < MOST_CHOICES:
            self.parents.append(self.standing[-1] if self.standing else NONE)
            self.standing.append(len(self.atoms))
            self.atoms.append(atom)
            self.values.append(value)
            self.depths.append(depth)
            self.made.append(conflicts)
            self.undone.append(NONE)

    def backjump(self, depth: int, conflicts: int) -> None:
        while self.standing and self.depths[self.standing[-1]] > depth:
            self.undone[self.standing.pop()] = conflicts

    def turn(self, index: int, conflicts: int) -> Turn:
        undone = self.undone[index] != NONE
        spent = (self.undone[index] if undone else conflicts) - self.made[index]
        atom, value = self.atoms[index], bool(self.values[index])
        return Turn(index + 1, atom, value, self.depths[index], spent, undone)

    def lasting(self, least: float, conflicts: int) -> list[Turn]:
        """The choices that stood through at least this many conflicts, in order."""
        return [
            self.turn(index, conflicts)
            for index, (made, undone) in enumerate(zip(self.made, self.undone, strict=True))
            if (conflicts if undone == NONE else undone) - made >= least
        ]

    def wrong_turns(self, true_atoms: set[str], count: int, conflicts: int) -> list[Turn]:
        """Of the first `count` choices, those that left the way to an answer, in order."""
        astray = bytearray(count)
        turns: dict[str, Turn] = {}
        for index in range(count):
            atom, parent = self.atoms[index], self.parents[index]
            if parent != NONE and astray[parent]:
                astray[index] = True
            elif (atom in true_atoms) != self.values[index]:
                astray[index] = True
                turn = self.turn(index, conflicts)
                first = turns.setdefault(atom, turn)
                if first is not turn:
                    first.times += 1
                    first.conflicts += turn.conflicts
        return list(turns.values())
