"""Joins that need no assignment: they list instances, or count them."""

from collections.abc import Iterable

import cython

from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.joins.constants import FAILS, HOLDS, NO_KEY
    from hwasp.joins.join import Join, Plan, Step
    from hwasp.joins.keys import Keys
    from hwasp.joins.tables import Table
    from hwasp.joins.terms import Terms
    from hwasp.vectors import ByteVec, IntVec, LongVec


def values_of_facts(literal_count: int) -> "ByteVec":
    """By literal: only facts have a value."""
    values = ByteVec()
    values.grow(max(literal_count, 4), 0)
    values[HOLDS], values[FAILS] = 1, -1
    return values


class Collector(Join):
    """Makes a table of some registers, with a row for each `identity`.

    Register 0 holds the first literal of the instance, which is also that of the row.
    """

    def __init__(
        self,
        terms: "Terms",
        values: "ByteVec",
        pulse: Pulse,
        identity: Iterable[int],
        outputs: Iterable[int],
    ) -> None:
        Join.__init__(self, terms, values, pulse)
        self.identity = IntVec(identity)
        self.outputs = IntVec(outputs)
        self.most = 2**62  # rows
        self.may_repeat = True  # or else the loops down to the cut meet each identity once
        self.known = Keys(self.identity.size)
        self.table = Table(self.outputs.size, LongVec(), IntVec())

    def is_known(self) -> bool:
        return self.may_repeat and self.known.find(self.registers, 0, self.identity) != NO_KEY

    def found(self) -> bool:
        self.registers.data[0] = self.chosen.data[0]
        rows = self.table.literals.size
        if not self.may_repeat or self.known.add(self.registers, 0, self.identity) == rows:
            self.table.literals.push(self.chosen.data[0])
            for column in range(self.outputs.size):
                self.table.cells.push(self.registers.data[self.outputs.data[column]])
        return self.table.literals.size < self.most


class Counter(Join):
    def __init__(self, terms: "Terms", values: "ByteVec", pulse: Pulse) -> None:
        Join.__init__(self, terms, values, pulse)
        self.instances = 0
        self.rows = 0.0

    def found(self) -> bool:
        self.instances += 1
        return True

    def estimate(self, plan: "Plan", probes: int) -> tuple[float, float]:
        """The instances, and the rows that the loops would visit.

        Knuth's method: a random path down the loops stands for as many as the product of their
        lengths.
        """
        instances = self.rows = 0.0
        self.noise = 1
        for _ in range(probes):
            if self.start(plan, 0):
                instances += self.probe(plan.first.following)
        self.noise = 0
        return instances / probes, self.rows / probes

    def probe(self, step: "Step | None") -> float:
        paths = 1.0
        while step is not None and paths:
            paths *= self.choose(step, paths)
            step = step.following
        return paths

    def choose(self, step: "Step", paths: float) -> int:
        """Takes one turn of a loop at random. Returns how many there are, or 0 if it fails."""
        self.rows += paths
        if step.index is None:
            low = self.registers.data[step.key.data[0]]
            turns = max(self.registers.data[step.key.data[1]] - low + 1, 0)
            self.registers.data[step.bindings.data[1]] = low + self.draw(turns)
        else:
            index = step.index
            bucket = index.bucket(self.registers, 0, step.key)
            turns = 0 if bucket == NO_KEY else index.ends.data[bucket] - index.starts.data[bucket]
            if turns:
                position = index.starts.data[bucket] + self.draw(turns)
                self.bind(step, index.cells, index.rows.data[position] * index.width)
                if self.values.data[index.literals.data[position]] < step.least:
                    return 0
            elif step.is_negative:
                turns = 1
        self.rows += paths * turns
        return turns if turns and self.passes(step.code) else 0
