"""One result of the search, before its atoms have names."""

from collections.abc import Iterator
from typing import NamedTuple

from hwasp.errors import Stopped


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
    # Under `--best`, a better answer whose place is not proven.
    provisional: bool = False
    # If answers are only counted: for how many it stands. Its atoms are those of the first.
    answers: int = 1
    # By integer variable of the program.
    values: tuple[int | None, ...] = ()
    # The shown names that are made from totals.
    totals: tuple[str, ...] = ()


PAUSE = Model([], answers=0)  # no answer, but a moment at which another thread can take over


def without_provisional(models: Iterator[Model]) -> Iterator[Model]:
    """Only a run that ends before it has listed anything gives its best answer so far."""
    held, stop = None, None
    try:
        for model in models:
            held = model if model.provisional else None
            if held is None:
                yield model
    except Stopped as stopped:
        stop = stopped
    if held is not None:
        yield held
    if stop is not None:
        raise stop
