"""A program's integer variables and the constraints on them, free of any syntax.

Variables are numbered from 0. Literals are the program's. All lists only grow, step by step. A
`place` is `file:line:column`, for errors.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from hwasp.program.ground_terms import GroundTerm, signature
from hwasp.program.integer_settings import GREATEST_INT, LEAST_INT

DL, CLINGCON, PLAIN = "dl", "clingcon", "plain"  # the last has only auxiliary variables
# Above every priority that a program can write.
TOP_PRIORITY = 2**31
# From here on, a literal of a driver or a warm start is no atom, but says `variable >= value`.
FIRST_BOUND = 2**30

# It holds if any of its literals does, or if it has none.
Condition: TypeAlias = tuple[int, ...]
# A coefficient times the product of some variables, often one or none. It is 0 unless the condition
# holds.
Term: TypeAlias = tuple[int, tuple[int, ...], Condition]
Sum: TypeAlias = tuple[Term, ...]
# By variable. In clingo-dl's language, one that no constraint of the answer mentions has none.
Values: TypeAlias = tuple[int | None, ...]


class Comparison(NamedTuple):
    """If the literal is true, the sum relates so to the bound. If strict, also only then."""

    literal: int
    is_strict: bool
    terms: Sum
    relation: str  # <=, >=, <, >, = or !=
    bound: int
    place: str


class Domain(NamedTuple):
    """If the literal is true, the sum lies in one of the ranges, which include both ends."""

    literal: int
    terms: Sum
    ranges: tuple[tuple[int, int], ...]
    place: str


class Disjoint(NamedTuple):
    """If the literal is true, no two of the stretches whose conditions hold share a value.

    Each is a start, a positive length and a condition. `&distinct` has stretches of length 1.
    """

    literal: int
    stretches: tuple[tuple[Sum, int, Condition], ...]
    place: str


class Cost(NamedTuple):
    priority: int  # which is also in `Program.priorities`
    terms: Sum
    place: str


Constraint: TypeAlias = Comparison | Domain | Disjoint


class IntegerModel:
    """In clingo-dl's language variables have no limits, and values do not tell answers apart."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.least, self.greatest = (
            LEAST_INT,
            GREATEST_INT,
        )  # of every variable, in clingcon's language
        self.symbols: list[GroundTerm] = []  # by variable; they compare as gringo's terms do
        self.names: list[str] = []  # the same as text
        self.places: list[str] = []  # where each is first used
        self.variables: dict[str, int] = {}  # by name
        self.ranges: dict[int, tuple[int, int]] = {}  # of the auxiliary variables
        self.constraints: list[Constraint] = []
        self.costs: list[Cost] = []
        self.shown: set[str] | None = None  # names and signatures; None shows all
        self._bounds: list[tuple[int, int]] = []
        self._bound_literals: dict[tuple[int, int], int] = {}
        self._shown_order: tuple[object, list[int]] = None, []

    @property
    def has_names(self) -> bool:
        return self.language != PLAIN

    def variable(self, symbol: GroundTerm, name: str, place: str) -> int:
        """A new one, unless the name is known."""
        if name not in self.variables:
            self.variables[name] = len(self.names)
            self.symbols.append(symbol)
            self.names.append(name)
            self.places.append(place)
        return self.variables[name]

    def auxiliary(self, least: int, greatest: int, place: str) -> int:
        """A variable with no name. Its value must follow from the atoms and the other values."""
        self.ranges[len(self.names)] = least, greatest
        self.symbols.append(())
        self.names.append("")
        self.places.append(place)
        return len(self.names) - 1

    def bound_literal(self, variable: int, value: int) -> int:
        bound = int(variable), value
        if bound not in self._bound_literals:
            self._bound_literals[bound] = FIRST_BOUND + len(self._bounds)
            self._bounds.append(bound)
        return self._bound_literals[bound]

    def bound_of(self, literal: int) -> tuple[int, int] | None:
        """The variable and the value of a positive literal, if it is that of a bound."""
        index = literal - FIRST_BOUND
        return self._bounds[index] if 0 <= index < len(self._bounds) else None

    def spell_bound(self, literal: int) -> str | None:
        if (bound := self.bound_of(abs(literal))) is None:
            return None
        name, value = self.names[bound[0]], bound[1]
        return f"{name}>={value}" if literal > 0 else f"{name}<={value - 1}"

    def shown_variables(self) -> list[int]:
        """In the order of their terms."""
        shown, symbols = self.shown, self.symbols
        state = len(symbols), -1 if shown is None else len(shown)
        if self._shown_order[0] != state:
            variables = [
                variable
                for name, variable in self.variables.items()
                if shown is None or name in shown or signature(symbols[variable]) in shown
            ]
            self._shown_order = state, sorted(variables, key=symbols.__getitem__)
        return self._shown_order[1]

    def stated_cost(self, values: Values) -> int | None:
        """What clingcon prints as `Cost`, if it could have read the objective."""
        total, is_stated = 0, False
        for priority, terms, _ in self.costs:
            for times, variables, condition in terms:
                if priority or condition or (variables and variables[0] in self.ranges):
                    return None
                total += times * (values[variables[0]] or 0) if variables else times
            is_stated = True
        return total if is_stated else None

    def literals(self) -> Iterator[int]:
        """All that the constraints and costs mention."""
        sums = [cost.terms for cost in self.costs]
        for constraint in self.constraints:
            yield constraint.literal
            if isinstance(constraint, Disjoint):
                for start, _, condition in constraint.stretches:
                    sums.append(start)
                    yield from condition
            else:
                sums.append(constraint.terms)
        for terms in sums:
            for term in terms:
                yield from term[2]
