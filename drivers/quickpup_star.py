"""QuickPup*, for the Partner Units Problem: the used units from the latest, then a new one."""

from _pup_paper import Element, Unit
from _pup_placement import Placement


class QuickPupStar(Placement):
    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        return [*reversed(used), *new]
