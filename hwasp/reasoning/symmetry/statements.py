"""All that decides a program's answers, as statements whose members each have a role.

A member is an atom, or a thing that is numbered after the atoms, such as a node of `#edge`. A
statement is hashed as a sum over its members, and the program as a sum over its statements, so no
order matters. Programs that differ have one fingerprint with a chance of about 2**-62.
"""

from collections.abc import Iterable

import cython

from hwasp.joins.collecting import values_of_facts
from hwasp.pulse import Pulse
from hwasp.translate.lazy_rules import MOST_EXPANDED_LITERALS, plan_instances

if not cython.compiled:
    from hwasp.joins.join import Join
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import ByteVec, IntVec, LongVec

# The kinds of statement. A bound or a priority is hashed into the kind.
RULE = 0
CHOICE = 1
WEIGHT_RULE = 2
EDGE = 3
LAZY_HEAD = 4
COST = 5
THING = 6  # which is thereby no atom
HEAD_ROLE = 0  # a body literal's role is its weight plus 1, with its sign
TAIL_ROLE = 2  # of an edge
# SplitMix64's multipliers, by Steele, Lea and Flood. Two bits are dropped to fit a `LongVec`.
FIRST_FACTOR = 0xBF58476D1CE4E5B9
SECOND_FACTOR = 0x94D049BB133111EB
MASK = 2**62 - 1
LOW_HALF = 2**32 - 1


def mix(value: int) -> int:
    value = (value + FIRST_FACTOR) & MASK
    value = ((value ^ (value >> 30)) * FIRST_FACTOR) & MASK
    value = ((value ^ (value >> 27)) * SECOND_FACTOR) & MASK
    return value ^ (value >> 31)


def joined(kind: int, number: int) -> int:
    """By halves, since `mix` drops two bits."""
    return mix(mix(mix(kind) + (number >> 32)) + (number & LOW_HALF))


class Statements:
    @cython.locals(program=Program)
    def __init__(self, program: Program, pulse: Pulse) -> None:
        self.pulse = pulse
        self.size = program.atom_count + 1
        self.kinds = LongVec()
        self.ends = IntVec()
        self.members = IntVec()
        self.roles = LongVec()
        # An answer is determined by its atoms of these two sorts.
        self.is_chosen = ByteVec()
        self.is_negated = ByteVec()
        self.is_chosen.grow(self.size, 0)
        self.is_negated.grow(self.size, 0)
        self.read_rules(program)
        self.is_complete = self.read_lazy_rules(program)
        self.read_edges(program.edges)

    def read_rules(self, program: Program) -> None:
        rule = RuleCursor(program, self.pulse)
        while rule.advance():
            for position in range(rule.head_start, rule.body_start):
                self.add(rule.data.data[position], HEAD_ROLE)
                if not rule.is_normal():
                    self.is_chosen.data[rule.data.data[position]] = 1
            for position in range(rule.body_start, rule.end):
                self.add_literal(rule.data.data[position], 0)
                if rule.head_size and rule.data.data[position] < 0:
                    self.is_negated.data[-rule.data.data[position]] = 1
            self.close(CHOICE if rule.is_choice else RULE)
        weighted = WeightRuleCursor(program)
        while weighted.advance():
            self.add(weighted.head, HEAD_ROLE)
            for position in range(weighted.body_start, weighted.end, 2):
                self.add_literal(weighted.data.data[position], weighted.data.data[position + 1])
            self.close(joined(WEIGHT_RULE, weighted.bound))

    def read_edges(self, edges: IntVec) -> None:
        first = self.size
        for start in range(0, edges.size, 3):
            while self.size <= first + max(edges.data[start], edges.data[start + 1]):
                self.add_thing(EDGE)
            self.add(first + edges.data[start], TAIL_ROLE)
            self.add(first + edges.data[start + 1], HEAD_ROLE)
            self.add_literal(edges.data[start + 2], 0)
            self.close(EDGE)

    def read_costs(self, minimize: LongVec) -> None:
        for start in range(0, minimize.size, 3):
            self.add_literal(minimize.data[start + 1], 0)
            self.close(joined(joined(COST, minimize.data[start]), minimize.data[start + 2]))

    def read_call(self, given: Iterable[int], assumed: Iterable[int]) -> None:
        """Atoms that may be true with no rule, and literals that must hold."""
        for atom in given:
            self.add(atom, HEAD_ROLE)
            self.close(CHOICE)
        for literal in assumed:
            self.add_literal(-literal, 0)
            self.close(RULE)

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
                self.is_chosen[atom] = 0
        return True

    def add_thing(self, sort: int) -> int:
        self.size += 1
        self.add(self.size - 1, HEAD_ROLE)
        self.close(joined(THING, sort))
        return self.size - 1

    def add(self, member: int, role: int) -> None:
        if member:
            self.members.push(member)
            self.roles.push(role)

    def add_literal(self, literal: int, weight: int) -> None:
        self.add(abs(literal), weight + 1 if literal > 0 else -weight - 1)

    def close(self, kind: int) -> None:
        self.kinds.push(kind)
        self.ends.push(self.members.size)

    def start(self, statement: int) -> int:
        return self.ends.data[statement - 1] if statement else 0

    def digest(self, statement: int, images: IntVec) -> int:
        """Of the statement with each member's image in its place."""
        total = mix(self.kinds.data[statement])
        for position in range(self.start(statement), self.ends.data[statement]):
            total += mix(mix(images.data[self.members.data[position]]) + self.roles.data[position])
        return mix(total)

    def fingerprint(self, statements: IntVec, images: IntVec) -> int:
        total = 0
        for index in range(statements.size):
            total = (total + self.digest(statements.data[index], images)) & MASK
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
