"""What the edges between the same two variables say of each other, before any search.

Two opposite edges that form a positive cycle exclude each other. The layer would only find that in
a conflict, and a clause has it propagate. If one of them always holds, the two variables are tasks
that must not overlap, and each clique of such tasks is a machine.
"""

from collections import defaultdict
from typing import TypeAlias

from hwasp.core.constants import ASSUMED, FALSE
from hwasp.integers.formulas import Formulas
from hwasp.vectors import IntVec, LongVec

MOST_PARTNERS = 4  # of one edge; the clauses of the nearest ones imply most others
# Probing for rivals goes on while it finds some. All three are in the solver's steps.
FIRST_PATIENCE = 100_000
RIVAL_REWARD = 5000  # that each success earns
PROBE_OVERHEAD = 200  # the interpreted part of a probe
LEAST_TASKS = 3
MOST_TASKS = 300  # on one machine, whose propagation takes quadratic time

# From the views of source and target to the weight and literal of each edge.
Bundles: TypeAlias = dict[tuple[int, int], list[tuple[int, int]]]
# For two tasks, by their views: how long the first takes, and the literal that puts it first.
Rivals: TypeAlias = dict[int, dict[int, tuple[int, int]]]


def bundled_edges(formulas: Formulas, start: int) -> Bundles:
    bundles: Bundles = defaultdict(list)
    edges = formulas.layer.differences.edges.tolist()
    for offset in range(start, len(edges), 4):
        lit, source, target, weight = edges[offset : offset + 4]
        if source and target:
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


def find_rivals(formulas: Formulas, bundles: Bundles) -> Rivals:
    """If the two literals are no complements, propagation may show that one of them holds.

    The first choice of an order is that of the earliest starts.
    """
    solver, low = formulas.solver, formulas.bounds.low
    rivals: Rivals = defaultdict(dict)
    firsts, patience = [], FIRST_PATIENCE
    for (source, target), edges in bundles.items():
        if source < target and (opposites := bundles.get((target, source))):
            weight, lit = edges[-1]
            other_weight, other = opposites[-1]
            if weight <= 0 or other_weight <= 0:
                continue
            if other != lit ^ 1:
                if patience <= 0 or formulas.fixed(lit) <= FALSE or solver.inconsistent:
                    continue
                start = solver.effort()
                solver.decide(lit ^ 1, ASSUMED)
                is_rival = solver.propagate() and solver.trail.values[other] > 0
                solver.backtrack(0)
                patience += RIVAL_REWARD * is_rival - (solver.effort() - start) - PROBE_OVERHEAD
                if not is_rival:
                    continue
            rivals[source][target], rivals[target][source] = (weight, lit), (other_weight, other)
            firsts.append((lit, other) if low[source] <= low[target] else (other, lit))
    for lit, other in firsts:
        solver.phases.prefer(lit)
        solver.phases.prefer(other ^ 1)
    return rivals


def add_machines(formulas: Formulas, rivals: Rivals) -> None:
    """Covers the pairs greedily."""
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
