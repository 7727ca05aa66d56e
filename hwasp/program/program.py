"""A ground program in flat arrays, in the normal form that the rest of hwasp reads.

Atoms are 1..atom_count and a literal is a signed atom. A condition is one literal or ALWAYS.
Externals, assumptions, compute statements, clauses and linear constraints arrive as ordinary rules.
A choice has at least one head atom. Nothing is simplified: literals may repeat or clash in a body,
an atom may have no rule, and several names may share a condition.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol

import cython

from hwasp.pulse import idle

if not cython.compiled:
    from hwasp.vectors import IntVec, LongVec

if TYPE_CHECKING:
    from hwasp.joins.lazy_program import LazyProgram
    from hwasp.program.integers import IntegerModel
    from hwasp.program.theory import Theory
    from hwasp.program.totals import Totals


class AtomNames(Protocol):
    """Names of atoms. Each named atom, facts included, is a positive atom of its own."""

    only_shown: bool  # ground input names no hidden atom

    def signatures(self) -> Sequence[str]:
        """Every predicate, as `name/arity` or `-name/arity`."""

    def by_signature(self, signature: str) -> dict[tuple[int | str, ...], int]:
        """Argument tuples to atoms, in gringo's order. Raises KeyError if there is no such one."""

    def name(self, atom: int) -> str | None: ...


class Program:
    def __init__(self) -> None:
        self.format = "gringo"  # or a name from the table of ground formats
        self.atom_count = 0
        self.rule_count = 0
        # kind (DISJUNCTION or CHOICE), head size, body size, head atoms..., body literals...
        self.rules = IntVec()
        # head atom (0 in a constraint), lower bound, size, (literal, weight >= 0)...
        self.weight_rules = IntVec()
        # (priority, literal, weight of either sign)...; a priority's sizes sum to less than 2^63
        self.minimize = LongVec()
        # The priority of every minimize statement, empty ones included.
        self.priorities: set[int] = set()
        # shown_names[i] is in an answer when the condition shown[i] holds.
        self.shown = IntVec()
        self.shown_names: Sequence[str] = []
        # The atoms of `#project` statements, which may exist and name none.
        self.projected = IntVec()
        self.has_projection = False
        # (modifier, atom, bias, priority, condition)...
        self.heuristics = IntVec()
        # (from node, to node, condition)..., with nodes numbered densely from 0
        self.edges = IntVec()
        # May add atoms and rules, so its first call comes before translation.
        self.name_atoms: Callable[[], AtomNames] | None = None
        # Ends the grounder that is kept for `name_atoms`. Dropping the program does so too.
        self.release: Callable[[], object] = idle
        self.lazy: LazyProgram | None = None  # the rules that are not ground
        self.totals: Totals | None = None  # the aggregates whose values are not ground
        self.theory: Theory | None = None
        self.integers: IntegerModel | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """For a racer that is not forked, and that has no say in the grounder's end."""
        fields = [name for name in dir(self) if name[0] != "_" and name != "release"]
        return Program, (), {name: getattr(self, name) for name in fields}

    def __setstate__(self, fields: dict[str, Any]) -> None:
        for name, value in fields.items():
            if isinstance(value, (IntVec, LongVec)):  # which cannot be assigned
                getattr(self, name).__setstate__(value.__reduce__()[2])
            else:
                setattr(self, name, value)
