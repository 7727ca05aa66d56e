"""Sorts out the rules of a step that earlier steps have made dead, and those that they forbid.

A rule is dead if no chain of rules derives its positive body from atoms that may be true. A
grounder makes such rules unless a cleanup has told it which atoms are false.
"""

import cython

from hwasp.pulse import idle
from hwasp.translate.excerpt import Extent

if not cython.compiled:
    from hwasp.core.trail import Trail
    from hwasp.program.constants import MAX_INT, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import ByteVec, IntVec

# The states of an atom. From DERIVED on, it may be true.
UNDERIVED = 0
FIXED_FALSE = 1
DERIVED = 2
FIXED_TRUE = 3
CLOSED = 4  # an earlier step has defined it
OPEN = 5  # it is external
# gringo writes rules nearly in the order of derivation. If that is not enough, all are kept.
MAX_PASSES = 16


class Sieve:
    @cython.locals(atom_literals=IntVec, trail=Trail, externals=IntVec, atom=cython.int)
    def __init__(
        self,
        program: Program,
        start: Extent,
        atom_literals: IntVec,
        trail: Trail,
        externals: IntVec,
    ) -> None:
        self.program = program
        self.start = start
        self.states = ByteVec()
        self.states.grow(self.program.atom_count + 1, UNDERIVED if start.atoms else DERIVED)
        for atom in range(1, atom_literals.size):
            value = trail.values.data[atom_literals.data[atom]]
            self.states.data[atom] = (
                CLOSED if value == 0 else FIXED_TRUE if value > 0 else FIXED_FALSE
            )
        for index in range(externals.size):
            self.states.data[externals.data[index]] = OPEN
        self.redefined = 0  # an atom that is closed, and in the head of a rule that is not dead
        self.open_heads: set[int] = set()  # the external atoms in such heads
        self.has_changed = True
        for _ in range(MAX_PASSES):
            if self.has_changed:
                self.derive()
        if self.has_changed:
            for atom in range(self.states.size):
                if self.states.data[atom] == UNDERIVED:
                    self.states.data[atom] = DERIVED
            self.derive()

    def rules(self) -> RuleCursor:
        rule = RuleCursor(self.program, idle)
        rule.end = self.start.rules
        return rule

    def weight_rules(self) -> WeightRuleCursor:
        rule = WeightRuleCursor(self.program)
        rule.end = self.start.weight_rules
        return rule

    def derive(self) -> None:
        self.has_changed = False
        rule = self.rules()
        while rule.advance():
            if rule.head_size and self.is_alive(rule):
                for position in range(rule.head_start, rule.body_start):
                    self.reach(rule.data.data[position])
        weighted = self.weight_rules()
        while weighted.advance():
            missing = weighted.bound
            for position in range(weighted.body_start, weighted.end, 2):
                if self.may_hold(weighted.data.data[position]):
                    missing -= weighted.data.data[position + 1]
            if missing <= 0:
                self.reach(weighted.head)

    def reach(self, atom: int) -> None:
        state = self.states.data[atom]
        if state == UNDERIVED:
            self.states.data[atom] = DERIVED
            self.has_changed = True
        elif state == CLOSED:
            self.redefined = self.redefined or atom
        elif state == OPEN:
            self.open_heads.add(atom)

    def may_hold(self, literal: int) -> bool:
        if literal > 0:
            return self.states.data[literal] >= DERIVED
        return self.states.data[-literal] != FIXED_TRUE

    def is_alive(self, rule: RuleCursor) -> bool:
        for position in range(rule.body_start, rule.end):
            if not self.may_hold(rule.data.data[position]):
                return False
        return True

    def is_violated(self) -> bool:
        """Whether the body of a constraint is true for good."""
        rule = self.rules()
        while rule.advance():
            position = rule.body_start
            while position < rule.end and self.holds(rule.data.data[position]):
                position += 1
            if position == rule.end and not rule.head_size:
                return True
        return False

    def holds(self, literal: int) -> bool:
        return self.states.data[abs(literal)] == (FIXED_TRUE if literal > 0 else FIXED_FALSE)

    def redefines(self, rule: RuleCursor) -> bool:
        for position in range(rule.head_start, rule.body_start):
            if self.states.data[rule.data.data[position]] == CLOSED:
                return True
        return False

    def drop(self, dead_too: bool, places: IntVec) -> None:
        """Drops the rules for closed atoms. `places` are as in `Builder`, and are kept in step."""
        rule = self.rules()
        data = rule.data.data
        write = rule.end
        place = 0
        while rule.advance():
            start = rule.head_start - RULE_HEADER
            is_kept = not self.redefines(rule) and (not dead_too or self.is_alive(rule))
            while place < places.size and places.data[place] <= start:
                places.data[place] = write
                places.data[place + 1] &= is_kept
                place += 2
            for position in range(start, rule.end if is_kept else start):
                data[write] = data[position]
                write += 1
            self.program.rule_count -= not is_kept
        rule.data.size = write
        while place < places.size:
            places.data[place] = write
            place += 2
        weighted = self.weight_rules()
        while weighted.advance():
            if self.states.data[weighted.head] == CLOSED:  # it stays, but can never apply
                weighted.data.data[weighted.body_start - WEIGHT_RULE_HEADER + 1] = MAX_INT
                for position in range(weighted.body_start, weighted.end, 2):
                    weighted.data.data[position + 1] = 0
