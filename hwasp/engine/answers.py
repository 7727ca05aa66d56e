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


class Assignment(dict[str, int]):
    """From the text of each shown integer variable to its value, in the order of their terms."""

    language = ""  # dl or clingcon, which say how it is printed
    stated_cost: int | None = None  # what clingcon prints as `Cost`

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self.items()))

    def symbols(self) -> list[str]:
        """As the theories add them to an answer."""
        name = "dl" if self.language == "dl" else "__csp"
        cost = [] if self.stated_cost is None else [f'__csp_cost("{self.stated_cost}")']
        return [*(f"{name}({variable},{value})" for variable, value in self.items()), *cost]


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
    # Empty for a program without integers, and for consequences.
    values: Assignment = Assignment()


class Changes(NamedTuple):
    """How the shown atoms of a repaired answer differ from those of the stored one."""

    added: tuple[str, ...]
    removed: tuple[str, ...]
