"""The size of each predicate and the predicate of each atom, while gringo is at work."""

from collections.abc import Iterable
from math import log

import clingo
import cython

from hwasp.grounding.clingo_c import check, lib
from hwasp.grounding.symbols import c_signature
from hwasp.joins import Signature

if not cython.compiled:
    from hwasp.grounding.symbols import AtomReader
    from hwasp.vectors import IntVec

MIXER = 0x9E3779B97F4A7C15
LOW_63_BITS = 0x7FFFFFFFFFFFFFFF


def first_cursor(reader: "AtomReader", signature: Signature) -> int:
    cell = c_signature(signature)
    check(lib.clingo_symbolic_atoms_begin(reader.symbolic_atoms, cell, reader.cells[0]))
    return reader.cursor[0]  # type: ignore[no-any-return]


class Census:
    """Predicates only grow, so each count goes on where the last one ended."""

    def __init__(self, control: clingo.Control) -> None:
        self.reader = AtomReader(control)
        self.signatures: list[Signature] = []
        self.sizes: dict[Signature, int] = {}
        self.cursors: dict[Signature, tuple[int, int]] = {}  # with the place in `signatures`
        self.spreads: dict[tuple[Signature, int | None], list[float]] = {}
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

    def distinct(self, signature: Signature) -> list[float]:
        """About how many values each argument has, and at least 1."""
        key = signature, self.sizes.get(signature)
        if key not in self.spreads:
            buckets = 1 << min(self.sizes.get(signature, 0).bit_length() + 1, 20)
            seen = self.hash_arguments(signature, buckets)
            empty = (seen.count(0, at, at + buckets) for at in range(0, len(seen), buckets))
            self.spreads[key] = [max(buckets * log(buckets / max(n, 1.0)), 1) for n in empty]
        return self.spreads[key]

    def hash_arguments(self, signature: Signature, buckets: int) -> bytearray:
        """For each argument, which buckets its values fall into."""
        reader = self.reader
        arity = signature[1]
        seen = bytearray(arity * buckets)
        cursor = first_cursor(reader, signature)
        while reader.is_valid(reader.atoms, cursor, reader.valid) and reader.valid[0]:
            reader.get_symbol(reader.atoms, cursor, reader.symbol)
            reader.get_arguments(reader.symbol[0], reader.arguments, reader.count)
            for place in range(arity):
                mixed = reader.arguments[0][place] * MIXER & LOW_63_BITS
                mixed = (mixed ^ mixed >> 32) * MIXER & LOW_63_BITS
                at = mixed >> 32
                seen[place * buckets + (at & (buckets - 1))] = 1
            reader.advance(reader.atoms, cursor, reader.cursor)
            cursor = reader.cursor[0]
        return seen

    def predicates(self, literals: Iterable[int]) -> set[Signature]:
        """gringo's own atoms have none."""
        owners = [self.owners[abs(lit)] for lit in literals if abs(lit) < self.owners.size]
        return {self.signatures[owner] for owner in owners if owner >= 0}
