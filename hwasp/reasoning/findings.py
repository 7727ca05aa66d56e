"""What a search has found out, in a form that can be sent to another process."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

# The figures of a search that add up over calls.
COUNTS = ("choices", "conflicts", "restarts", "deleted_clauses", "vivified_clauses")


class Assumptions(NamedTuple):
    """Signed atoms, as the session numbers them."""

    literals: Sequence[int] | None = None  # if they fail, their core is minimal
    are_switches: bool = False  # each only adds constraints, so one that is given up can be false
    base: Sequence[int] = ()  # in one of many calls; these hold throughout, which is quicker


class Core(NamedTuple):
    """Assumptions that cannot hold together."""

    places: tuple[int, ...]  # in the list of all assumptions
    is_minimal: bool


class Interchangeable(NamedTuple):
    """Things that can be permuted in every answer."""

    size: int
    terms: tuple[str, ...]  # empty if the shown atoms do not tell


class Findings(NamedTuple):
    exhausted: bool = False
    optimum_proven: bool = False
    search: Mapping[str, int | float] = {}
    driver: Mapping[str, Any] = {}
    # In a portfolio: the place of the racer that these figures are from.
    winner: int = 0
    # No answer is cheaper. Empty until an optimisation has begun.
    lower_bound: tuple[int, ...] = ()
    used_instances: tuple[int, ...] = ()  # of each lazy rule
    core: Core | None = None
    symmetries: Sequence[Interchangeable] | None = None  # None unless it has looked for them


class News(NamedTuple):
    """What the other racers of an optimisation know."""

    costs: tuple[int, ...] = ()  # of the best answer, if it is new
    atoms: bytes = b""  # as in `Model`
    lower_bound: tuple[int, ...] = ()
    is_unreported: bool = False  # the answer counts only once the hearer has found it again
