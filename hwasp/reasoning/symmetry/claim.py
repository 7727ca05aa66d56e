"""The two parts of a claim: the columns can be permuted, and each row has a true literal."""

from collections.abc import Sequence
from itertools import chain

from hwasp.core.budget import ENDLESS, Budget
from hwasp.core.constants import ASSUMPTION_FAILED, INCONSISTENT
from hwasp.core.solver import Solver
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.reasoning.symmetry.matcher import Matcher
from hwasp.reasoning.symmetry.statements import Statements
from hwasp.vectors import IntVec

ROW_CONFLICTS = 100  # a row is as a rule one choice with a lower bound, and takes none


def columns_are_interchangeable(
    program: Program, rows: Sequence[Sequence[int]], pulse: Pulse
) -> bool:
    """One swap and one rotation generate all permutations."""
    atoms = list(chain.from_iterable(rows))
    if min(atoms) < 0 or len(set(atoms)) < len(atoms):
        return False
    statements = Statements(program, pulse)
    if not statements.is_complete:
        return False
    swapped = [atom for row in rows for atom in (*row[1::-1], *row[2:])]
    rotated = [atom for row in rows for atom in (*row[1:], row[0])]
    matcher = Matcher(statements)
    for images in (swapped, rotated):
        symmetry = matcher.match(atoms, images, ENDLESS)
        if symmetry is None or [symmetry.get(atom, atom) for atom in atoms] != images:
            return False
    return True


def rows_need_a_literal(solver: Solver, rows: Sequence[IntVec], limits: Budget, mode: int) -> bool:
    """Refutes each row's being false, with no other assumption. Ends on level 0."""
    assumptions = IntVec(solver.assumptions)
    try:
        for row in rows:
            solver.backtrack(0)
            solver.assumptions.assign(IntVec(lit ^ 1 for lit in row))
            budget = limits.until(ENDLESS, solver.conflicts + ROW_CONFLICTS)
            if solver.solve(budget, mode) not in (ASSUMPTION_FAILED, INCONSISTENT):
                return False
        return True
    finally:
        solver.backtrack(0)
        solver.assumptions.assign(assumptions)
