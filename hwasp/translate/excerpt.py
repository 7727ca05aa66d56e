"""The latest step of a growing program, as a program of its own.

Its atoms are the new ones, in their order, and then the older ones that its rules mention. So the
usual translation applies, and takes time in line with the step and not with the whole.
"""

from typing import NamedTuple

import cython

from hwasp.pulse import idle

if not cython.compiled:
    from hwasp.core.trail import Trail
    from hwasp.program.constants import CHOICE, DISJUNCTION, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import IntVec


class Extent(NamedTuple):
    """How far a program had grown at some time."""

    atoms: int = 0
    rules: int = 0
    weight_rules: int = 0


def extent_of(program: Program) -> Extent:
    return Extent(program.atom_count, len(program.rules), len(program.weight_rules))


class Excerpt:
    @cython.locals(whole=Program, rule=RuleCursor, weighted=WeightRuleCursor)
    def __init__(self, whole: Program, start: Extent) -> None:
        self.old_count = start.atoms
        self.new_count = whole.atom_count - self.old_count
        self.imports = IntVec()  # the older atoms, by their numbers in the whole
        self.places = IntVec()  # by older atom: its number here, or 0
        self.places.grow(self.old_count + 1, 0)
        self.program = Program()
        self.program.atom_count = self.new_count
        self.program.rules.extend(whole.rules, start.rules, whole.rules.size)
        self.program.weight_rules.extend(
            whole.weight_rules, start.weight_rules, whole.weight_rules.size
        )
        rule = RuleCursor(self.program, idle)
        while self.old_count and rule.advance():
            self.renumber(rule.data, rule.head_start, rule.end, 1)
        weighted = WeightRuleCursor(self.program)
        while self.old_count and weighted.advance():
            head = weighted.body_start - WEIGHT_RULE_HEADER
            self.renumber(weighted.data, head, head + 1, 1)
            self.renumber(weighted.data, weighted.body_start, weighted.end, 2)

    def renumber(self, literals: IntVec, start: int, end: int, step: int) -> None:
        while start < end:
            literal = literals.data[start]
            literals.data[start] = -self.atom(-literal) if literal < 0 else self.atom(literal)
            start += step

    def atom(self, atom: int) -> int:
        """The number here of an atom of the whole."""
        if atom > self.old_count:
            return atom - self.old_count
        if atom and not self.places.data[atom]:
            self.imports.push(atom)
            self.program.atom_count += 1
            self.places.data[atom] = self.program.atom_count
        return self.places.data[atom]

    def own(self, atoms: IntVec) -> IntVec:
        """The numbers here of those that are new."""
        found = IntVec()
        for index in range(atoms.size):
            if atoms.data[index] > self.old_count:
                found.push(atoms.data[index] - self.old_count)
        return found

    def settled(self, atom_literals: IntVec, trail: Trail, externals: set[int]) -> IntVec:
        """The literals here of the older atoms that are fixed, and not external."""
        literals = IntVec()
        for index in range(self.imports.size):
            value = trail.values.data[atom_literals.data[self.imports.data[index]]]
            if value and self.imports.data[index] not in externals:
                literals.push(value * (self.new_count + 1 + index))
        return literals

    def add_inputs(
        self, externals: IntVec, defined: set[int], atom_literals: IntVec, trail: Trail
    ) -> None:
        """Lets the new `externals` and the older atoms, but for those `defined` now, be anything.

        What is fixed is stated, so that the rules which it makes idle get no clause or variable.
        """
        for index in range(externals.size):
            self.add_rule(CHOICE, 1, self.atom(externals.data[index]))
        for index in range(self.imports.size):
            atom = self.imports.data[index]
            value = trail.values.data[atom_literals.data[atom]]
            if atom not in defined:
                kind = DISJUNCTION if value else CHOICE
                self.add_rule(kind, 0 if value < 0 else 1, self.places.data[atom])

    def add_rule(self, kind: int, head_size: int, atom: int) -> None:
        """The atom is all of its head or all of its body."""
        self.program.rules.push(kind)
        self.program.rules.push(head_size)
        self.program.rules.push(1 - head_size)
        self.program.rules.push(atom)
