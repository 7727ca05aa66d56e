"""A growing program as one final step, under the externals as they are set."""

from copy import copy

from hwasp.engine.growing_session import GrowingSession
from hwasp.program.constants import CHOICE, DISJUNCTION
from hwasp.program.program import Program
from hwasp.reasoning.shown import assigned
from hwasp.vectors import IntVec


def snapshot(session: GrowingSession) -> Program:
    """It has the same atoms, answers and costs, and no names."""
    program, trail = copy(session.program), session.solver.trail
    program.shown.size = program.heuristics.size = 0
    program.shown_names, program.name_atoms, program.theory = [], None, None
    statements = IntVec(session.translator.statements)
    program.heuristics.extend(statements, 0, len(statements))

    # A later rule for a false atom is a constraint, and a released atom may have had rules.
    literals = session.translation.atom_literals
    truths = [
        atom * trail.values[lit]
        for atom in assigned(literals, trail.values)
        if atom and (trail.is_fixed(lit := literals[atom]) or trail.is_fixed(lit ^ 1))
    ]
    rules = IntVec()
    for truth in (*truths, *session.externals.assumed.values()):
        rules.extend(IntVec((DISJUNCTION, 0, 1, -truth)), 0, 4)
    for atom in session.externals.atoms:
        rules.extend(IntVec((CHOICE, 1, 0, atom)), 0, 4)
    program.rules.extend(rules, 0, len(rules))
    return program
