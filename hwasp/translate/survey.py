"""What one pass over the rules tells about each atom."""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.program.program import Program
    from hwasp.translate.demand import Demand
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import ByteVec, IntVec


class Survey:
    @cython.locals(program=Program)
    def __init__(self, program: Program, wide_atom_rules: int, pulse: Pulse) -> None:
        size = program.atom_count + 1
        # 1 for a fact. -1 for an atom that has no rule or is forbidden, even if it is a fact.
        self.values = ByteVec()
        self.values.grow(size, 0)
        self.rule_counts = IntVec()
        self.rule_counts.grow(size, 0)
        self.long_body_counts = IntVec()
        self.long_body_counts.grow(size, 0)
        self.originals = IntVec()  # b for a rule `a :- b`, which counts if it is the only one
        self.originals.grow(size, 0)
        self.may_recurse = ByteVec()  # it has a rule with a positive body literal
        self.may_recurse.grow(size, 0)
        self.is_wide = ByteVec()
        self.is_wide.grow(size, 0)
        rule = RuleCursor(program, pulse)
        while rule.advance():
            self.note_rule(rule)
        weight_rule = WeightRuleCursor(program)
        while weight_rule.advance():
            self.rule_counts.data[weight_rule.head] += 1
            self.may_recurse.data[weight_rule.head] = 1
        self.values.data[0] = -1  # the head of a weight constraint
        for atom in range(size):
            if self.rule_counts.data[atom] == 0:
                self.values.data[atom] = -1
            if self.rule_counts.data[atom] != 1:
                self.originals.data[atom] = 0
            if self.values.data[atom]:
                self.may_recurse.data[atom] = 0
                self.long_body_counts.data[atom] = 0
        self.find_wide_atoms(program, wide_atom_rules, pulse)

    def note_rule(self, rule: RuleCursor) -> None:
        data = rule.data.data
        if rule.head_size == 0:
            if rule.body_size == 1 and data[rule.body_start] > 0 and not rule.is_choice:
                self.values.data[data[rule.body_start]] = -1
        else:
            positive = False
            for position in range(rule.body_start, rule.end):
                positive = positive or data[position] > 0
            for position in range(rule.head_start, rule.body_start):
                self.rule_counts.data[data[position]] += 1
                self.may_recurse.data[data[position]] |= positive
            head = data[rule.head_start]
            if rule.is_normal() and rule.body_size > 1:
                self.long_body_counts.data[head] += 1
            elif rule.is_normal() and rule.body_size == 1:
                self.originals.data[head] = max(0, data[rule.body_start])
            elif rule.is_normal() and rule.body_size == 0 and self.values.data[head] == 0:
                self.values.data[head] = 1

    def find_wide_atoms(self, program: Program, threshold: int, pulse: Pulse) -> None:
        """The bodies of a wide atom get no variables; source pointers see to its support.

        Body variables help when an atom is forced to be true. So an atom is wide if it has several
        rules and is only ever forbidden, or if it is part of a flood of bodies.
        """
        several = threshold // 6 + 1
        if self.count_bodies(threshold) // threshold // threshold >= 2 * threshold:
            for atom in range(self.is_wide.size):
                self.is_wide.data[atom] = self.long_body_counts.data[atom] >= threshold
        elif self.count_bodies(several) // threshold >= threshold:
            demand = Demand(program, pulse)
            for atom in range(self.is_wide.size):
                if self.long_body_counts.data[atom] >= several:
                    self.is_wide.data[atom] = not demand.may_be_wanted(atom)

    def count_bodies(self, least: int) -> int:
        """The long bodies of all atoms that have at least so many."""
        bodies = 0
        for atom in range(self.long_body_counts.size):
            if self.long_body_counts.data[atom] >= least:
                bodies += self.long_body_counts.data[atom]
        return bodies
