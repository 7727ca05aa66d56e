"""QuickPup*, for the Partner Units Problem: the used units from the latest, then a new one."""

from _pup_placement import Element, Placement, Unit


class QuickPupStar(Placement):
    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        return [*reversed(used), *new]
