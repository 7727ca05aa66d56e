"""Follows the values of some sources through a program, and rewrites each statement that they meet.

Two things make the rewritten program equivalent. A predicate that carries handles is defined by
plain rules, so its atoms follow from the others. And no aggregate that has become a handle
depends on its own rule. `Unfit` names the sources for which one of these fails, or whose
values are used in a way that needs the numbers while grounding.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping

from hwasp.grounding.lazy.dependencies import reached
from hwasp.grounding.totals import sites, syntax
from hwasp.grounding.totals.alarms import Source
from hwasp.grounding.totals.edited_text import EditedText
from hwasp.grounding.totals.loops import Numbered, check_loop
from hwasp.grounding.totals.matching import Matching
from hwasp.grounding.totals.rewriting import Rewriting
from hwasp.grounding.totals.scopes import NONE, Owner
from hwasp.grounding.totals.sites import Site, Sources, Unfit
from hwasp.grounding.totals.statements import COSTS, Node, Statements
from hwasp.grounding.totals.syntax import Atom, Clause, function, listed
from hwasp.joins import Signature


class Plan:
    """The predicates with `needed` names must have their atoms."""

    def __init__(
        self, statements: Statements, sources: Mapping[int, Source], needed: Collection[str]
    ) -> None:
        self.statements, self.sources, self.needed = statements, sources, needed
        nodes = statements.nodes
        self.reaching: dict[Signature, Sources] = defaultdict(frozenset)  # in any way
        for node in nodes:
            if node.statement.start in sources:
                for signature in reached(node.heads, statements.users):
                    self.reaching[signature] |= {node.statement.start}
        self.carriers: dict[Signature, list[Sources]] = {}
        self.matching = Matching(statements, self.carriers)
        # Tuples of different statements may be equal, so costs are taken over all together.
        self.has_costs = any(node.keyword in COSTS and self.sources_of(node) for node in nodes)
        while True:
            known = {signature: list(places) for signature, places in self.carriers.items()}
            self.sites: list[Site] = []
            self.edited = EditedText(statements.text)
            self.rewritten: set[int] = set()
            self.recursive: list[tuple[Node, Sources]] = []
            for node in nodes:
                self.rewrite(node)
            if known == self.carriers:
                break
        for node, reaching in self.recursive:
            check_loop(
                nodes, statements.loop_through(node.heads), self.carriers, reaching, node.place
            )
        self.numbered_terms = Numbered()

    def sources_of(self, node: Node) -> Sources:
        own = {node.statement.start} & self.sources.keys()
        return frozenset(own).union(*(self.reaching[each] for each in node.uses))

    def rewrite(self, node: Node) -> None:
        start = node.statement.start
        is_cost = self.has_costs and node.keyword in COSTS
        if node.clauses is None:
            self.check_unread(node, is_cost)
        elif is_cost or start in self.sources or self.carriers.keys() & (node.heads | node.uses):
            aggregates = self.sources[start].aggregates if start in self.sources else []
            chosen: dict[syntax.Literal, Sources] = {
                each: frozenset([start]) for _, each in aggregates
            }
            text = " ".join(node.statement.text.split())
            statements, is_changed = [], is_cost
            for clause in node.clauses:
                owner = Owner(
                    self.carriers, chosen, self.sites, node.place, text, clause.used_twice
                )
                new = Rewriting(clause, owner)
                if clause.kind == syntax.RULE and isinstance(new.head, Atom) and not new.head.sign:
                    if any(new.outputs):
                        self.carry(new.head.signature, new.outputs, node.place)
                    if new.head.signature in self.carriers and self.is_recursive(clause):
                        new.head = self.numbered(new.head, owner)
                self.check(node, clause, owner)
                statements += [*owner.statements, self.written(node, clause, new)]
                is_changed |= bool(
                    owner.sources or (clause.kind == syntax.SHOW and any(new.outputs))
                )
            if is_changed:
                self.edited.replace(node.statement, " ".join(statements))
                self.rewritten.add(start)

    def written(self, node: Node, clause: Clause, new: Rewriting) -> str:
        if clause.kind == syntax.RULE:
            return f"{new.head or ''} :- {new.body}."
        if clause.kind == syntax.GUIDE:
            return clause.form.replace("\0", new.body)
        if clause.kind == syntax.SHOW:
            term = function(sites.SHOWN, new.terms) if any(new.outputs) else new.terms[0]
            return f"#show {term} : {new.body}."
        self.sites.append(Site(sites.COST, 0, node.place, self.sources_of(node)))
        weight, priority, *rest = new.terms
        arguments = listed([len(self.sites) - 1, priority, weight, function("", rest)])
        return f"{sites.COSTS}({arguments}) :- {new.body}."

    def check_unread(self, node: Node, is_cost: bool) -> None:
        names = set(node.statement.tokens)
        sources = NONE.union(
            *(
                each
                for (name, _, _), places in self.carriers.items()
                if name in names
                for each in places
            )
        )
        if node.keyword == "#external" or (node.keyword == "#project" and ":" in names):
            # These depend on what gringo holds possible, which is more with handles.
            sources = sources.union(*(self.reaching[each] for each in node.heads | node.uses))
        if is_cost:
            sources = frozenset(self.sources)
        if sources:
            is_directive = node.keyword in ("#external", "#project")
            what = f"this {node.keyword}" if is_directive else "a statement with such a pool"
            raise Unfit(sources, node.place, f"{what} needs its atoms; state it over others")

    def check(self, node: Node, clause: Clause, owner: Owner) -> None:
        later = reached(clause.heads, self.statements.users)
        for aggregate, sources in owner.valued:
            if later & syntax.predicates_in([aggregate]) and self.matching.feeds(
                clause, [aggregate]
            ):
                reason = (
                    "the atoms of the aggregate depend on the head of its own rule;"
                    " guess them freely, and test the total in a constraint"
                )
                raise Unfit(sources, node.place, reason)
        if owner.sources and self.is_recursive(clause):
            self.recursive.append((node, owner.sources))

    def is_recursive(self, clause: Clause) -> bool:
        is_on_loop = clause.uses & self.statements.after(clause.heads)
        return bool(is_on_loop) and self.matching.feeds(clause, clause.conditions)

    def numbered(self, head: Atom, owner: Owner) -> Atom:
        """On a loop, each argument that may be a handle goes through `loops.Numbered`."""
        terms = list(head.terms)
        for place, sources in enumerate(self.carriers[head.signature]):
            if sources:
                owner.site(sites.LOOP, [], sources)
                arguments = syntax.symbol(len(self.sites) - 1), terms[place]
                terms[place] = syntax.Term(syntax.CALL, sites.NUMBERED, arguments)
        return head._replace(terms=tuple(terms))

    def carry(self, signature: Signature, outputs: list[Sources], place: str) -> None:
        name, arity, is_positive = signature
        if signature not in self.carriers:
            sources = NONE.union(*outputs)
            if name in self.needed:
                raise Unfit(
                    sources,
                    place,
                    f"a driver or an assumption asks for {name}/{arity}; use other atoms",
                )
            negated = rf"(?<!:)-\s*{re.escape(name)}\s*\("
            if not is_positive or re.search(negated, self.statements.text):
                raise Unfit(
                    sources, place, f"{name}/{arity} occurs with classical negation; rename that"
                )
        known = self.carriers.get(signature, outputs)
        self.carriers[signature] = [old | new for old, new in zip(known, outputs, strict=True)]
