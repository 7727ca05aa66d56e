"""Aggregates and costs are over sets of tuples, and with handles two may or may not be equal."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hwasp.grounding.totals.logic import Logic
from hwasp.joins.terms import Terms

MOST_PAIRS = 200_000  # of tuples that may be equal


class TooManyPairs(Exception):
    pass


class Row(NamedTuple):
    """A tuple of an aggregate or a cost."""

    weight: int  # a term, as is the rest
    rest: int
    condition: int


class Tuples:
    def __init__(
        self,
        logic: Logic,
        terms: Terms,
        has_handle: Callable[[int], bool],
        equal: Callable[[int, int], int],
    ) -> None:
        """`equal` gives the literal for the equality of two terms."""
        self.logic, self.take_apart = logic, terms.take_apart
        self.has_handle, self.equal = has_handle, equal
        self.pairs = 0

    def groups(self, rows: Sequence[Row]) -> Iterable[Sequence[Row]]:
        """Each tuple once, together with those that it may equal."""
        logic = self.logic
        conditions: dict[tuple[int, int], list[int]] = defaultdict(list)
        for weight, rest, condition in rows:
            conditions[weight, rest].append(condition)
        tuples = [
            Row(*key, each[0] if len(each) == 1 else logic.any_of(each))
            for key, each in conditions.items()
        ]
        return self.lookalikes(tuples)

    def distinct(self, group: Sequence[Row]) -> Iterable[tuple[int, int]]:
        """Tuples form a set, so each weight comes with the condition that no earlier is equal."""
        logic = self.logic
        plain = [
            row for row in group if not (self.has_handle(row.weight) or self.has_handle(row.rest))
        ]
        yield from ((row.weight, row.condition) for row in plain)
        earlier, others = plain, set(group).difference(plain)
        for row in (each for each in group if each in others):
            self.pairs += len(earlier)
            if self.pairs > MOST_PAIRS:
                raise TooManyPairs
            repeats = [
                logic.all_of([other.condition, *map(self.equal, row[:2], other[:2])])
                for other in earlier
                if not logic.exclude_each_other(row.condition, other.condition)
            ]
            yield row.weight, logic.all_of([row.condition, -logic.any_of(repeats)])
            earlier.append(row)

    def lookalikes(self, rows: Sequence[Row]) -> Iterable[Sequence[Row]]:
        """Groups outside of which no tuple can be equal."""
        if not any(self.has_handle(row.weight) or self.has_handle(row.rest) for row in rows):
            return [rows]
        members = [(row.weight, *self.take_apart(row.rest)[1]) for row in rows]
        open_places = {
            (len(each), place)
            for each in members
            for place, term in enumerate(each)
            if self.has_handle(term)
        }
        groups = defaultdict(list)
        for row, each in zip(rows, members, strict=True):
            key = (
                None if (len(each), place) in open_places else term
                for place, term in enumerate(each)
            )
            groups[tuple(key)].append(row)
        return groups.values()
