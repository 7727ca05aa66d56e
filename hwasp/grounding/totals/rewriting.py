"""Rewrites one statement so that handles stand where the values of totals would.

    load(V,L) :- van(V), L = #sum { W,P : in(P,V), parcel(P,W) }.        :- load(V,L), L > 45.

become, with `sum` and `over` for the names of two sites:

    #external sum(V) : van(V).                                    the parent makes it true
    element(sum(V), W, (P,)) :- sum(V), in(P,V), parcel(P,W).
    load(V,L) :- van(V), sum(V), L = sum(V).
    #external over(L,45) : load(V,L).                             the parent defines it
    :- load(V,L), over(L,45).
"""

from hwasp.grounding.totals import syntax
from hwasp.grounding.totals.conjunction import Conjunction
from hwasp.grounding.totals.scopes import Owner, Scope
from hwasp.grounding.totals.syntax import (
    Aggregate,
    Atom,
    Clause,
    Comparison,
    Element,
    body_text,
    terms_in,
)


class Rewriting:
    """The new head, terms and body. The owner gets the statements that they need."""

    def __init__(self, clause: Clause, owner: Owner) -> None:
        body = Conjunction(owner, clause.body, Scope(owner))
        head: Atom | Comparison | Aggregate | None = clause.head
        self.terms = clause.terms
        if clause.kind == syntax.GUIDE:
            body.require_plain(
                [head, Element(self.terms, None, ())],
                "in a #heuristic or an #edge; move it to the condition",
            )
        elif isinstance(head, Aggregate):
            head = self.compound_head(head, body)
        elif isinstance(head, Atom) and not head.sign:
            head = head._replace(terms=tuple(map(body.defined, head.terms)))
        else:
            body.require_plain([head], "in a head that is no atom; write a constraint")
            if clause.kind == syntax.WEAK:
                body.require_plain(
                    [Element(self.terms[1:2], None, ())], "as a priority; make it a weight"
                )
            self.terms = tuple(map(body.defined, self.terms))
        # What reaches each argument of a plain head, or each of the terms.
        outputs = clause.head.terms if isinstance(clause.head, Atom) else clause.terms
        self.outputs = [body.sources_of([term]) for term in outputs]
        self.head, self.body = head, body_text(body.finish())
        all_terms = [*clause.terms, *terms_in([clause.head, *clause.body])]
        # The added statements would call it again.
        if owner.statements and any(
            term.kind == syntax.CALL for term in syntax.subterms(all_terms)
        ):
            raise owner.unfit(
                owner.sources, "the rule calls an @ function; do that in a rule of its own"
            )

    def compound_head(self, head: Aggregate, body: Conjunction) -> Aggregate:
        if body.sources_of(head.terms):
            self.forbid_beyond_bounds(head, body)
            head = head._replace(relations=(), terms=())
        context = body.context(head.elements)
        elements = []
        for element in head.elements:
            condition = Conjunction(body.owner, element.condition, context)
            guessed = element._replace(condition=())
            condition.require_plain([guessed], "in an atom that is guessed; guess one without it")
            elements.append(element._replace(condition=condition.finish_simple()))
        return head._replace(elements=tuple(elements))

    def forbid_beyond_bounds(self, head: Aggregate, body: Conjunction) -> None:
        """By a constraint, which leaves the choice free."""
        for bound in head.terms:  # without a value, it drops the choice too
            if body.sources_of([bound]):
                body.defined(bound)
            else:
                body.filters.append(syntax.equation(bound, bound))
        elements = head.elements
        if head.function != syntax.SET:
            elements = tuple(
                Element(terms, None, (literal, *condition))
                for terms, literal, condition in elements
                if literal
            )
        is_beyond = body.aggregate_test(head._replace(sign="not ", elements=elements))
        body.owner.valued.pop()  # the head does not depend on it
        body.owner.statements.append(f":- {body_text([*body.finish(), is_beyond])}.")
