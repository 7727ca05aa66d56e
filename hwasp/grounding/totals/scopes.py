"""Which variables are symbolic at a place in a statement, and the sites that are made there."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import TypeAlias

from hwasp.grounding.totals import sites, syntax
from hwasp.grounding.totals.sites import Formula, Site, Sources, Unfit, site_name
from hwasp.grounding.totals.syntax import (
    Aggregate,
    Atom,
    Literal,
    Term,
    body_text,
    function,
    variables_in,
)
from hwasp.joins import Signature

# For each predicate that may hold handles: by argument, the sources that reach it.
Carriers: TypeAlias = Mapping[Signature, Sequence[Sources]]
NONE: Sources = frozenset()


class Owner:
    """What the conjunctions of one statement share, and add to."""

    def __init__(
        self,
        carriers: Carriers,
        chosen: Mapping[Literal, Sources],
        all_sites: list[Site],
        place: str,
        text: str,
        used_twice: set[str],
    ) -> None:
        """`chosen` has the aggregates that are to become handles, each with its source."""
        self.carriers, self.chosen, self.sites = carriers, chosen, all_sites
        self.place, self.text = place, text
        # In `t(T), T = 1..9000` with no other T, the interval is a test and need not be listed.
        self.used_twice = used_twice
        self.statements: list[str] = []  # that the rewritten one needs
        self.sources = NONE  # of all that was rewritten
        self.valued: list[tuple[Aggregate, Sources]] = []
        self.fresh_numbers = count()

    def site(self, kind: int, arguments: Sequence[Term], sources: Sources, **more: object) -> Term:
        self.sources |= sources
        self.sites.append(Site(kind, len(arguments), self.place, sources, **more))  # type: ignore[arg-type]
        return function(site_name(len(self.sites) - 1), arguments)

    def fresh(self) -> Term:
        return syntax.variable(f"{sites.HELPER_VARIABLE}{next(self.fresh_numbers)}")

    def unfit(self, sources: Sources, reason: str) -> Unfit:
        return Unfit(sources, self.place, reason)


def atom_of(term: Term) -> Atom:
    return Atom("", term.name, term.arguments)


class Scope:
    """The variables that are bound around a conjunction, and the literals that bind them."""

    def __init__(self, owner: Owner) -> None:
        self.owner = owner
        self.known: set[str] = set()
        self.symbolic: dict[str, Sources] = {}

    def domain(self) -> list[Literal]:
        return []

    def sources_of(self, terms: Iterable[Term]) -> Sources:
        return NONE.union(*(self.symbolic.get(name, NONE) for name in variables_in(terms)))

    def encoded(self, term: Term) -> Term:
        """With a handle in the place of all arithmetic on symbolic variables."""
        sources = self.sources_of([term])
        if not sources or term.kind == syntax.VARIABLE:
            return term
        if term.kind == syntax.FUNCTION:
            return term._replace(arguments=tuple(map(self.encoded, term.arguments)))
        operands: list[Term] = []
        formula = self.formula(term, operands)
        return self.owner.site(sites.ARITHMETIC, operands, sources, formula=formula)

    def formula(self, term: Term, operands: list[Term]) -> Formula:
        sources = self.sources_of([term])
        if not sources or term.kind == syntax.VARIABLE:
            operands.append(term)
            return len(operands) - 1
        if term.kind == syntax.OPERATION:
            return term.name, tuple(self.formula(each, operands) for each in term.arguments)
        reasons = {
            syntax.INTERVAL: "its value is an end of an interval; take a fixed end, and compare",
            syntax.CALL: "its value is passed to an @ function; calculate in the rule itself",
            syntax.FUNCTION: "arithmetic is done on a compound term; do it on the value",
        }
        raise self.owner.unfit(sources, reasons[term.kind])


class Context(Scope):
    """Within braces, one atom stands for the rest of the rule. It is declared if it is needed."""

    def __init__(self, outer: Scope, names: set[str]) -> None:
        super().__init__(outer.owner)
        self.known = names
        self.symbolic = {name: outer.symbolic[name] for name in names & outer.symbolic.keys()}
        self.arguments = [syntax.variable(name) for name in sorted(names)]
        self.outer_domain = outer.domain()
        self.atom: Atom | None = None

    def declare(self, kind: int, sources: Sources, **more: object) -> Term:
        term = self.owner.site(kind, self.arguments, sources, **more)
        self.owner.statements.append(f"#external {term} : {body_text(self.outer_domain)}.")
        self.atom = atom_of(term)
        return term

    def domain(self) -> list[Literal]:
        if self.atom is None:
            self.declare(sites.CONTEXT, NONE)
        assert self.atom
        return [self.atom]
