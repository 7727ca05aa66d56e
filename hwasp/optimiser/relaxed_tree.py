"""Branch and cut: a complete search that the relaxation bounds and steers.

A search in depth wastes most of its time while its limit is far above the optimum. So it *probes*
from below: it asks for an answer just above the root's bound, where reduced costs fix most columns.
A probe that fails raises the lower bound, and the next reaches further. Each is meant to take a few
times as long as the last, so all but the last cost little, and they train the pseudo-costs for it.
"""

from collections.abc import Generator, Iterator
from math import log
from typing import TYPE_CHECKING

from hwasp.core.budget import ENDLESS
from hwasp.core.constants import ASSUMPTION_FAILED, PAUSED, SATISFIED
from hwasp.optimiser.attempts import Attempts
from hwasp.optimiser.schedule import RELAXATION
from hwasp.relaxation.constants import DIVING, PLUNGING, PROVING, SPLITTING
from hwasp.relaxation.relaxer import Relaxer

if TYPE_CHECKING:
    from hwasp.relaxation.relaxation import Relaxation

FIRST_REACH = 1 / 32  # of the gap
FIRST_BLIND_REACH = 1 / 1024  # of the bound, while there is no answer
LONGEST_REACH = 0.6  # of the gap; a probe beyond it would take nearly as long as the proof
GROWTH = 4  # of the conflicts, from one probe to the next
LEAST_WORK = 5  # is added to the conflicts of each, since a few say nothing
LONGEST_STRIDE = 2  # times the one before
DIVE_CONFLICTS = 10
FEW_COSTS = 0.25  # of the columns; then every other stretch settles those first


class Probe:
    """Its condition stands for the order of interchangeable things too, if it assumes one."""

    def __init__(self, condition: int, most: int | None, ordered: list[int]) -> None:
        self.condition = condition
        self.most = most  # the cost that it asks for; None asks for any better answer
        self.ordered = ordered
        self.relaxation: Relaxation | None = None  # as narrowed under the condition
        self.conflicts = 0


class RelaxedTree:
    """Serves one rank."""

    def __init__(self, attempts: Attempts, relaxer: Relaxer) -> None:
        self.attempts = attempts
        self.standing = standing = attempts.standing
        self.search = attempts.search
        self.solver = attempts.solver
        self.relaxer = relaxer
        self.rank, self.unit = standing.rank, standing.units[standing.rank]
        self.offset: int = standing.bound.offsets[self.rank]
        self.root_bound = self.offset
        self.reach = self.stride = -1.0  # of the next probe: beyond the root, and beyond the last
        self.work = LEAST_WORK  # of the last
        self.probe: Probe | None = None
        self.diver: Probe | None = None
        self.dives = 0
        self.splits = True

    def raise_root_bound(self, least_cost: int) -> None:
        self.root_bound = max(self.root_bound, self._raise_lower(self.offset + least_cost))

    def _raise_lower(self, cost: int) -> int:
        """What was shown under the ceiling says nothing of the answers beyond it."""
        cost += (self.offset - cost) % self.unit
        if self.standing.best is not None:
            cost = min(cost, self.standing.best[self.rank])
        self.relaxer.gain += max(0, cost - self.standing.lower[self.rank])
        self.standing.raise_lower(self.rank, cost)
        return cost

    def dive(self, relaxation: "Relaxation", effort: int) -> Iterator[str]:
        self.dives += 1
        self.diver = self.diver or Probe(self.search.add_condition(), None, [])
        style = PLUNGING if self.dives % 2 else DIVING
        yield from self._run(self.diver, relaxation, style, effort, DIVE_CONFLICTS)

    def search_on(self, relaxation: "Relaxation", effort: int) -> Iterator[str]:
        ordered, probe = self.standing.proof_assumptions(), self.probe
        if probe:
            is_passed = probe.most is not None and probe.most < self.standing.lower[self.rank]
            if is_passed or probe.ordered != ordered:
                self._end(probe)
                probe = None
        probe = self.probe = probe or Probe(self.search.add_condition(), self._next_aim(), ordered)
        conflicts = self.solver.conflicts
        result = yield from self._run(probe, relaxation, self._style(relaxation), effort, ENDLESS)
        self.splits ^= result == PAUSED  # a style that ends its probe begins the next
        probe.conflicts += self.solver.conflicts - conflicts
        if result == ASSUMPTION_FAILED:
            work = probe.conflicts + LEAST_WORK
            change = log(GROWTH) / log(max(1.01, work / self.work))
            self.stride = max(self.stride * min(LONGEST_STRIDE, max(0.5, change)), self.unit)
            self.reach, self.work = self.reach + self.stride, work

    def _style(self, relaxation: "Relaxation") -> int:
        bound, rank = self.standing.bound, self.rank
        terms = bound.starts[rank + 1] - bound.starts[rank]
        has_few_costs = bound.is_literal(rank) and 0 < terms < FEW_COSTS * relaxation.linked_count
        return SPLITTING if self.splits and has_few_costs else PROVING

    def _next_aim(self) -> int | None:
        best, root_bound = self.standing.best, self.root_bound
        gap = best[self.rank] - self.unit - root_bound if best else root_bound - self.offset
        if self.reach < 0:
            self.reach = self.stride = max(0, gap) * (FIRST_REACH if best else FIRST_BLIND_REACH)
        self.reach = max(self.reach, self.standing.lower[self.rank] - root_bound)
        if self.reach >= LONGEST_REACH * gap:
            return None
        most = root_bound + int(self.reach) // self.unit * self.unit
        return max(most, int(self.standing.lower[self.rank]))  # which floats may have missed

    def _run(
        self, probe: Probe, relaxation: "Relaxation", style: int, effort: int, conflicts: int
    ) -> Generator[str, None, int]:
        """Up to the first answer."""
        standing, search, best = self.standing, self.search, self.standing.best
        limits = [best[self.rank] - self.unit] if best else []
        most = min(limits if probe.most is None else [*limits, probe.most], default=None)
        search.assume([*probe.ordered, probe.condition])
        if most is not None:
            standing.aim_at(most, probe.condition)
        with self.relaxer.awake(probe.relaxation or relaxation, effort, style, True) as bounding:
            result = self.attempts.run(effort, conflicts)
            if bounding.relaxation is not relaxation:
                probe.relaxation = bounding.relaxation
        if result == SATISFIED:
            yield from self.attempts.take_answer(RELAXATION)
        elif search.tentative:
            return PAUSED
        elif result != ASSUMPTION_FAILED:
            self._raise_lower(self.offset + bounding.least_cost)
        elif most is None or (best is None and self.solver.trail.level < search.base):
            self.attempts.meet_refutation()
        else:
            self._raise_lower(most + 1)
        return result

    def _end(self, probe: Probe) -> None:
        self.search.assume([])
        self.search.fix(probe.condition ^ 1)

    def close(self) -> None:
        for probe in filter(None, [self.probe, self.diver]):
            self._end(probe)
