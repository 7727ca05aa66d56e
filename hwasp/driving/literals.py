"""Between the solver's literals and those that drivers and traces see.

An atom's literal is its number in the ground program. A solver variable that stands for no atom is
numbered after the atoms. The guard of tentative clauses, and variables that are added during the
search, have no number.
"""

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import cython

from hwasp.driving.faults import Misuse, sketch
from hwasp.driving.integers import IntegerView

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.driving.constants import ELIMINATED, UNKNOWN
    from hwasp.driving.native import plain_literal
    from hwasp.vectors import ByteVec, IntVec

if TYPE_CHECKING:
    from hwasp.program.program import AtomNames
    from hwasp.translate.translation import Translation


def as_literal(value: Any) -> int:
    """Any non-zero integer that fits the machine's; whether it is known is for `inward` to say."""
    lit = plain_literal(value)
    if lit == 0:
        if isinstance(value, bool) or not hasattr(value, "__index__"):
            raise Misuse(f"{sketch(value)} is not a literal")
        lit = plain_literal(operator.index(value))
    if lit == 0:
        raise Misuse(f"unknown literal {sketch(value)}")
    return lit


def spell(names: "AtomNames | None", lit: int) -> str | None:
    name = None if names is None else names.name(abs(lit))
    return f"not {name}" if name is not None and lit < 0 else name


class LiteralMap:
    def __init__(
        self,
        translation: "Translation",
        names: "AtomNames | None",
        frozen: Iterable[int] = (),
        guard: int = NO_LITERAL,
    ) -> None:
        self.names = names
        self.integers = IntegerView(translation.integers) if translation.integers else None
        self.table = IntVec()  # the solver literal of each positive literal
        self.table.assign(translation.atom_literals)
        self.table.grow(1, 0)
        self.table.data[0] = UNKNOWN
        self.atom_count = self.table.size - 1
        self.variable_count = len(translation.eliminated)
        self.table.grow(self.table.size + self.variable_count, UNKNOWN)
        # Atoms that share a variable form a chain, and one of them speaks for it.
        self.first_atoms = IntVec()
        self.first_atoms.grow(self.variable_count, 0)
        self.next_atoms = IntVec()
        self.next_atoms.grow(self.atom_count + 1, 0)
        self.speakers = IntVec()
        self.speakers.grow(self.variable_count, 0)
        self.link(translation.eliminated, guard)
        for atom in frozen:
            self.speakers[self.inward(atom) >> 1] = atom

    def link(self, eliminated: ByteVec, guard: int) -> None:
        table = self.table.data
        for atom in range(self.atom_count, 0, -1):
            variable = table[atom] >> 1
            if variable < 0 or eliminated.data[variable]:
                table[atom] = ELIMINATED
            else:
                self.next_atoms.data[atom] = self.first_atoms.data[variable]
                self.first_atoms.data[variable] = atom
        for variable in range(1, self.variable_count):
            unnamed = not (self.first_atoms.data[variable] or eliminated.data[variable])
            if unnamed and variable != guard >> 1:
                table[self.atom_count + variable] = 2 * variable
                self.speakers.data[variable] = self.atom_count + variable

    def lookup(self, lit: int) -> int:
        """The solver's literal, UNKNOWN or ELIMINATED."""
        if lit >= self.table.size or lit <= -self.table.size:
            return UNKNOWN
        found = self.table.data[-lit if lit < 0 else lit]
        return found ^ 1 if lit < 0 and found >= 0 else found

    def inward(self, lit: int) -> int:
        """Also for a bound of an integer, which may add a variable to the solver."""
        if self.lookup(lit) == UNKNOWN and self.integers is not None:
            return self.integers.inward(lit)
        return self.existing(lit)

    def existing(self, lit: int) -> int:
        found = self.lookup(lit)
        if found == UNKNOWN and (bound := self.spell_bound(lit)):
            raise Misuse(f"{bound} cannot be asked about; ask for the lowest or highest value")
        if found == UNKNOWN:
            raise Misuse(f"unknown literal {lit}")
        if found == ELIMINATED:
            raise Misuse(
                f"{self.describe(lit)} was eliminated by simplification; to keep it, look its"
                " predicate up in on_atoms or list it in needs"
            )
        return found

    def outward(self, solver_lit: int) -> int:
        """The driver's literal, or 0 if it has none."""
        variable = solver_lit >> 1
        if self.integers is not None and variable >= self.variable_count:
            return self.integers.speakers.get(solver_lit, 0)
        if variable <= 0 or variable >= self.variable_count:
            return 0
        speaker = self.speakers.data[variable]
        if speaker == 0:
            speaker = self.elect(variable)
            self.speakers.data[variable] = speaker
        return speaker if self.table.data[speaker] == solver_lit else -speaker

    def elect(self, variable: int) -> int:
        """Prefer an atom with a name. Naming is slow, so it waits until the variable is met."""
        first = self.first_atoms.data[variable]
        if self.names is not None and self.next_atoms.data[first]:
            atom = first
            while atom:
                if self.names.name(atom) is not None:
                    return atom
                atom = self.next_atoms.data[atom]
        return first

    def name(self, solver_lit: int) -> str | None:
        """`p(1)` or `not p(1)`, or None for a variable of the solver's own."""
        return self.name_of(self.outward(solver_lit))

    def name_of(self, lit: int) -> str | None:
        return spell(self.names, lit) if 0 < abs(lit) <= self.atom_count else self.spell_bound(lit)

    def spell_bound(self, lit: int) -> str | None:
        return self.integers.encoding.model.spell_bound(lit) if self.integers else None

    def describe(self, lit: int) -> str:
        return self.name_of(lit) or f"literal {lit}"
