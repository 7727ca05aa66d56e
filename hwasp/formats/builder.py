"""Statements of a ground file, brought into the normal form of a `Program`.

Statements keep the order of the file, on which the meaning of externals depends. Weight rules are
stored apart, so their places among the others are noted. A weight rule keeps at most one head atom;
a choice or disjunction gets a fresh atom in between.
"""

import cython

from hwasp.formats.externals import settle_externals
from hwasp.program.shown_names import ShownNames
from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.formats.numbering import Numbering
    from hwasp.formats.scanner import Scanner
    from hwasp.program.constants import ALWAYS, CHOICE, DISJUNCTION, MAX_ATOM
    from hwasp.program.program import Program
    from hwasp.vectors import IntVec, LongVec


class Builder:
    """A parser fills `head` and `body`; the method that it then calls uses them up."""

    def __init__(self, scanner: "Scanner") -> None:
        self.scanner = scanner
        self.program = Program()
        self.numbering = Numbering()
        self.head = IntVec()
        self.body = IntVec()  # literals, or (literal, weight)...
        # (size of `program.rules`, whether the next rule there holds the head) per weight rule
        self.weight_rule_places = IntVec()
        # (size of `program.rules`, size of `weight_rule_places`, atom, value)...
        self.externals = IntVec()
        self.assumptions = IntVec()
        self.names = bytearray()
        self.name_ends = LongVec([0])

    def read_atom(self) -> int:
        return self.numbering.atom(self.scanner.number(1, MAX_ATOM, "an atom"))

    def read_literal(self) -> int:
        number = self.scanner.number(-MAX_ATOM, MAX_ATOM, "a literal")
        if number == 0:
            raise self.scanner.number_error("expected a literal, found '0'")
        return self.numbering.atom(number) if number > 0 else -self.numbering.atom(-number)

    def add_rule(self, kind: int) -> None:
        if kind != CHOICE or self.head.size:
            rules = self.program.rules
            start = rules.size + 3
            rules.reserve(start + self.head.size + self.body.size)
            rules.data[start - 3] = kind
            rules.data[start - 2] = self.head.size
            rules.data[start - 1] = self.body.size
            for index in range(self.head.size):
                rules.data[start + index] = self.head.data[index]
            start += self.head.size
            for index in range(self.body.size):
                rules.data[start + index] = self.body.data[index]
            rules.size = start + self.body.size
            self.program.rule_count += 1
        self.head.size = self.body.size = 0

    def add_unit_rule(self, kind: int, atom: int, literal: int) -> None:
        """A rule with at most one head atom and one body literal; 0 stands for none."""
        if atom:
            self.head.push(atom)
        if literal:
            self.body.push(literal)
        self.add_rule(kind)

    def add_weight_rule(self, kind: int, bound: int) -> None:
        split = kind == CHOICE or self.head.size > 1
        if split:
            atom = self.numbering.fresh()
        else:
            atom = self.head.pop() if self.head.size else 0
        rules = self.program.weight_rules
        rules.push(atom)
        rules.push(bound)
        rules.push(self.body.size // 2)
        rules.extend(self.body, 0, self.body.size)
        self.weight_rule_places.push(self.program.rules.size)
        self.weight_rule_places.push(split and self.head.size > 0)
        self.program.rule_count += 1
        self.body.size = 0
        if split:
            self.body.push(atom)
            self.add_rule(kind)

    def add_minimize(self, priority: int) -> None:
        self.program.priorities.add(priority)
        for index in range(0, self.body.size, 2):
            self.add_cost(priority, self.body.data[index], self.body.data[index + 1])
        self.body.size = 0

    def add_cost(self, priority: int, literal: int, weight: int) -> None:
        """The caller adds the priority to `program.priorities`."""
        self.program.minimize.push(priority)
        self.program.minimize.push(literal)
        self.program.minimize.push(weight)

    def add_external(self, atom: int, value: int) -> None:
        self.externals.push(self.program.rules.size)
        self.externals.push(self.weight_rule_places.size)
        self.externals.push(atom)
        self.externals.push(value)

    def condition(self) -> int:
        """One literal that holds when all of `body` does."""
        if self.body.size <= 1:
            return self.body.pop() if self.body.size else ALWAYS
        atom = self.numbering.fresh()
        self.head.push(atom)
        self.add_rule(DISJUNCTION)
        return atom

    def show(self, name: bytes, condition: int) -> None:
        self.names += name
        self.name_ends.push(len(self.names))
        self.program.shown.push(condition)

    def expect_end(self, format: str) -> None:
        if self.scanner.more():
            raise self.scanner.error(
                f"text follows the end of the program; incremental {format},"
                " with more than one step, is not supported"
            )

    def finish(self, pulse: Pulse) -> "Program":
        self.program.atom_count = self.numbering.count()
        self.program.shown_names = ShownNames(self.names, self.name_ends)
        if self.externals.size:
            settled = settle_externals(self.program, self.externals, self.weight_rule_places, pulse)
            for kind, atom in settled:
                self.add_unit_rule(kind, atom, 0)
        # Last, since an assumption has no say in which atoms are external.
        for literal in self.assumptions:
            self.add_unit_rule(DISJUNCTION, 0, -literal)
        return self.program
