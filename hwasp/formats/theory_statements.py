"""Theory statements of aspif. The literal of a directive or an empty condition is a fact."""

from typing import TYPE_CHECKING, Any

import cython

from hwasp.program.theory import LIST, Theory

if not cython.compiled:
    from hwasp.formats.builder import Builder
    from hwasp.formats.scanner import Scanner
    from hwasp.program.constants import (
        DISJUNCTION,
        EXTERNAL_FREE,
        MAX_ATOM,
        MAX_INT,
        MIN_INT,
        RULE_HEADER,
        THEORY_ATOM,
        THEORY_COMPOUND,
        THEORY_ELEMENT,
        THEORY_GUARDED_ATOM,
        THEORY_NUMBER,
        THEORY_SYMBOL,
        WEIGHT_RULE_HEADER,
    )
    from hwasp.vectors import ByteVec

if TYPE_CHECKING:
    from hwasp.program.theory import AtomRecord, ElementRecord, Ids


class TheoryStatements:
    def __init__(self, scanner: "Scanner", builder: "Builder") -> None:
        self.scanner = scanner
        self.builder = builder
        theory = self.builder.program.theory = Theory(self.builder.program.theory)
        theory.place = f"{self.scanner.name}:{self.scanner.line}"
        self.terms = theory.terms
        self.elements = theory.elements
        self.atoms = theory.atoms
        self.fact = 0

    def read(self) -> None:
        kind = self.scanner.number(THEORY_NUMBER, THEORY_GUARDED_ATOM, "a theory statement type")
        if kind == THEORY_ATOM or kind == THEORY_GUARDED_ATOM:
            self.atoms.append(self.atom(kind == THEORY_GUARDED_ATOM))
        elif kind == THEORY_ELEMENT:
            element = self.new_id(self.elements, "a theory element")
            self.elements[element] = self.element()
        elif kind > THEORY_COMPOUND:
            raise self.scanner.number_error(f"there is no theory statement of type {kind}")
        else:
            term = self.new_id(self.terms, "a theory term")
            if kind == THEORY_NUMBER:
                self.terms[term] = self.scanner.number(MIN_INT, MAX_INT, "a number")
            else:
                self.terms[term] = self.symbol() if kind == THEORY_SYMBOL else self.compound()

    def new_id(self, known: dict[int, Any], what: str) -> int:
        number = self.scanner.number(0, MAX_INT, what)
        if number in known:
            raise self.scanner.number_error(f"{what} with the number {number} is defined already")
        return number

    def known_id(self, known: dict[int, Any], what: str) -> int:
        number = self.scanner.number(0, MAX_INT, what)
        if number not in known:
            raise self.scanner.number_error(f"expected {what}, but {number} is not defined above")
        return number

    def known_ids(self, known: dict[int, Any], what: str) -> "Ids":
        ids = []
        for _ in range(self.scanner.number(0, MAX_INT, "a count")):
            ids.append(self.known_id(known, what))
        return tuple(ids)

    def symbol(self) -> str:
        """Its size may date from before a recoding of the file."""
        size = self.scanner.number(0, MAX_INT, "a count")
        rest = self.scanner.rest_of_line()
        name = rest[1 : size + 1] if rest.isascii() else rest[1:].rstrip(b" \t")
        text = name.decode()
        if size not in (len(name), len(text)):
            raise self.scanner.error(f"expected a name of {size} bytes")
        self.scanner.skip(min(len(name) + 1, len(rest)))
        return text

    def compound(self) -> "tuple[int, Ids]":
        name = self.scanner.number(LIST, MAX_INT, "a theory term or a kind of brackets")
        if name >= 0 and not isinstance(self.terms.get(name), str):
            raise self.scanner.number_error(f"expected a name, but {name} is no symbol from above")
        return name, self.known_ids(self.terms, "a theory term")

    def element(self) -> "ElementRecord":
        terms = self.known_ids(self.terms, "a theory term")
        for _ in range(self.scanner.number(0, MAX_INT, "a count")):
            self.builder.body.push(self.builder.read_literal())
        literals = tuple(self.builder.body.tolist())
        condition = self.builder.condition()
        return terms, literals, condition or self.truth()

    def atom(self, is_guarded: bool) -> "AtomRecord":
        number = self.scanner.number(0, MAX_ATOM, "an atom")
        name = self.known_id(self.terms, "a theory term")
        elements = self.known_ids(self.elements, "a theory element")
        guard: Ids = ()
        if is_guarded:
            operator = self.known_id(self.terms, "a theory term")
            if not isinstance(self.terms[operator], str):
                raise self.scanner.number_error(
                    f"expected an operator, but {operator} is no symbol"
                )
            guard = operator, self.known_id(self.terms, "a theory term")
        literal = self.builder.numbering.atom(number) if number else self.truth()
        return literal, name, elements, guard

    def truth(self) -> int:
        if not self.fact:
            self.fact = self.builder.numbering.fresh()
            self.builder.add_unit_rule(DISJUNCTION, self.fact, 0)
        return self.fact

    def free_undefined_atoms(self, first_new: int) -> None:
        """As in clasp, a theory atom that is in no head and is not external may take any value."""
        builder = self.builder
        settled = ByteVec()
        settled.grow(builder.numbering.count() + 1, 0)
        rules = builder.program.rules
        at = 0
        while at < rules.size:
            for index in range(at + RULE_HEADER, at + RULE_HEADER + rules.data[at + 1]):
                settled.data[rules.data[index]] = 1
            at += RULE_HEADER + rules.data[at + 1] + rules.data[at + 2]
        rules = builder.program.weight_rules
        at = 0
        while at < rules.size:
            settled.data[rules.data[at]] = 1
            at += WEIGHT_RULE_HEADER + 2 * rules.data[at + 2]
        for index in range(2, builder.externals.size, 4):
            settled.data[builder.externals.data[index]] = 1
        for record in self.atoms:
            atom = record[0]
            if atom >= first_new and not settled.data[atom]:
                settled.data[atom] = 1
                builder.add_external(atom, EXTERNAL_FREE)
