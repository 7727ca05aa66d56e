"""Clauses by which no swap turns an answer into a greater one, with true above false.

Of the answers that symmetries connect, the greatest passes. So some answer stays, with the same
costs. The clauses hold only under a condition, and without it their variables are all false.

The atoms may have been eliminated. Each of those gets a new variable, with the clauses that it had.
"""

from collections.abc import Mapping

from hwasp.reasoning.search import Search
from hwasp.reasoning.symmetry.matcher import Symmetry
from hwasp.translate.translation import Translation
from hwasp.vectors import IntVec

MOST_PAIRS = 100  # in one comparison; all before a later pair are seldom equal
REVIVAL_DEPTH = 3  # clauses that need further eliminated variables are left out, which is sound


class Leaders:
    def __init__(self, search: Search, translation: Translation) -> None:
        """The solver is on level 0."""
        self.search = search
        self.translation = translation
        self.condition = search.add_condition()
        self._copies: dict[int, int] = {}  # by eliminated variable
        self._unbound: list[int] = []  # those whose copy has no clauses yet

    def compare(self, swap: Symmetry, ranks: Mapping[int, int]) -> None:
        is_equal, last = self.condition, None  # so far, but for the last pair
        for greater, lesser in self._pairs(swap, ranks):
            if last is not None:
                before, is_equal = is_equal, self.search.add_condition()
                self._add(before ^ 1, last[0], is_equal)
                self._add(before ^ 1, last[1] ^ 1, is_equal)
                self._add(before, is_equal ^ 1)
            last = self._live(greater), self._live(lesser)
            self._add(is_equal ^ 1, last[0], last[1] ^ 1)

    def finish(self) -> None:
        places = {lit >> 1: place for place, lit in enumerate(self.translation.pivots)}
        for depth in range(REVIVAL_DEPTH, 0, -1):
            variables, self._unbound = self._unbound, []
            for variable in variables:
                for clause in self.translation.removed_clauses(places[variable]):
                    if depth > 1 or all(map(self._is_live, clause)):
                        self._add(self.condition ^ 1, *map(self._live, clause))

    def _pairs(self, swap: Symmetry, ranks: Mapping[int, int]) -> list[tuple[int, int]]:
        """Leaves out those that are equal whenever the earlier ones are."""
        literal, pairs, seen = self.translation.literal, [], set()
        for atom in sorted(swap.keys() & ranks.keys(), key=ranks.__getitem__):
            lit, image = literal(atom), literal(swap[atom])
            if lit != image and (lit, image) not in seen:
                pairs.append((lit, image))
                seen |= {(lit, image), (image, lit), (lit ^ 1, image ^ 1), (image ^ 1, lit ^ 1)}
                if len(pairs) == MOST_PAIRS:
                    break
        return pairs

    def _is_live(self, lit: int) -> bool:
        return not self.translation.eliminated[lit >> 1] or lit >> 1 in self._copies

    def _live(self, lit: int) -> int:
        if not self._is_live(lit):
            copy = self._copies[lit >> 1] = self.search.add_condition()
            self._add(self.condition, copy ^ 1)
            self._unbound.append(lit >> 1)
        return self._copies.get(lit >> 1, lit & ~1) ^ (lit & 1)

    def _add(self, *literals: int) -> None:
        self.search.solver.add_clause(IntVec(literals))
