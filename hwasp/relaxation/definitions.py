"""The rules of each atom, and what their shapes tell: equivalences and ladders.

A rule is named by its offset in `Program.rules`, and a weight rule by the complement of its own.
A *ladder* is one sum under several bounds, each with a head that has no other rule: its *rungs*.
"""

import cython

from hwasp.core.solver import Solver
from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.program.constants import CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.relaxation.speakers import Speakers
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.translate.translation import Translation
    from hwasp.vectors import ByteVec, IntVec

NO_LADDER = -1
LEAST_RUNGS = 3  # two are the bounds of one aggregate, which do as well with a row each
LONGEST_COMPARED_BODY = 8


class Definitions:
    @cython.locals(program=Program, translation=Translation, inputs=IntVec)
    def __init__(
        self, program: Program, translation: Translation, inputs: IntVec, solver: Solver
    ) -> None:
        """The `inputs` are atoms that may be true without a rule for them, as externals are."""
        self.program = program
        self.atom_literals = translation.atom_literals
        self.speakers = Speakers(solver.trail.variable_count, translation.eliminated)
        self.is_input = ByteVec()
        self.is_input.grow(self.atom_literals.size, 0)
        for index in range(inputs.size):
            self.is_input.data[inputs.data[index]] = 1
        self.rules_of = Lists(self.atom_literals.size)
        self.atoms_of = Lists(self.speakers.variable_count)  # by a speaker's variable
        self.ladders = Lists()  # each has its rules, by rising bound
        self.ladder_of = IntVec()  # by atom
        self.ladder_of.grow(self.atom_literals.size, NO_LADDER)
        self.index_rules(solver.pulse)
        self.merge_equivalents()
        self.find_ladders(solver.pulse)

    def literal(self, literal: int) -> int:
        lit: int = self.speakers.of(self.atom_literals.data[abs(literal)] ^ (literal < 0))
        return lit

    def is_normal(self, rule: int) -> bool:
        return self.program.rules.data[rule] != CHOICE and self.program.rules.data[rule + 1] == 1

    def has_one_rule(self, atom: int) -> bool:
        return atom > 0 and self.rules_of.length(atom) == 1 and not self.is_input.data[atom]

    def first_rule(self, atom: int) -> int:
        return self.rules_of.pool.data[self.rules_of.start(atom)]

    def index_rules(self, pulse: Pulse) -> None:
        rule = RuleCursor(self.program, pulse)
        while rule.advance():
            for position in range(rule.head_start, rule.body_start):
                self.rules_of.push(rule.data.data[position], rule.head_start - RULE_HEADER)
        weighted = WeightRuleCursor(self.program)
        while weighted.advance():
            self.rules_of.push(weighted.head, ~(weighted.body_start - WEIGHT_RULE_HEADER))

    def merge_equivalents(self) -> None:
        """An atom with one rule is that literal of the body which implies the others."""
        rules = self.program.rules.data
        for atom in range(1, self.atom_literals.size):
            rule = self.first_rule(atom) if self.has_one_rule(atom) else -1
            if rule >= 0 and self.is_normal(rule) and rules[rule + 2] <= LONGEST_COMPARED_BODY:
                start = rule + RULE_HEADER + 1
                for position in range(start, start + rules[rule + 2]):
                    if self.implies_all(rules[position], start, start + rules[rule + 2]):
                        self.speakers.merge(self.literal(atom), self.literal(rules[position]))
                        break
        for atom in range(1, self.atom_literals.size):
            if self.rules_of.length(atom):
                self.atoms_of.push(self.literal(atom) >> 1, atom)

    def implies_all(self, literal: int, start: int, end: int) -> bool:
        rules = self.program.rules.data
        for position in range(start, end):
            if rules[position] != literal and not self.needs(literal, rules[position]):
                return False
        return True

    def needs(self, atom: int, literal: int) -> bool:
        """As a choice needs its condition, which the grounder joins to it again in each sum."""
        if not self.has_one_rule(atom) or self.first_rule(atom) < 0:
            return False
        rules = self.program.rules.data
        rule = self.first_rule(atom)
        start = rule + RULE_HEADER + rules[rule + 1]
        for position in range(start, start + min(rules[rule + 2], LONGEST_COMPARED_BODY)):
            if self.literal(rules[position]) == self.literal(literal):
                return True
        return False

    def find_ladders(self, pulse: Pulse) -> None:
        data = self.program.weight_rules
        rungs_of: dict[bytes, list[tuple[int, int]]] = {}
        rule = WeightRuleCursor(self.program)
        while rule.advance():
            if self.has_one_rule(rule.head):
                offset = rule.body_start - WEIGHT_RULE_HEADER
                terms = data.store[rule.body_start : rule.body_start + 2 * data.data[offset + 2]]
                rungs_of.setdefault(terms.tobytes(), []).append((data.data[offset + 1], offset))
                if rule.head & 0xFFF == 0:
                    pulse()
        ladder = 0
        for rungs in rungs_of.values():
            if len(rungs) >= LEAST_RUNGS:
                self.ladders.grow(ladder + 1)
                for _, offset in sorted(rungs):
                    self.ladders.push(ladder, ~offset)
                    self.ladder_of.data[data.data[offset]] = ladder
                ladder += 1
