"""The grounder's atoms, with what only our solver knows about them.

clingo's cleanup deletes the atoms that are false for good and makes facts of the true ones. Its
grounder cannot learn these from us, so the view hides and marks them instead.
"""

from collections.abc import Iterator
from typing import Any

import clingo
from clingo import Symbol

from hwasp.engine.growing_session import GrowingSession


class Cleanup:
    """What was fixed at the last cleanup."""

    def __init__(self, session: GrowingSession) -> None:
        self.session = session
        self.is_due = False  # there has been a call since
        self._atom_count = self._fixed_count = 0

    def run(self) -> None:
        if self.is_due:
            self.is_due = False
            self._atom_count = self.session.start.atoms
            self._fixed_count = len(self.session.solver.trail.literals)

    def catch_up(self) -> None:
        """With what has been fixed since, unless the last step has had no cleanup."""
        if self._atom_count == self.session.start.atoms:
            self._fixed_count = len(self.session.solver.trail.literals)

    def has_run(self) -> bool:
        return self._atom_count > 0

    def value(self, number: int) -> int:
        """1 for a fact, -1 for an atom that is deleted, and otherwise 0."""
        session = self.session
        atom = session.numbering.find(number)
        if not number:  # a rule that the grounder gave up has mentioned it
            return -self.has_run()
        if not 0 < atom <= self._atom_count or atom in session.externals.atoms:
            return 0
        trail, lit = session.solver.trail, session.translation.literal(atom)
        value: int = trail.values[lit]
        return value if value and trail.positions[lit >> 1] < self._fixed_count else 0


class SymbolicAtom(clingo.SymbolicAtom):
    def __init__(self, plain: clingo.SymbolicAtom, cleanup: Cleanup) -> None:
        self._rep, self._it = plain._rep, plain._it
        self._cleanup = cleanup

    @property
    def is_fact(self) -> bool:
        return super().is_fact or self._cleanup.value(self.literal) > 0

    @property
    def is_external(self) -> bool:
        session = self._cleanup.session
        return session.is_external(session.numbering.find(self.literal))


class SymbolicAtoms(clingo.SymbolicAtoms):
    def __init__(self, rep: Any, cleanup: Cleanup) -> None:
        self._rep = rep
        self._cleanup = cleanup

    def _iter(self, p_sig: Any) -> Iterator[clingo.SymbolicAtom]:
        for atom in super()._iter(p_sig):
            if not self._cleanup.has_run() or self._cleanup.value(atom.literal) >= 0:
                yield SymbolicAtom(atom, self._cleanup)

    def __getitem__(self, symbol: Symbol) -> clingo.SymbolicAtom | None:
        atom = super().__getitem__(symbol)
        if atom is None or self._cleanup.value(atom.literal) < 0:
            return None
        return SymbolicAtom(atom, self._cleanup)

    def __contains__(self, symbol: object) -> bool:
        return isinstance(symbol, Symbol) and self[symbol] is not None

    def __len__(self) -> int:
        return sum(1 for _ in self) if self._cleanup.has_run() else super().__len__()
