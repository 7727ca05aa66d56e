"""What a recursion may do with totals.

With handles, gringo takes every test for possible, so none may be what ends a recursion. A value
may itself be passed round a loop, as a running balance is, but only by plain positive atoms. Each
new term then gets a number, which keeps the terms flat and shows when there is no end to them.
"""

from collections.abc import Sequence

import clingo

from hwasp.grounding.totals import sites, syntax
from hwasp.grounding.totals.scopes import NONE, Carriers
from hwasp.grounding.totals.sites import Site, Sources, Unfit
from hwasp.grounding.totals.statements import Node
from hwasp.grounding.totals.syntax import Atom, Clause
from hwasp.joins import Signature

MOST_NUMBERED = 10_000
ENDLESS = (
    "a recursion makes ever more terms from its value; sum over all earlier steps in one aggregate"
)


def check_loop(
    nodes: Sequence[Node], loop: set[Signature], carriers: Carriers, sources: Sources, place: str
) -> None:
    """The rule at this place is on the loop, and has to do with these sources."""
    for node in (each for each in nodes if each.heads & loop):
        if node.clauses is None or not all(_ends(each, loop, carriers) for each in node.clauses):
            reason = "its value may be what ends a recursion; bound that by facts"
            raise Unfit(sources, place, reason)
        for clause in node.clauses:
            others = [each for each in clause.body if not isinstance(each, Atom) or each.sign]
            for signature in clause._replace(body=tuple(others)).uses & loop & carriers.keys():
                reason = (
                    f"{signature[0]}/{signature[1]} depends on itself through `not` or a condition;"
                    " sum over all earlier steps in one aggregate"
                )
                raise Unfit(NONE.union(*carriers[signature]), node.place, reason)


def _ends(clause: Clause, loop: set[Signature], carriers: Carriers) -> bool:
    """Whether the rule makes up finitely many terms, but for those that get numbers."""
    for _, head, condition in clause.head_elements:
        if isinstance(head, Atom) and head.signature in loop:
            literals = [*clause.body, *condition]
            outside = [each for each in literals if not syntax.predicates_in([each]) & loop]
            assigned = {name for each in outside for name in syntax.assigned_by(each)}
            limited = syntax.bound_by(outside)
            if syntax.global_variables(clause.body) - assigned <= limited:
                limited |= assigned
            copied = syntax.bound_by([each for each in literals if isinstance(each, Atom)])
            carried = carriers.get(head.signature) or [NONE] * len(head.terms)
            for term, is_numbered in zip(head.terms, carried, strict=True):
                is_copy = term.kind == syntax.VARIABLE and term.name in copied
                if not (is_numbered or is_copy or syntax.variables_in([term]) <= limited):
                    return False
    return True


class Numbered(dict[clingo.Symbol, int]):
    """The terms that have been passed round loops, each after those that it is made from."""

    def number(self, site: Site, term: clingo.Symbol) -> list[clingo.Symbol]:
        """Raises Unfit."""
        if not term.match(sites.NUMBERED, 1):
            number = self.setdefault(term, len(self))
            is_handle = term.type == clingo.SymbolType.Function and term.name.startswith(
                sites.PREFIX
            )
            if number > MOST_NUMBERED or not (is_handle or term.type == clingo.SymbolType.Number):
                raise Unfit(site.sources, site.place, ENDLESS)
            term = clingo.Function(sites.NUMBERED, [clingo.Number(number)]) if is_handle else term
        return [term]
