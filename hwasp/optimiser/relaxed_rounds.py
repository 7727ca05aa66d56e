"""Neighbourhoods that the relaxation searches, which can therefore be far larger than the others.

One kind first frees those true guesses of the best answer with which the root's solution disagrees,
and then any. The others are drawn as usual.
"""

from collections.abc import Iterator
from copy import copy
from typing import TYPE_CHECKING

from hwasp.core.constants import PAUSED
from hwasp.optimiser.attempts import Attempts
from hwasp.optimiser.neighbourhood_turns import NeighbourhoodTurns
from hwasp.optimiser.schedule import RELAXATION
from hwasp.optimiser.shares import Shares
from hwasp.relaxation.constants import PROVING
from hwasp.relaxation.relaxer import Relaxer
from hwasp.vectors import RealVec

if TYPE_CHECKING:
    from hwasp.relaxation.relaxation import Relaxation

FIRST_SHARE, LARGEST_SHARE = 0.4, 0.95
LEAST_GROWTH = 1.1
ROUND_CONFLICTS = 30
ROUND_MEMORY = 0.8
AGREED = "agreed"
KINDS = (AGREED, "linked", "constants")


class RelaxedRounds:
    def __init__(
        self, attempts: Attempts, neighbourhoods: NeighbourhoodTurns, relaxer: Relaxer
    ) -> None:
        self.attempts = attempts
        self.neighbourhoods = neighbourhoods
        self.relaxer = relaxer
        self.values = RealVec()  # by variable, at the root
        self.kind_shares = Shares[str](ROUND_MEMORY)
        self.sizes = dict.fromkeys(KINDS, FIRST_SHARE)
        self.counts = dict.fromkeys(KINDS, 0)

    def remember(self, values: RealVec) -> None:
        self.values = copy(values)

    def take(self, relaxation: "Relaxation", effort: int) -> Iterator[str]:
        attempts, kinds = self.attempts, self.neighbourhoods.kinds
        standing, solver, drawn = attempts.standing, attempts.solver, attempts.neighbourhood
        start, before, rank = solver.effort(), standing.best, standing.rank
        kind = self.kind_shares.choose(k for k in KINDS if k == AGREED or k in kinds.by_name)
        attempts.search.assume([])
        if kind == AGREED:
            drawn.start_with_true(kinds.guessed)
            drawn.ask_for(self.sizes[kind])
            drawn.free_unlike(self.values)
            drawn.free_at_random()
        else:
            kinds.by_name[kind](self.sizes[kind], rank)
        drawn.push_kept(solver.sealed)
        with self.relaxer.awake(relaxation, effort, PROVING, narrows=True):
            step = standing.units[rank]
            result, _ = yield from attempts.seek(RELAXATION, rank, step, ROUND_CONFLICTS, effort)
        self.counts[kind] += 1
        growth = max(LEAST_GROWTH, 1 + 0.5 / self.counts[kind])
        size = self.sizes[kind] * (1 / growth if result == PAUSED else growth)
        self.sizes[kind] = min(size, LARGEST_SHARE)
        assert before is not None and standing.best is not None
        self.kind_shares.record(kind, solver.effort() - start, before[rank] - standing.best[rank])
