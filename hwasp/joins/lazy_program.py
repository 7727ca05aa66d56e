"""The rules of a program that were not grounded, with the atoms that they join."""

from collections.abc import Callable, Collection, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from hwasp.joins.rules import Rule
from hwasp.joins.tables import Table
from hwasp.joins.terms import Terms
from hwasp.vectors import IntVec


class Origin(NamedTuple):
    file: str
    line: int
    text: str
    instances: int
    is_exact: bool  # or else the instances are estimated
    rows: int  # that one join over all instances visits


class LazyRule(NamedTuple):
    """`h :- body` is ground as `h :- l` and `{l}`, where `l` must hold exactly when a body does.

    So `h` may have other rules, and lie on loops through them.
    """

    origin: Origin
    rule: Rule
    # For each atom of the body. A literal is twice an atom, or 0 for a fact, plus 1 under `not`.
    tables: Sequence[Table]
    head_table: Table | None  # with the literals `not l`; it has no row for an `h` that is a fact
    private_heads: range
    heads: IntVec  # the `h` of each


class LazyProgram(NamedTuple):
    rules: Sequence[LazyRule]
    terms: Terms
    private_atoms: range  # they stand for nothing that the ground program would have had
    # Has gringo ground the rules over these true atoms. For each rule, it gives the names of the
    # heads that follow, by atom. A violated constraint or an unknown head is atom 0.
    reground: Callable[[Collection[int]], list[dict[int, str]]]

    def figures(self, used_instances: Sequence[int]) -> list[dict[str, object]]:
        """For the statistics. Before the search, no instance has been used."""
        return [
            {
                "file": origin.file,
                "line": origin.line,
                "rule": " ".join(origin.text.split()),
                "instances": origin.instances if origin.is_exact else max(used, origin.instances),
                "estimated": not origin.is_exact,
                "used": min(used, origin.instances) if origin.is_exact else used,
            }
            for (origin, *_), used in zip(
                self.rules, chain(used_instances, repeat(0)), strict=False
            )
        ]
