"""What one pass over the rules tells about each atom, and which atoms are wide.

A long body, one of two or more literals, usually costs a variable and a clause for each literal. A
wide atom's bodies get none: each rule is one clause, and source pointers check that the atom has
support. This keeps millions of rules cheap, as in the Partner Units encodings. The price is that a
true atom does not force its last possible body, and that learning cannot name a body. The answers
are the same whichever atoms are wide.

The limits all follow from `wide_atom_rules`, so that a small value brings both cases to a small
test. Call it T; the figures are for its default, 48. The first case that applies decides.

1. A flood: the atoms with at least T long bodies have 2 * T**3 (221,184) or more in all. Variables
   for so many would be the main cost of the run, so all these atoms are wide.
2. The atoms with several (9 or more) long bodies have T**2 (2,304) or more in all. Those that
   constraints can only forbid are wide: nothing forces them true, so they lose little.

With fewer bodies there is too little to save, and no atom is wide.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.program.program import Program
    from hwasp.translate.demand import Demand
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import ByteVec, IntVec

FLOOD_FACTOR = 2  # times T**3. A flood takes bodies from atoms that need them, so it must be huge
SEVERAL_DIVISOR = 6  # several is over T // 6: an atom that is only forbidden needs less to gain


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
        self.find_wide_atoms(program, max(1, wide_atom_rules), pulse)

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
        several = threshold // SEVERAL_DIVISOR + 1
        # The counts are divided, because a power of the threshold could overflow.
        if self.count_bodies(threshold) // threshold // threshold >= FLOOD_FACTOR * threshold:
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
