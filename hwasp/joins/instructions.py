"""Turns a rule's conditions into instructions, as their variables become bound."""

from collections.abc import Collection
from functools import reduce

from hwasp.joins import constants as codes
from hwasp.joins.join import Plan
from hwasp.joins.rules import Condition, Function, Interval, Operation, Term, variables_in


def is_bound(term: Term, bound: Collection[str]) -> bool:
    return all(map(bound.__contains__, variables_in(term)))


def is_solvable(term: Term, bound: Collection[str]) -> bool:
    """Whether the term's value tells the values of its other variables."""
    if isinstance(term, str) or is_bound(term, bound):
        return True
    assert isinstance(term, tuple)
    unbound = [operand for operand in term.operands if not is_bound(operand, bound)]
    if isinstance(term, Operation):
        if len(unbound) > 1 or term.operation not in INVERTIBLE:
            return False
    return all(is_solvable(operand, bound) for operand in unbound)


def is_ready(condition: Condition, bound: Collection[str]) -> bool:
    test, left, right = condition
    if is_bound(right, bound):
        left, right = right, left
    follows = is_solvable if test == codes.EQUAL else is_bound
    return is_bound(left, bound) and follows(right, bound)


INVERTIBLE = (codes.ADD, codes.SUBTRACT, codes.NEGATE, codes.SCALE)


class Coder:
    """Appends to the code of a plan's last step."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.step = plan.first
        self.bound: dict[str, int] = {}  # the register of each variable

    def register(self, value: int = 0) -> int:
        self.plan.registers.push(value)
        return len(self.plan.registers) - 1

    def emit(self, operation: int, left: int, right: int, site: int = codes.NO_SITE) -> int:
        result = self.register()
        for number in (operation, result, left, right, site):
            self.step.code.push(number)
        return result

    def value(self, term: Term) -> int:
        if isinstance(term, str):
            return self.bound[term]
        if isinstance(term, int):
            return self.register(term)
        operands = list(map(self.value, term.operands))
        if isinstance(term, Operation):
            return self.emit(term.operation, operands[0], operands[-1], term.site)
        functor = self.register(term.functor)
        return reduce(lambda start, last: self.emit(codes.APPLY, start, last), operands, functor)

    def require(self, condition: Condition) -> None:
        """The condition `is_ready`."""
        test, left, right = condition
        if test == codes.EQUAL:
            known, other = (right, left) if is_bound(right, self.bound) else (left, right)
            self.solve(other, self.value(known))
        elif isinstance(left, Function) and isinstance(right, Function):
            self.emit(test, self.order(left, right), self.register(0))
        else:
            self.emit(test, self.value(left), self.value(right))

    def require_within(self, interval: Interval) -> None:
        low, high = self.value(interval.low), self.value(interval.high)
        self.emit(codes.AT_MOST, low, self.bound[interval.variable])
        self.emit(codes.AT_MOST, self.bound[interval.variable], high)

    def order(self, left: Term, right: Term) -> int:
        """Compares tuples by their members, since making them would fill the store of terms."""
        if isinstance(left, Function) and isinstance(right, Function):
            if left.functor == right.functor:
                orders = list(map(self.order, left.operands, right.operands))
                return reduce(lambda first, then: self.emit(codes.OR_ELSE, first, then), orders)
        return self.emit(codes.ORDER, self.value(left), self.value(right))

    def solve(self, term: Term, value: int) -> None:
        """Makes the term equal to a register, by binding its other variables."""
        if isinstance(term, Function):
            self.emit(codes.HAS_FUNCTOR, value, self.register(term.functor))
            for operand in reversed(term.operands):
                self.solve(operand, self.emit(codes.LAST, value, value))
                value = self.emit(codes.ALL_BUT_LAST, value, value)
        elif is_bound(term, self.bound):
            self.emit(codes.EQUAL, self.value(term), value)
        elif isinstance(term, str):
            self.bound[term] = value
        else:
            assert isinstance(term, Operation)
            self.invert(term, value)

    def invert(self, term: Operation, value: int) -> None:
        left, right = term.operands[0], term.operands[-1]
        if term.operation == codes.NEGATE:
            self.solve(left, self.emit(codes.NEGATE, value, value))
        elif term.operation == codes.SUBTRACT and is_bound(left, self.bound):
            self.solve(right, self.emit(codes.SUBTRACT, self.value(left), value))
        else:
            known, other = (left, right) if is_bound(left, self.bound) else (right, left)
            inverse = {codes.ADD: codes.SUBTRACT, codes.SUBTRACT: codes.ADD}
            operation = inverse.get(term.operation, codes.UNSCALE)
            self.solve(other, self.emit(operation, value, self.value(known)))
