"""Finds sets of interchangeable things in the ground program. It needs no names.

Atoms of one cell, such as `in(1,a)` and `in(1,b)`, may stand for such things. Marking one atom
splits its cell into the ways to differ from it: by the rack, by the module, or by both. Each such
part is tried for a *chain*, of symmetries that each swap one thing with the next. A chain generates
every order of its things. Parts that the chains so far can reach are left out.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from hwasp.reasoning.symmetry.matcher import Matcher, Symmetry

Chain: TypeAlias = list[Symmetry]

# Steps that may be spent, for each vertex of the graph and besides. A step takes about 10 ns.
VAIN_STEPS, LEAST_VAIN_STEPS = 4, 500_000  # since the last find
ALL_STEPS, LEAST_STEPS = 200, 10_000_000
ATOM_STEPS = 30  # for an atom that this module handles
MOST_FAILURES = 3  # in one cell


class Finder:
    def __init__(self, matcher: Matcher) -> None:
        self.matcher = matcher
        self.chains: list[Chain] = []
        self._parents: dict[int, int] = {}
        self._last_step = matcher.steps() + ALL_STEPS * matcher.graph.size + LEAST_STEPS
        self._limit = 0

    def find(self, atoms: Iterable[int]) -> None:
        """Looks for chains that move these atoms, beginning with the busiest."""
        self._extend_limit()
        load = self.matcher.graph.load
        for cell in sorted(self._by_colour(atoms).values(), key=lambda cell: -load(cell[0])):
            if not self._has_time():
                break
            if len(set(map(self.orbit, cell))) > 1:
                self._search_cell(cell)

    def orbit(self, atom: int) -> int:
        """One atom stands for all to which the chains can move it."""
        parents = self._parents
        while (parent := parents.get(atom, atom)) != atom:
            parents[atom] = parents.get(parent, parent)
            atom = parent
        return atom

    def _extend_limit(self) -> None:
        vain_steps = VAIN_STEPS * self.matcher.graph.size + LEAST_VAIN_STEPS
        self._limit = min(self.matcher.steps() + vain_steps, self._last_step)

    def _has_time(self) -> bool:
        return self.matcher.steps() < self._limit

    def _by_colour(self, atoms: Iterable[int]) -> dict[int, list[int]]:
        cells, colour = defaultdict(list), self.matcher.left.colour
        for atom in atoms:
            cells[colour(atom)].append(atom)
        return cells

    def _parts(self, cell: list[int], first: int) -> dict[int, list[int]]:
        """Their colours are the same for each `first` that a symmetry can reach."""
        partition = self.matcher.left
        partition.mark(first)
        partition.refine()
        parts = self._by_colour(atom for atom in cell if atom != first)
        partition.reset()
        self.matcher.own_steps += ATOM_STEPS * len(cell)
        return parts

    def _search_cell(self, cell: list[int]) -> None:
        statements_of = self.matcher.graph.statements_of
        parts, near, failures = self._parts(cell, cell[0]), statements_of(cell[0]), 0

        def promise(colour: int) -> tuple[bool, bool, int]:
            """Atoms differ in just one thing if they share a statement and are few."""
            part = parts[colour]
            return near.isdisjoint(statements_of(part[0])), len(part) == 1, len(part)

        for colour in sorted(parts, key=promise):
            if self.orbit(parts[colour][0]) != self.orbit(cell[0]):
                if moved := self._add_chain(cell[0], parts[colour], cell):
                    self._repeat_chain(cell, colour, moved)
                else:
                    failures += 1
            if failures == MOST_FAILURES or not self._has_time():
                break

    def _repeat_chain(self, cell: list[int], colour: int, moved: set[int]) -> None:
        """Things may be nested, as the slots of each rack are."""
        for first in cell:
            if first not in moved and self._has_time():
                further = self._add_chain(first, self._parts(cell, first).get(colour, []), cell)
                if not further:
                    break
                moved |= further

    def _add_chain(self, first: int, candidates: list[int], cell: list[int]) -> set[int]:
        """Returns what it moves."""
        chain, moved, last = Chain(), set[int](), first
        for atom in candidates:
            if atom not in moved:
                if not self._lengthen(chain, last, atom):
                    break
                moved.update(chain[-1])
                last = atom
        if len(chain) > 2:
            # In a cell of pairs, `edge(1,2)` leads to all things but 1. `edge(n,2)` leads to that.
            pairs = (chain[0].keys() & chain[-1].keys() & set(cell)).difference(*chain[1:-1])
            others = sorted(atom for atom in pairs if self.orbit(atom) != self.orbit(first))
            for atom in others[:2]:
                if self._lengthen(chain, first, atom):
                    break
        if chain:
            self.chains.append(chain)
            self._extend_limit()
        return moved

    def _lengthen(self, chain: Chain, atom: int, other: int) -> bool:
        # The first swap is the gamble. What follows is likely to be found too.
        most = self._last_step if chain else self._limit + self._allowance()
        if self.matcher.steps() >= most:
            return False
        swap = self.matcher.match((atom, other), (other, atom), most) or {}
        for member, image in swap.items():
            if member < image:
                self._parents[self.orbit(image)] = self.orbit(member)
        self.matcher.own_steps += ATOM_STEPS * len(swap)
        chain += filter(None, [swap])
        return bool(swap)

    def _allowance(self) -> int:
        """One swap may have to refine the whole graph on either side."""
        return 8 * VAIN_STEPS * self.matcher.graph.size
