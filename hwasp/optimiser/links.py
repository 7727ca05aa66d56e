"""What the ground program tells about which atoms make an answer, and which belong together."""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.core.lists import Lists
    from hwasp.core.solver import Solver
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor
    from hwasp.translate.translation import Translation
    from hwasp.vectors import ByteVec, IntVec

MAX_MEMBERS = 3_000_000  # of a larger program, an even sample of the plain rules is linked


def guessed_atoms(program: Program, pulse: Pulse) -> IntVec:
    """The heads of choices and disjunctions, in the grounder's order."""
    marks = ByteVec()
    marks.grow(program.atom_count + 1, 0)
    rule = RuleCursor(program, pulse)
    while rule.advance():
        if rule.is_choice or rule.head_size > 1:
            for position in range(rule.head_start, rule.body_start):
                marks.data[rule.data.data[position]] = 1
    for atom in program.lazy.private_atoms if program.lazy else ():
        marks[atom] = 0  # the heads of lazy rules only look like choices
    atoms = IntVec()
    for atom in range(marks.size):
        if marks.data[atom]:
            atoms.push(atom)
    return atoms


class Links:
    """Each rule links the variables of its atoms, except those that are fixed."""

    def __init__(self, program: Program, translation: Translation, solver: Solver) -> None:
        self.solver = solver
        self.translation = translation
        self.members = IntVec()  # link i has the literals of the atoms from starts[i] on
        self.starts = IntVec([0])
        self.of_variable = Lists(solver.trail.variable_count)
        self.read(program)
        self.index()

    def read(self, program: Program) -> None:
        stride = program.rules.size // MAX_MEMBERS + 1
        rule = RuleCursor(program, self.solver.pulse)
        while rule.advance():
            # A plain choice says nothing about its heads.
            if rule.count % stride == 0 and (rule.body_size or not rule.is_choice):
                for position in range(rule.head_start, rule.end):
                    self.mention(rule.data.data[position])
                self.close()
        weighted = WeightRuleCursor(program)
        while weighted.advance():
            self.mention(weighted.head)
            for position in range(weighted.body_start, weighted.end, 2):
                self.mention(weighted.data.data[position])
            self.close()

    def mention(self, literal: int) -> None:
        trail = self.solver.trail
        lit = self.translation.atom_literals.data[abs(literal)]
        is_fixed = trail.is_fixed(lit) or trail.is_fixed(lit ^ 1)
        if not is_fixed or self.translation.eliminated.data[lit >> 1]:
            self.members.push(lit)

    def close(self) -> None:
        start = self.starts.data[self.starts.size - 1]
        for position in range(start + 1, self.members.size):
            if self.members.data[position] >> 1 != self.members.data[start] >> 1:
                self.starts.push(self.members.size)
                return
        self.members.size = start

    def index(self) -> None:
        for position in range(self.members.size):
            self.of_variable.expect(self.members.data[position] >> 1, 1)
        self.of_variable.allocate()
        for link in range(self.starts.size - 1):
            for position in range(self.starts.data[link], self.starts.data[link + 1]):
                self.of_variable.push(self.members.data[position] >> 1, link)
