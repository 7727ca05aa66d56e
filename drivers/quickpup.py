"""QuickPup, for the Partner Units Problem: a new unit, then the used ones from the latest."""

from _pup_placement import Element, Placement, Unit


class QuickPup(Placement):
    def preference(self, element: Element, used: list[Unit], new: list[Unit]) -> list[Unit]:
        return [*new, *reversed(used)]
