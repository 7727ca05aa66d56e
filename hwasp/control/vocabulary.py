"""The symbols that models are made of, as they stand at the end of one step."""

from array import array
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import compress
from operator import not_
from typing import Any

from hwasp.control.grounder import Grounder
from hwasp.control.tap import ShownSymbols
from hwasp.engine.growing_session import GrowingSession
from hwasp.grounding.clingo_c import ffi, lib
from hwasp.grounding.symbols import AtomReader
from hwasp.reasoning.shown import held_items, holding
from hwasp.vectors import ByteVec, IntVec, LongVec


class Listing:
    """A symbol holds if one of its literals in the solver does."""

    def __init__(self, symbols: Any, literals: IntVec, number_at: Callable[[int], int]) -> None:
        """`symbols` is an array of cffi's. `number_at` gives the grounder's, for a place in it."""
        self.symbols = symbols
        self._words = LongVec()
        self._words.__setstate__(array("q", ffi.buffer(symbols)[:]))
        self._literals = literals
        self._number_at = number_at

    def select(self, values: ByteVec, complement: bool, scope: set[int] | None) -> Iterable[int]:
        """Atoms may share a literal, so a `scope` has the numbers of those that count."""
        if scope is None:
            true = array("Q", held_items(self._words, self._literals, values))
        else:
            places = holding(self._literals, values)
            true = array("Q", (self.symbols[at] for at in places if self._number_at(at) in scope))
        if not complement:
            return true
        excluded = set(true)
        return [symbol for symbol in dict.fromkeys(self.symbols) if symbol not in excluded]


class Vocabulary:
    def __init__(
        self, grounder: Grounder, reader: AtomReader, outputs: ShownSymbols, session: GrowingSession
    ) -> None:
        self._grounder = grounder
        self._reader = reader
        self._session = session
        self._outputs = outputs
        self._output_count = len(outputs)
        self._shown = grounder.symbols(lib.clingo_show_type_shown)
        self._shown_count = len(self._shown) - grounder.count(lib.clingo_show_type_terms)

    def without_output(self) -> list[tuple[int, int]]:
        """The symbol and number of each shown atom that the grounder has no output statement for.

        It skips one that an earlier step has mentioned and not defined.
        """
        outputs = self._outputs
        if self._shown_count == outputs.is_term.count(0):
            return []
        known = set(compress(outputs.symbols, map(not_, outputs.is_term)))
        shown = self._shown[0 : self._shown_count]
        pairs = zip(shown, self._reader.numbers_of(shown), strict=True)
        return [pair for pair in pairs if pair[0] not in known]

    @cached_property
    def atoms(self) -> Listing:
        return self._list(self._grounder.symbols(lib.clingo_show_type_atoms))

    @cached_property
    def shown_atoms(self) -> Listing:
        return self._list(self._shown[0 : self._shown_count])

    @cached_property
    def terms(self) -> Listing:
        outputs, session = self._outputs, self._session
        places, place = [], -1
        while (place := outputs.is_term.find(1, place + 1, self._output_count)) >= 0:
            places.append(place)
        conditions = IntVec(map(session.program.shown.__getitem__, places))
        symbols = ffi.new("clingo_symbol_t[]", list(map(outputs.symbols.__getitem__, places)))
        literals = session.translation.literals(conditions)
        return Listing(symbols, literals, lambda place: session.number_of(conditions[place]))

    def shows(self, number: int) -> bool:
        return number in self._shown_numbers

    @cached_property
    def _shown_numbers(self) -> set[int]:
        return set(self._reader.numbers_of(self.shown_atoms.symbols))

    def _list(self, symbols: Any) -> Listing:
        numbers = self._reader.numbers_of(symbols)
        return Listing(symbols, self._session.literals(numbers), numbers.__getitem__)
