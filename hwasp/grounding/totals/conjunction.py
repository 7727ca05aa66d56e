"""Rewrites a body or a condition so that gringo never looks into a handle.

A variable is *symbolic* if its value may have a handle in it. Two handles may stand for one number,
so gringo must never match such a value: it is bound once, and every other use becomes a test.
Arithmetic on it builds a handle of its own, with a test that the result is defined.
"""

from collections.abc import Collection, Iterable, Sequence
from copy import copy

from hwasp.grounding.totals import sites, syntax
from hwasp.grounding.totals.scopes import NONE, Context, Owner, Scope, atom_of
from hwasp.grounding.totals.sites import Sources
from hwasp.grounding.totals.syntax import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Simple,
    Term,
    body_text,
    equation,
    function,
    listed,
    symbol,
    terms_in,
    variables_in,
)

WILDCARD = "its value is matched with a term that has `_` in it; name that variable"


class Conjunction(Scope):
    """A body, or the condition of an element."""

    def __init__(self, owner: Owner, literals: Sequence[Literal], outer: Scope) -> None:
        super().__init__(owner)
        self.outer = outer
        self.known, self.symbolic = set(outer.known), dict(outer.symbolic)
        self.scope = self.known | syntax.global_variables(literals)
        self.plain: list[Literal] = []  # what gringo can evaluate, and binds every variable
        self.filters: list[Literal] = []
        self.pending = list(literals)
        self.bind_variables()
        for literal in sorted(self.pending, key=lambda literal: bool(self.reaching(literal))):
            self.add_filter(literal)

    def finish(self) -> list[Literal]:
        return [*self.plain, *self.filters]

    def finish_simple(self) -> tuple[Simple, ...]:
        return tuple(self.finish())  # type: ignore[arg-type]

    def domain(self) -> list[Literal]:
        """While variables are still being bound, only of those that are."""
        own = [each for each in self.plain if variables_in(each.terms) <= self.known]
        return [*self.outer.domain(), *own]

    def context(self, elements: Iterable[Element]) -> Context:
        return Context(self, variables_in(terms_in(elements)) & self.scope)

    def carried(self, atom: Atom) -> Sequence[Sources]:
        return self.owner.carriers.get(atom.signature) or [NONE] * len(atom.terms)

    def reaching(self, literal: Literal | None) -> Sources:
        """The sources of all that a literal mentions."""
        atoms = (part for part in syntax.parts_of([literal]) if isinstance(part, Atom))
        carried = (sources for atom in atoms for sources in self.carried(atom))
        return self.sources_of(terms_in([literal])).union(*carried)

    def require_plain(self, literals: Iterable[Literal | None], where: str) -> None:
        if sources := NONE.union(*map(self.reaching, literals)):
            raise self.owner.unfit(sources, f"its value stands {where}")

    # Binding. Numbers are preferred, so that as few variables as possible are symbolic.

    def bind_variables(self) -> None:
        atoms = [each for each in self.pending if isinstance(each, Atom) and not each.sign]
        self.pending = [each for each in self.pending if each not in atoms]
        # A handle is a number, so gringo may match all that is around it, as in `kg(L)`.
        places = [
            (leaf, sources)
            for atom in atoms
            for term, sources in zip(atom.terms, self.carried(atom), strict=True)
            for leaf in syntax.leaves(term)
        ]
        ordinary = [term for term, sources in places if not sources]
        self.known |= syntax.matched_in(ordinary)
        compared = syntax.matched_in(term for term, _ in places) & self.owner.used_twice
        while self.bind_by_equation(only_numbers=True, unlisted=compared):
            pass
        binders = set()
        for place, (term, sources) in enumerate(places):
            if sources and term.kind == syntax.VARIABLE and term.name not in self.known:
                binders.add(place)
                if term != ANONYMOUS:
                    self.known.add(term.name)
                    self.symbolic[term.name] = sources
        # Before an aggregate needs them, it must be known which variables will be symbolic.
        undecided = self.may_become_symbolic()
        leaves = [term for term, _ in places]
        for place, (term, sources) in enumerate(places):
            is_matched = sources or not undecided.isdisjoint(variables_in([term]))
            if is_matched and place not in binders:
                leaves[place] = name = self.owner.fresh()
                self.known.add(name.name)
                self.symbolic |= {name.name: sources} if sources else {}
                self.pending.append(equation(name, term))
            elif not sources:
                self.known |= variables_in([term])  # gringo solves `p(X+1)` for X
        new = iter(leaves)
        self.plain += (atom._replace(terms=syntax.with_leaves(atom.terms, new)) for atom in atoms)
        while self.bind_by_equation() or self.bind_by_aggregate() or self.bind_otherwise():
            pass

    def may_become_symbolic(self) -> set[str]:
        names, size = set(self.symbolic), -1
        while size < len(names):
            size = len(names)
            for literal in self.pending:
                targets = [
                    name
                    for name, value in syntax.assignments(literal)
                    if names & variables_in([value])
                ]
                if isinstance(literal, Aggregate):
                    is_reached = self.reaching(literal) or names & variables_in(terms_in([literal]))
                    if is_reached or literal in self.owner.chosen:
                        targets = syntax.assigned_by(literal)
                names |= set(targets) - self.known
        return names

    def bind_by_equation(self, only_numbers: bool = False, unlisted: Collection[str] = ()) -> bool:
        """No interval binds an `unlisted` variable."""
        for literal in self.pending:
            for name, value in syntax.assignments(literal):
                sources = self.sources_of([value])
                is_ready = name not in self.known and variables_in([value]) <= self.known
                is_ready &= value.kind != syntax.INTERVAL or name not in unlisted
                if is_ready and not (sources and only_numbers):
                    self.pending.remove(literal)
                    if sources:
                        literal = equation(syntax.variable(name), self.defined(value))
                        self.symbolic[name] = sources
                    self.known.add(name)
                    self.plain.append(literal)
                    return True
        return False

    def bind_by_aggregate(self) -> bool:
        for literal in self.pending:
            names = [name for name in syntax.assigned_by(literal) if name not in self.known]
            if names and isinstance(literal, Aggregate):
                if variables_in(terms_in(literal.elements)) & self.scope <= self.known:
                    self.pending.remove(literal)
                    self.assign(literal, syntax.variable(names[0]))
                    return True
        return False

    def assign(self, aggregate: Aggregate, name: Term) -> None:
        guards = list(zip(aggregate.relations, aggregate.terms, strict=True))
        guards.remove(("=", name))
        own = self.owner.chosen.get(aggregate, NONE)
        aggregate = aggregate._replace(relations=("=",), terms=(name,))
        if own or self.reaching(aggregate):
            aggregate = self.with_tuples(aggregate, own)
        if own or self.has_symbolic_tuples(aggregate):
            handle, self.symbolic[name.name] = self.value_of(aggregate, own)
            self.plain.append(equation(name, handle))
        else:
            # As a comparison, a guard would let gringo drop instances, and with them a priority.
            if guards and self.is_plain(guards[0][1]):
                how, term = guards.pop()
                aggregate = aggregate._replace(relations=("=", how), terms=(name, term))
            self.plain.append(self.with_conditions(aggregate))
        self.pending += (Comparison("", (name, term), (how,)) for how, term in guards)
        self.known.add(name.name)

    def is_plain(self, term: Term) -> bool:
        return variables_in([term]) <= self.known and not self.sources_of([term])

    def bind_otherwise(self) -> bool:
        """As by `(X,Y) = T`, `0 < X < 9` or `X+1 = #count { ... }`, which gringo works out."""
        for literal in self.pending:
            names = variables_in(literal.terms) - self.known
            may_bind = isinstance(literal, Comparison) or (
                isinstance(literal, Aggregate) and "=" in literal.relations and not literal.sign
            )
            if names and may_bind and not self.reaching(literal):
                self.pending.remove(literal)
                self.known |= names
                self.plain.append(literal)
                return True
        return False

    # All else only filters.

    def add_filter(self, literal: Literal) -> None:
        sources = self.reaching(literal)
        if not sources:
            is_simple = isinstance(literal, Atom | Comparison)
            (self.plain if is_simple else self.filters).append(literal)
        elif not variables_in(literal.terms) <= self.known:
            raise self.owner.unfit(
                sources,
                "a variable ranges up to it, or is solved for; bind that by facts, and compare",
            )
        elif isinstance(literal, Element):
            self.filters.append(self.conditional(literal))
        elif isinstance(literal, Aggregate):
            self.filters.append(self.aggregate_test(literal))
        elif chain := syntax.within_interval(literal):
            terms = list(map(self.encoded, chain))
            self.filters.append(self.test(terms, sources, [sites.UP_TO] * 2))
        else:
            self.filters.append(self.simple_test(literal))

    def simple_test(self, literal: Simple) -> Simple:
        """One atom, or the literal itself if gringo can evaluate it."""
        if isinstance(literal, Atom):
            return self.existence(literal)
        if not self.sources_of(literal.terms):
            return literal
        calculates = any(each.kind == syntax.OPERATION for each in syntax.subterms(literal.terms))
        if literal.sign == "not " and literal.relations[1:] and calculates:
            reason = "`not` covers a chain of comparisons with arithmetic; split the chain"
            raise self.owner.unfit(self.sources_of(literal.terms), reason)
        terms = list(map(self.encoded, literal.terms))
        return self.test(terms, self.sources_of(literal.terms), literal.relations, literal.sign)

    def test(
        self, terms: Sequence[Term], sources: Sources, relations: Sequence[str] = (), sign: str = ""
    ) -> Atom:
        kinds = {each.kind for each in syntax.subterms(terms)}
        if syntax.INTERVAL in kinds and len(relations) > 1:
            raise self.owner.unfit(
                sources, "a chain of comparisons has an interval; split the chain"
            )
        if ANONYMOUS in syntax.subterms(terms):
            raise self.owner.unfit(sources, WILDCARD)
        more = {"relations": tuple(relations), "is_negated": sign == "not "}
        term = self.owner.site(sites.TEST, terms, sources, **more)
        self.owner.statements.append(f"#external {term} : {body_text(self.domain())}.")
        return atom_of(term)

    def existence(self, atom: Atom) -> Atom:
        """`not p(L)` is `not` of a new atom, which holds if some `p(X)` does with `X = L`."""
        given = [place for place, term in enumerate(atom.terms) if term != ANONYMOUS]
        carried = self.carried(atom)
        if not any(carried[place] or self.sources_of([atom.terms[place]]) for place in given):
            return atom
        owner, sources = self.owner, self.reaching(atom)
        terms = [self.defined(atom.terms[place]) for place in given]
        if ANONYMOUS in syntax.subterms(terms):
            raise owner.unfit(sources, WILDCARD)
        asked = owner.site(sites.CONTEXT, terms, sources)
        owner.statements.append(f"#external {asked} : {body_text(self.domain())}.")
        context, inner = Context(self, set()), list(atom.terms)
        for place in given:
            inner[place] = name = owner.fresh()
            context.known.add(name.name)
            if reaching := self.sources_of([atom.terms[place]]):
                context.symbolic[name.name] = reaching
        context.atom = Atom("", asked.name, tuple(inner[place] for place in given))
        body = Conjunction(owner, [Atom("", atom.name, tuple(inner))], context).finish()
        found = context.atom._replace(name=f"{asked.name}_found")
        owner.statements.append(f"{found} :- {body_text([context.atom, *body])}.")
        return Atom(atom.sign, found.name, tuple(terms))

    def conditional(self, element: Element) -> Element:
        assert element.literal
        condition = Conjunction(self.owner, element.condition, self.context([element]))
        literals = condition.finish_simple()
        literal = condition.simple_test(element.literal)
        if len(condition.finish()) > len(literals):
            reason = "the atom before a colon calculates with it; do that after the colon"
            raise self.owner.unfit(condition.reaching(element), reason)
        return Element((), literal, literals)

    def aggregate_test(self, aggregate: Aggregate) -> Literal:
        aggregate, bounds = self.with_tuples(aggregate, NONE), self.sources_of(aggregate.terms)
        if not aggregate.terms or not (bounds or self.has_symbolic_tuples(aggregate)):
            return self.with_conditions(aggregate)
        handle, sources = self.value_of(aggregate, NONE)
        first, *second = map(self.encoded, aggregate.terms)
        relations = syntax.MIRRORED[aggregate.relations[0]], *aggregate.relations[1:]
        return self.test([first, handle, *second], sources | bounds, relations, aggregate.sign)

    def with_tuples(self, aggregate: Aggregate, own: Sources) -> Aggregate:
        if counted := syntax.with_tuples(aggregate):
            return counted
        reason = "braces count comparisons; write a #count"
        raise self.owner.unfit(own | self.reaching(aggregate), reason)

    def has_symbolic_tuples(self, aggregate: Aggregate) -> bool:
        trial = copy(self.owner)
        trial.sites, trial.statements = [], []
        context = self.context(aggregate.elements)
        context.owner, context.atom = trial, Atom("", "trial", ())
        for element in aggregate.elements:
            condition = Conjunction(trial, element.condition, context)
            if condition.reaching(element._replace(condition=())):
                return True
        return False

    def with_conditions(self, aggregate: Aggregate) -> Aggregate:
        """For gringo to ground, as its tuples have no handles."""
        context = self.context(aggregate.elements)
        elements = (
            each._replace(
                condition=Conjunction(self.owner, each.condition, context).finish_simple()
            )
            for each in aggregate.elements
        )
        return aggregate._replace(elements=tuple(elements))

    def value_of(self, aggregate: Aggregate, own: Sources) -> tuple[Term, Sources]:
        owner, sources = self.owner, own | self.reaching(aggregate)
        context = self.context(aggregate.elements)
        more = {"function": aggregate.function, "text": owner.text}
        handle = context.declare(sites.AGGREGATE, sources, **more)
        for terms, _, literals in aggregate.elements:
            condition = Conjunction(owner, literals, context)
            encoded = list(map(condition.defined, terms))
            if aggregate.function == "#count":
                encoded.insert(0, symbol(1))
            if encoded:
                head = (
                    f"{sites.ELEMENTS}({listed([handle, encoded[0], function('', encoded[1:])])})"
                )
                owner.statements.append(f"{head} :- {body_text([handle, *condition.finish()])}.")
        owner.valued.append((aggregate, sources))
        # It also keeps the head from being a fact, which it would not be in the user's program.
        self.filters.append(atom_of(handle))
        return handle, sources

    # Terms.

    def defined(self, term: Term) -> Term:
        """Encoded, and the conjunction then holds only if the term has a value."""
        encoded = self.encoded(term)
        if encoded != term:
            if any(each.kind == syntax.INTERVAL for each in syntax.subterms([term])):
                reason = "a term calculates with it and an interval; give that a variable"
                raise self.owner.unfit(self.sources_of([term]), reason)
            self.filters.append(self.test([encoded], self.sources_of([term])))
        return encoded
