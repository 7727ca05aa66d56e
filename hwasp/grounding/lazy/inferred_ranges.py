"""Where gringo's reading of comparisons differs from evaluating them.

From linear comparisons such as `0 < X` and `X+1 < 5` it infers a range of numbers for X. That rules
out values which would pass by overflow, or because `-X` is defined for a function term too. It also
solves `2*X = Y` and `p(2*X)` for X where that suits its join, and then the product never wraps
around. Such rules are left to gringo.
"""

from collections.abc import Iterator, Sequence
from math import inf, prod

from hwasp.joins import constants as codes
from hwasp.joins.planning import Part
from hwasp.joins.rules import CALCULATED, Function, Operation, Rule, Term, subterms, variables_in
from hwasp.joins.terms import is_number

LINEAR = (codes.ADD, codes.SUBTRACT, codes.MULTIPLY, codes.NEGATE)
LARGEST_NUMBER = 2**31 - 1


def may_be_narrowed(rule: Rule, parts: Sequence[Part]) -> bool:
    # A variable that is only solved for is as small as the other side.
    known_sizes = Sizes(rule, parts, unknown=0)
    equated = [side for test, *sides in rule.conditions if test == codes.EQUAL for side in sides]
    if any(known_sizes.of(term, False) > LARGEST_NUMBER for term in _solvable(equated)):
        return True
    comparisons = [
        (left, right)
        for test, left, right in rule.conditions
        if test != codes.UNEQUAL and _is_linear(left) and _is_linear(right)
        if not (_is_calculated(left) and all(left != each.variable for each in rule.intervals))
    ]
    # Each range starts from a comparison with a number, or from an interval.
    if not (rule.intervals or any(len(variables_in(*sides)) == 1 for sides in comparisons)):
        return False
    sizes = Sizes(rule, parts, unknown=inf)
    return any(
        sizes.of(side, _only_negates(side)) > LARGEST_NUMBER
        for sides in comparisons
        for side in sides
        if isinstance(side, Operation)
    )


def _solvable(terms: Sequence[Term]) -> Iterator[Term]:
    for term in terms:
        if isinstance(term, Function):
            yield from _solvable(term.operands)
        elif isinstance(term, Operation) and _is_linear(term) and len(variables_in(term)) == 1:
            yield term


def _is_calculated(term: Term) -> bool:
    return isinstance(term, str) and term.startswith(CALCULATED)


def _is_linear(term: Term) -> bool:
    return all(
        isinstance(each, Operation)
        and each.operation in LINEAR
        and not (each.operation == codes.MULTIPLY and all(map(variables_in, each.operands)))
        for each in subterms([term])
        if isinstance(each, tuple)
    )


def _only_negates(term: Term) -> bool:
    operations = (each for each in subterms([term]) if isinstance(each, Operation))
    return all(each.operation == codes.NEGATE for each in operations)


class Sizes:
    """Bounds on absolute values. With `any_term`, one that is no number is too large."""

    def __init__(self, rule: Rule, parts: Sequence[Part], unknown: float) -> None:
        self.rule = rule
        self.parts = parts
        self.unknown = unknown

    def of(self, term: Term, any_term: bool, asked: tuple[str, ...] = ()) -> float:
        if isinstance(term, str):
            is_open = term in asked
            return self.unknown if is_open else self.of_variable(term, any_term, (*asked, term))
        if isinstance(term, int):
            return abs(term)
        if isinstance(term, Function) or term.operation == codes.POWER:
            return inf
        sizes = [self.of(operand, any_term, asked) for operand in term.operands]
        if term.operation in (codes.MULTIPLY, codes.SCALE):
            return prod(size + 1 for size in sizes)
        return sum(sizes) if term.operation in LINEAR else 2 * sum(sizes) + 1

    def of_variable(self, name: str, any_term: bool, asked: tuple[str, ...]) -> float:
        for part in self.parts:
            if name in part.variables and not part.is_negative:
                column, table = part.variables.index(name), part.table
                values: Sequence[int] = table.value_range(column)
                if not (any_term or is_number(values[1])):
                    values = list(filter(is_number, table.cells.tolist()[column :: table.width]))
                return max(map(abs, values), default=0)
        for variable, *ends in self.rule.intervals:
            if variable == name:
                return max(self.of(end, False, asked) for end in ends)
        others = [
            right if left == name else left
            for test, left, right in self.rule.conditions
            if test == codes.EQUAL and name in (left, right)
        ]
        return min((self.of(other, any_term, asked) for other in others), default=self.unknown)
