"""External atoms as clasp sees them: one that a rule defines is no longer external.

Only the rules that clasp keeps as it reads count, so `a :- a.` leaves `a` external. It drops a rule
that cannot derive its head, given the facts and one-literal constraints before it; a rule whose
body is that of a constraint; and a disjunction of which an atom, not yet used, becomes a fact.

Simpler readings change answers. Of 3,000 random source programs with an `#external`, this one gives
other answers than clingo on 1. Looking at each rule alone does so on 8, and counting every rule
on 65.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.program.constants import (
        CHOICE,
        DISJUNCTION,
        EXTERNAL_FREE,
        EXTERNAL_RELEASE,
        EXTERNAL_TRUE,
        RULE_HEADER,
        WEIGHT_RULE_HEADER,
    )
    from hwasp.program.program import Program
    from hwasp.vectors import ByteVec, IntVec, LongVec

OPEN = 0
FACT = 1
REQUIRED = 2
FORBIDDEN = 3
DECLARED = 1
USED = 2
EXTERNAL_SIZE = 4
PULSE_MASK = 0xFFF


class Definitions:
    """Follows the statements in the order of the file."""

    def __init__(self, atom_count: int, externals: "IntVec", watched: "ByteVec") -> None:
        self.externals = externals
        self.watched = watched  # the atoms in bodies of rules for external atoms
        self.values: dict[int, int] = {}
        self.flags = ByteVec()
        self.flags.grow(atom_count + 1, 0)
        for index in range(0, externals.size, EXTERNAL_SIZE):
            self.flags[externals[index + 2]] = DECLARED
        # A support is the list of external atoms in the head of a rule, emptied when it is dropped.
        self.support_counts: dict[int, int] = {}
        self.by_body: dict[object, list[list[int]]] = {}
        self.by_disjunct: dict[int, list[list[int]]] = {}
        self.false_bodies: set[object] = set()
        self.state = ByteVec()
        self.state.grow(atom_count + 1, OPEN)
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
        externals = self.externals
        at = weighted_at = seen = declared = steps = 0
        while at < rules.size or seen < places.size or declared < externals.size:
            steps += 1
            if steps & PULSE_MASK == 0:
                pulse()
            if (
                declared < externals.size
                and externals.data[declared] == at
                and externals.data[declared + 1] == seen
            ):
                self.declare(externals.data[declared + 2], externals.data[declared + 3])
                declared += EXTERNAL_SIZE
            elif seen < places.size and places.data[seen] == at:
                kind = DISJUNCTION
                if places.data[seen + 1]:
                    kind = rules.data[at]
                    body = at + RULE_HEADER + rules.data[at + 1]
                    self.head.extend(rules, at + RULE_HEADER, body)
                    at = body + 1
                elif weighted.data[weighted_at]:
                    self.head.push(weighted.data[weighted_at])
                self.bound = weighted.data[weighted_at + 1]
                body = weighted_at + WEIGHT_RULE_HEADER
                end = body + 2 * weighted.data[weighted_at + 2]
                for index in range(body, end, 2):
                    self.add_literal(weighted.data[index], weighted.data[index + 1])
                self.end_rule(kind)
                weighted_at = end
                seen += 2
            else:
                body = at + RULE_HEADER + rules.data[at + 1]
                end = body + rules.data[at + 2]
                self.head.extend(rules, at + RULE_HEADER, body)
                self.bound = end - body
                for index in range(body, end):
                    self.add_literal(rules.data[index], 1)
                self.end_rule(rules.data[at])
                at = end

    def declare(self, atom: int, value: int) -> None:
        """The last statement counts, but a release is final."""
        if not self.support_counts.get(atom) and self.values.get(atom) != EXTERNAL_RELEASE:
            self.values[atom] = value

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
            self.apply_rule(kind, total - max(self.bound, 0), reach - max(self.bound, 0))
        for index in range(self.open_atoms.size):
            atom = self.open_atoms.data[index]
            self.positive.data[atom] = self.negative.data[atom] = 0
        self.open_atoms.size = self.head.size = 0

    def apply_rule(self, kind: int, slack: int, spare: int) -> None:
        """The weights exceed the bound by `slack`, and those that can hold at once by `spare`."""
        kept = 0
        satisfied = False
        for index in range(self.head.size):
            atom = self.head.data[index]
            if self.state.data[atom] == FACT or self.positive.data[atom] > slack:
                satisfied = True
            elif self.state.data[atom] != FORBIDDEN and (
                max(self.positive.data[atom], self.negative.data[atom]) <= spare
            ):
                if kept == 0 or atom != self.head.data[0]:
                    self.head.data[kept] = atom
                    kept += 1
        if satisfied and kind != CHOICE:
            return
        self.head.size = kept
        if kept:
            self.add_support(kind, slack)
        elif kind != CHOICE:
            self.add_constraint(slack)

    def add_support(self, kind: int, slack: int) -> None:
        first = self.head.data[0]
        if kind != CHOICE and self.head.size == 1 and self.bound <= 0:
            self.state.data[first] = FACT
            if self.by_disjunct and not self.flags.data[first] & USED and first not in self.values:
                self.withdraw(self.by_disjunct.pop(first, []))
        self.mark_used()
        for index in range(self.head.size):
            if self.flags.data[self.head.data[index]] & DECLARED:
                self.support_externals(kind, self.body_key(slack))
                break

    def support_externals(self, kind: int, body: object) -> None:
        for atom in self.open_atoms.tolist():
            self.watched.data[atom] = 1
        if body in self.false_bodies:
            return
        head = self.head.tolist()
        support = [atom for atom in head if self.flags.data[atom] & DECLARED]
        for atom in support:
            self.support_counts[atom] = self.support_counts.get(atom, 0) + 1
        if kind == CHOICE or len(head) == 1:
            self.by_body.setdefault(body, []).append(support)
        else:
            for atom in head:
                self.by_disjunct.setdefault(atom, []).append(support)

    def add_constraint(self, slack: int) -> None:
        if self.bound > 0 and self.open_atoms.size == 1:
            atom = self.open_atoms.data[0]
            if self.negative.data[atom] < self.bound:
                self.state.data[atom] = FORBIDDEN
            elif self.positive.data[atom] < self.bound:
                self.state.data[atom] = REQUIRED
        else:
            self.mark_used()
        for index in range(self.open_atoms.size):
            if not self.watched.data[self.open_atoms.data[index]]:
                return
        body = self.body_key(slack)
        self.false_bodies.add(body)
        self.withdraw(self.by_body.pop(body, []))

    def mark_used(self) -> None:
        for index in range(self.open_atoms.size if self.bound > 0 else 0):
            self.flags.data[self.open_atoms.data[index]] |= USED

    def body_key(self, slack: int) -> object:
        weights = {}
        for atom in self.open_atoms.tolist():
            if self.positive.data[atom]:
                weights[atom] = self.positive.data[atom]
            if self.negative.data[atom]:
                weights[-atom] = self.negative.data[atom]
        if not weights or min(weights.values()) > slack:
            return frozenset(weights)
        return self.bound, frozenset(weights.items())

    def withdraw(self, supports: list[list[int]]) -> None:
        for support in supports:
            while support:
                self.support_counts[support.pop()] -= 1


def settle_externals(
    program: "Program", externals: "IntVec", places: "IntVec", pulse: Pulse
) -> list[tuple[int, int]]:
    """The kind and head of each bodiless rule that the external statements come to."""
    watched = ByteVec()
    watched.grow(program.atom_count + 1, 0)
    definitions = Definitions(program.atom_count, externals, watched)
    definitions.scan(program, places, pulse)
    if definitions.support_counts:
        # Now that `watched` is complete, constraints that precede a rule count too.
        definitions = Definitions(program.atom_count, externals, watched)
        definitions.scan(program, places, pulse)
    kinds = {EXTERNAL_FREE: CHOICE, EXTERNAL_TRUE: DISJUNCTION}
    return [
        (kinds[value], atom)
        for atom, value in definitions.values.items()
        if value in kinds and not definitions.support_counts.get(atom)
    ]


def defined_externals(
    program: "Program", atoms: list[int], places: "IntVec", settled: "IntVec", pulse: Pulse
) -> set[int]:
    """Which of these external atoms the rules define. The `settled` literals hold already."""
    externals = IntVec([item for atom in atoms for item in (0, 0, atom, EXTERNAL_FREE)])
    watched = ByteVec()
    watched.grow(program.atom_count + 1, 0)
    for _ in range(2):
        definitions = Definitions(program.atom_count, externals, watched)
        for literal in settled:
            definitions.state.data[abs(literal)] = FACT if literal > 0 else FORBIDDEN
        definitions.scan(program, places, pulse)
    return set(filter(definitions.support_counts.get, atoms))
