"""clingo's atoms by predicate, read in the grounder's process."""

# Cython's stubs lack the form of `cast` that names a C type.
# mypy: disable-error-code="call-overload"

from array import array
from collections.abc import Callable, Container, Iterable
from typing import Any

import clingo
import cython

from hwasp.grounding.clingo_c import check, ffi, function, lib

if not cython.compiled:
    from hwasp.grounding.clingo_c import address
    from hwasp.vectors import IntVec, LongVec

WHOLE_ATOMS = -1
wrap: Callable[[int], clingo.Symbol] = clingo.Symbol


class AtomReader:
    def __init__(self, control: clingo.Control) -> None:
        self.symbolic_atoms = control.symbolic_atoms._rep
        self.atoms = cython.cast("Opaque", address(self.symbolic_atoms))
        self.is_valid = cython.cast("Query", address(function("symbolic_atoms_is_valid")))
        self.advance = cython.cast("Query", address(function("symbolic_atoms_next")))
        self.get_literal = cython.cast("Query", address(function("symbolic_atoms_literal")))
        self.get_symbol = cython.cast("Query", address(function("symbolic_atoms_symbol")))
        self.find = cython.cast("Query", address(function("symbolic_atoms_find")))
        self.get_arguments = cython.cast("Arguments", address(function("symbol_arguments")))
        # Where those functions leave their results.
        kinds = ("uint64_t*", "bool*", "int32_t*", "uint64_t*", "uint64_t**", "size_t*")
        self.cells = [ffi.new(kind) for kind in kinds]
        self.cursor = cython.cast("Word", address(self.cells[0]))
        self.valid = cython.cast("Flag", address(self.cells[1]))
        self.literal = cython.cast("Literal", address(self.cells[2]))
        self.symbol = cython.cast("Word", address(self.cells[3]))
        self.arguments = cython.cast("Words", address(self.cells[4]))
        self.count = cython.cast("Opaque", address(self.cells[5]))

    def read(self, signature: Any, arity: int, numbers: "IntVec", terms: "LongVec") -> None:
        """Collect the number of each atom of the ground program, and its arguments or symbol."""
        check(lib.clingo_symbolic_atoms_begin(self.symbolic_atoms, signature, self.cells[0]))
        while self.is_valid(self.atoms, self.cursor[0], self.valid) and self.valid[0]:
            self.get_literal(self.atoms, self.cursor[0], self.literal)
            if self.literal[0]:
                numbers.push(self.literal[0])
                self.get_symbol(self.atoms, self.cursor[0], self.symbol)
                if arity < 0:
                    terms.push(self.symbol[0])
                elif arity:
                    self.get_arguments(self.symbol[0], self.arguments, self.count)
                    for place in range(arity):
                        terms.push(self.arguments[0][place])
            self.advance(self.atoms, self.cursor[0], self.cursor)

    def number_of(self, symbol: int) -> int:
        """0 if it is no atom."""
        self.find(self.atoms, symbol, self.cursor)
        self.is_valid(self.atoms, self.cursor[0], self.valid)
        if not self.valid[0]:
            return 0
        self.get_literal(self.atoms, self.cursor[0], self.literal)
        number: int = self.literal[0]
        return number

    def numbers_of(self, symbols: Any) -> "IntVec":
        """`symbols` is an array of cffi's."""
        words = cython.cast("Word", address(symbols))
        numbers = IntVec()
        for index in range(len(symbols)):
            numbers.push(self.number_of(words[index]))
        return numbers


class SymbolTable:
    def __init__(self, control: clingo.Control) -> None:
        self.control = control
        self.reader = AtomReader(control)
        self.by_number: dict[int, int] = {}

    def signatures(self) -> list[tuple[str, int, bool]]:
        return self.control.symbolic_atoms.signatures

    def by_signature(
        self, name: str, arity: int, positive: bool
    ) -> tuple[list[int], list[int | str], list[bytes]]:
        """The numbers of the atoms, the distinct values, and for each argument their indices."""
        signature = ffi.new("clingo_signature_t*")
        check(lib.clingo_signature_create(name.encode(), arity, positive, signature))
        numbers, terms = IntVec(), LongVec()
        self.reader.read(signature, arity, numbers, terms)
        indices: dict[int, int] = {}
        columns = []
        for place in range(arity):
            column = []
            for index in range(numbers.size):
                term = terms[index * arity + place]
                column.append(indices.setdefault(term, len(indices)))
            columns.append(array("i", column).tobytes())
        return numbers.tolist(), list(map(value_of, indices)), columns

    def symbols_among(
        self, signatures: Iterable[tuple[str, int, bool]], wanted: Container[int]
    ) -> list[clingo.Symbol]:
        """The atoms of these predicates that have one of these numbers."""
        numbers, symbols = IntVec(), LongVec()
        signature = ffi.new("clingo_signature_t*")
        for name, arity, positive in signatures:
            check(lib.clingo_signature_create(name.encode(), arity, positive, signature))
            self.reader.read(signature, WHOLE_ATOMS, numbers, symbols)
        pairs = zip(numbers, symbols, strict=True)
        return [wrap(symbol) for number, symbol in pairs if number in wanted]

    def names(self, wanted: list[int]) -> list[str | None]:
        if not self.by_number:
            numbers, symbols = IntVec(), LongVec()
            self.reader.read(ffi.NULL, WHOLE_ATOMS, numbers, symbols)
            self.by_number = dict(zip(numbers, symbols, strict=True))
        found = map(self.by_number.get, wanted)
        return [None if symbol is None else str(wrap(symbol)) for symbol in found]


def value_of(term: int) -> int | str:
    symbol = wrap(term)
    return symbol.number if symbol.type == clingo.SymbolType.Number else str(symbol)
