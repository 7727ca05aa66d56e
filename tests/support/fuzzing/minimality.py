"""What `domRec` compares: the unwanted conditions that hold in an answer set."""

import re

from support.fuzzing.reference import all_hold
from support.fuzzing.statements import Heuristic, Show, of_kind

LEVEL, SIGN, TRUE, FALSE = 0, 1, 4, 5


def unwanted_conditions(statements, options):
    """Pairs of a body and its unwanted truth value. The statements have no conditions."""
    if not options.heuristic_statements:
        return set()
    heuristics = sorted(of_kind(statements, Heuristic), key=lambda statement: statement.priority)
    levels = {h.atom: h.bias for h in heuristics if h.modifier in (LEVEL, TRUE, FALSE)}
    signs = {
        h.atom: {SIGN: h.bias, TRUE: 1, FALSE: -1}[h.modifier]
        for h in heuristics
        if h.modifier in (SIGN, TRUE, FALSE)
    }
    unwanted = {
        ((atom,), value)
        for atom, level in levels.items()
        for value in (True, False)
        if level > 0 and signs.get(atom, 0) * (1 if value else -1) <= 0
    }
    if options.dom_mod:
        spoken_for = {(sign * h.atom,) for h in heuristics for sign in (1, -1)}
        values = {"false": [True], "true": [False], "level": [True, False]}
        for show in of_kind(statements, Show):
            negated_variable = re.fullmatch(r"-x?\d+", show.name)
            if show.body and show.body not in spoken_for and not negated_variable:
                unwanted.update((show.body, value) for value in values[options.dom_mod.modifier])
    return unwanted


def holding(unwanted, true_atoms):
    return frozenset(pair for pair in unwanted if all_hold(pair[0], true_atoms) == pair[1])
