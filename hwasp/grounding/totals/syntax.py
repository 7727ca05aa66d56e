"""Statements as plain tuples, which print as gringo reads them.

Each step through `clingo.ast` is a foreign call, so a statement is walked only once.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from hwasp.grounding.totals.sites import HELPER_VARIABLE
from hwasp.joins import Signature

VARIABLE, SYMBOL, FUNCTION, OPERATION, INTERVAL, CALL = range(6)
SET, DISJUNCTION = "", "|"  # in place of an aggregate's function
RULE, WEAK, SHOW, GUIDE = range(4)  # a guide is a `#heuristic` or an `#edge`
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


class Term(NamedTuple):
    kind: int
    name: str
    arguments: tuple["Term", ...] = ()

    def __str__(self) -> str:
        parts = list(map(str, self.arguments))
        if self.kind in (VARIABLE, SYMBOL):
            return self.name
        if self.kind in (FUNCTION, CALL):
            comma = "," * (len(parts) == 1 and not self.name)
            return f"{'@' * (self.kind == CALL)}{self.name}({','.join(parts)}{comma})"
        if self.name == "|":
            return f"|{parts[0]}|"
        return (
            f"({self.name}{parts[0]})" if len(parts) == 1 else f"({f' {self.name} '.join(parts)})"
        )


ANONYMOUS = Term(VARIABLE, "_")


class Atom(NamedTuple):
    sign: str  # nothing, "not " or "not not "
    name: str  # with its classical negation
    terms: tuple[Term, ...]

    def __str__(self) -> str:
        return f"{self.sign}{self.name}({listed(self.terms)})"

    @property
    def signature(self) -> Signature:
        return self.name.lstrip("-"), len(self.terms), self.name[0] != "-"


class Comparison(NamedTuple):
    sign: str
    terms: tuple[Term, ...]
    relations: tuple[str, ...]

    def __str__(self) -> str:
        chain = zip(self.relations, self.terms[1:], strict=True)
        return f"{self.sign}{self.terms[0]}{''.join(f' {how} {term}' for how, term in chain)}"


Simple: TypeAlias = Atom | Comparison


class Element(NamedTuple):
    """Of an aggregate or a disjunction, or by itself a conditional literal."""

    terms: tuple[Term, ...]
    literal: Simple | None
    condition: tuple[Simple, ...]

    def __str__(self) -> str:
        return f"{self.literal or listed(self.terms)} : {listed(self.condition) or '#true'}"


class Aggregate(NamedTuple):
    sign: str
    function: str
    relations: tuple[str, ...]  # in which it stands to each of the terms
    terms: tuple[Term, ...]
    elements: tuple[Element, ...]

    def __str__(self) -> str:
        if self.function == DISJUNCTION:
            return "; ".join(
                str(each if each.condition else each.literal) for each in self.elements
            )
        elements = "; ".join(
            f"{listed(each.terms)} : {each}" if self.function and each.literal else str(each)
            for each in self.elements
        )
        text = f"{self.function} {{ {elements} }}"
        if self.terms:
            text = f"{self.terms[0]} {MIRRORED[self.relations[0]]} {text}"
        if self.terms[1:]:
            text = f"{text} {self.relations[1]} {self.terms[1]}"
        return self.sign + text


Literal: TypeAlias = Atom | Comparison | Element | Aggregate


class Clause(NamedTuple):
    """A statement without pools."""

    kind: int
    head: Atom | Comparison | Aggregate | None  # of a rule, or the atom of a `#heuristic`
    terms: tuple[Term, ...]  # of any other statement; a weight and a priority come first
    body: tuple[Literal, ...]
    form: str = ""  # of a guide: its text, with a null character for the body

    @property
    def head_elements(self) -> Sequence[Element]:
        if isinstance(self.head, Aggregate):
            return self.head.elements
        return [Element((), self.head, ())]

    @property
    def heads(self) -> set[Signature]:
        literals = (each.literal for each in self.head_elements if self.kind == RULE)
        return {each.signature for each in literals if isinstance(each, Atom) and not each.sign}

    @property
    def used_twice(self) -> set[str]:
        """The variables that occur just twice."""
        terms = subterms([*self.terms, *terms_in([self.head, *self.body])])
        counts = Counter(term.name for term in terms if term.kind == VARIABLE)
        return {name for name, count in counts.items() if count == 2}

    @property
    def uses(self) -> set[Signature]:
        """The predicates on which it depends."""
        return predicates_in(self.conditions)

    @property
    def conditions(self) -> list[Literal]:
        parts = list(self.body)
        for _, literal, condition in self.head_elements:
            parts += condition
            if literal and (literal.sign or self.kind != RULE):
                parts.append(literal)
        return parts


def listed(parts: Iterable[object]) -> str:
    return ", ".join(map(str, parts))


def body_text(literals: Iterable[object]) -> str:
    return "; ".join(map(str, literals)) or "#true"


def function(name: str, arguments: Iterable[Term]) -> Term:
    return Term(FUNCTION, name, tuple(arguments))


def variable(name: str) -> Term:
    return Term(VARIABLE, name)


def symbol(text: object) -> Term:
    return Term(SYMBOL, str(text))


def equation(left: Term, right: Term) -> Comparison:
    return Comparison("", (left, right), ("=",))


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    for term in terms:
        yield term
        yield from subterms(term.arguments)


def leaves(term: Term) -> list[Term]:
    """What stands within its functions and tuples."""
    if term.kind == FUNCTION and term.arguments:
        return [leaf for each in term.arguments for leaf in leaves(each)]
    return [term]


def with_leaves(terms: Iterable[Term], new: Iterator[Term]) -> tuple[Term, ...]:
    return tuple(
        term._replace(arguments=with_leaves(term.arguments, new))
        if term.kind == FUNCTION and term.arguments
        else next(new)
        for term in terms
    )


def variables_in(terms: Iterable[Term]) -> set[str]:
    return {term.name for term in subterms(terms) if term.kind == VARIABLE} - {ANONYMOUS.name}


def matched_in(terms: Iterable[Term]) -> set[str]:
    """The variables that stand outside of all arithmetic."""
    names: set[str] = set()
    for term in terms:
        if term.kind == FUNCTION:
            names |= matched_in(term.arguments)
        elif term.kind == VARIABLE and term != ANONYMOUS:
            names.add(term.name)
    return names


def parts_of(literals: Iterable[Literal | None]) -> Iterator[Literal]:
    for literal in literals:
        if literal is not None:
            yield literal
        if isinstance(literal, Aggregate):
            yield from parts_of(literal.elements)
        elif isinstance(literal, Element):
            yield from parts_of([literal.literal, *literal.condition])


def terms_in(literals: Iterable[Literal | None]) -> Iterator[Term]:
    return (term for part in parts_of(literals) for term in part.terms)


def predicates_in(literals: Iterable[Literal | None]) -> set[Signature]:
    return {part.signature for part in parts_of(literals) if isinstance(part, Atom)}


def global_variables(body: Iterable[Literal]) -> set[str]:
    return variables_in(term for literal in body for term in literal.terms)


def assignments(literal: Literal) -> Iterator[tuple[str, Term]]:
    """Each way to read an equation as one that gives a variable its value."""
    if isinstance(literal, Comparison) and literal[::2] == ("", ("=",)):
        for target, value in (literal.terms, literal.terms[::-1]):
            if target.kind == VARIABLE and target != ANONYMOUS:
                yield target.name, value


def within_interval(literal: Literal) -> tuple[Term, Term, Term] | None:
    """`X = A..B` as A, X and B, if it has no other interval."""
    if isinstance(literal, Comparison) and literal[::2] == ("", ("=",)):
        if sum(each.kind == INTERVAL for each in subterms(literal.terms)) == 1:
            for term, interval in (literal.terms, literal.terms[::-1]):
                if interval.kind == INTERVAL:
                    return interval.arguments[0], term, interval.arguments[1]
    return None


def assigned_by(literal: Literal) -> list[str]:
    """The variables to which an aggregate is equal."""
    if not isinstance(literal, Aggregate) or literal.sign:
        return []
    guards = zip(literal.relations, literal.terms, strict=True)
    return [t.name for how, t in guards if how == "=" and t.kind == VARIABLE and t != ANONYMOUS]


def bound_by(literals: Sequence[Literal], known: Iterable[str] = ()) -> set[str]:
    """The variables that atoms and equations surely bind, beside the known ones."""
    bound, size = set(known), -1
    while size < len(bound):
        size = len(bound)
        for literal in literals:
            if isinstance(literal, Atom) and not literal.sign:
                bound |= matched_in(literal.terms)
            for name, value in assignments(literal):
                if variables_in([value]) <= bound:
                    bound.add(name)
    return bound


def with_tuples(aggregate: Aggregate) -> Aggregate | None:
    """`{ p(X) : q(X) }` as a `#count`. None if it counts comparisons."""
    if aggregate.function != SET:
        return aggregate
    elements = []
    for _, atom, condition in aggregate.elements:
        if not isinstance(atom, Atom):
            return None
        equations: list[Simple] = []
        terms = tuple(_settled(term, not atom.sign, equations) for term in atom.terms)
        identity = (symbol(f'"{atom.sign}{atom.name}"'), *map(_without_wildcards, terms))
        intervals = (each for each in equations if each.terms[1] != ANONYMOUS)
        literals = (atom._replace(terms=terms), *condition, *intervals)
        elements.append(Element(identity, None, literals))
    return aggregate._replace(function="#count", elements=tuple(elements))


def _settled(term: Term, names_wildcards: bool, equations: list[Simple]) -> Term:
    """One that has the same value each time that it is written."""
    if term.kind == INTERVAL or (names_wildcards and term == ANONYMOUS):
        name = variable(f"{HELPER_VARIABLE}_counted{len(equations)}")
        equations.append(equation(name, term))
        return name
    inner = (_settled(each, names_wildcards, equations) for each in term.arguments)
    return term._replace(arguments=tuple(inner))


def _without_wildcards(term: Term) -> Term:
    if term == ANONYMOUS:
        return symbol('"_hwasp"')
    return term._replace(arguments=tuple(map(_without_wildcards, term.arguments)))
