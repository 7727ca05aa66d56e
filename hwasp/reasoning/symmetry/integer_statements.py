"""Integer constraints as statements. Variables are members, as is each term that is not plain."""

from functools import cache
from hashlib import blake2b

from hwasp.program.integers import Comparison, Disjoint, Domain, IntegerModel, Sum
from hwasp.reasoning.symmetry.statements import Statements

Members = list[tuple[int, int]]  # each with its role


class IntegerStatements:
    def __init__(self, statements: Statements, model: IntegerModel) -> None:
        self.statements = statements
        self.model = model
        self._hashed = cache(_hashed)
        self._variables = [
            statements.add_thing(self._hashed("variable", model.ranges.get(variable)))
            for variable in range(len(model.names))
        ]

    def read(self, with_costs: bool) -> bool:
        """Returns whether it knows every kind of constraint."""
        for constraint in self.model.constraints:
            self.statements.pulse()
            literal = (constraint.literal,)
            if isinstance(constraint, Comparison):
                kind = constraint.is_strict, constraint.relation, constraint.bound
                self._state(kind, self._terms(constraint.terms), literal)
            elif isinstance(constraint, Domain):
                self._state(("domain", constraint.ranges), self._terms(constraint.terms), literal)
            elif isinstance(constraint, Disjoint):
                stretches = [
                    self._part(("stretch", length), self._terms(start), condition)
                    for start, length, condition in constraint.stretches
                ]
                self._state("disjoint", stretches, literal)
            else:
                return False
        for cost in self.model.costs if with_costs else ():
            for term in self._terms(cost.terms):
                self._state(("cost", cost.priority), [term], ())
        return True

    def _terms(self, terms: Sum) -> Members:
        members = []
        for times, variables, condition in terms:
            factors = [(self._variables[each], self._hashed("times", times)) for each in variables]
            is_plain = len(factors) == 1 and not condition
            members += factors if is_plain else [self._part(("term", times), factors, condition)]
        return members

    def _part(self, kind: object, members: Members, condition: tuple[int, ...]) -> tuple[int, int]:
        part = self.statements.add_thing(self._hashed("part"))
        self._state((kind, 0 in condition), [(part, self._hashed("is")), *members], condition)
        return part, self._hashed("has")

    def _state(self, kind: object, members: Members, literals: tuple[int, ...]) -> None:
        for member, role in members:
            self.statements.add(member, role)
        for literal in literals:
            self.statements.add_literal(literal, 0)
        self.statements.close(self._hashed(kind))


def _hashed(*description: object) -> int:
    return int.from_bytes(blake2b(repr(description).encode(), digest_size=8).digest(), "big") >> 2
