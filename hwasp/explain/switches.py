"""Turns atoms that tell of broken constraints into free switches for those constraints."""

from collections.abc import Collection

from hwasp.program.constants import CHOICE, DISJUNCTION, RULE_HEADER
from hwasp.program.program import Program
from hwasp.pulse import Pulse
from hwasp.vectors import IntVec

RULES_BETWEEN_PULSES = 50_000


def make_switches(program: Program, atoms: Collection[int], pulse: Pulse) -> None:
    """`a :- body` becomes `:- not a, body`, which needs no variable and goes once `a` is fixed."""
    rules, switches = program.rules, set(atoms)
    start = count = 0
    while start < len(rules):
        head_size, body_size = rules[start + 1], rules[start + 2]
        if head_size == 1 and (head := rules[start + RULE_HEADER]) in switches:
            rules[start + 1], rules[start + 2] = 0, body_size + 1
            rules[start + RULE_HEADER] = -head
        start += RULE_HEADER + head_size + body_size
        if (count := count + 1) % RULES_BETWEEN_PULSES == 0:
            pulse()
    if atoms:
        _add_rule(program, CHOICE, len(atoms), 0, *atoms)


def require(program: Program, literal: int) -> None:
    _add_rule(program, DISJUNCTION, 0, 1, -literal)


def _add_rule(program: Program, *numbers: int) -> None:
    program.rules.extend(IntVec(numbers), 0, len(numbers))
    program.rule_count += 1
