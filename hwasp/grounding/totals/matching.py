"""Which rules can feed which, by the fixed terms of their atoms.

`cost(all,S) :- S = #sum { C,M : cost(van(M),C) }.` is recursive by its predicate, but by no atom.
"""

from collections.abc import Iterable

from hwasp.grounding.totals import syntax
from hwasp.grounding.totals.scopes import Carriers
from hwasp.grounding.totals.statements import Statements
from hwasp.grounding.totals.syntax import Atom, Clause, Literal, Term


class Matching:
    def __init__(self, statements: Statements, carriers: Carriers) -> None:
        self.statements, self.carriers = statements, carriers
        declarations = (each.tokens for each in statements.declarations)
        self.constants = {tokens[1] for tokens in declarations if tokens[0] == "#const"}

    def feeds(self, clause: Clause, literals: Iterable[Literal | None]) -> bool:
        """Whether an atom of these may depend on the clause's head."""
        later = clause.heads | self.statements.after(clause.heads)
        nodes = [node for node in self.statements.nodes if node.heads & later]
        wanted, seen = _atoms(literals), set()
        while wanted:
            seen.add(atom := wanted.pop())
            for node in (each for each in nodes if atom.signature in each.heads):
                if node.clauses is None:
                    if node.uses & later:
                        return True
                    continue
                for other in node.clauses:
                    heads = _atoms(element.literal for element in other.head_elements)
                    if any(self.may_equal(atom, head) for head in heads):
                        if other == clause:
                            return True
                        wanted |= _atoms(other.conditions) - seen
        return False

    def may_equal(self, first: Atom, second: Atom) -> bool:
        """An argument that may be a handle tells nothing, as gringo never matches those."""
        if first.signature != second.signature:
            return False
        carried = self.carriers.get(first.signature)
        pairs = enumerate(zip(first.terms, second.terms, strict=True))
        return not any(self.differ(*pair) for at, pair in pairs if not (carried and carried[at]))

    def differ(self, first: Term, second: Term) -> bool:
        if not (self.is_fixed(first) and self.is_fixed(second)):
            return False
        if (first.name, len(first.arguments)) != (second.name, len(second.arguments)):
            return True
        return any(map(self.differ, first.arguments, second.arguments))

    def is_fixed(self, term: Term) -> bool:
        """At its top. The empty tuple has two spellings."""
        if term.arguments:
            return term.kind == syntax.FUNCTION
        return term.kind == syntax.SYMBOL and term.name not in (*self.constants, "()")


def _atoms(literals: Iterable[Literal | None]) -> set[Atom]:
    return {part for part in syntax.parts_of(literals) if isinstance(part, Atom)}
