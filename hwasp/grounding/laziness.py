"""What a run allows the grounder to leave ungrounded."""

from collections.abc import Sequence
from typing import NamedTuple, NoReturn

PREFIX = "_hwasp_"  # of the names that the rewriting of totals makes up
UNWATCHED_RULES = 40_000  # ground rules before the first sample, which has the watch imported


class Laziness(NamedTuple):
    mode: str = "no"  # the value of `--lazy`
    obstacle: str | None = None  # why all must be grounded
    warnings: Sequence[str] = ()  # the kinds that are wanted
    needed: Sequence[str] = ()  # names of predicates that must have their atoms
    keeps_names: bool = True  # someone may ask for any atom
    shows_atoms: bool = False  # all that is shown must be an atom, and so no total
    keeps_totals: bool = True


def never_asked(request: object) -> NoReturn:
    """Stands for the grounder that `--verify` asks, where that flag has everything grounded."""
    raise AssertionError(request)
