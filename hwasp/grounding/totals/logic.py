"""Adds atoms to a program that stand for conjunctions, and for bounds on linear forms.

A bound on atoms alone is a weight rule, just as if the user had written the comparison into the
aggregate. Only a form with an integer variable, or huge weights, becomes an integer constraint.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from hwasp.grounding.totals.linear import Linear, Shape
from hwasp.program.constants import CHOICE, DISJUNCTION, MAX_INT
from hwasp.program.integers import PLAIN, Comparison, Cost, IntegerModel, Sum
from hwasp.program.program import Program

MOST_PARTS = 12  # of a conjunction that is looked into


class Threshold(NamedTuple):
    """An atom that holds when a shape reaches a value."""

    shape: Shape
    value: int


class Logic:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.place = ""  # of the statement that is being translated
        self.true = self.fresh()
        self.add_rule(self.true, ())
        self.parts: dict[int, list[int]] = {}  # of the atoms known to be conjunctions
        self.operands: dict[int, tuple[int, ...]] = {}  # of those that `all_of` has made
        self.thresholds: dict[int, Threshold] = {}
        self.ranges: list[tuple[int, int]] = []  # by variable
        # By variable: a simpler literal for its reaching a bound, if there is one.
        self.reaches: dict[int, Callable[[int], int]] = {}
        self.synonyms: dict[int, int] = {}  # those, by the atom of the threshold
        self._conjunctions: dict[tuple[int, ...], int] = {}
        self._threshold_atoms: dict[Threshold, int] = {}
        self._definitions: list[tuple[Callable[[Linear], None], str]] = []
        self._numbers: dict[int, int] = {}  # of the variables that the program has got

    def fresh(self) -> int:
        self.program.atom_count += 1
        return self.program.atom_count

    def add_rule(self, head: int, body: Sequence[int], kind: int = DISJUNCTION) -> None:
        """A head of 0 makes a constraint."""
        for number in (kind, int(head > 0), len(body), *[head] * (head > 0), *body):
            self.program.rules.push(number)
        self.program.rule_count += 1

    def all_of(self, literals: Iterable[int]) -> int:
        parts = set(literals) - {self.true}
        if -self.true in parts or any(-lit in parts for lit in parts):
            return -self.true
        if len(parts) < 2:
            return parts.pop() if parts else self.true
        key = tuple(sorted(parts))
        if key not in self._conjunctions:
            atom = self._conjunctions[key] = self.fresh()
            self.operands[atom] = key
            self.note_conjunction(atom, key)
            self.add_rule(atom, key)
        return self._conjunctions[key]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-lit for lit in literals)

    def conjuncts(self, lit: int) -> list[int]:
        return self.parts.get(lit) or [lit] * (lit != self.true)

    def note_conjunction(self, atom: int, literals: Iterable[int]) -> None:
        parts = sorted({part for lit in literals for part in self.conjuncts(lit)})
        if len(parts) <= MOST_PARTS and atom not in map(abs, parts):
            self.parts[atom] = parts

    def indicator(self, lit: int, weight: int = 1) -> Linear:
        if abs(lit) == self.true or not weight:
            return Linear(weight * (lit > 0))
        return Linear(0, {lit: weight}) if lit > 0 else Linear(weight, {-lit: -weight})

    def extent(self, form: Linear) -> tuple[int, int]:
        low = high = form.constant
        for key, coefficient in form.terms.items():
            least, greatest = (0, 1) if key > 0 else self.ranges[~key]
            low += coefficient * (least if coefficient > 0 else greatest)
            high += coefficient * (greatest if coefficient > 0 else least)
        return low, high

    def at_least(self, form: Linear, bound: int) -> int:
        low, high = self.extent(form)
        if not low < bound <= high:
            return self.true if bound <= low else -self.true
        missing, scale = bound - form.constant, form.scale
        if scale > 0:
            return self._reaching(Threshold(form.shape, -(-missing // scale)))
        return -self._reaching(Threshold(form.shape, missing // scale + 1))

    def at_most(self, form: Linear, bound: int) -> int:
        return -self.at_least(form, bound + 1)

    def equal(self, form: Linear, value: int) -> int:
        return self.all_of([self.at_least(form, value), self.at_most(form, value)])

    def _reaching(self, threshold: Threshold) -> int:
        (keys, coefficients), value = threshold
        if len(keys) == 1 and keys[0] > 0:
            return keys[0]
        if threshold not in self._threshold_atoms:
            form = Linear(0, dict(zip(keys, coefficients, strict=True)))
            atom = self._threshold_atoms[threshold] = self.fresh()
            self.thresholds[atom] = threshold
            if len(keys) == 1 and ~keys[0] in self.reaches:
                self.synonyms[atom] = self.reaches[~keys[0]](value)
                self.add_rule(atom, [self.synonyms[atom]])
            elif form.is_boolean and sum(map(abs, coefficients)) <= MAX_INT:
                self._add_weight_rule(atom, form, value)
            else:
                self.add_rule(atom, (), CHOICE)
                self._constrain(atom, True, self._sum(form), ">=", value)
        return self._threshold_atoms[threshold]

    def _add_weight_rule(self, head: int, form: Linear, bound: int) -> None:
        push = self.program.weight_rules.push
        for number in (head, bound - self.extent(form)[0], len(form.terms)):
            push(number)
        for atom, weight in form.terms.items():
            push(atom if weight > 0 else -atom)
            push(abs(weight))
        self.program.rule_count += 1

    def allows(self, lit: int, form: Linear) -> tuple[int, int]:
        """The extent of the form while the literal holds, as far as its thresholds tell."""
        low, high = self.extent(form)
        for part in self.conjuncts(lit):
            shape, value = self.thresholds.get(abs(part), (None, 0))
            if shape == form.shape:
                end = form.constant + form.scale * (value - (part < 0))
                if (part > 0) == (form.scale > 0):
                    low = max(low, end)
                else:
                    high = min(high, end)
        return low, high

    def exclude_each_other(self, first: int, second: int) -> bool:
        """As far as is plain to see."""
        others = self.conjuncts(second)
        return any(self._implies(one, -other) for one in self.conjuncts(first) for other in others)

    def _implies(self, one: int, other: int) -> bool:
        first, second = self.thresholds.get(abs(one)), self.thresholds.get(abs(other))
        if first and second and first.shape == second.shape and (one > 0) == (other > 0):
            return first.value >= second.value if one > 0 else first.value <= second.value
        return one == other

    # Integer variables.

    def variable(self, low: int, high: int, define: Callable[[Linear], None]) -> Linear:
        """`define` is called with it if the program comes to need it, and must fix its value."""
        if low >= high:
            return Linear(low)
        self.ranges.append((low, high))
        self._definitions.append((define, self.place))
        return Linear(0, {-len(self.ranges): 1})

    def is_in_use(self, key: int) -> bool:
        return ~key in self._numbers

    def number(self, key: int) -> int:
        """That of a variable among the program's integers."""
        if ~key not in self._numbers:
            outer_place = self.place
            define, self.place = self._definitions[~key]
            self._numbers[~key] = self._integers().auxiliary(*self.ranges[~key], self.place)
            define(Linear(0, {key: 1}))
            self.place = outer_place
        return self._numbers[~key]

    def require(self, lit: int, form: Linear, relation: str, bound: int = 0) -> None:
        """The form relates so to the bound if the literal holds."""
        if lit != -self.true:
            self._constrain(lit, False, self._sum(form), relation, bound - form.constant)

    def require_product(self, product: Linear, first: Linear, second: Linear) -> None:
        """Each is a single variable."""
        result, *factors = (self.number(min(each.terms)) for each in (product, first, second))
        self._constrain(self.true, False, ((1, tuple(factors), ()), (-1, (result,), ())), "=", 0)

    def add_cost(self, priority: int, form: Linear) -> None:
        self.program.priorities.add(priority)
        weights = [(key, weight) for key, weight in form.terms.items() if key > 0]
        for atom, weight in [*weights, *[(self.true, form.constant)] * bool(form.constant)]:
            for number in (priority, atom, weight):
                self.program.minimize.push(number)
        if not form.is_boolean:
            terms = self._sum(Linear(0, {key: c for key, c in form.terms.items() if key < 0}))
            self._integers().costs.append(Cost(priority, terms, self.place))

    def _sum(self, form: Linear) -> Sum:
        return tuple(
            (coefficient, (), (key,)) if key > 0 else (coefficient, (self.number(key),), ())
            for key, coefficient in form.terms.items()
        )

    def _constrain(self, lit: int, is_strict: bool, terms: Sum, relation: str, bound: int) -> None:
        comparison = Comparison(lit, is_strict, terms, relation, bound, self.place)
        self._integers().constraints.append(comparison)

    def _integers(self) -> IntegerModel:
        self.program.integers = self.program.integers or IntegerModel(PLAIN)
        return self.program.integers
