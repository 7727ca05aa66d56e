"""Checks a driver's guess that there is no answer, by the pigeonhole principle.

Clauses that share no literal need a true literal each. Probing gathers their literals in groups, of
which at most one literal can be true. If some clauses outnumber the groups that they touch, there
is no answer. Clauses and groups are picked greedily, so a failure says nothing.
"""

from collections.abc import Iterable

from hwasp.core.constants import ASSUMED
from hwasp.core.solver import Solver
from hwasp.driving.assignment import Assignment
from hwasp.driving.formula import Formula


def is_refuted_by_counting(assignment: Assignment) -> bool:
    """Starts and ends on level 0."""
    solver, inward = assignment._solver, assignment._literals.inward
    if solver.inconsistent or not solver.propagate():
        return True
    clauses = sorted((each for each in Formula(assignment).clauses if len(each) > 2), key=len)
    for order in (clauses, reversed(clauses)):
        rows = disjoint([list(map(inward, clause)) for clause in order])
        groups = exclusive_groups(solver, rows)
        if solver.trail.conflicting or is_crowded(rows, groups):
            return True
    return False


def disjoint(clauses: Iterable[list[int]]) -> dict[int, list[int]]:
    """The clause of each literal."""
    rows: dict[int, list[int]] = {}
    for clause in clauses:
        if rows.keys().isdisjoint(clause):
            rows.update(dict.fromkeys(clause, clause))
    return rows


def exclusive_groups(solver: Solver, rows: dict[int, list[int]]) -> dict[int, list[int]]:
    """The group of each literal. Each member rules out all later ones."""
    groups: dict[int, list[int]] = {}
    for first, row in rows.items():
        if first not in groups:
            group = groups[first] = [first]
            rivals = {lit for lit in ruled_out(solver, first) if lit in rows and lit not in groups}
            rivals.difference_update(row)
            while rivals:
                group.append(lit := min(rivals))
                groups[lit] = group
                rivals = ruled_out(solver, lit, rivals)
    return groups


def ruled_out(solver: Solver, lit: int, among: set[int] | None = None) -> set[int]:
    """What is false once the literal is true, as far as propagation tells."""
    trail = solver.trail
    solver.pulse()
    if trail.conflicting or trail.values[lit]:
        return set()
    start = len(trail.literals)
    solver.decide(lit, ASSUMED)
    solver.propagate()
    if among is None:
        among = {trail.literals[position] ^ 1 for position in range(start, len(trail.literals))}
    values = trail.values
    false = {other for other in among if values[other] < 0}
    solver.backtrack(0)
    solver.propagate()
    return false


def is_crowded(rows: dict[int, list[int]], groups: dict[int, list[int]]) -> bool:
    """Counts within each connected part. A row or a group is known by its first literal."""
    seen: set[int] = set()
    for start in rows:
        part, met_rows, met_groups = [start], set[int](), set[int]()
        for lit in part:
            if lit not in seen:
                seen.add(lit)
                for members, met in ((rows[lit], met_rows), (groups[lit], met_groups)):
                    if members[0] not in met:
                        met.add(members[0])
                        part += members
        if len(met_rows) > len(met_groups):
            return True
    return False
