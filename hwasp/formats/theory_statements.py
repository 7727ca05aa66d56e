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
        theory = self.theory = self.builder.program.theory = Theory(self.builder.program.theory)
        theory.place = f"{self.scanner.name}:{self.scanner.line}"
        self.terms, self.term_places = theory.terms, theory.term_places
        self.first_term = len(self.terms)
        self.elements, self.all_elements = theory.elements, theory.all_elements
        self.atoms = theory.atoms
        self.fact = 0

    def read(self) -> None:
        kind = self.scanner.number(THEORY_NUMBER, THEORY_GUARDED_ATOM, "a theory statement type")
        if kind == THEORY_ATOM or kind == THEORY_GUARDED_ATOM:
            self.atoms.append(self.atom(kind == THEORY_GUARDED_ATOM))
        elif kind == THEORY_ELEMENT:
            number = self.scanner.number(0, MAX_INT, "a theory element")
            if number in self.elements:
                raise self.defined_already("a theory element", number)
            self.elements[number] = self.all_elements[number] = self.element()
        elif kind > THEORY_COMPOUND:
            raise self.scanner.number_error(f"there is no theory statement of type {kind}")
        else:
            number = self.scanner.number(0, MAX_INT, "a theory term")
            if self.term_places.get(number, -1) >= self.first_term:
                raise self.defined_already("a theory term", number)
            place = len(self.terms)
            if kind == THEORY_NUMBER:
                self.terms[place] = self.scanner.number(MIN_INT, MAX_INT, "a number")
            else:
                self.terms[place] = self.symbol() if kind == THEORY_SYMBOL else self.compound()
            self.term_places[number] = place

    def defined_already(self, what: str, number: int) -> Exception:
        return self.scanner.number_error(f"{what} with the number {number} is defined already")

    def known_id(self, known: dict[int, Any], what: str) -> int:
        number = self.scanner.number(0, MAX_INT, what)
        if number not in known:
            raise self.scanner.number_error(f"expected {what}, but {number} is not defined above")
        return number

    def known_term(self) -> int:
        return self.term_places[self.known_id(self.term_places, "a theory term")]

    def known_terms(self) -> "Ids":
        return tuple([self.known_term() for _ in range(self.count())])

    def known_element(self) -> int:
        number = self.known_id(self.all_elements, "a theory element")
        self.elements[number] = self.all_elements[number]
        return number

    def known_symbol(self, number: int, what: str) -> int:
        place = self.term_places.get(number, -1)
        if not isinstance(self.terms.get(place), str):
            raise self.scanner.number_error(
                f"expected {what}, but {number} is no symbol from above"
            )
        return place

    def count(self) -> int:
        return self.scanner.number(0, MAX_INT, "a count")

    def symbol(self) -> str:
        """Its size may date from before a recoding of the file."""
        size = self.count()
        rest = self.scanner.rest_of_line()
        name = rest[1 : size + 1] if rest.isascii() else rest[1:].rstrip(b" \t")
        text = name.decode()
        if size not in (len(name), len(text)):
            raise self.scanner.error(f"expected a name of {size} bytes")
        self.scanner.skip(min(len(name) + 1, len(rest)))
        return text

    def compound(self) -> "tuple[int, Ids]":
        name = self.scanner.number(LIST, MAX_INT, "a theory term or a kind of brackets")
        return (name if name < 0 else self.known_symbol(name, "a name")), self.known_terms()

    def element(self) -> "ElementRecord":
        terms = self.known_terms()
        for _ in range(self.count()):
            self.builder.body.push(self.builder.read_literal())
        literals = tuple(self.builder.body.tolist())
        condition = self.builder.condition()
        return terms, literals, condition or self.truth()

    def atom(self, is_guarded: bool) -> "AtomRecord":
        number = self.scanner.number(0, MAX_ATOM, "an atom")
        name = self.known_term()
        elements = tuple([self.known_element() for _ in range(self.count())])
        guard: Ids = ()
        if is_guarded:
            operator = self.scanner.number(0, MAX_INT, "a theory term")
            guard = self.known_symbol(operator, "an operator"), self.known_term()
        self.theory.has_only_directives &= not number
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
