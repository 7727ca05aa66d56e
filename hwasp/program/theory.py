"""The theory terms, elements and atoms of one step. To the solver they mean nothing."""

from collections.abc import Callable
from typing import TypeAlias

# What stands in a compound term in place of its name, as in aspif.
TUPLE, SET, LIST = -1, -2, -3

Ids: TypeAlias = tuple[int, ...]
# A number, a symbol, or the name and the arguments of a compound.
TermRecord: TypeAlias = int | str | tuple[int, Ids]
# Terms, the literals of the condition, and one literal for them all.
ElementRecord: TypeAlias = tuple[Ids, Ids, int]
# The literal, the name, the elements, and the guard's operator and term, if there is one.
AtomRecord: TypeAlias = tuple[int, int, Ids, Ids]


class Theory:
    """Each record refers only to earlier ones."""

    def __init__(self, earlier: "Theory | None") -> None:
        self.earlier = earlier  # of the last step before that had one
        self.terms: dict[int, TermRecord] = {}
        self.elements: dict[int, ElementRecord] = {}
        self.atoms: list[AtomRecord] = []
        self.name_atom: Callable[[int], str | None] = lambda atom: None  # for printing conditions
        self.place = ""  # of the first statement
        self.is_read = False  # by a driver or a propagator

    def warnings(self) -> list[str]:
        if self.is_read or not self.atoms:
            return []
        return [
            f"no propagator or driver interprets the theory atoms{self.place and ' of '}"
            f"{self.place}; as in clingo, they constrain nothing, and those that no rule derives"
            " are free"
        ]


def steps_between(known: Theory | None, latest: Theory | None) -> list[Theory]:
    """Those after `known`, in their order."""
    steps = []
    while latest is not None and latest is not known:
        steps.append(latest)
        latest = latest.earlier
    return steps[::-1]
