"""The size of each predicate and the predicate of each atom, while gringo is at work."""

from collections.abc import Iterable

import clingo
import cython

from hwasp.grounding.clingo_c import check, ffi, lib
from hwasp.joins.rules import Signature

if not cython.compiled:
    from hwasp.grounding.symbols import AtomReader
    from hwasp.vectors import IntVec


def first_cursor(reader: "AtomReader", signature: Signature) -> int:
    name, arity, positive = signature
    cell = ffi.new("clingo_signature_t*")
    check(lib.clingo_signature_create(name.encode(), arity, positive, cell))
    check(lib.clingo_symbolic_atoms_begin(reader.symbolic_atoms, cell, reader.cells[0]))
    return reader.cursor[0]  # type: ignore[no-any-return]


class Census:
    """Predicates only grow, so each count goes on where the last one ended."""

    def __init__(self, control: clingo.Control) -> None:
        self.reader = AtomReader(control)
        self.signatures: list[Signature] = []
        self.sizes: dict[Signature, int] = {}
        self.cursors: dict[Signature, tuple[int, int]] = {}  # with the place in `signatures`
        self.owners = IntVec()  # by an atom's number: that place, or -1

    def update(self, signatures: Iterable[Signature]) -> None:
        for signature in signatures:
            self.count(signature)

    def count(self, signature: Signature) -> None:
        reader = self.reader
        if signature in self.cursors:
            last, owner = self.cursors[signature]
            reader.advance(reader.atoms, last, reader.cursor)
        else:
            last, owner = first_cursor(reader, signature), len(self.signatures)
        size = 0
        while reader.is_valid(reader.atoms, reader.cursor[0], reader.valid) and reader.valid[0]:
            last = reader.cursor[0]
            reader.get_literal(reader.atoms, last, reader.literal)
            self.owners.grow(reader.literal[0] + 1, -1)
            self.owners.data[reader.literal[0]] = owner
            reader.advance(reader.atoms, last, reader.cursor)
            size += 1
        if size:
            if signature not in self.cursors:
                self.signatures.append(signature)
            self.cursors[signature] = last, owner
            self.sizes[signature] = self.sizes.get(signature, 0) + size

    def predicates(self, literals: Iterable[int]) -> set[Signature]:
        """gringo's own atoms have none."""
        owners = [self.owners[abs(lit)] for lit in literals if abs(lit) < self.owners.size]
        return {self.signatures[owner] for owner in owners if owner >= 0}
