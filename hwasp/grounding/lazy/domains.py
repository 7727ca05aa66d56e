"""Between gringo's symbols and the values of joins, and from its predicates to tables."""

# Cython's stubs lack the form of `cast` that names a C type.
# mypy: disable-error-code="call-overload"

import clingo
import cython

from hwasp.grounding.clingo_c import check, ffi, function
from hwasp.grounding.symbols import wrap
from hwasp.joins import Signature
from hwasp.joins.terms import CONSTANT, FUNCTION, INFIMUM, STRING, SUPREMUM, Terms, is_number

if not cython.compiled:
    from hwasp.grounding.clingo_c import address
    from hwasp.grounding.lazy.census import first_cursor
    from hwasp.grounding.symbols import AtomReader
    from hwasp.joins.constants import HOLDS, OPEN
    from hwasp.joins.keys import Keys
    from hwasp.joins.tables import Table
    from hwasp.vectors import IntVec, LongVec


class Domains:
    def __init__(self, control: clingo.Control, terms: Terms | None = None) -> None:
        self.terms = Terms() if terms is None else terms
        self.reader = AtomReader(control)
        self.make_function = cython.cast("Make", address(function("symbol_create_function")))
        self.symbols = Keys(1)
        self.values = LongVec()  # by the number of a symbol among `symbols`
        self.key = LongVec([0])
        self.withheld: dict[Signature, Table] = {}  # facts that gringo has not been given
        self.symbols_by_value: dict[int, clingo.Symbol] = {}

    def value_of(self, symbol: clingo.Symbol) -> int:
        kind = symbol.type
        if kind == clingo.SymbolType.Number:
            return symbol.number
        if kind == clingo.SymbolType.String:
            return self.terms.make((STRING, False, 0, symbol.string))
        if kind != clingo.SymbolType.Function:
            return self.terms.make(
                (INFIMUM if symbol == clingo.Infimum else SUPREMUM, False, 0, "")
            )
        arguments = [self.known_value(argument._rep) for argument in symbol.arguments]
        functor = FUNCTION if arguments else CONSTANT, symbol.negative, len(arguments), symbol.name
        return self.terms.make(functor, arguments)

    def known_value(self, symbol: int) -> int:
        self.key.data[0] = symbol
        number = self.symbols.find(self.key, 0, self.symbols.own_places)
        if number >= 0:
            return self.values.data[number]
        value = self.value_of(wrap(symbol))
        self.key.data[0] = symbol
        self.symbols.add(self.key, 0, self.symbols.own_places)
        self.values.push(value)
        return value

    def symbol_of(self, value: int) -> clingo.Symbol:
        if value not in self.symbols_by_value:
            self.symbols_by_value[value] = self.make_symbol(value)
        return self.symbols_by_value[value]

    def make_symbol(self, value: int) -> clingo.Symbol:
        if is_number(value):
            return clingo.Number(value)
        (kind, negative, _, name), arguments = self.terms.take_apart(value)
        if kind in (CONSTANT, FUNCTION):
            return clingo.Function(name, list(map(self.symbol_of, arguments)), not negative)
        if kind == STRING:
            return clingo.String(name)
        return clingo.Infimum if kind == INFIMUM else clingo.Supremum

    def table(self, signature: Signature, numbered: bool) -> "Table":
        """The atoms so far. Unless `numbered`, all that are no facts have the literal OPEN."""
        if signature in self.withheld:
            return self.withheld[signature]
        reader = self.reader
        arity = signature[1]
        cells, literals = LongVec(), IntVec()
        cursor = first_cursor(reader, signature)
        while reader.is_valid(reader.atoms, cursor, reader.valid) and reader.valid[0]:
            reader.get_is_fact(reader.atoms, cursor, reader.valid)
            reader.get_literal(reader.atoms, cursor, reader.literal)
            if reader.valid[0]:
                literals.push(HOLDS)
            else:
                # An atom without a number is in no rule, and so it is false.
                literals.push((2 * reader.literal[0] or 1) if numbered else OPEN)
            if arity:
                reader.get_symbol(reader.atoms, cursor, reader.symbol)
                reader.get_arguments(reader.symbol[0], reader.arguments, reader.count)
                for place in range(arity):
                    cells.push(self.known_value(reader.arguments[0][place]))
            reader.advance(reader.atoms, cursor, reader.cursor)
            cursor = reader.cursor[0]
        return Table(arity, cells, literals)

    def atom_symbols(self, signature: Signature) -> tuple[list[int], dict[int, int]]:
        """Those of the facts, and by their numbers those of the other atoms, as C has them."""
        reader = self.reader
        facts, others = [], {}
        cursor = first_cursor(reader, signature)
        while reader.is_valid(reader.atoms, cursor, reader.valid) and reader.valid[0]:
            reader.get_is_fact(reader.atoms, cursor, reader.valid)
            reader.get_literal(reader.atoms, cursor, reader.literal)
            reader.get_symbol(reader.atoms, cursor, reader.symbol)
            if reader.valid[0]:
                facts.append(reader.symbol[0])
            elif reader.literal[0]:
                others[reader.literal[0]] = reader.symbol[0]
            reader.advance(reader.atoms, cursor, reader.cursor)
            cursor = reader.cursor[0]
        return facts, others

    def tuples(self, table: "Table") -> list[clingo.Symbol]:
        """A tuple for each row."""
        store, no_name = ffi.new("uint64_t[]", table.width + 1), ffi.new("char[]", b"")
        members = cython.cast("Word", address(store))
        name = cython.cast("Opaque", address(no_name))
        tuples = []
        for row in range(table.literals.size):
            for column in range(table.width):
                members[column] = self.symbol_of(table.cells.data[row * table.width + column])._rep
            if not self.make_function(name, members, table.width, True, self.reader.symbol):
                check(False)
            tuples.append(wrap(self.reader.symbol[0]))
        return tuples
