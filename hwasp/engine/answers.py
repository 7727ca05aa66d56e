"""What a run hands back: its answers and its status."""

from enum import Enum
from typing import NamedTuple


class Status(str, Enum):
    """What is known about the program, in clingo's words."""

    UNKNOWN = "UNKNOWN"
    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    OPTIMUM_FOUND = "OPTIMUM FOUND"

    def __str__(self) -> str:
        return self.value


class Answer(NamedTuple):
    """An answer set, or in brave and cautious reasoning the consequences so far."""

    # The shown atoms and terms, as gringo prints them.
    atoms: tuple[str, ...]
    # Highest priority first; empty when nothing is optimised.
    costs: tuple[int, ...] = ()
    # Known to be optimal when it was found, as in the second phase of `optN`.
    optimal: bool = False
    # Brave and cautious reasoning: how many consequences are certain, and how many possible.
    consequences: tuple[int, int] | None = None
