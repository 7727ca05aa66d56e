"""What a `Control` needs to know of its rules: how many there are, and what they define."""

import cython

from hwasp.pulse import idle
from hwasp.translate.excerpt import Extent

if not cython.compiled:
    from hwasp.program.program import Program
    from hwasp.translate.rules import RuleCursor, WeightRuleCursor


def census(program: Program, start: Extent, end: Extent) -> dict[str, int]:
    """By clingo's names. Bodies with the same literals in the same order count once."""
    choices = disjunctions = counts = sums = terms = 0
    bodies = set()
    store = program.rules.store
    rule = RuleCursor(program, idle)
    rule.end = start.rules
    last = end.rules
    while rule.end < last and rule.advance():
        choices += rule.is_choice
        disjunctions += rule.head_size > 1 and not rule.is_choice
        bodies.add(hash(store[rule.body_start : rule.end].tobytes()))
    weighted = WeightRuleCursor(program)
    weighted.end = start.weight_rules
    last = end.weight_rules
    while weighted.end < last and weighted.advance():
        is_count = True
        for position in range(weighted.body_start + 1, weighted.end, 2):
            is_count = is_count and weighted.data.data[position] == 1
            terms += 1
        counts += is_count
        sums += not is_count
    return {
        "rules_normal": rule.count - choices + counts + sums,
        "rules_choice": choices,
        "disjunctions": disjunctions,
        "bodies": len(bodies) + counts + sums,
        "count_bodies": counts,
        "sum_bodies": sums,
        "terms": terms,
    }


def only_negated(program: Program) -> set[int]:
    """The atoms that stand under `not`, and in no head."""
    negated, heads = set(), set()
    rule = RuleCursor(program, idle)
    while rule.advance():
        for position in range(rule.head_start, rule.end):
            if position < rule.body_start:
                heads.add(rule.data.data[position])
            elif rule.data.data[position] < 0:
                negated.add(-rule.data.data[position])
    weighted = WeightRuleCursor(program)
    while weighted.advance():
        heads.add(weighted.head)
        for position in range(weighted.body_start, weighted.end, 2):
            if weighted.data.data[position] < 0:
                negated.add(-weighted.data.data[position])
    return negated - heads


def lowest_head(program: Program, start: Extent) -> int:
    """Of the rules from `start` on."""
    lowest = program.atom_count + 1
    rule = RuleCursor(program, idle)
    rule.end = start.rules
    while rule.advance():
        for position in range(rule.head_start, rule.body_start):
            lowest = min(lowest, rule.data.data[position])
    weighted = WeightRuleCursor(program)
    weighted.end = start.weight_rules
    while weighted.advance():
        lowest = min(lowest, weighted.head or lowest)
    return lowest
