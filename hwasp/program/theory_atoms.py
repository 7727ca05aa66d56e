"""A `Theory` as clingo's theory atoms, elements and terms. They stay valid for good."""

from collections.abc import Iterable, Iterator

import clingo
from clingo import TheoryTermType

from hwasp.program.theory import LIST, SET, TUPLE, Theory, term_text

SEQUENCE_TYPES = {TUPLE: TheoryTermType.Tuple, SET: TheoryTermType.Set, LIST: TheoryTermType.List}


def theory_atoms(theory: Theory) -> Iterator["TheoryAtom"]:
    return (TheoryAtom(theory, index) for index in range(len(theory.atoms)))


def joined(separator: str, parts: Iterable[object]) -> str:
    return separator.join(map(str, parts))


class View:
    def __init__(self, theory: Theory, index: int) -> None:
        """clingo's comparisons and `repr` read these two names."""
        self._rep = theory
        self._idx = index


class TheoryTerm(View, clingo.TheoryTerm):
    def __str__(self) -> str:
        return term_text(self._rep, self._idx)

    @property
    def arguments(self) -> list[clingo.TheoryTerm]:
        record = self._rep.terms[self._idx]
        if isinstance(record, tuple):
            return [TheoryTerm(self._rep, term) for term in record[1]]
        return []

    @property
    def name(self) -> str:
        record = self._rep.terms[self._idx]
        if isinstance(record, tuple) and record[0] >= 0:
            record = self._rep.terms[record[0]]
        if not isinstance(record, str):
            raise RuntimeError(f"the theory term {self} has no name")
        return record

    @property
    def number(self) -> int:
        record = self._rep.terms[self._idx]
        if not isinstance(record, int):
            raise RuntimeError(f"the theory term {self} is not a number")
        return record

    @property
    def type(self) -> TheoryTermType:
        record = self._rep.terms[self._idx]
        if isinstance(record, tuple):
            return SEQUENCE_TYPES.get(record[0], TheoryTermType.Function)
        return TheoryTermType.Number if isinstance(record, int) else TheoryTermType.Symbol


class TheoryElement(View, clingo.TheoryElement):
    def __str__(self) -> str:
        terms, condition = joined(",", self.terms), joined(",", map(self._spell, self.condition))
        return f"{terms}: {condition}" if condition or not terms else terms

    def _spell(self, lit: int) -> str:
        return "not " * (lit < 0) + (self._rep.name_atom(abs(lit)) or f"#aux({abs(lit)})")

    @property
    def terms(self) -> list[clingo.TheoryTerm]:
        return [TheoryTerm(self._rep, term) for term in self._rep.elements[self._idx][0]]

    @property
    def condition(self) -> list[int]:
        return list(self._rep.elements[self._idx][1])

    @property
    def condition_id(self) -> int:
        return self._rep.elements[self._idx][2]


class TheoryAtom(View, clingo.TheoryAtom):
    def __str__(self) -> str:
        return f"&{self.term}{{{joined(';', self.elements)}}}{joined('', self.guard or ())}"

    @property
    def literal(self) -> int:
        return self._rep.atoms[self._idx][0]

    @property
    def term(self) -> clingo.TheoryTerm:
        return TheoryTerm(self._rep, self._rep.atoms[self._idx][1])

    @property
    def elements(self) -> list[clingo.TheoryElement]:
        return [TheoryElement(self._rep, element) for element in self._rep.atoms[self._idx][2]]

    @property
    def guard(self) -> tuple[str, clingo.TheoryTerm] | None:
        guard = self._rep.atoms[self._idx][3]
        return (str(self._rep.terms[guard[0]]), TheoryTerm(self._rep, guard[1])) if guard else None
