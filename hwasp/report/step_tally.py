"""Counts choices, conflicts and backjumps. A run has millions, so atoms go by number here."""

from collections import Counter

import cython

from hwasp.report.choice_tree import ChoiceTree

if not cython.compiled:
    from hwasp.report.timeline import Timeline
    from hwasp.vectors import IntVec, LongVec

NO_ATOM = -1


class StepTally:
    def __init__(self) -> None:
        self.timeline = Timeline()
        self.tree = ChoiceTree()
        self.conflicts = 0
        self.conflict_depths: dict[int, int] = {}
        self.names: list[str] = []
        self.numbers: dict[str, int] = {}
        # By the atom's number
        self.by_driver = LongVec()
        self.by_default = LongVec()
        self.in_conflicts = LongVec()
        self.failed_at_once = LongVec()  # the driver's choices alone
        self.driver_is_choosing = False
        self.on_trial = NO_ATOM  # of the driver's choice, if that was the last step
        self.number_of("")  # 0 stands for all of the solver's own variables

    def begin_call(self) -> None:
        """The choices of one call say nothing of the way to another's answer."""
        self.tree = ChoiceTree()

    def number_of(self, name: str) -> int:
        if name not in self.numbers:
            self.numbers[name] = len(self.names)
            self.names.append(name)
            self.by_driver.push(0)
            self.by_default.push(0)
            self.in_conflicts.push(0)
            self.failed_at_once.push(0)
        return self.numbers[name]

    def by_name(self, counts: "LongVec") -> Counter[str]:
        return +Counter(dict(zip(self.names, counts.tolist(), strict=True)))

    def choose(self, time: float, depth: int, by_driver: bool, atom: int, value: bool) -> None:
        now = self.timeline.visit(time, depth)
        self.driver_is_choosing = by_driver
        self.on_trial = atom if by_driver else NO_ATOM
        if by_driver:
            now.driver_choices += 1
            self.by_driver.data[atom] += 1
            if atom:
                self.tree.choose(self.names[atom], value, depth, self.conflicts)
        else:
            now.default_choices += 1
            self.by_default.data[atom] += 1

    def fail(self, time: float, depth: int, atoms: "IntVec") -> None:
        now = self.timeline.visit(time, depth)
        self.conflicts += 1
        if self.driver_is_choosing:
            now.driver_conflicts += 1
        else:
            now.default_conflicts += 1
        self.conflict_depths[depth] = self.conflict_depths.get(depth, 0) + 1
        for index in range(atoms.size):
            self.in_conflicts.data[atoms.data[index]] += 1
        if self.on_trial != NO_ATOM:
            self.failed_at_once.data[self.on_trial] += 1
        self.on_trial = NO_ATOM

    def backjump(self, time: float, depth: int) -> None:
        self.timeline.visit(time, depth)
        self.on_trial = NO_ATOM
        if self.tree.standing:
            self.tree.backjump(depth, self.conflicts)
