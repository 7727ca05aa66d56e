"""Refuses to ground a tuple of the costs again after `remove_minimize`.

The grounder cannot be made to forget its tuples. For one that it knows, it takes the old term back
and adds one that holds under the old or the new condition. The new one cannot be told from that.
"""

from collections.abc import Iterator

from hwasp.errors import ProgramError
from hwasp.program.constants import DISJUNCTION, RULE_HEADER
from hwasp.program.program import Program


class CostTuples:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._places: list[range] = []  # of the grounder's terms in the program's costs
        self._removed: set[tuple[int, ...]] = set()

    def remove(self) -> None:
        records = self._program.minimize.tolist()
        for places in self._places:
            self._removed.update(tuple(records[at : at + 3]) for at in places)
        self._places.clear()

    def take(self, start: int, first_rule: int) -> None:
        """The grounder has added the costs from `start` on, in a step that has these rules."""
        costs = self._program.minimize
        suspects = {}
        for at in range(start, len(costs) - 3, 3) if self._removed else ():
            priority, old, weight = costs[at], costs[at + 1], -costs[at + 2]
            if weight == costs[at + 5] != 0 and (priority, old, weight) in self._removed:
                suspects[costs[at + 4], old] = f"{weight}@{priority}"
        alike = {(old, old) for _, old in suspects}
        for pair in suspects.keys() & {*alike, *self._implications(first_rule)} if suspects else ():
            costs.size = start
            raise ProgramError(
                f"a cost of {suspects[pair]} seems to have the tuple of one that was removed; add"
                " the step's number to the tuples, or add the costs through the backend"
            )
        if len(costs) > start:
            self._places.append(range(start, len(costs), 3))

    def _implications(self, at: int) -> Iterator[tuple[int, int]]:
        """The head and the body of each rule that has one literal in both."""
        rules = self._program.rules
        while at < len(rules):
            kind, head_size, body_size = rules[at], rules[at + 1], rules[at + 2]
            at += RULE_HEADER + head_size + body_size
            if kind == DISJUNCTION and head_size == body_size == 1:
                yield rules[at - 2], rules[at - 1]
