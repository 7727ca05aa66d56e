"""clingo's atoms by predicate, read in the grounder's process."""

# Cython's stubs lack the form of `cast` that names a C type.
# mypy: disable-error-code="call-overload"

from array import array
from collections.abc import Callable, Container, Iterable
from typing import Any, TypeAlias

import clingo
import cython

from hwasp.grounding.clingo_c import check, ffi, function, lib

if not cython.compiled:
    from hwasp.grounding.clingo_c import address
    from hwasp.vectors import IntVec, LongVec

Signature: TypeAlias = tuple[str, int, bool]

# In place of an arity.
WHOLE_ATOMS = -1
UNNUMBERED_TOO = -2
wrap: Callable[[int], clingo.Symbol] = clingo.Symbol


class AtomReader:
    def __init__(self, control: clingo.Control) -> None:
        self.attach(control)
        self.is_valid = cython.cast("Query", address(function("symbolic_atoms_is_valid")))
        self.advance = cython.cast("Query", address(function("symbolic_atoms_next")))
        self.get_literal = cython.cast("Query", address(function("symbolic_atoms_literal")))
        self.get_symbol = cython.cast("Query", address(function("symbolic_atoms_symbol")))
        self.get_is_fact = cython.cast("Query", address(function("symbolic_atoms_is_fact")))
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

    def attach(self, control: clingo.Control) -> None:
        self.symbolic_atoms = control.symbolic_atoms._rep
        self.atoms = cython.cast("Opaque", address(self.symbolic_atoms))

    def read(self, signature: Any, arity: int, numbers: "IntVec", terms: "LongVec") -> None:
        """Collect the number of each atom of the ground program, and its arguments or symbol."""
        check(lib.clingo_symbolic_atoms_begin(self.symbolic_atoms, signature, self.cells[0]))
        while self.is_valid(self.atoms, self.cursor[0], self.valid) and self.valid[0]:
            self.get_literal(self.atoms, self.cursor[0], self.literal)
            if self.literal[0] or arity == UNNUMBERED_TOO:
                numbers.push(self.literal[0])
                self.get_symbol(self.atoms, self.cursor[0], self.symbol)
                if arity < 0:
                    terms.push(self.symbol[0])
                elif arity:
                    self.get_arguments(self.symbol[0], self.arguments, self.count)
                    for place in range(arity):
                        terms.push(self.arguments[0][place])
            self.advance(self.atoms, self.cursor[0], self.cursor)

    def listed(self, signature: Any) -> tuple["LongVec", "IntVec"]:
        """The symbols and numbers of the atoms of a signature of cffi's, or with NULL of all."""
        symbols, numbers = LongVec(), IntVec()
        self.read(signature, UNNUMBERED_TOO, numbers, symbols)
        return symbols, numbers

    def numbered(self, signatures: Iterable[Signature] | None) -> tuple["LongVec", "IntVec"]:
        """The same for the atoms of the ground program."""
        symbols, numbers = LongVec(), IntVec()
        for signature in [ffi.NULL] if signatures is None else map(c_signature, signatures):
            self.read(signature, WHOLE_ATOMS, numbers, symbols)
        return symbols, numbers

    def signatures(self) -> list[Signature]:
        return clingo.SymbolicAtoms(self.symbolic_atoms).signatures  # type: ignore[no-untyped-call]

    def open_numbers(self) -> "IntVec":
        """Of the atoms that are no facts."""
        numbers = IntVec()
        check(lib.clingo_symbolic_atoms_begin(self.symbolic_atoms, ffi.NULL, self.cells[0]))
        while self.is_valid(self.atoms, self.cursor[0], self.valid) and self.valid[0]:
            self.get_is_fact(self.atoms, self.cursor[0], self.valid)
            if not self.valid[0] and self.get_literal(self.atoms, self.cursor[0], self.literal):
                numbers.push(self.literal[0])
            self.advance(self.atoms, self.cursor[0], self.cursor)
        return numbers

    def seek(self, symbol: int) -> bool:
        self.find(self.atoms, symbol, self.cursor)
        self.is_valid(self.atoms, self.cursor[0], self.valid)
        return bool(self.valid[0])

    def number_of(self, symbol: int) -> int:
        """0 if it is no atom."""
        if not self.seek(symbol):
            return 0
        self.get_literal(self.atoms, self.cursor[0], self.literal)
        number: int = self.literal[0]
        return number

    def is_fact(self, symbol: int) -> bool:
        if self.seek(symbol):
            self.get_is_fact(self.atoms, self.cursor[0], self.valid)
        return bool(self.valid[0])


class SymbolTable:
    def __init__(self, control: clingo.Control, reader: AtomReader | None = None) -> None:
        self.control = control
        self.reader = reader or AtomReader(control)
        self.by_number: dict[int, int] = {}

    def signatures(self) -> list[Signature]:
        return self.reader.signatures()

    def by_signature(
        self, name: str, arity: int, positive: bool
    ) -> tuple[list[int], list[int | str], list[bytes]]:
        """The numbers of the atoms, the distinct values, and for each argument their indices."""
        numbers, terms = IntVec(), LongVec()
        self.reader.read(c_signature((name, arity, positive)), arity, numbers, terms)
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
        self, signatures: Iterable[Signature], wanted: Container[int]
    ) -> list[clingo.Symbol]:
        """The atoms of these predicates that have one of these numbers."""
        symbols, numbers = self.reader.numbered(signatures)
        pairs = zip(numbers, symbols, strict=True)
        return [wrap(symbol) for number, symbol in pairs if number in wanted]

    def names(self, wanted: list[int]) -> list[str | None]:
        if not self.by_number:
            symbols, numbers = self.reader.numbered(None)
            self.by_number = dict(zip(numbers, symbols, strict=True))
        found = map(self.by_number.get, wanted)
        return [None if symbol is None else str(wrap(symbol)) for symbol in found]


def c_signature(signature: Signature) -> Any:
    name, arity, positive = signature
    created = ffi.new("clingo_signature_t*")
    check(lib.clingo_signature_create(name.encode(), arity, positive, created))
    return created


def value_of(term: int) -> int | str:
    symbol = wrap(term)
    return symbol.number if symbol.type == clingo.SymbolType.Number else str(symbol)
