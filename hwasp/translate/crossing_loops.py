"""Finds a positive loop through several steps, whose atoms no step's loop check would cover."""

from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.translate.components import find_components
from hwasp.translate.survey import Survey

NEVER_WIDE = 2**30


def atom_on_crossing_loop(program: Program, old_count: int, defined: set[int], pulse: Pulse) -> int:
    """One of the externals that are `defined` now, on a loop with an earlier step's rule, or 0."""
    if not any(atom <= old_count for atom in defined):
        return 0
    components = find_components(program, Survey(program, NEVER_WIDE, pulse), pulse)
    suspects = {components[atom]: atom for atom in defined if components[atom]}
    for atom in range(1, old_count + 1 if suspects else 1):
        if components[atom] in suspects and atom not in defined:
            return suspects[components[atom]]
    return 0
