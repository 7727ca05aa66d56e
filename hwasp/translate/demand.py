"""Which atoms a constraint can force to be true, as opposed to only forbidding them.

A constraint wants its body false, and the objective wants its costly literals false. A wish for a
head passes to its bodies, and negation turns it round. The body of a choice can only be wanted
true, and a disjunction passes on both wishes. The result only selects wide atoms, so it bears on
speed and never on the answers.
"""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.vectors import ByteVec

WANTED_TRUE = 1
WANTED_FALSE = 2
# A wish may travel only one rule in a sweep, so a fixpoint can take quadratic time. If so many
# sweeps reach none, every atom counts as wanted.
MAX_SWEEPS = 10


class Demand:
    @cython.locals(program=Program)
    def __init__(self, program: Program, pulse: Pulse) -> None:
        self.wishes = ByteVec()
        self.wishes.grow(program.atom_count + 1, 0)
        self.wishes.data[0] = WANTED_FALSE  # the head of a weight constraint
        for term in range(0, program.minimize.size, 3):
            wish = WANTED_FALSE if program.minimize.data[term + 2] > 0 else WANTED_TRUE
            self.pass_on(wish, program.minimize.data[term + 1])
        self.changed = True
        for _ in range(MAX_SWEEPS):
            if self.changed:
                self.sweep(program, pulse)

    def sweep(self, program: Program, pulse: Pulse) -> None:
        self.changed = False
        rule = RuleCursor(program, pulse)
        while rule.advance():
            if rule.is_normal():
                wish = self.wishes.data[rule.data.data[rule.head_start]]
            elif rule.is_choice:
                wish = WANTED_TRUE
            else:
                wish = WANTED_TRUE | WANTED_FALSE if rule.head_size else WANTED_FALSE
                for position in range(rule.head_start, rule.body_start):
                    self.pass_on(wish, rule.data.data[position])
            for position in range(rule.body_start, rule.end):
                self.pass_on(wish, rule.data.data[position])
        weighted = WeightRuleCursor(program)
        while weighted.advance():
            for position in range(weighted.body_start, weighted.end, 2):
                self.pass_on(self.wishes.data[weighted.head], weighted.data.data[position])

    def pass_on(self, wish: int, literal: int) -> None:
        if literal < 0:
            wish = (wish & WANTED_TRUE) << 1 | (wish & WANTED_FALSE) >> 1
        if wish & ~self.wishes.data[abs(literal)]:
            self.wishes.data[abs(literal)] |= wish
            self.changed = True

    def may_be_wanted(self, atom: int) -> bool:
        return self.changed or self.wishes.data[atom] & WANTED_TRUE != 0
