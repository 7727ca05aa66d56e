"""What a driver may answer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias, TypeGuard


@dataclass(slots=True)
class AnySign:
    """Decide this literal's variable, and leave the sign to the solver."""

    lit: int


def _is_one_choice(value: object) -> TypeGuard[int | AnySign]:
    """NumPy's integers are no `int`, and its arrays have `__index__` too."""
    is_integer = hasattr(value, "__index__") and not hasattr(value, "__iter__")
    return is_integer or isinstance(value, (int, AnySign))


@dataclass(slots=True)
class Choice:
    """Decide the literals in order. Assigned ones are skipped, and a backjump drops the rest.

    If none is free, the solver makes one choice itself.
    """

    literals: tuple[int | AnySign, ...]

    def __init__(self, literals: Iterable[int | AnySign] | int | AnySign) -> None:
        if type(literals) is not list and _is_one_choice(literals):
            self.literals = (literals,)
        else:
            self.literals = tuple(literals)  # type: ignore[arg-type]


@dataclass(slots=True)
class Unroll:
    """Backtrack until `lit` is free, or to level 0 if it is assigned there. With none, restart."""

    lit: int | None = None


@dataclass(slots=True)
class Fallback:
    """The default heuristic makes the next `n` choices, or all of them when `n <= 0`.

    `activity` sets scores, counted in conflicts, `factor` multiplies what later conflicts add to
    them, and `sign` gives the truth value with which a literal is chosen from now on.
    """

    n: int = 0
    activity: Mapping[int, float] = field(default_factory=dict)
    factor: Mapping[int, float] = field(default_factory=dict)
    sign: Mapping[int, bool] = field(default_factory=dict)


@dataclass(slots=True)
class AddClause:
    """At least one of the literals holds. A tentative clause is withdrawn if it costs answers.

    It may be satisfied, unit, false or empty. After a withdrawal `get_choice` is not called again.
    """

    literals: tuple[int, ...]
    tentative: bool

    def __init__(self, literals: Iterable[int], tentative: bool = False) -> None:
        self.literals = tuple(literals)
        self.tentative = tentative


@dataclass(slots=True)
class Infer:
    """`lit` holds in every answer in which all of `reason`, true now, holds.

    A literal inferred earlier in the same call counts as true. The solver may forget the inference
    once it is undone.
    """

    lit: int
    reason: tuple[int, ...]

    def __init__(self, lit: int, reason: Iterable[int]) -> None:
        self.lit = lit
        self.reason = tuple(reason)


@dataclass(slots=True)
class Keep:
    """Look for a better answer in which the literals hold, and give up after `conflicts`.

    They need not hold in the best answer. With no `conflicts`, the solver sets the limit. A `name`
    makes it one of a kind, which competes for rounds with the solver's kinds by what it gains.
    """

    literals: tuple[int, ...]
    conflicts: int | None
    name: str

    def __init__(
        self, literals: Iterable[int], conflicts: int | None = None, name: str | None = None
    ) -> None:
        self.literals = tuple(literals)
        self.conflicts = conflicts
        self.name = "" if name is None else name


@dataclass(frozen=True, slots=True)
class Outcome:
    """How the round of a `Keep` went."""

    improved: bool  # it found a better answer
    exhausted: bool  # no still better one keeps the literals; else it ran out of conflicts
    name: str = ""  # of the `Keep`


Response: TypeAlias = int | AnySign | Choice | Unroll | Fallback | AddClause | None
Consequences: TypeAlias = Infer | AddClause | Iterable[Infer | AddClause] | None
