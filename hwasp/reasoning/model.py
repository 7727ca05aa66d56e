"""One result of the search, before its atoms have names."""

from typing import NamedTuple


class Model(NamedTuple):
    # Indices into `Program.shown`: those that hold, or the consequences so far.
    shown: list[int]
    # Highest priority first; empty when nothing is optimised.
    costs: tuple[int, ...] = ()
    # Known to be optimal already when it was found, as in the second phase of `optN`.
    optimal: bool = False
    # Brave and cautious reasoning: how many consequences are certain, and how many possible.
    consequences: tuple[int, int] | None = None
    # Of a better answer: the kind of turn or of neighbourhood that found it.
    found_by: str = ""
    # Of a better answer in a race: for each atom, whether it is true.
    atoms: bytes = b""
