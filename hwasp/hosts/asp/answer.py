"""From the atoms of a driver's answer to responses."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from clingo import Function, Number, Symbol, SymbolType

from hwasp.driving.responses import AddClause, AnySign, Fallback, Infer, Unroll
from hwasp.errors import DriverError
from hwasp.hosts.asp.source import Source

POSITIVE, NEGATIVE, FREE = Function("p"), Function("n"), Function("f")


class Answer:
    def __init__(
        self, symbols: Iterable[Symbol], request: str, source: Source, literals: Mapping[str, int]
    ) -> None:
        self.request = request
        self.source = source
        self.literals = literals
        self.found: dict[str, list[Sequence[Symbol]]] = defaultdict(list)
        for symbol in sorted(symbols):
            if symbol.type == SymbolType.Function and symbol.positive:
                arguments = symbol.arguments
                self.found[f"{symbol.name}/{len(arguments)}"].append(arguments)

    def frozen(self) -> list[int]:
        return [self.literal("freeze", atom) for (atom,) in self.found["freeze/1"]]

    def watched(self) -> list[int]:
        return [self.literal("watch", *pair) for pair in self.found["watch/2"]]

    def memories(self) -> list[str]:
        return [str(term) for (term,) in self.found["remember/1"]]

    def figures(self) -> dict[str, int]:
        return {
            name.string if name.type == SymbolType.String else str(name): self.number("figure", n)
            for name, n in self.found["figure/2"]
        }

    def choices(self) -> list[int | AnySign]:
        """By rank, which is 0 unless it is given."""
        ranked = [
            (*arguments, *(POSITIVE, Number(0))[arity - 1 :])
            for arity in (1, 2, 3)
            for arguments in self.found[f"choice/{arity}"]
        ]
        return [
            AnySign(self.literal("choice", atom))
            if sign == FREE
            else self.literal("choice", atom, sign)
            for atom, sign, _ in sorted(ranked, key=lambda choice: choice[2])
        ]

    def unrolls(self) -> list[Unroll]:
        named = [Unroll(self.literal("unroll", atom)) for (atom,) in self.found["unroll/1"]]
        return [Unroll()] if self.found["unroll/0"] else named

    def fallback(self) -> Fallback:
        counts = [self.number("fallback", count) for (count,) in self.found["fallback/1"]]
        return Fallback(
            0 if self.found["fallback/0"] else min(counts, default=1),
            self.scores("activity"),
            self.scores("factor"),
            {self.literal("sign", *pair): True for pair in self.found["sign/2"]},
        )

    def scores(self, name: str) -> dict[int, float]:
        pairs = self.found[f"{name}/2"]
        return {self.literal(name, atom): self.number(name, value) for atom, value in pairs}

    def clauses(self) -> list[AddClause]:
        members = defaultdict(list)
        for clause, atom, sign in self.found["in_clause/3"]:
            members[clause].append(self.literal("in_clause", atom, sign))
        tentative = {clause for (clause,) in self.found["tentative/1"]}
        return [
            AddClause(members[name], name in tentative) for (name,) in self.found["add_clause/1"]
        ]

    def inferences(self) -> list[Infer]:
        reasons = defaultdict(list)
        for atom, sign, *cause in self.found["reason/4"]:
            reasons[self.literal("reason", atom, sign)].append(self.literal("reason", *cause))
        inferred = [self.literal("infer", *pair) for pair in self.found["infer/2"]]
        return [Infer(lit, reasons[lit]) for lit in inferred]

    def literal(self, predicate: str, atom: Symbol, sign: Symbol = POSITIVE) -> int:
        if (lit := self.literals.get(str(atom))) is None:
            raise self.breach(predicate, f"names {atom}, which is no atom of the program")
        if sign not in (POSITIVE, NEGATIVE):
            signs = "p, n or f" if predicate == "choice" else "p or n"
            raise self.breach(predicate, f"has the sign {sign}, but a sign is {signs}")
        return lit if sign == POSITIVE else -lit

    def number(self, predicate: str, term: Symbol) -> int:
        if term.type != SymbolType.Number:
            raise self.breach(predicate, f"has {term} in place of a number")
        return term.number

    def breach(self, predicate: str, cause: str) -> DriverError:
        place = self.source.locate(predicate)
        return DriverError(f"{place}: in {self.request}: {predicate} {cause}")
