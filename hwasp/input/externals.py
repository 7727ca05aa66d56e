"""External atoms as clasp sees them: one that a rule defines is no longer external.

clasp first drops each rule that cannot derive its head, judged by the facts and the one-literal
constraints that precede it. So `a :- a.` and `a :- not a.` leave `a` external.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.input.constants import (
        CHOICE,
        DISJUNCTION,
        EXTERNAL_FREE,
        EXTERNAL_RELEASE,
        EXTERNAL_TRUE,
        RULE_HEADER,
        WEIGHT_RULE_HEADER,
    )
    from hwasp.input.program import Program
    from hwasp.vectors import ByteVec, IntVec, LongVec

OPEN = 0
FACT = 1
REQUIRED = 2
FORBIDDEN = 3
PULSE_MASK = 0xFFFF


class Definitions:
    """Finds the atoms that some rule defines, in one pass in the order of the file."""

    def __init__(self, atom_count: int) -> None:
        self.state = ByteVec()
        self.state.grow(atom_count + 1, OPEN)
        self.defined = ByteVec()
        self.defined.grow(atom_count + 1, 0)
        # The current rule: the weights of each open atom's literals, and what they must reach.
        self.positive = LongVec()
        self.positive.grow(atom_count + 1, 0)
        self.negative = LongVec()
        self.negative.grow(atom_count + 1, 0)
        self.open_atoms = IntVec()
        self.head = IntVec()
        self.bound = 0

    def scan(self, program: "Program", places: "IntVec", pulse: Pulse) -> None:
        rules, weighted = program.rules, program.weight_rules
        at = weighted_at = seen = steps = 0
        while at < rules.size or seen < places.size:
            steps += 1
            if steps & PULSE_MASK == 0:
                pulse()
            if seen < places.size and places.data[seen] == at:
                if weighted.data[weighted_at]:
                    self.head.push(weighted.data[weighted_at])
                self.bound = weighted.data[weighted_at + 1]
                body = weighted_at + WEIGHT_RULE_HEADER
                end = body + 2 * weighted.data[weighted_at + 2]
                for index in range(body, end, 2):
                    self.add_literal(weighted.data[index], weighted.data[index + 1])
                self.end_rule(DISJUNCTION)
                weighted_at = end
                seen += 1
            else:
                body = at + RULE_HEADER + rules.data[at + 1]
                end = body + rules.data[at + 2]
                self.head.extend(rules, at + RULE_HEADER, body)
                self.bound = end - body
                for index in range(body, end):
                    self.add_literal(rules.data[index], 1)
                self.end_rule(rules.data[at])
                at = end

    def add_literal(self, literal: int, weight: int) -> None:
        atom = abs(literal)
        state = self.state.data[atom]
        if state == (FACT if literal > 0 else FORBIDDEN):
            self.bound -= weight
        elif weight and (state == OPEN or (state == REQUIRED and literal > 0)):
            if self.positive.data[atom] == 0 and self.negative.data[atom] == 0:
                self.open_atoms.push(atom)
            if literal > 0:
                self.positive.data[atom] += weight
            else:
                self.negative.data[atom] += weight

    def end_rule(self, kind: int) -> None:
        total = reach = 0
        for index in range(self.open_atoms.size):
            atom = self.open_atoms.data[index]
            self.positive.data[atom] = min(self.positive.data[atom], max(self.bound, 0))
            self.negative.data[atom] = min(self.negative.data[atom], max(self.bound, 0))
            total += self.positive.data[atom] + self.negative.data[atom]
            reach += max(self.positive.data[atom], self.negative.data[atom])
        if reach >= self.bound:
            self.apply_rule(kind, total - max(self.bound, 0))
        for index in range(self.open_atoms.size):
            atom = self.open_atoms.data[index]
            self.positive.data[atom] = self.negative.data[atom] = 0
        self.open_atoms.size = self.head.size = 0

    def apply_rule(self, kind: int, slack: int) -> None:
        """Note the effect of a rule whose body can hold while literals of weight `slack` fail."""
        kept = 0
        satisfied = False
        for index in range(self.head.size):
            atom = self.head.data[index]
            if self.state.data[atom] == FACT or self.positive.data[atom] > slack:
                satisfied = True
            elif self.state.data[atom] != FORBIDDEN and self.negative.data[atom] <= slack:
                if kept == 0 or atom != self.head.data[0]:
                    self.head.data[kept] = atom
                    kept += 1
        if satisfied and kind != CHOICE:
            return
        for index in range(kept):
            self.defined.data[self.head.data[index]] = 1
        if kind == CHOICE:
            return
        if kept == 1 and self.bound <= 0:
            self.state.data[self.head.data[0]] = FACT
        elif kept == 0 and self.bound > 0 and self.open_atoms.size == 1:
            atom = self.open_atoms.data[0]
            if self.negative.data[atom] < self.bound:
                self.state.data[atom] = FORBIDDEN
            elif self.positive.data[atom] < self.bound:
                self.state.data[atom] = REQUIRED


def settle_externals(
    program: "Program", externals: "IntVec", places: "IntVec", pulse: Pulse
) -> list[tuple[int, int]]:
    """The kind and head of each bodiless rule that the (atom, value)... statements come to."""
    definitions = Definitions(program.atom_count)
    definitions.scan(program, places, pulse)
    values: dict[int, int] = {}
    for index in range(0, externals.size, 2):
        atom = externals.data[index]
        # The last statement counts, but a release is final.
        if not definitions.defined.data[atom] and values.get(atom) != EXTERNAL_RELEASE:
            values[atom] = externals.data[index + 1]
    kinds = {EXTERNAL_FREE: CHOICE, EXTERNAL_TRUE: DISJUNCTION}
    return [(kinds[value], external) for external, value in values.items() if value in kinds]
