"""Finds a positive loop through several steps or a lazy rule, which no loop check would cover."""

from copy import copy

from hwasp.program.atom_names import add_disjunction
from hwasp.program.constants import CHOICE
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.translate.components import find_components
from hwasp.translate.survey import Survey
from hwasp.vectors import IntVec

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


def atom_on_lazy_loop(program: Program, pulse: Pulse) -> int:
    """The head of a lazy rule on which one of that rule's positive body atoms depends, or 0."""
    linked = copy(program)
    hubs = {}
    for lazy_rule in program.lazy.rules if program.lazy else ():
        pairs = zip(lazy_rule.rule.body, lazy_rule.tables, strict=True)
        body = [lit >> 1 for atom, table in pairs if not atom.is_negative for lit in table.literals]
        if len(lazy_rule.heads):
            hub = add_disjunction(linked, list(filter(None, body)))
            hubs[hub] = lazy_rule.heads
            for head in lazy_rule.heads:
                linked.rules.extend(IntVec((CHOICE, 1, 1, head, hub)), 0, 5)
    components = find_components(linked, Survey(linked, NEVER_WIDE, pulse), pulse)
    looping = (h for hub in hubs for h in hubs[hub] if components[h] == components[hub] != 0)
    return next(looping, 0)
