"""What the edges between the same two variables say of each other, before any search.

Two opposite edges that form a positive cycle exclude each other. The layer would only find that in
a conflict, and a clause has it propagate. If one of them always holds, the two variables are tasks
that must not overlap.
"""

from collections import defaultdict
from typing import TypeAlias

from hwasp.integers.formulas import Formulas

MOST_PARTNERS = 4  # of one edge; the clauses of the nearest ones imply most others

# From the views of source and target to the weight and literal of each open edge.
Bundles: TypeAlias = dict[tuple[int, int], list[tuple[int, int]]]


def open_edges(formulas: Formulas, start: int) -> Bundles:
    bundles: Bundles = defaultdict(list)
    values = formulas.solver.trail.values.tolist()
    edges = formulas.layer.differences.edges.tolist()
    for offset in range(start, len(edges), 4):
        lit, source, target, weight = edges[offset : offset + 4]
        if source and target and values[lit] >= 0:
            bundles[source, target].append((weight, lit))
    return bundles


def exclude_opposites(formulas: Formulas, bundles: Bundles) -> None:
    for edges in bundles.values():
        edges.sort()
    for (source, target), edges in bundles.items():
        if source < target and (opposites := bundles.get((target, source))):
            first = len(opposites)
            for weight, lit in edges:
                while first and opposites[first - 1][0] + weight > 0:
                    first -= 1
                for _, other in opposites[first : first + MOST_PARTNERS]:
                    if other != lit ^ 1:
                        formulas.clause(lit ^ 1, other ^ 1)
