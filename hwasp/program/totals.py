"""What an answer needs of the totals that were not grounded: their atoms are made for it."""

from collections.abc import Callable, Collection, Sequence
from itertools import compress
from typing import NamedTuple, TypeAlias

from hwasp.errors import InputError
from hwasp.program.constants import MAX_INT, MIN_INT
from hwasp.program.terms import Term

# The costs by priority, if totals have a part in them, and the names that are shown.
Checked: TypeAlias = tuple[dict[int, int] | None, list[str]]


class Reading(NamedTuple):
    """From `start` on, the watched literals say: `#inf`, `#sup`, and then which weights count."""

    start: int
    constant: int
    weights: Sequence[int]
    variables: Sequence[tuple[int, int]]  # the number of each, and its coefficient

    def number(self, holds: bytes, values: Sequence[int | None]) -> int:
        first = self.start + 2
        weight = sum(compress(self.weights, holds[first : first + len(self.weights)]))
        return self.constant + weight + sum(c * (values[x] or 0) for x, c in self.variables)

    def text(self, holds: bytes, values: Sequence[int | None]) -> str:
        if holds[self.start] or holds[self.start + 1]:
            return "#inf" if holds[self.start] else "#sup"
        return str(self.number(holds, values))


class Totals:
    def __init__(
        self,
        predicates: Collection[str],
        recheck: Callable[[Collection[int]], Checked | None],
    ) -> None:
        self.predicates = predicates  # that have no atoms, as `name/arity`
        self.asked: set[str] = set()  # those of them that someone has wanted all the same
        # Has gringo ground the user's statements over these true atoms. None if they are no answer.
        self.recheck = recheck
        self.watched: list[int] = []  # the literals that an answer must tell
        # The place of its condition among those, whether it is from `#show term`, and its pieces.
        self.shown: list[tuple[int, bool, list[str | Reading]]] = []
        self.wide: list[tuple[Reading, str]] = []  # what may not fit 32 bits, and where
        self.figures: list[dict[str, object]] = []  # for the statistics

    def watch(self, literals: Sequence[int]) -> int:
        self.watched += literals
        return len(self.watched) - len(literals)

    def names(self, holds: bytes, values: Sequence[int | None]) -> tuple[str, ...]:
        """`holds` has the truth of each watched literal, and `values` those of the integers."""
        for reading, place in self.wide:
            if not MIN_INT <= (number := reading.number(holds, values)) <= MAX_INT:
                cause = f"integer overflow: a total is {number}, which does not fit 32 bits"
                raise InputError(f"{place}: error: {cause}")
        names = {
            (
                is_term,
                "".join(p if isinstance(p, str) else p.text(holds, values) for p in pieces),
            ): None
            for condition, is_term, pieces in self.shown
            if holds[condition]
        }
        return tuple(name for _, name in names)

    def may_name(self, name: str) -> bool:
        """Whether this looks like the atom of a total, or like what is shown of one."""
        term = Term(name)
        stems = {str(pieces[0]).partition("(")[0] for _, is_term, pieces in self.shown if is_term}
        is_shown = term.name in stems or ("" in stems and not name[:1].isalpha())
        return is_shown or f"{term.name}/{len(term.arguments)}" in self.predicates
