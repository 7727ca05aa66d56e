"""PRED, for the Partner Units Problem: a neighbour's unit, then a new one, then any used one."""

from _pup_paper import Element, Unit
from _pup_placement import Placement


class Pred(Placement):
    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        # Neighbours are at most two zone-sensor relations away.
        neighbours = [far for near in self.linked[element] for far in (near, *self.linked[near])]
        their_units = {self.placed.get(neighbour) for neighbour in neighbours}
        near = [unit for unit in used if unit in their_units]
        # Not in the paper: a stalled search may be short of units, so every other start saves them.
        saves_units = self.fresh_starts % 2 == 1
        return near + used + new if saves_units else near + new + used
