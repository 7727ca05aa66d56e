"""The grounder's atoms, in objects that no cleanup can spoil.

clingo's own point into tables that a cleanup shifts, and ours may delete other atoms than its.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import clingo
from clingo import Symbol

from hwasp.control.grounder import Grounder
from hwasp.engine.growing_session import GrowingSession
from hwasp.grounding.laziness import PREFIX
from hwasp.grounding.symbols import AtomReader, Signature


class SymbolicAtom(clingo.SymbolicAtom):
    def __init__(self, atoms: "SymbolicAtoms", symbol: int, number: int) -> None:
        self._atoms, self._symbol, self._number = atoms, symbol, number

    @property
    def symbol(self) -> Symbol:
        return Symbol(self._symbol)  # type: ignore[no-untyped-call]

    @property
    def literal(self) -> int:
        return self._number or self._atoms._reader.number_of(self._symbol)

    @property
    def is_fact(self) -> bool:
        return self._atoms._reader.is_fact(self._symbol)

    @property
    def is_external(self) -> bool:
        session = self._atoms._session
        return session.is_external(session.numbering.find(self.literal))


class SymbolicAtoms(clingo.SymbolicAtoms):
    def __init__(self, grounder: Grounder, session: GrowingSession) -> None:
        self._grounder, self._session = grounder, session

    @property
    def _reader(self) -> AtomReader:
        return self._grounder.atom_reader

    @property
    def _rep(self) -> Any:
        return self._reader.symbolic_atoms

    def _iter(self, p_sig: Any) -> Iterator[clingo.SymbolicAtom]:
        atoms = map(partial(SymbolicAtom, self), *self._reader.listed(p_sig))
        if totals := self._grounder.reader.totals:
            return (atom for atom in atoms if atom._symbol not in totals.hidden)
        return atoms

    def by_signature(
        self, name: str, arity: int, positive: bool = True
    ) -> Iterator[clingo.SymbolicAtom]:
        if totals := self._grounder.reader.totals:
            totals.check_predicate(name, arity)
        return super().by_signature(name, arity, positive)

    @property
    def signatures(self) -> list[Signature]:
        return [each for each in super().signatures if not each[0].startswith(PREFIX)]

    def __getitem__(self, symbol: Symbol) -> clingo.SymbolicAtom | None:
        if totals := self._grounder.reader.totals:
            totals.check_symbol(symbol)
        if (number := self._reader.number_of(symbol._rep)) or self._reader.seek(symbol._rep):
            return SymbolicAtom(self, symbol._rep, number)
        return None

    def __contains__(self, symbol: object) -> bool:
        return isinstance(symbol, Symbol) and self[symbol] is not None

    def __len__(self) -> int:
        return sum(1 for _ in self) if self._grounder.reader.totals else super().__len__()
