"""QuickPup, for the Partner Units Problem: a new unit, then the used ones from the latest."""

from _pup_paper import Element, Unit
from _pup_placement import Placement


class QuickPup(Placement):
    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        return [*new, *reversed(used)]
