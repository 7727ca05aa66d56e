"""clingo's atoms by predicate, read in the grounder's process.

The loops call clingo's C functions, since its Python classes take several times as long.
"""

from array import array
from collections.abc import Callable, Iterator

import clingo
from clingo._internal import _ffi, _handle_error, _lib  # type: ignore[attr-defined]

SYMBOL_SIZE = 8
_wrap: Callable[[int], clingo.Symbol] = clingo.Symbol


class SymbolTable:
    def __init__(self, control: clingo.Control) -> None:
        self.control = control  # owns the atoms
        self.atoms = control.symbolic_atoms
        self.by_number: dict[int, int] | None = None

    def signatures(self) -> list[tuple[str, int, bool]]:
        return self.atoms.signatures

    def by_signature(
        self, name: str, arity: int, positive: bool
    ) -> tuple[bytes, list[list[int | str]]]:
        """The numbers of the atoms as an array, and a column of values for each argument."""
        signature = _ffi.new("clingo_signature_t*")
        _handle_error(_lib.clingo_signature_create(name.encode(), arity, positive, signature))
        numbers = array("i")
        terms = array("Q")
        arguments, count = _ffi.new("clingo_symbol_t**"), _ffi.new("size_t*")
        get_arguments, view = _lib.clingo_symbol_arguments, _ffi.buffer
        for number, symbol in self._atoms(signature):
            numbers.append(number)
            if arity:
                get_arguments(symbol, arguments, count)
                terms.frombytes(view(arguments[0], arity * SYMBOL_SIZE))
        values = {term: _value(_wrap(term)) for term in set(terms)}
        columns = [list(map(values.__getitem__, terms[place::arity])) for place in range(arity)]
        return numbers.tobytes(), columns

    def names(self, numbers: list[int]) -> list[str | None]:
        if self.by_number is None:
            self.by_number = dict(self._atoms(_ffi.NULL))
        symbols = map(self.by_number.get, numbers)
        return [None if symbol is None else str(_wrap(symbol)) for symbol in symbols]

    def _atoms(self, signature: object) -> Iterator[tuple[int, int]]:
        """The number and symbol of each atom that reached the ground program."""
        atoms = self.atoms._rep
        cursor = _ffi.new("clingo_symbolic_atom_iterator_t*")
        valid = _ffi.new("bool*")
        literal = _ffi.new("clingo_literal_t*")
        symbol = _ffi.new("clingo_symbol_t*")
        is_valid, advance = _lib.clingo_symbolic_atoms_is_valid, _lib.clingo_symbolic_atoms_next
        get_literal = _lib.clingo_symbolic_atoms_literal
        get_symbol = _lib.clingo_symbolic_atoms_symbol
        _handle_error(_lib.clingo_symbolic_atoms_begin(atoms, signature, cursor))
        while is_valid(atoms, at := cursor[0], valid) and valid[0]:
            get_literal(atoms, at, literal)
            if number := literal[0]:
                get_symbol(atoms, at, symbol)
                yield number, symbol[0]
            advance(atoms, at, cursor)


def _value(term: clingo.Symbol) -> int | str:
    return term.number if term.type == clingo.SymbolType.Number else str(term)
