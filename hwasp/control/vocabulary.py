"""The symbols that models are made of, as they stand at the end of one step."""

import weakref
from array import array
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import compress

from hwasp.control.grounder import Grounder
from hwasp.control.tap import ShownSymbols
from hwasp.engine.growing_session import GrowingSession
from hwasp.grounding.symbols import Signature
from hwasp.reasoning.shown import held_items, holding
from hwasp.translate.census import only_negated
from hwasp.vectors import ByteVec, IntVec, LongVec


class Listing:
    """A symbol holds if one of its literals in the solver does."""

    def __init__(self, symbols: LongVec, literals: IntVec, number_at: Callable[[int], int]) -> None:
        """`number_at` gives the grounder's, for a place among the symbols."""
        self.symbols = symbols
        self.number_at = number_at
        self._literals = literals

    def true(self, values: ByteVec, scope: set[int] | None) -> Iterable[int]:
        """Atoms may share a literal, so a `scope` has the numbers of those that count."""
        if scope is None:
            return array("q", held_items(self.symbols, self._literals, values))
        places = holding(self._literals, values)
        return [self.symbols[at] for at in places if self.number_at(at) in scope]

    def others(self, true: Iterable[int], ignored: set[int]) -> Iterable[int]:
        excluded, numbers = set(true), map(self.number_at, range(len(self.symbols)))
        pairs = zip(self.symbols, numbers, strict=True)
        return [symbol for symbol, n in pairs if symbol not in excluded and n not in ignored]


class Vocabulary:
    def __init__(self, grounder: Grounder, outputs: ShownSymbols, session: GrowingSession) -> None:
        self._grounder = grounder
        self._is_current = True
        self._session = session
        self._outputs = outputs
        self._output_count = len(outputs)

    def keep(self) -> None:
        """For a model that outlives the step."""
        _ = self.atoms, self.shown_atoms
        self._is_current = False

    @cached_property
    def atoms(self) -> Listing:
        return self._list(None)

    @cached_property
    def shown_atoms(self) -> Listing:
        if not (shown := self._grounder.reader.shows.signatures()):
            return self.atoms
        return self._list(filter(shown.__contains__, self._grounder.atom_reader.signatures()))

    @cached_property
    def terms(self) -> Listing:
        outputs, session = self._outputs, self._session
        places, place = [], -1
        while (place := outputs.is_term.find(1, place + 1, self._output_count)) >= 0:
            places.append(place)
        conditions = IntVec(map(session.program.shown.__getitem__, places))
        symbols = LongVec(map(outputs.symbols.__getitem__, places))
        literals = session.translation.literals(conditions)
        return Listing(symbols, literals, lambda place: session.number_of(conditions[place]))

    @cached_property
    def undefined(self) -> set[int]:
        """The numbers of atoms that the grounder has only met under `not`."""
        session = self._session
        return set(map(session.number_of, only_negated(session.program) - session.inputs()))

    def number_of(self, symbol: int) -> int:
        if self._is_current:
            return self._grounder.atom_reader.number_of(symbol)
        return self._numbers.get(symbol, 0)

    @cached_property
    def _numbers(self) -> dict[int, int]:
        return {symbol: self.atoms.number_at(at) for at, symbol in enumerate(self.atoms.symbols)}

    def shows(self, number: int) -> bool:
        return number in self._shown_numbers

    @cached_property
    def _shown_numbers(self) -> set[int]:
        return set(map(self.shown_atoms.number_at, range(len(self.shown_atoms.symbols))))

    def _list(self, signatures: Iterable[Signature] | None) -> Listing:
        symbols, numbers = self._grounder.atom_reader.numbered(signatures)
        if totals := self._grounder.reader.totals:
            are_seen = [symbol not in totals.hidden for symbol in symbols]
            symbols = LongVec(compress(symbols, are_seen))
            numbers = IntVec(compress(numbers, are_seen))
        return Listing(symbols, self._session.literals(numbers), numbers.__getitem__)


class Vocabularies:
    """One is read from the grounder only if a model needs it."""

    def __init__(self, make: Callable[[], Vocabulary]) -> None:
        self._make = make
        self._current: Vocabulary | None = None

    def current(self) -> Vocabulary:
        self._current = self._current or self._make()
        return self._current

    def retire(self) -> None:
        """Before the grounder changes."""
        if self._current is not None:
            survivor, self._current = weakref.ref(self._current), None
            if vocabulary := survivor():
                vocabulary.keep()
