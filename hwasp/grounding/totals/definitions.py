"""Sees through the atoms that have just one rule, to the literals for which they stand."""

import cython

if not cython.compiled:
    from hwasp.program.constants import DISJUNCTION, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program
    from hwasp.vectors import IntVec

NO_RULE = -1
OPAQUE = -2


class Definitions:
    @cython.locals(program=Program, true_atoms=IntVec)
    def __init__(self, program: "Program", true_atoms: "IntVec") -> None:
        """Takes the `true_atoms` out of all positive bodies."""
        self.rules = program.rules
        self.places = IntVec()  # by atom: where its rule is
        self.places.grow(program.atom_count + 1, NO_RULE)
        is_true = IntVec()
        is_true.grow(program.atom_count + 1, 0)
        for index in range(true_atoms.size):
            is_true.data[true_atoms.data[index]] = 1
        self.index_rules(is_true)
        start = 0
        while start < program.weight_rules.size:
            self.places.data[program.weight_rules.data[start]] = OPAQUE
            start += WEIGHT_RULE_HEADER + 2 * program.weight_rules.data[start + 2]

    def index_rules(self, is_true: "IntVec") -> None:
        data = self.rules.data
        start = size = 0
        while start < self.rules.size:
            kind, heads = data[start], data[start + 1]
            body = start + RULE_HEADER + heads
            end = body + data[start + 2]
            place = size
            for position in range(start, end):
                number = data[position]
                if start + RULE_HEADER <= position < body:
                    is_first = (
                        kind == DISJUNCTION and heads == 1 and self.places.data[number] == NO_RULE
                    )
                    self.places.data[number] = place if is_first else OPAQUE
                if position < body or number < 0 or not is_true.data[number]:
                    data[size] = number
                    size += 1
            data[place + 2] = size - place - RULE_HEADER - heads
            start = end
        self.rules.size = size

    def body(self, atom: int) -> list[int] | None:
        """Of its one rule, if that is a plain one."""
        place = self.places.data[atom]
        if place < 0:
            return None
        start = place + RULE_HEADER + 1
        return [self.rules.data[at] for at in range(start, start + self.rules.data[place + 2])]
