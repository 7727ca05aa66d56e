"""Instances in DIMACS CNF."""

from collections.abc import Iterator
from itertools import pairwise, product
from random import Random


class Formula:
    """Clauses, with gates that define a new variable each."""

    def __init__(self, variables: int = 0) -> None:
        self.variables = variables
        self.clauses: list[list[int]] = []

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def both(self, a: int, b: int) -> int:
        out = self.variable()
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def differ(self, a: int, b: int) -> int:
        out = self.variable()
        self.clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        return out

    def multiply(self, left: list[int], right: list[int]) -> list[int]:
        """The bits of the product, lowest first, by adding up each column."""
        columns: list[list[int]] = [[] for _ in range(len(left) + len(right) + 1)]
        for (i, a), (j, b) in product(enumerate(left), enumerate(right)):
            columns[i + j].append(self.both(a, b))
        for column, higher in pairwise(columns):
            while len(column) > 1:
                a, b = column.pop(0), column.pop(0)
                total, carry = self.differ(a, b), self.both(a, b)
                if column:
                    c = column.pop(0)
                    total, carry = self.differ(total, c), -self.both(-carry, -self.both(total, c))
                column.append(total)
                higher.append(carry)
        return [column[0] for column in columns[:-1]]

    def lines(self) -> Iterator[str]:
        yield f"p cnf {self.variables} {len(self.clauses)}"
        yield from (" ".join(map(str, [*clause, 0])) for clause in self.clauses)


def random_sat(rng: Random, variables: int) -> Iterator[str]:
    """3-SAT at the threshold of 4.26 clauses a variable."""
    formula = Formula(variables)
    for _ in range(round(4.26 * variables)):
        chosen = rng.sample(range(1, variables + 1), 3)
        formula.clauses.append([rng.choice((v, -v)) for v in chosen])
    return formula.lines()


def factoring(rng: Random, bits: int) -> Iterator[str]:
    """Is a random odd number the product of two numbers of this many bits?"""
    formula = Formula()
    left, right = ([formula.variable() for _ in range(bits)] for _ in range(2))
    number = rng.getrandbits(2 * bits - 2) | 1 << (2 * bits - 2) | 1
    for place, bit in enumerate(formula.multiply(left, right)):
        formula.clauses.append([bit if number >> place & 1 else -bit])
    return formula.lines()
