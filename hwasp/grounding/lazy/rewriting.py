"""The rules that stand in for one that may be lazy.

`h :- body` gives way to these rules, in which `@` calls `gating`:

    ready.  ready :- never(V), body.      so that all that follows waits for the body's predicates
    gate :- ready, @gate.
    h :- body, gate.                      for its errors and warnings, and if it is not kept lazy
    h :- ready, marker, H = @heads.       the parent puts a private atom in place of each marker
    h :- body, ready, V = @facts.         real instances, so that what was a fact stays one
    h :- ready, H = @derived.             in place of these two, if the body is over facts alone;
    h :- ready, G = @groups, Z = @lasts(G).     or the same in groups

The new names begin with `#`, which gringo hides from answers and from its symbolic atoms.
"""

from collections.abc import Iterable, Iterator, Sequence

from clingo import Symbol, SymbolType, ast
from clingo.ast import AST, Sign

from hwasp.grounding.lazy.reading import Reader
from hwasp.joins.rules import CALCULATED, Function, Term

NEVER = "#never"
GROUP = "Group number"  # a variable that no rule of the user's has


class Rewriting:
    def __init__(self, rule: AST, reader: Reader, number: int) -> None:
        self.rule = rule
        self.reader = reader
        self.number = number
        self.domains = reader.domains
        self.location = rule.location

    def rules(self) -> Iterator[AST]:
        at, head, body = self.location, self.rule.head, list(self.rule.body)
        ready, gate = self.own("#ready"), self.own("#gate")
        never = self.literal(self.function(NEVER, [self.variables(self.reader.names)]))
        waited_for = [
            literal.update(sign=Sign.NoSign) if literal.sign == Sign.DoubleNegation else literal
            for literal in body
        ]
        yield ast.Rule(at, ready, [])
        yield ast.Rule(at, ready, [never, *waited_for])
        yield ast.Rule(at, gate, [ready, self.call("#gate", [])])
        yield ast.Rule(at, head, [gate, *body])
        if atom := self.reader.rule.head:
            name, _, is_positive = atom.signature
            term = self.function(name, list(map(self.term, atom.pattern)))
            term = self.signed(term, is_positive)
            heads = self.call("#heads", atom.variables())
            yield ast.Rule(at, self.literal(term), [ready, self.own("#marker"), heads])
            yield ast.Rule(at, self.literal(term), [ready, self.call("#derived", atom.variables())])
            if len(atom.variables()) > 1:
                *shared, last = atom.variables()
                groups = self.call("#groups", [GROUP, *shared])
                lasts = self.equation(self.term(last), "#lasts", [self.term(GROUP)])
                yield ast.Rule(at, self.literal(term), [ready, groups, lasts])
            yield ast.Rule(at, head, [ready, self.call("#facts", self.reader.names), *body])

    def function(self, name: str, arguments: Sequence[AST], external: bool = False) -> AST:
        return ast.Function(self.location, name, arguments, external)

    def literal(self, term: AST) -> AST:
        return ast.Literal(self.location, Sign.NoSign, ast.SymbolicAtom(term))

    def own(self, name: str) -> AST:
        return self.literal(self.function(f"{name}{self.number}", []))

    def variables(self, names: Iterable[str]) -> AST:
        return self.function("", list(map(self.term, names)))

    def call(self, question: str, names: Iterable[str]) -> AST:
        return self.equation(self.variables(names), question, [])

    def equation(self, left: AST, question: str, arguments: Sequence[AST]) -> AST:
        values = self.function(question, [self.term(self.number), *arguments], external=True)
        guard = ast.Guard(ast.ComparisonOperator.Equal, values)
        comparison = ast.Comparison(left, [guard])
        return ast.Literal(self.location, Sign.NoSign, comparison)

    def term(self, term: Term) -> AST:
        if isinstance(term, str):
            return ast.Variable(self.location, term.replace(CALCULATED, "Value "))
        if isinstance(term, Function):
            (*_, name), _ = self.domains.terms.take_apart(term.functor)
            return self.function(name, list(map(self.term, term.operands)))
        assert isinstance(term, int)
        return self.spelled(self.domains.symbol_of(term))

    def spelled(self, symbol: Symbol) -> AST:
        """In a `SymbolicTerm`, gringo would drop the sign of `-f(1)`."""
        if symbol.type != SymbolType.Function:
            return ast.SymbolicTerm(self.location, symbol)
        term = self.function(symbol.name, list(map(self.spelled, symbol.arguments)))
        return self.signed(term, symbol.positive)

    def signed(self, term: AST, is_positive: bool) -> AST:
        minus = ast.UnaryOperator.Minus
        return term if is_positive else ast.UnaryOperation(self.location, minus, term)
