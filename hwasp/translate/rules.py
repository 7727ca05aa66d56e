"""Cursors over a program's rules: call `advance`, then read positions in `data`."""

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.program.constants import CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
    from hwasp.program.program import Program

PULSE_MASK = 0x3FFF  # a pulse every 16,384 rules


class RuleCursor:
    def __init__(self, program: Program, pulse: Pulse) -> None:
        self.data = program.rules
        self.pulse = pulse
        self.is_choice = False
        self.head_start = self.head_size = self.body_start = self.body_size = self.end = 0
        self.count = 0

    def advance(self) -> bool:
        start = self.end
        if start == self.data.size:
            return False
        self.is_choice = self.data.data[start] == CHOICE
        self.head_size = self.data.data[start + 1]
        self.body_size = self.data.data[start + 2]
        self.head_start = start + RULE_HEADER
        self.body_start = self.head_start + self.head_size
        self.end = self.body_start + self.body_size
        self.count += 1
        if self.count & PULSE_MASK == 0:
            self.pulse()
        return True

    def is_normal(self) -> bool:
        return self.head_size == 1 and not self.is_choice


class WeightRuleCursor:
    """From `body_start` to `end`, literals and weights alternate."""

    def __init__(self, program: Program) -> None:
        self.data = program.weight_rules
        self.head = self.bound = self.body_start = self.end = 0

    def advance(self) -> bool:
        start = self.end
        if start == self.data.size:
            return False
        self.head = self.data.data[start]
        self.bound = self.data.data[start + 1]
        self.body_start = start + WEIGHT_RULE_HEADER
        self.end = self.body_start + 2 * self.data.data[start + 2]
        return True
