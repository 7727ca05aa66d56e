"""All that decides a program's answers, as statements whose atoms each have a role.

A statement is hashed as a sum over its atoms, and the program as a sum over its statements, so no
order matters. Programs that differ have one fingerprint with a chance of about 2**-62.
"""

import cython

from hwasp.joins.collecting import values_of_facts
from hwasp.pulse import Pulse
from hwasp.translate.lazy_rules import MOST_EXPANDED_LITERALS, plan_instances

if not cython.compiled:
    from hwasp.joins.join import Join
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import IntVec, LongVec

# The kinds of statement. A bound, or the nodes of an edge, add a multiple of KINDS.
RULE = 0
CHOICE = 1
WEIGHT_RULE = 2
EDGE = 3
LAZY_HEAD = 4
KINDS = 5
HEAD_ROLE = 0  # a body literal's role is its weight plus 1, with its sign
# SplitMix64's multipliers, by Steele, Lea and Flood. Two bits are dropped to fit a `LongVec`.
FIRST_FACTOR = 0xBF58476D1CE4E5B9
SECOND_FACTOR = 0x94D049BB133111EB
MASK = 2**62 - 1


def mix(value: int) -> int:
    value = (value + FIRST_FACTOR) & MASK
    value = ((value ^ (value >> 30)) * FIRST_FACTOR) & MASK
    value = ((value ^ (value >> 27)) * SECOND_FACTOR) & MASK
    return value ^ (value >> 31)


class Statements:
    @cython.locals(program=Program)
    def __init__(self, program: Program, pulse: Pulse) -> None:
        self.pulse = pulse
        self.size = program.atom_count + 1
        self.kinds = LongVec()
        self.ends = IntVec()
        self.atoms = IntVec()
        self.roles = LongVec()
        self.read_rules(program)
        for start in range(0, program.edges.size, 3):
            self.add_literal(program.edges.data[start + 2], 0)
            nodes = program.edges[start] * program.edges.size + program.edges[start + 1]
            self.close(EDGE + KINDS * nodes)
        self.is_complete = self.read_lazy_rules(program)

    def read_rules(self, program: Program) -> None:
        rule = RuleCursor(program, self.pulse)
        while rule.advance():
            for position in range(rule.head_start, rule.body_start):
                self.add(rule.data.data[position], HEAD_ROLE)
            for position in range(rule.body_start, rule.end):
                self.add_literal(rule.data.data[position], 0)
            self.close(CHOICE if rule.is_choice else RULE)
        weighted = WeightRuleCursor(program)
        while weighted.advance():
            self.add(weighted.head, HEAD_ROLE)
            for position in range(weighted.body_start, weighted.end, 2):
                self.add_literal(weighted.data.data[position], weighted.data.data[position + 1])
            bound = weighted.bound
            self.close(WEIGHT_RULE + KINDS * bound)

    def read_lazy_rules(self, program: Program) -> bool:
        """Each instance is a constraint, with `not l` for a head. False if there are too many."""
        if not program.lazy:
            return True
        instances = Instances(self, program)
        for lazy_rule in program.lazy.rules:
            if lazy_rule.origin.instances * len(lazy_rule.tables) > MOST_EXPANDED_LITERALS:
                return False
            instances.run(plan_instances(lazy_rule), 0)
            for atom in lazy_rule.private_heads:
                self.add(atom, HEAD_ROLE)
                self.close(LAZY_HEAD)
        return True

    def add(self, atom: int, role: int) -> None:
        self.atoms.push(atom)
        self.roles.push(role)

    def add_literal(self, literal: int, weight: int) -> None:
        self.add(abs(literal), weight + 1 if literal > 0 else -weight - 1)

    def close(self, kind: int) -> None:
        self.kinds.push(kind)
        self.ends.push(self.atoms.size)

    def start(self, statement: int) -> int:
        return self.ends.data[statement - 1] if statement else 0

    def digest(self, statement: int, colours: LongVec) -> int:
        total = mix(self.kinds.data[statement])
        for position in range(self.start(statement), self.ends.data[statement]):
            total += mix(mix(colours.data[self.atoms.data[position]]) + self.roles.data[position])
        return mix(total)

    def refine(self, colours: LongVec) -> LongVec:
        """Each atom's new colour tells its old one, and those in the statements that have it."""
        self.pulse()
        refined = LongVec()
        for atom in range(self.size):
            refined.push(mix(colours.data[atom]))
        refined.data[0] = 0  # no atom at all, which keeps the least colour and so its place
        for statement in range(self.kinds.size):
            digest = self.digest(statement, colours)
            for position in range(self.start(statement), self.ends.data[statement]):
                atom = self.atoms.data[position]
                if atom:
                    colour = refined.data[atom] + mix(digest + self.roles.data[position])
                    refined.data[atom] = colour & MASK
        return refined

    def fingerprint(self, colours: LongVec) -> int:
        total = 0
        for statement in range(self.kinds.size):
            total = (total + self.digest(statement, colours)) & MASK
        return total


class Instances(Join):
    @cython.locals(statements=Statements, program=Program)
    def __init__(self, statements: Statements, program: Program) -> None:
        assert program.lazy
        values = values_of_facts(2 * statements.size)
        Join.__init__(self, program.lazy.terms, values, statements.pulse)
        self.statements = statements

    def found(self) -> bool:
        for place in range(self.chosen.size):
            lit = self.chosen.data[place]
            if lit >> 1:
                self.statements.add_literal(-(lit >> 1) if lit & 1 else lit >> 1, 0)
        self.statements.close(RULE)
        return True
