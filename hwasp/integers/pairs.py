"""What the edges between the same two variables say of each other, before any search.

Two opposite edges that form a positive cycle exclude each other. The layer would only find that in
a conflict, and a clause has it propagate. If one of them always holds, the two variables are tasks
that must not overlap, and each clique of such tasks is a machine.
"""

from collections import defaultdict
from typing import TypeAlias

from hwasp.integers.formulas import Formulas
from hwasp.vectors import IntVec, LongVec

MOST_PARTNERS = 4  # of one edge; the clauses of the nearest ones imply most others
LEAST_TASKS = 3
MOST_TASKS = 300  # on one machine, whose propagation takes quadratic time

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


def find_machines(formulas: Formulas, bundles: Bundles) -> None:
    """Covers the pairs greedily. The first choice of an order is that of the earliest starts."""
    low, prefer = formulas.bounds.low, formulas.solver.phases.prefer
    rivals: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for (source, target), edges in bundles.items():
        if source < target and (opposites := bundles.get((target, source))):
            weights = {lit ^ 1: weight for weight, lit in opposites if weight > 0}
            for weight, lit in edges:
                if weight > 0 and lit in weights:
                    rivals[source][target] = weight, lit
                    rivals[target][source] = weights[lit], lit ^ 1
                    prefer(lit ^ (low[source] > low[target]))
    uncovered = {task: set(others) for task, others in rivals.items()}
    for task, others in uncovered.items():
        while others:
            tasks, candidates = [task], set(others)
            while candidates and len(tasks) < MOST_TASKS:
                tasks.append(min(candidates))
                candidates &= uncovered[tasks[-1]]
            for member in tasks:
                uncovered[member].difference_update(tasks)
            if len(tasks) >= LEAST_TASKS:
                lengths = [min(rivals[a][b][0] for b in tasks if b != a) for a in tasks]
                orders = [rivals[a][b][1] if a != b else 0 for a in tasks for b in tasks]
                variables = IntVec([view >> 1 for view in tasks])
                formulas.layer.machines.add(variables, LongVec(lengths), IntVec(orders))
        formulas.solver.pulse()
