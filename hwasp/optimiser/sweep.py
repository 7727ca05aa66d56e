"""Settles many ranks in one descent, where a turn for each would take the square of their number.

The terms are assumed unpaid one by one, by rank and the heaviest first, and each is given up that
the earlier ones rule out. What a rank then pays beyond what the higher ranks force is its *excess*.
If that weighs less than any of its terms that stayed unpaid, every other answer costs more. So the
rank is optimal, and all optimal answers agree with its assumptions, on which the next rank builds.
"""

from collections.abc import Iterator
from itertools import pairwise

from hwasp.core.constants import SATISFIED
from hwasp.optimiser.attempts import Attempts
from hwasp.reasoning.search import REPAIR_CONFLICTS
from hwasp.vectors import IntVec


class Sweep:
    def __init__(self, attempts: Attempts, least_ranks: int) -> None:
        self.attempts = attempts
        self.standing = standing = attempts.standing
        self.least_ranks = least_ranks
        # A driver's tentative clauses prove nothing, and integer costs are no terms.
        self.is_possible = standing.search.driver is None and all(
            map(standing.bound.is_literal, range(len(standing.lower)))
        )
        self.next_rank = 0
        self.pause = 1  # in ranks; it doubles after each sweep in vain

    def take(self) -> Iterator[str]:
        """Closes all ranks that it settles, but the last of them."""
        standing, search, bound = self.standing, self.standing.search, self.standing.bound
        first, open_ranks = standing.rank, len(standing.lower) - standing.rank
        if not self.is_possible or first < self.next_rank or open_ranks < self.least_ranks:
            return
        unpaid = IntVec(lit ^ 1 for lit in bound.literals.tolist()[bound.starts[first] :])
        result = self.attempts.judge(search.approach(unpaid, REPAIR_CONFLICTS + open_ranks))
        self.is_possible = result == SATISFIED
        if self.is_possible:
            costs, end = bound.costs(), first + self._settled_count()
            yield from self.attempts.take_answer("sweep")
            self.pause = 1 if end > first + 1 else 2 * self.pause
            self.next_rank = end + self.pause - 1
            if end > first and not (search.waiting or search.has_own_clauses):
                standing.lower[first : end - 1] = costs[first : end - 1]
                standing.raise_lower(end - 1, costs[end - 1])
                standing.rank = end - 1
        search.assume([])

    def _settled_count(self) -> int:
        """The trail holds the answer, with a level for each term."""
        standing, bound, trail = (
            self.standing,
            self.standing.bound,
            self.standing.search.solver.trail,
        )
        starts = bound.starts.tolist()[standing.rank :]
        for count, (start, end) in enumerate(pairwise(starts)):
            given_level = standing.search.base + start - starts[0]
            terms = [(bound.literals[term], bound.weights[term]) for term in range(start, end)]
            terms = [term for term in terms if trail.levels[term[0] >> 1] > given_level]
            excess = sum(weight for lit, weight in terms if trail.values[lit] > 0)
            if any(weight <= excess for lit, weight in terms if trail.values[lit] < 0):
                return count
        return len(starts) - 1
